import { Damage } from '../../src/core/damage.ts';
import { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Box, Group } from '../boxes/box.ts';
import { Painted } from '../boxes/look.ts';
import type { ScreenArea } from '../boxes/screen-space.ts';
import { standInFor } from './anchor-stages.ts';
import type { PaintTarget } from './paint-target.ts';
import { type PaintParts, TreePainter } from './tree-painter.ts';

/** How a stage is looked at. */
export interface StageView {
  /** Where the stage's top left lies among the cells, before they are magnified. */
  readonly x: number;
  readonly y: number;
  /** A whole number from 1 to 16. The stage's own `Zoom` does not count. */
  readonly zoom: number;
  /** Leaves out each entity for which it is false, with its subtree. */
  readonly show?: ((entity: Entity) => boolean) | undefined;
  /** What the effects in it are told of their viewer. */
  readonly reducedMotion?: boolean | undefined;
}

/** Paints a subtree on other cells than the screen's, and leaves no trace of that in the boxes. */
export class StagePainter extends TreePainter {
  /** The stage that it is painting now. */
  stage: Box | undefined = undefined;
  private readonly cells: { surface: Surface; stale: Damage; capabilities: PaintTarget['capabilities'] };
  /** The groups that it has been in, each with where the screen has it. */
  private readonly borrowed = new Map<Group, Painted<Box>>();
  private zoom = 1;

  constructor(parts: PaintParts) {
    const cells = { surface: new Surface(0, 0), stale: new Damage(0, 0), capabilities: {} };
    super(parts, cells);
    this.cells = cells;
  }

  paintStage(stage: Box, surface: Surface, { x, y, zoom, show, reducedMotion }: StageView): void {
    const { cells, borrowed } = this;
    const { width, height } = surface;
    if (cells.stale.width !== width || cells.stale.height !== height) cells.stale = new Damage(width, height);
    cells.stale.addAll();
    cells.surface = surface;
    cells.capabilities = { reducedMotion };
    this.stage = stage;
    this.zoom = zoom;
    this.show = show;
    try {
      this.begin(cells.stale);
      this.paintSubtree(stage, standInFor(stage, x, y, width, height));
    } finally {
      for (const [group, painted] of borrowed) group.painted = painted;
      borrowed.clear();
      this.stage = this.show = undefined;
    }
  }

  protected override zoomOf(box: Box): number {
    return box === this.stage ? this.zoom : super.zoomOf(box);
  }

  protected override insetArea(box: Box, host: Group): ScreenArea {
    return box === this.stage ? host.painted : super.insetArea(box, host);
  }

  protected override enter(group: Group): Painted<Box> {
    this.borrowed.set(group, group.painted);
    group.painted = new Painted();
    return group.painted;
  }
}
