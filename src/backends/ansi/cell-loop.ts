import type { CellGrid } from '../../core/cell-grid.ts';
import { DEFAULT_COLOR } from '../../core/color.ts';
import { type ByteWriter, pack, packLong, putParameter, putRgb } from './byte-writer.ts';
import { ColorCodes, PAPER_CODES, putCode, slotOf } from './color-codes.ts';
import type { ShownCells } from './shown-cells.ts';
import type { TerminalPen } from './terminal-pen.ts';

/** From this many blanks on, erasing and moving is shorter than spaces. */
export const MIN_ERASE = 10;
/** From this column, no cell is near enough for a move along the row. */
export const FAR_BEHIND = -1000;

const SPACE = 32;
const CSI = pack('\x1b[');
const RGB_INK = packLong('\x1b[38;2;');
const RGB_PAPER = packLong('\x1b[48;2;');
const AND_RGB_PAPER = packLong('48;2;');
const CURSOR_FORWARD = 0x43;
const SGR = 0x6d;

/** Whether a glyph is a box, block or braille character: three bytes and one cell on every terminal. */
function isGraphic(glyph: number): boolean {
  return (glyph - 0x2500) >>> 0 < 0xfd || (glyph - 0x2800) >>> 0 < 0x100;
}

/**
 * The encoder's inner loop. It compares and writes the common cells in one pass, and stops at the first that needs more.
 * It makes no call that V8 cannot inline, which keeps the pen, the cursor and the planes in registers.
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
  private readonly codes: ColorCodes;

  constructor(out: ByteWriter, pen: TerminalPen) {
    this.out = out;
    this.pen = pen;
    this.codes = new ColorCodes(pen);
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
    let penFgCode = this.codes.learn(penFg) | 0;
    let penBgCode = this.codes.learn(penBg) | 0;
    const { known } = this.codes;
    let blanksEnd = this.blanksEnd | 0;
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
      const oldAttrs = old[attrsAt];
      const differs = (glyph ^ old[index]) | (bg ^ old[bgAt]) | (attrs ^ oldAttrs);
      if ((differs | (fg ^ old[fgAt])) === 0) continue;
      // Glyph 0 is an empty cell. A blank shows no foreground, so it needs neither a write nor a pen for one.
      const isBlank = ((glyph & ~SPACE) | attrs) === 0;
      if (isBlank && differs === 0) {
        old[fgAt] = fg;
        continue;
      }
      const gap = (index - cursor) | 0;
      if (attrs !== penAttrs || gap >>> 0 > 999) break;
      const ink = isBlank ? penFg : fg;
      if (ink >= rgbEnd && ink !== penFg && known[slotOf(ink)] !== ink) break;
      if (bg >= rgbEnd && bg !== penBg && known[slotOf(bg)] !== bg) break;
      if (isBlank && bg === DEFAULT_COLOR && index >= blanksEnd) {
        const enough = Math.min(index + MIN_ERASE, end);
        for (blanksEnd = index + 1; blanksEnd < enough && next[blanksEnd] === SPACE; ) blanksEnd++;
        if (blanksEnd === enough) break;
      }
      old[index] = glyph;
      old[fgAt] = fg;
      old[bgAt] = bg;
      if (attrs !== oldAttrs) old[attrsAt] = attrs;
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
      // The last byte of a change of colour is written together with the glyph.
      let final = 0;
      if (ink !== penFg) {
        const code = ink < rgbEnd ? -1 : known[slotOf(ink) + 1];
        if (code < 0) {
          view.setFloat64(at, RGB_INK, true);
          at = putRgb(view, (at + 7) | 0, ink);
          final = SGR;
        } else if (code !== penFgCode) {
          view.setInt16(at, CSI, true);
          at = putCode(view, (at + 2) | 0, code);
          final = SGR;
        }
        penFg = ink;
        penFgCode = code;
      }
      if (bg !== penBg) {
        const code = bg < rgbEnd ? -1 : known[slotOf(bg) + 1];
        if (code < 0) {
          view.setFloat64(at, final === 0 ? RGB_PAPER : AND_RGB_PAPER, true);
          at = putRgb(view, (at + (final === 0 ? 7 : 5)) | 0, bg);
          final = SGR;
        } else if (code !== penBgCode) {
          view.setInt16(at, CSI, true);
          at = putCode(view, final === 0 ? (at + 2) | 0 : at, PAPER_CODES + code);
          final = SGR;
        }
        penBg = bg;
        penBgCode = code;
      }
      const isAscii = glyph < 0x7f;
      const bytes = isAscii ? Math.max(glyph, SPACE) : 0x8080e2 | (((glyph >> 6) & 63) << 8) | ((glyph & 63) << 16);
      if (final === 0) view.setInt32(at, bytes, true);
      else view.setInt32((at - 1) | 0, final | (bytes << 8), true);
      at = (at + (isAscii ? 1 : 3)) | 0;
      cursor = (index + 1) | 0;
    }
    out.length = at;
    pen.fg = penFg;
    pen.bg = penBg;
    this.cursor = cursor;
    this.cells += cells;
    return index;
  }
}
