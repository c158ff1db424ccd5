import type { Cells } from './bidi/paragraph.ts';
import { type CellGrid, isLineOrBlock, NATIVE_SPAN, type Planes } from './cell-grid.ts';
import { type Color, DEFAULT_COLOR, NO_COLOR } from './color.ts';
import { copyAscii } from './copy-ascii.ts';
import type { Damage } from './damage.ts';
import { FIRST_MOSAIC, hidesPixels, overlayPixels } from './mosaic.ts';
import type { Run } from './runes.ts';
import { CLUSTER, type Line, type ShapedText, SPACE, TAIL } from './shaped-text.ts';
import { ATTRIBUTE_MASK, emptyPen, LINK_SHIFT, type Pen } from './style.ts';

const ELLIPSIS = 0x2026;

/** Whether either colour must be blended with what lies beneath. */
export function isTranslucent(fg: Color, bg: Color): boolean {
  return fg > NO_COLOR || bg > NO_COLOR;
}

/** Whether the cells from `start` up to `end` all have a background, and no translucent colour. */
function isOpaque({ words }: CellGrid, start: number, end: number): boolean {
  const plane = words.length >> 2;
  // Its sign bit is set by any colour that is too large.
  let excess = 0;
  for (let at = (start + plane) | 0, stop = (end + plane) | 0; at < stop; at++)
    excess |= words[at] | words[(at + plane) | 0] | (NO_COLOR - words[at]) | (NO_COLOR - 1 - words[(at + plane) | 0]);
  return excess >= 0;
}

/**
 * Draws on a grid with a pen, inside a clip. A glyph that the clip cuts becomes spaces. With a
 * `mask`, only the masked cells are written, and get just what an unmasked draw would give them.
 */
export class Brush {
  readonly pen: Pen = emptyPen();
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;

  private readonly grid: CellGrid;
  private readonly mask: Damage | undefined;
  /** The columns that `openRow` left to draw. */
  private from = 0;
  private to = 0;

  constructor(grid: CellGrid, mask?: Damage) {
    this.grid = grid;
    this.mask = mask;
    this.clip(0, 0, grid.width, grid.height);
  }

  /** Sets the clip's edges, which must lie on the grid. */
  clip(left: number, top: number, right: number, bottom: number): void {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
  }

  /** Fills a rectangle with a one-cell glyph. */
  fill(x: number, y: number, width: number, height: number, glyph: number): void {
    const { grid, pen } = this;
    const attrs = this.attrsOf(pen.attrs, pen.link);
    const bottom = Math.min(y + height, this.bottom);
    // Spans that run on from one row into the next are filled as one.
    let start = 0;
    let end = 0;
    for (let line = Math.max(y, this.top); line < bottom; line++) {
      if (!this.openRow(x, line, width)) continue;
      const row = line * grid.width;
      if (isTranslucent(pen.fg, pen.bg)) {
        for (let index = row + this.from; index < row + this.to; index++)
          grid.blendCell(index, glyph, pen.fg, pen.bg, attrs);
        continue;
      }
      if (row + this.from !== end) {
        grid.fillSpan(start, end, glyph, pen.fg, pen.bg, attrs);
        start = row + this.from;
      }
      end = row + this.to;
    }
    grid.fillSpan(start, end, glyph, pen.fg, pen.bg, attrs);
  }

  /** Fills a rectangle with the first line of `text`, over and over. */
  tile(x: number, y: number, width: number, height: number, text: ShapedText): void {
    const [line] = text.lines;
    const step = line.end - line.start;
    if (step === 0) return;
    const first = x + Math.max(0, Math.floor((this.left - x) / step)) * step;
    const right = Math.min(x + width, this.right);
    const bottom = Math.min(y + height, this.bottom);
    const clipRight = this.right;
    this.right = right;
    for (let row = Math.max(y, this.top); row < bottom; row++) {
      for (let column = first; column < right; column += step) this.line(column, row, text, line);
    }
    this.right = clipRight;
  }

  /** Draws the columns from `from` up to `to` of a line of ASCII. Labels and sprites are many, so it skips the clip and the pen. */
  label(x: number, y: number, text: string, from: number, to: number, fg: Color, bg: Color, attrs: number): void {
    const { mask, grid } = this;
    if (mask !== undefined && !mask.whole) {
      from = Math.max(from, mask.left[y]);
      to = Math.min(to, mask.right[y]);
    }
    const { words } = grid;
    const plane = words.length >> 2;
    const row = (y * grid.width) | 0;
    if (to - from >= NATIVE_SPAN) {
      grid.styleSpan(row + from, row + to, fg, bg, attrs);
      this.ascii(row + from, text, from - x, to - from);
      return;
    }
    for (let column = from; column < to; column++) {
      const index = (row + column) | 0;
      words[index] = text.charCodeAt(column - x);
      words[(index + plane) | 0] = fg;
      if (bg !== NO_COLOR) words[(index + (plane << 1)) | 0] = bg;
      words[(index + 3 * plane) | 0] = attrs;
    }
  }

  /** Draws one line of printable ASCII. */
  plain(x: number, y: number, text: string): void {
    if (!this.openRow(x, y, text.length)) return;
    const { grid, pen, from, to } = this;
    const row = y * grid.width;
    if (isTranslucent(pen.fg, pen.bg)) {
      const attrs = this.attrsOf(pen.attrs, pen.link);
      for (let at = from; at < to; at++) grid.blendCell(row + at, text.charCodeAt(at - x), pen.fg, pen.bg, attrs);
      return;
    }
    this.ascii(row + from, text, from - x, to - from);
    this.style(row + from, row + to);
  }

  /** Draws one line of shaped text. Its own styles go over the pen's. */
  line(x: number, y: number, text: ShapedText, line: Line): void {
    const visual = this.grid.keepsLogicalOrder ? undefined : line.order?.visual(line);
    this.row(x, y, visual ?? text, visual ?? line);
  }

  private row(x: number, y: number, text: Cells, line: Omit<Line, 'order'>): void {
    const length = line.end - line.start;
    if (line.cut) this.ellipsis(x + length, y, text.styles?.[line.end]);
    if (!this.openRow(x, y, length)) return;
    const { grid, pen, from, to } = this;
    const { cells, styles } = text;
    const shift = line.start - x;
    const row = y * grid.width;
    // Only the cells from `wholeFrom` up to `wholeTo` belong to glyphs that lie inside the clip.
    let wholeFrom = Math.max(x, this.left) + shift;
    let wholeTo = Math.min(x + length, this.right) + shift;
    while (wholeFrom < line.end && cells[wholeFrom] === TAIL) wholeFrom++;
    while (wholeTo < line.end && cells[wholeTo] === TAIL) wholeTo--;

    const simple = styles === undefined && text.clusters.length === 0 && !isTranslucent(pen.fg, pen.bg);
    if (simple && wholeFrom <= from + shift && wholeTo >= to + shift) {
      const { glyph } = grid;
      if (to - from === length && length >= NATIVE_SPAN) {
        line.packed ??= Uint32Array.from(cells.slice(line.start, line.end));
        glyph.set(line.packed, row + from);
      } else {
        for (let column = from; column < to; column++) glyph[row + column] = cells[column + shift];
      }
      this.style(row + from, row + to);
      return;
    }
    let style: Run | undefined;
    let { fg, bg } = pen;
    let attrs = styles ? 0 : this.attrsOf(pen.attrs, pen.link);
    for (let column = from; column < to; column++) {
      const at = column + shift;
      if (styles && styles[at] !== style) {
        style = styles[at];
        fg = style.fg === NO_COLOR ? pen.fg : style.fg;
        bg = style.bg === NO_COLOR ? pen.bg : style.bg;
        attrs = this.attrsOf(pen.attrs | style.attrs, style.link || pen.link);
      }
      let glyph = at < wholeFrom || at >= wholeTo ? SPACE : cells[at];
      if (glyph >= CLUSTER) glyph = CLUSTER + grid.clusters.idOf(text.clusters[glyph - CLUSTER]);
      const index = row + column;
      if (isTranslucent(fg, bg)) {
        grid.blendCell(index, glyph, fg, bg, attrs);
        continue;
      }
      grid.glyph[index] = glyph;
      grid.fg[index] = fg;
      grid.attrs[index] = attrs;
      if (bg !== NO_COLOR) grid.bg[index] = bg;
    }
  }

  /** Copies another grid. Its cells with neither glyph nor background leave what lies beneath, as do its empty pixels. */
  blit(x: number, y: number, source: CellGrid): void {
    const { width } = source;
    if (width >= NATIVE_SPAN && this.copyWhole(x, y, source)) return;
    const { grid, pen } = this;
    const { words } = grid;
    const { words: cells } = source;
    const plane = words.length >> 2;
    const size = cells.length >> 2;
    const { fg: ink, attrs: inherited } = pen;
    const bottom = Math.min(y + source.height, this.bottom);
    for (let line = Math.max(y, this.top); line < bottom; line++) {
      if (!this.openRow(x, line, width) || (width >= NATIVE_SPAN && this.copyRow(x, line, source, line - y))) continue;
      const shift = ((line - y) * width - x) | 0;
      const row = (line * grid.width) | 0;
      for (let column = this.from, { to } = this; column < to; column++) {
        const at = (column + shift) | 0;
        const index = (row + column) | 0;
        const glyph = cells[at];
        const fg = cells[(at + size) | 0];
        const bg = cells[(at + 2 * size) | 0];
        const marks = cells[(at + 3 * size) | 0];
        const own = fg === NO_COLOR ? ink : fg;
        if (bg === NO_COLOR && glyph === 0) continue;
        const narrow = glyph >>> 0 < 0x7f || isLineOrBlock(glyph);
        if (!narrow || marks >>> 0 > ATTRIBUTE_MASK || isTranslucent(own >>> 0, bg >>> 0)) {
          this.blitCell(index, source, at, Math.max(x, this.left) + shift, Math.min(x + width, this.right) + shift);
          continue;
        }
        if (bg === NO_COLOR && glyph >= FIRST_MOSAIC && hidesPixels(glyph, words[index])) {
          overlayPixels(words, index, glyph, own, marks | inherited);
          continue;
        }
        words[index] = Math.max(glyph, SPACE);
        words[(index + plane) | 0] = own;
        if (bg !== NO_COLOR) words[(index + 2 * plane) | 0] = bg;
        words[(index + 3 * plane) | 0] = marks | inherited;
      }
    }
  }

  /** Copies a grid that is as wide as this one, and all to be drawn, in one go. Returns false for any other. */
  private copyWhole(x: number, y: number, source: CellGrid): boolean {
    const { width, height } = source;
    if (x !== 0 || width !== this.grid.width) return false;
    for (let line = 0; line < height; line++) if (!this.opensWhole(x, y + line, source, line)) return false;
    return this.copy(y * width, source, source.planes, 0);
  }

  /** Whether a whole row of `source` is to be drawn, and starts with a whole glyph. */
  private opensWhole(x: number, y: number, { width, glyph }: CellGrid, sourceY: number): boolean {
    return this.openRow(x, y, width) && this.to - this.from === width && glyph[sourceY * width] !== TAIL;
  }

  private copyRow(x: number, y: number, source: CellGrid, sourceY: number): boolean {
    if (!this.opensWhole(x, y, source, sourceY)) return this.copyPart(x, y, source, sourceY);
    return this.copy(y * this.grid.width + x, source, source.row(sourceY), sourceY * source.width);
  }

  /** Copies the open part of a row natively, as of a map that a camera shows some of. Returns false for any but solid rows. */
  private copyPart(x: number, y: number, source: CellGrid, sourceY: number): boolean {
    const { grid, pen, from, to } = this;
    const worthIt = to - from >= NATIVE_SPAN && 4 * (to - from) >= source.width;
    if (!worthIt || pen.attrs !== 0 || !source.isSolidRow(sourceY)) return false;
    const start = sourceY * source.width + from - x;
    for (let plane = 0; plane < 4; plane++)
      grid.planes[plane].set(source.planes[plane].subarray(start, start + to - from), y * grid.width + from);
    return true;
  }

  /** Copies opaque cells natively, as most cells of most canvases are. Returns false for any others. */
  private copy(start: number, source: CellGrid, planes: Planes, from: number): boolean {
    const { grid, pen } = this;
    if (
      pen.attrs !== 0 ||
      !source.clusters.empty ||
      !source.links.empty ||
      pen.fg > NO_COLOR ||
      !isOpaque(source, from, from + planes[0].length)
    )
      return false;
    for (let plane = 0; plane < planes.length; plane++) grid.planes[plane].set(planes[plane], start);
    const { fg } = grid;
    if (pen.fg < DEFAULT_COLOR)
      for (let index = start; index < start + planes[1].length; index++) if (fg[index] === NO_COLOR) fg[index] = pen.fg;
    return true;
  }

  /** Writes the glyphs of `count` characters of ASCII, from `offset` on. */
  private ascii(start: number, text: string, offset: number, count: number): void {
    const { glyph } = this.grid;
    if (count >= NATIVE_SPAN) copyAscii(text.slice(offset, offset + count), glyph, start);
    else for (let step = 0; step < count; step++) glyph[start + step] = text.charCodeAt(offset + step);
  }

  /** Gives cells the pen's colours and attributes. */
  private style(start: number, end: number): void {
    const { pen } = this;
    this.grid.styleSpan(start, end, pen.fg, pen.bg, this.attrsOf(pen.attrs, pen.link));
  }

  /** Copies any one cell. `start` and `end` are the part of its row that lies in the clip. */
  private blitCell(index: number, source: CellGrid, at: number, start: number, end: number): void {
    const { pen } = this;
    const glyph =
      source.glyph[at] < 0x7f ? Math.max(SPACE, source.glyph[at]) : this.importGlyph(source, at, start, end);
    const marks = source.attrs[at];
    const style = this.attrsOf((marks & ATTRIBUTE_MASK) | pen.attrs, source.links.get(marks >>> LINK_SHIFT));
    const fg = source.fg[at] === NO_COLOR ? pen.fg : source.fg[at];
    if (source.bg[at] === NO_COLOR && fg <= NO_COLOR) overlayPixels(this.grid.words, index, glyph, fg, style);
    else this.grid.blendCell(index, glyph, fg, source.bg[at], style);
  }

  private importGlyph(source: CellGrid, at: number, start: number, end: number): number {
    const head = source.headOf(at, start);
    if (head + source.widthAt(head, end) <= at) return SPACE;
    const glyph = source.glyph[at];
    return glyph >= CLUSTER ? CLUSTER + this.grid.clusters.idOf(source.textOf(glyph)) : glyph;
  }

  private ellipsis(x: number, y: number, style: Run | undefined): void {
    if (!this.openRow(x, y, 1)) return;
    const { grid, pen } = this;
    const index = y * grid.width + x;
    const fg = style && style.fg !== NO_COLOR ? style.fg : pen.fg;
    const bg = style && style.bg !== NO_COLOR ? style.bg : pen.bg;
    grid.blendCell(index, ELLIPSIS, fg, bg, this.attrsOf(pen.attrs | (style?.attrs ?? 0), pen.link));
  }

  private attrsOf(attrs: number, link: string): number {
    return link === '' ? attrs : attrs | (this.grid.links.idOf(link) << LINK_SHIFT);
  }

  private openRow(x: number, y: number, width: number): boolean {
    if (y < this.top || y >= this.bottom) return false;
    let from = Math.max(x, this.left);
    let to = Math.min(x + width, this.right);
    const { mask } = this;
    if (mask !== undefined) {
      if (from < mask.left[y]) from = mask.left[y];
      if (to > mask.right[y]) to = mask.right[y];
    }
    this.from = from;
    this.to = to;
    return from < to;
  }
}
