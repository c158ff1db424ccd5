import type { CellGrid } from '../../core/cell-grid.ts';
import { DEFAULT_COLOR } from '../../core/color.ts';
import { type ByteWriter, pack, packLong, putParameter, putRgb } from './byte-writer.ts';
import type { ShownCells } from './shown-cells.ts';
import type { TerminalPen } from './terminal-pen.ts';

/** From this many blanks on, erasing and moving is shorter than spaces. */
export const MIN_ERASE = 10;

// Local constants, because V8 folds these into the loop and reloads imported ones.
const SPACE = 32;
const CSI = pack('\x1b[');
const FOREGROUND = packLong('\x1b[38;2;');
const BACKGROUND = packLong('\x1b[48;2;');
const AND_BACKGROUND = packLong('48;2;');
const CURSOR_FORWARD = 0x43;
const SGR = 0x6d;
/** From here, no cell is near enough for a move along the row. */
const FAR_BEHIND = -1000;

/** Whether a glyph is a box, block or braille character: three bytes and one cell on every terminal. */
function isGraphic(glyph: number): boolean {
  return (glyph - 0x2500) >>> 0 < 0xfd || (glyph - 0x2800) >>> 0 < 0x100;
}

/**
 * The encoder's inner loop. It compares and writes the common cells in one pass, and stops at the
 * first that needs more. It makes no call that V8 cannot inline, which keeps the pen, the cursor
 * and the planes in registers: that is why it repeats a little of `TerminalPen`.
 */
export class CellLoop {
  /** The index of the cell that the terminal's cursor is on, or a negative number if that is not in this row. */
  cursor = -1;
  /** Blanks before this index are known not to be worth erasing. */
  blanksEnd = 0;
  cells = 0;

  private readonly out: ByteWriter;
  private readonly pen: TerminalPen;

  constructor(out: ByteWriter, pen: TerminalPen) {
    this.out = out;
    this.pen = pen;
  }

  /** Writes the changed cells from `start` up to `end`, and returns the index at which it stopped. */
  run(surface: CellGrid, shown: ShownCells, start: number, end: number): number {
    const { out, pen } = this;
    let { blanksEnd } = this;
    const { view } = out;
    const { words: next } = surface;
    const { words: old } = shown;
    const plane = next.length >> 2;
    const { attrs: penAttrs, rgbEnd } = pen;
    let { fg: penFg, bg: penBg } = pen;
    let at = out.length | 0;
    let cursor = this.cursor | 0;
    if (cursor < 0) cursor = FAR_BEHIND;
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
      // Glyph 0 is an empty cell. A blank shows no foreground, so it needs neither a write nor a pen for one.
      const isBlank = ((glyph & ~SPACE) | attrs) === 0;
      const oldAttrs = old[attrsAt];
      const differs = (glyph ^ old[index]) | (bg ^ old[bgAt]) | (attrs ^ oldAttrs);
      if ((differs | (fg ^ old[fgAt])) === 0) continue;
      if (isBlank && differs === 0) {
        old[fgAt] = fg;
        continue;
      }
      const ink = isBlank ? penFg : fg;
      const gap = (index - cursor) | 0;
      if (attrs !== penAttrs || gap >>> 0 > 999) break;
      if ((ink >>> 0 >= rgbEnd && ink !== penFg) || (bg >>> 0 >= rgbEnd && bg !== penBg)) break;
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
          at = putParameter(view, at + 2, gap);
          view.setInt8(at - 1, CURSOR_FORWARD);
        }
      }
      // The last byte of a change of colour is written together with the glyph.
      let final = 0;
      if (ink !== penFg) {
        view.setFloat64(at, FOREGROUND, true);
        at = putRgb(view, (at + 7) | 0, ink);
        penFg = ink;
        final = SGR;
      }
      if (bg !== penBg) {
        if (final === 0) view.setFloat64(at, BACKGROUND, true);
        else view.setFloat64(at, AND_BACKGROUND, true);
        at = putRgb(view, (at + (final === 0 ? 7 : 5)) | 0, bg);
        penBg = bg;
        final = SGR;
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
