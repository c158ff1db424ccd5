import { cursorForward, cursorUp, eraseDown, eraseLine } from 'ansi-escapes';
import type { CellGrid } from '../../core/cell-grid.ts';
import { DEFAULT_COLOR } from '../../core/color.ts';
import { SPACE } from '../../core/shaped-text.ts';
import type { ByteWriter } from '../ansi/byte-writer.ts';
import type { Region } from '../ansi/encoder.ts';

/** Where the cells from `start` up to `end` stop showing anything. */
function endOfInk({ glyph, bg, attrs }: CellGrid, start: number, end: number): number {
  let at = end;
  while (at > start && glyph[at - 1] <= SPACE && bg[at - 1] >= DEFAULT_COLOR && attrs[at - 1] === 0) at--;
  return at;
}

function usedColumns(surface: CellGrid, y: number): number {
  const start = y * surface.width;
  return y < surface.height ? endOfInk(surface, start, start + surface.width) - start : 0;
}

/** The rows down to the last that shows anything. */
export function usedRows(surface: CellGrid): number {
  const end = endOfInk(surface, 0, surface.glyph.length);
  return end === 0 ? 0 : Math.ceil(end / surface.width);
}

/** Which rows a terminal breaks in two when its window gets too narrow for them. */
export type Reflow = 'none' | 'all' | "all but the cursor's";

/** Tells a terminal's reflow from its device attributes. To guess too little leaves a stale row; too much erases one. */
export function reflowOf(features: readonly number[], multiplexed: boolean): Reflow {
  if (multiplexed) return 'all';
  // Only xterm and its close copies offer national and technical character sets. They cut rows instead.
  if (features.includes(9) && features.includes(15)) return 'none';
  // xterm.js, as in VS Code, calls itself a VT100.
  return features[0] === 1 ? "all but the cursor's" : 'all';
}

/** The rows under the prompt that an inline app draws on. Their place on the screen is unknown, so moves are relative. */
export class InlineRegion implements Region {
  rows = 1;
  /** The cursor's row. */
  row = 0;
  /** Set when it may have moved on the screen. */
  moved = true;
  reflow: Reflow = "all but the cursor's";
  private readonly out: ByteWriter;
  /** How far each row has been written since it was cleared, and the cursor's column. */
  private lengths: number[] = [];
  private column = 0;
  private width = 1;

  constructor(out: ByteWriter) {
    this.out = out;
  }

  /** Starts on a fresh line: a row of spaces wraps only if the cursor was not in the first column. */
  open(width: number): void {
    this.out.text(`${' '.repeat(width)}\r`);
    this.row = 0;
    this.width = width;
  }

  /** The window has a new width. The next frame clears the region. */
  resize(width: number): void {
    this.width = width;
  }

  /** Notes how long a frame left the rows. */
  drawn(surface: CellGrid, cursorColumn: number): void {
    const { lengths } = this;
    for (let y = 0; y < this.rows; y++) lengths[y] = Math.max(lengths[y] ?? 0, usedColumns(surface, y));
    this.column = cursorColumn;
  }

  /** Whether a row above `bottom` would get shorter. Terminals differ on whether they reflow the blanks that leaves. */
  hasBlankedCells(surface: CellGrid, bottom: number): boolean {
    return this.lengths.some((length, y) => y < bottom && usedColumns(surface, y) < length);
  }

  moveToRow(y: number): void {
    // A line feed, unlike a move down, scrolls at the bottom of the screen.
    if (y > this.row) this.out.text('\n'.repeat(y - this.row));
    else if (y < this.row) this.out.text(cursorUp(this.row - y));
    this.row = y;
    if (y < this.rows) return;
    this.rows = y + 1;
    this.moved = true;
  }

  clear(): void {
    this.row += this.rowsGained();
    this.lengths = [];
    this.column = 0;
    this.moveToRow(0);
    // Erasing below from the screen's first cell makes tmux save the screen to scrollback, so start at the second.
    this.out.text(`\r${cursorForward()}${eraseDown}${eraseLine}\r`);
    this.rows = 1;
    this.moved = true;
  }

  /** Leaves the cursor under the first `rows` rows, which stay. */
  close(rows: number): void {
    this.moveToRow(rows);
    this.out.text('\r');
  }

  /** How many rows a narrower window has put between the region's top and the cursor. */
  private rowsGained(): number {
    const { reflow, width } = this;
    if (reflow === 'none') return 0;
    const lastOfRow = Math.max(0, (this.lengths[this.row] ?? 0) - 1);
    let gained = reflow === 'all' ? Math.floor(Math.min(this.column, lastOfRow) / width) : 0;
    for (const length of this.lengths.slice(0, this.row)) gained += Math.max(0, Math.ceil(length / width) - 1);
    return gained;
  }
}
