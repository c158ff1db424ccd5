import type { Brush } from '../../src/core/brush.ts';
import type { Reads } from '../../src/ecs/reads.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { PaintExtension, Use } from '../boxes/extras.ts';
import { Drawing } from './drawing.ts';
import { type Loan, SurfaceCopies } from './surface-copies.ts';

/** Runs users' painters, each only when it shows and what it drew no longer holds. */
export class Paintings {
  private readonly boxTree: BoxTree;
  private readonly world: World;
  private readonly onRun: (reads: Reads) => void;
  private readonly copies = new SurfaceCopies<Drawing>((loans) => this.onSurfaceChange(loans));
  private running = false;

  /** `onRun` is told what each run read. */
  constructor(boxTree: BoxTree, world: World, onRun: (reads: Reads) => void) {
    this.boxTree = boxTree;
    this.world = world;
    this.onRun = onRun;
  }

  /** Has the boxes repainted whose painters read something that has changed since. */
  poll(): void {
    const { readingPainters } = this.boxTree.extensions;
    for (const box of readingPainters) {
      let waits = false;
      for (const use of box.extras?.painters ?? []) {
        if (!use.dirty && use.reads.outdated) this.invalidate(box, use);
        waits ||= !use.dirty && !use.reads.empty;
      }
      if (!waits) readingPainters.delete(box);
    }
  }

  /** Draws a box's paintings, with the top left of its content at `x`, `y`. */
  paint(brush: Brush, box: Box, uses: readonly Use<PaintExtension>[], x: number, y: number): void {
    if (brush.left >= brush.right || brush.top >= brush.bottom) return;
    const { edges } = box;
    const width = Math.max(0, box.width - edges.left - edges.right);
    const height = Math.max(0, box.height - edges.top - edges.bottom);
    for (const use of uses) {
      use.result ??= new Drawing(box, use, this.world, this.copies);
      const drawing = use.result as Drawing;
      if (use.dirty || !drawing.fits(brush, x, y, width, height)) {
        drawing.begin(brush, x, y, width, height);
        this.run(box, use, drawing);
      }
      drawing.play(brush, x, y);
    }
  }

  private run(box: Box, use: Use<PaintExtension>, drawing: Drawing): void {
    const { runner, readingPainters } = this.boxTree.extensions;
    const { extension, reads } = use;
    const values = runner.enter(extension, box.entity, reads);
    this.running = true;
    try {
      extension.run(drawing, values, box.entity);
    } catch (error) {
      throw runner.failure(extension, box.entity, error);
    }
    runner.leave();
    drawing.end();
    this.running = use.dirty = false;
    if (reads.empty) return;
    readingPainters.add(box);
    this.onRun(reads);
  }

  private onSurfaceChange(loans: readonly Loan<Drawing>[]): void {
    // A surface that a painter draws on is its scratch.
    if (this.running) return;
    for (const { user } of loans) if (!user.use.dirty) this.invalidate(user.box, user.use);
    this.boxTree.registry.markChanged();
  }

  private invalidate(box: Box, use: Use): void {
    use.dirty = true;
    this.boxTree.chores.repaint(box);
  }
}
