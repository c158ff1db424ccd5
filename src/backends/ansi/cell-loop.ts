import type { CellGrid } from '../../core/cell-grid.ts';
import { DEFAULT_COLOR } from '../../core/color.ts';
import { type ByteWriter, pack, packLong, putParameter, putRgb } from './byte-writer.ts';
import type { ShownCells } from './shown-cells.ts';
import { BACKGROUND, FOREGROUND, type TerminalPen } from './terminal-pen.ts';

/** From this many blanks on, erasing and moving is shorter than spaces. */
export const MIN_ERASE = 10;
/** From this column, no cell is near enough for a move along the row. */
export const FAR_BEHIND = -1000;

const SPACE = 32;
const CSI = pack('\x1b[');
const RGB_INK = packLong('\x1b[38;2;');
const RGB_PAPER = packLong('48;2;');
const CURSOR_FORWARD = 0x43;
const SGR = 0x6d;

/** Whether a glyph is a box, block or braille character: three bytes and one cell on every terminal. */
function isGraphic(glyph: number): boolean {
  return (glyph - 0x2500) >>> 0 < 0xfd || (glyph - 0x2800) >>> 0 < 0x100;
}

/**
 * The encoder's inner loop. It compares and writes the common cells in one pass, and stops at the first that needs more.
 * It keeps the pen and the cursor in local variables, and so in registers.
 */
export class CellLoop {
  /** The index of the cell that the terminal's cursor is on, or `FAR_BEHIND` if that is not in this row. */
  cursor = FAR_BEHIND;
  /** Blanks before this index are known not to be worth erasing. */
  blanksEnd = 0;
  /** Counts the cells that were written. */
  cells = 0;

  private readonly out: ByteWriter;
  private readonly pen: TerminalPen;

  constructor(out: ByteWriter, pen: TerminalPen) {
    this.out = out;
    this.pen = pen;
  }

  /** Writes the changed cells from `start` up to `end`, and returns the index at which it stopped. */
  run({ words: next }: CellGrid, { words: old }: ShownCells, start: number, end: number): number {
    const { out, pen } = this;
    const { view } = out;
    const plane = next.length >> 2;
    const penAttrs = pen.attrs | 0;
    const rgbEnd = pen.rgbEnd | 0;
    let penFg = pen.fg | 0;
    let penBg = pen.bg | 0;
    let at = out.length | 0;
    let cursor = this.cursor | 0;
    let cells = 0;
    let index = start | 0;
    for (; index < end; index++) {
      const fgAt = (index + plane) | 0;
      const bgAt = (fgAt + plane) | 0;
      const attrsAt = (bgAt + plane) | 0;
      const glyph = next[index];
      const fg = next[fgAt];
      const bg = next[bgAt];
      const attrs = next[attrsAt];
      if (glyph >>> 0 > 0x7e && !isGraphic(glyph)) break;
      const differs = (glyph ^ old[index]) | (bg ^ old[bgAt]) | (attrs ^ old[attrsAt]);
      if ((differs | (fg ^ old[fgAt])) === 0) continue;
      // Glyph 0 is an empty cell. A blank shows no foreground, so it needs neither a write nor a pen for one.
      const isBlank = ((glyph & ~SPACE) | attrs) === 0;
      if (isBlank && differs === 0) {
        old[fgAt] = fg;
        continue;
      }
      const gap = (index - cursor) | 0;
      if (attrs !== penAttrs || gap >>> 0 > 999) break;
      if (isBlank && bg === DEFAULT_COLOR && index >= this.blanksEnd && this.startsBlanks(next, index, end)) break;
      old[index] = glyph;
      old[fgAt] = fg;
      old[bgAt] = bg;
      old[attrsAt] = attrs;
      cells = (cells + 1) | 0;

      if (gap !== 0) {
        // The space between two words is shorter written again than moved over.
        if (gap === 1 && old[index - 1] === SPACE && old[bgAt - 1] === penBg && (old[attrsAt - 1] | attrs) === 0) {
          view.setInt8(at++, SPACE);
        } else {
          view.setInt16(at, CSI, true);
          at = gap === 1 ? (at + 3) | 0 : putParameter(view, (at + 2) | 0, gap);
          view.setInt8((at - 1) | 0, CURSOR_FORWARD);
        }
      }
      const ink = isBlank ? penFg : fg;
      if (((ink ^ penFg) | (bg ^ penBg)) !== 0) {
        const first = (at + 2) | 0;
        view.setFloat64(at, RGB_INK, true);
        at = first;
        if (ink !== penFg)
          at = ink < rgbEnd ? putRgb(view, (at + 5) | 0, ink) : pen.putIndexed(view, at, FOREGROUND, ink, penFg);
        if (bg !== penBg) {
          view.setFloat64(at, RGB_PAPER, true);
          at = bg < rgbEnd ? putRgb(view, (at + 5) | 0, bg) : pen.putIndexed(view, at, BACKGROUND, bg, penBg);
        }
        // Two colours may be one in the terminal's palette.
        if (at === first) at = (at - 2) | 0;
        else view.setInt8((at - 1) | 0, SGR);
        penFg = ink;
        penBg = bg;
      }
      if (glyph < 0x7f) {
        view.setInt8(at, Math.max(glyph, SPACE));
        at = (at + 1) | 0;
      } else {
        view.setInt32(at, 0x8080e2 | (((glyph >> 6) & 63) << 8) | ((glyph & 63) << 16), true);
        at = (at + 3) | 0;
      }
      cursor = (index + 1) | 0;
    }
    out.length = at;
    pen.fg = penFg;
    pen.bg = penBg;
    this.cursor = cursor;
    this.cells += cells;
    return index;
  }

  /** Whether so many blanks follow that erasing may pay. */
  private startsBlanks(glyphs: Int32Array, index: number, end: number): boolean {
    const enough = Math.min(index + MIN_ERASE, end);
    let blanksEnd = index + 1;
    while (blanksEnd < enough && glyphs[blanksEnd] === SPACE) blanksEnd++;
    if (blanksEnd < enough) this.blanksEnd = blanksEnd;
    return blanksEnd === enough;
  }
}
