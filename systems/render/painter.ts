import type { Display } from '../../src/app/display.ts';
import type { Damage } from '../../src/core/damage.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Reads } from '../../src/ecs/reads.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { isShown } from '../boxes/screen-space.ts';
import { restage, type Stage } from './anchor-stages.ts';
import { Paintings } from './paintings.ts';
import { copyScrolled } from './scroll-copy.ts';
import { StagePainter, type StageView } from './stage-painter.ts';
import { type PaintParts, TreePainter } from './tree-painter.ts';

/** Paints the stale cells of the screen, and stages for the viewports that look at them. */
export class Painter extends TreePainter {
  private readonly parts: PaintParts;
  readonly display: Display;
  private stages: readonly Stage[] = [];
  /** A stage may hold a viewport, so several can be at work. */
  private readonly stagePainters: StagePainter[] = [];

  /** `onRun` is told what each run of a user's painter or effect read. */
  constructor(boxTree: BoxTree, world: World, display: Display, onRun: (reads: Reads) => void) {
    const parts = { boxTree, world, paintings: new Paintings(boxTree, world, onRun), onRun };
    super(parts, display);
    this.parts = parts;
    this.display = display;
  }

  run(): void {
    const { display, compositor } = this;
    const { boxTree, paintings } = this.parts;
    const { stale } = display;
    boxTree.flushCanvases();
    if (boxTree.extensions.readingPainters.size > 0) paintings.poll();
    if (boxTree.chores.stages.waiting) boxTree.extensions.pollEffects();
    if (boxTree.membership.anchored.size + this.stages.length > 0) this.stages = restage(boxTree, this.stages, stale);
    const copied = boxTree.chores.scrolled !== undefined && copyScrolled(boxTree, display);
    if (boxTree.extensions.withEffects.size + boxTree.zoomed.size > 0 || this.magnifier.wasUsed)
      compositor.widenStale(this.magnifier.windows());
    if (stale.empty) return;
    // A group must learn where it now lies, even if none of it is painted.
    if (copied) display.damage.merge(stale);
    const { idEpoch } = display.surface;
    compositor.used = boxTree.zoomed.size > 0;
    this.paintStale(copied ? display.damage : stale);
    // Ids were freed in mid-paint, and the cells that the compositor had set aside may have held some.
    if (compositor.used && idEpoch !== display.surface.idEpoch) {
      stale.addAll();
      this.paintStale(stale);
    }
    display.damage.merge(stale);
    stale.clear();
    boxTree.chores.renders++;
  }

  paintStage(stage: Entity, cells: Surface, view: StageView): void {
    const { stagePainters, parts } = this;
    const { boxes, chores, registry, root } = parts.boxTree;
    const box = boxes[stage];
    if (box === undefined || !isShown(box, root)) {
      registry.reads?.note(registry.structure);
      return;
    }
    // Two stages that show each other would never end.
    if (stagePainters.some((each) => each.stage === box)) return;
    if (stagePainters.every((each) => each.stage !== undefined)) stagePainters.push(new StagePainter(parts));
    stagePainters.find((each) => each.stage === undefined)?.paintStage(box, cells, view);
    registry.reads?.note(chores.stages.of(box));
  }

  protected override leave(box: Box): void {
    const { root } = this.parts.boxTree;
    // What is anchored lies above everything, but under an effect on the whole screen.
    if (box === root) this.paintAnchored(box);
    super.leave(box);
    if (box.host === root.group) this.paintAnchored(box);
  }

  private paintStale(visited: Damage): void {
    const { root, screen } = this.parts.boxTree;
    this.begin(visited);
    this.display.erase(this.display.stale);
    this.paintSubtree(root, screen);
  }

  private paintAnchored(after: Box): void {
    for (const stage of this.stages) if (stage.after === after) this.paintSubtree(stage.box, stage.host);
  }
}
