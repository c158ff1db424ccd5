import type { CellGrid } from '../../core/cell-grid.ts';
import { DEFAULT_COLOR } from '../../core/color.ts';
import { SPACE } from '../../core/shaped-text.ts';
import type { ByteWriter } from './byte-writer.ts';
import type { Region } from './encoder.ts';

/** The rows down to the last that shows anything. */
export function usedRows({ glyph, bg, attrs, width }: CellGrid): number {
  let end = glyph.length;
  while (end > 0 && glyph[end - 1] <= SPACE && bg[end - 1] >= DEFAULT_COLOR && attrs[end - 1] === 0) end--;
  return end === 0 ? 0 : Math.ceil(end / width);
}

/** The rows under the prompt that an inline app draws on. Their place on the screen is unknown, so moves are relative. */
export class InlineRegion implements Region {
  rows = 1;
  /** The cursor's row. */
  row = 0;
  /** Set when it may have moved on the screen. */
  moved = true;
  private readonly out: ByteWriter;

  constructor(out: ByteWriter) {
    this.out = out;
  }

  /** Starts on a fresh line: a row of spaces wraps only if the cursor was not in the first column. */
  open(width: number): void {
    this.out.text(`${' '.repeat(width)}\r`);
    this.row = 0;
  }

  moveToRow(y: number): void {
    // A line feed, unlike a move down, scrolls at the bottom of the screen.
    if (y > this.row) this.out.text('\n'.repeat(y - this.row));
    else if (y < this.row) this.out.text(`\x1b[${this.row - y}A`);
    this.row = y;
    if (y < this.rows) return;
    this.rows = y + 1;
    this.moved = true;
  }

  clear(): void {
    this.moveToRow(0);
    // Erasing below from the screen's first cell makes tmux save the screen to scrollback, so start at the second.
    this.out.text('\r\x1b[C\x1b[J\x1b[2K\r');
    this.rows = 1;
    this.moved = true;
  }

  /** Leaves the cursor under the first `rows` rows, which stay. */
  close(rows: number): void {
    this.moveToRow(rows);
    this.out.text('\r');
  }
}
