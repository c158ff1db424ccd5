import type { Surface, SurfaceWatcher } from '../../src/core/surface.ts';
import type { Box, BoxCanvas } from './box.ts';
import type { Chores } from './chores.ts';

/** No grapheme that terminals can show is wider. */
const REACH = 8;

/** Gathers the part of a canvas's surface that is drawn on between two frames. */
export class CanvasWatch implements BoxCanvas {
  readonly surface: Surface;
  private readonly box: Box;
  private readonly onFirstDraw: (watch: CanvasWatch) => void;
  private watcher: SurfaceWatcher | undefined = undefined;
  private drawnOn = false;
  private left = 0;
  private top = 0;
  private right = 0;
  private bottom = 0;

  /** `onFirstDraw` is called for the first change after each `flush`. */
  constructor(box: Box, surface: Surface, onFirstDraw: (watch: CanvasWatch) => void) {
    this.box = box;
    this.surface = surface;
    this.onFirstDraw = onFirstDraw;
  }

  /** Starts to watch. A canvas that a painter stands in for needs no watching. */
  show(): Surface {
    if (this.watcher !== undefined) return this.surface;
    this.watcher = (left, top, right, bottom) => {
      const first = !this.drawnOn;
      this.drawnOn = true;
      if (first || left < this.left) this.left = left;
      if (first || top < this.top) this.top = top;
      if (first || right > this.right) this.right = right;
      if (first || bottom > this.bottom) this.bottom = bottom;
      if (first) this.onFirstDraw(this);
    };
    this.surface.watchers.add(this.watcher);
    return this.surface;
  }

  /** Has what was drawn on repainted, with room for the other cells of a wide glyph that it broke. */
  flush(chores: Chores): void {
    const { edges } = this.box;
    this.drawnOn = false;
    chores.repaintPart(
      this.box,
      edges.left + this.left - REACH,
      edges.top + this.top,
      edges.left + this.right + REACH,
      edges.top + this.bottom,
    );
  }

  release(): void {
    if (this.watcher !== undefined) this.surface.watchers.delete(this.watcher);
  }
}
