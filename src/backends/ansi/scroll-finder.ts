import type { CellGrid } from '../../core/cell-grid.ts';
import type { Damage } from '../../core/damage.ts';
import type { ShownCells } from './shown-cells.ts';

/** Rows that the terminal can move itself: those from `top` up to `bottom`, upwards by `shift`. */
export interface RowShift {
  readonly top: number;
  readonly bottom: number;
  readonly shift: number;
}

/** Fewer rows of damage are not worth a search. */
export const MIN_SCROLL_ROWS = 3;
const MAX_PROBE_CELLS = 48;
const MAX_TRIES = 3;
/** Cells that a scroll must save to pay for its own sequence. */
const MIN_GAIN = 32;
/** Differences in a row are counted no further: it is clear by then that the row must be sent. */
const ENOUGH = 24;
const CLEAR_GAIN = 6 * ENOUGH;

/**
 * Finds rows that moved up or down together. It probes a few cells instead of hashing every row, so
 * a frame in which nothing scrolled pays next to nothing.
 */
export class ScrollFinder {
  /** After a find, 1 for each row that the shift makes right. */
  readonly settled: Uint8Array;
  private readonly shown: ShownCells;

  constructor(shown: ShownCells) {
    this.shown = shown;
    this.settled = new Uint8Array(shown.height);
  }

  find(next: CellGrid, damage: Damage): RowShift | undefined {
    const rows = damage.bottom - damage.top;
    let tried = 0;
    // The middle first, then near each end, which is all that a long shift keeps.
    for (let probe = 0; probe < MAX_TRIES; probe++) {
      const y = damage.top + (probe === 0 ? rows >> 1 : probe === 1 ? rows >> 3 : rows - 1 - (rows >> 3));
      const shift = this.probe(next, damage, y);
      if (shift === 0 || shift === tried) continue;
      tried = shift;
      const found = this.bestRange(next, damage, shift);
      if (found) return found;
    }
    return undefined;
  }

  /** How far away the start of what changed in row `y` was shown before, or 0. */
  private probe(next: CellGrid, damage: Damage, y: number): number {
    const { shown } = this;
    const { width } = shown;
    const left = damage.left[y];
    const span = damage.right[y] - left;
    if (span <= 0) return 0;
    const same = shown.matchLength(next, y * width + left, y * width + left, span);
    const count = Math.min(MAX_PROBE_CELLS, span - same);
    if (count === 0) return 0;
    const index = y * width + left + same;
    for (let distance = 1; distance < damage.bottom - damage.top; distance++) {
      const offset = distance * width;
      if (y + distance < damage.bottom && shown.matchLength(next, index, index + offset, count) === count)
        return distance;
      if (y - distance >= damage.top && shown.matchLength(next, index, index - offset, count) === count)
        return -distance;
    }
    return 0;
  }

  /** The run of rows that gains most from `shift`, by Kadane's method. */
  private bestRange(next: CellGrid, damage: Damage, shift: number): RowShift | undefined {
    const { shown } = this;
    const first = Math.max(damage.top, damage.top - shift);
    const end = Math.min(damage.bottom, damage.bottom - shift);
    let best = MIN_GAIN;
    let bestTop = 0;
    let bestBottom = 0;
    let gain = 0;
    let top = first;
    this.settled.fill(0);
    this.settleRows(first, end, shift);
    for (let y = first; y < end; y++) {
      const shifted = this.settled[y] === 1 ? 0 : shown.differences(next, y, y + shift, ENOUGH);
      this.settled[y] = shifted === 0 ? 1 : 0;
      // Once the shift clearly pays, a row that it makes right can only add to that.
      if (shifted > 0 || gain < CLEAR_GAIN) gain += shown.differences(next, y, y, ENOUGH) - shifted;
      if (gain < 0) {
        gain = 0;
        top = y + 1;
      } else if (gain >= best) {
        best = gain;
        bestTop = top;
        bestBottom = y + 1;
      }
    }
    if (bestBottom === 0) return undefined;
    this.settled.fill(0, 0, bestTop).fill(0, bestBottom);
    return { top: Math.min(bestTop, bestTop + shift), bottom: Math.max(bestBottom, bestBottom + shift), shift };
  }

  /** Marks the rows that `shift` makes right, comparing natively and halving wherever that fails. */
  private settleRows(first: number, end: number, shift: number): void {
    const middle = (first + end) >> 1;
    if (first < end && this.shown.sameRows(first, first + shift, end - first)) {
      this.settled.fill(1, first, end);
    } else if (middle > first) {
      this.settleRows(first, middle, shift);
      this.settleRows(middle, end, shift);
    }
  }
}
