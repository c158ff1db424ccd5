import { type CellGrid, NATIVE_SPAN } from '../../core/cell-grid.ts';
import { mixRgb, PALETTE, rgbOf } from '../../core/color.ts';
import type { Damage } from '../../core/damage.ts';
import { CLUSTER, SPACE, TAIL } from '../../core/shaped-text.ts';
import { Attribute } from '../../core/style.ts';
import { type Glyphs, type Ink, SHAPING } from './glyphs.ts';

/** The colours that the default foreground and background stand for, as `0xRRGGBB`. */
export interface DefaultColors {
  readonly fg: number;
  readonly bg: number;
}

/** How much of its colour dim text keeps. */
const DIM = 0.55;
const OPAQUE = 0xff << 24;
/** Changes this many cells apart go to the canvas separately. Painting the cells between would cost more than a call. */
const LONGEST_GAP = 12;

/** `0xRRGGBB` as a pixel of an `ImageData`. */
const pixelOf = (rgb: number): number => OPAQUE | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16);

function blend(ink: Ink, color: number, paper: number): void {
  const { solid, cover, colors, blended } = ink;
  // Red and blue are mixed in one multiplication, since a byte lies between them.
  const outer = paper & 0xff00ff;
  const green = paper & 0xff00;
  for (let at = solid; at < cover.length; at++) {
    const over = colors === undefined ? color : colors[at];
    blended[at] =
      OPAQUE |
      ((outer + (Math.imul((over & 0xff00ff) - outer, cover[at]) >> 8)) & 0xff00ff) |
      ((green + (Math.imul((over & 0xff00) - green, cover[at]) >> 8)) & 0xff00);
  }
  ink.color = color;
  ink.paper = paper;
}

function stamp(pixels: Int32Array, corner: number, ink: Ink, color: number, paper: number): void {
  const { offsets, solid, blended } = ink;
  const count = offsets.length;
  if (color !== ink.color || paper !== ink.paper) blend(ink, color, paper);
  for (let at = 0; at < solid; at++) pixels[corner + offsets[at]] = color;
  for (let at = solid; at < count; at++) pixels[corner + offsets[at]] = blended[at];
}

/**
 * Keeps a canvas showing a grid of cells. It composes each changed stretch of a row in a bitmap and hands the canvas
 * that, since a canvas call for each cell costs ten times as much. The bitmap is one row high, so it stays in the cache.
 */
export class CellPainter {
  readonly columns: number;
  readonly rows: number;

  private readonly context: CanvasRenderingContext2D;
  private readonly glyphs: Glyphs;
  private readonly defaults: DefaultColors;
  private readonly strip: ImageData;
  private readonly pixels: Int32Array;
  /** What each cell shows. Colours are pixels, which are opaque, so 0 matches none. */
  private readonly inks: (Ink | undefined)[];
  private readonly colors: Int32Array;
  private readonly papers: Int32Array;

  constructor(context: CanvasRenderingContext2D, glyphs: Glyphs, defaults: DefaultColors, { width, height }: CellGrid) {
    this.context = context;
    this.glyphs = glyphs;
    this.defaults = defaults;
    this.columns = width;
    this.rows = height;
    this.strip = new ImageData(Math.max(1, width * glyphs.width), glyphs.height);
    this.pixels = new Int32Array(this.strip.data.buffer);
    this.inks = new Array(width * height).fill(undefined);
    this.colors = new Int32Array(width * height);
    this.papers = new Int32Array(width * height);
    context.canvas.width = this.strip.width;
    context.canvas.height = height * glyphs.height;
    glyphs.setStride(this.strip.width);
  }

  /** Brings the damaged cells up to date, or all of them. It returns how many changed. */
  paint(grid: CellGrid, damage?: Damage): number {
    const { columns } = this;
    let changed = 0;
    for (let y = damage?.top ?? 0; y < (damage?.bottom ?? this.rows); y++) {
      const row = y * columns;
      const start = row + (damage?.left[y] ?? 0);
      let end = row + (damage?.right[y] ?? columns);
      if (start >= end) continue;
      // Whether a wide glyph shows depends on all of its cells.
      while (end < row + columns && grid.glyph[end] === TAIL) end++;
      changed += this.update(grid, y, grid.headOf(Math.max(row, start - 1), row), end);
    }
    return changed;
  }

  /** Paints everything again, after the browser has dropped the canvas's pixels. */
  restore(): void {
    for (let y = 0; y < this.rows; y++) this.compose(y, y * this.columns, (y + 1) * this.columns);
  }

  /** Notes what some cells of a row are to show, and paints the stretches where that is new. */
  private update(grid: CellGrid, y: number, start: number, end: number): number {
    const { glyphs, inks, colors, papers, defaults } = this;
    const { glyph: codes, fg, bg, attrs } = grid;
    const { ascii } = glyphs;
    let changed = 0;
    let first = -1;
    let last = -1;
    let parts: readonly Ink[] | undefined;
    let head = 0;
    let paper = 0;
    let color = 0;
    /** The cell that those two were worked out for. Its neighbours mostly look the same. */
    let model = -1;
    for (let index = start; index < end; index++) {
      const code = codes[index];
      const isTail = code === TAIL && parts !== undefined && index - head < parts.length;
      if (!isTail) head = index;
      const style = attrs[head];
      let ink: Ink | undefined;
      if (code > SPACE && code < 0x7f) {
        parts = undefined;
        ink = ascii[128 * (style & SHAPING) + code] ?? glyphs.inks(code, style & SHAPING, 1)[0];
      } else {
        if (!isTail) parts = code === SPACE && (style & SHAPING) === 0 ? undefined : this.inksAt(grid, index, y);
        ink = parts?.[index - head];
      }
      if (model < 0 || fg[head] !== fg[model] || bg[head] !== bg[model] || style !== attrs[model]) {
        model = head;
        const front = fg[head] < PALETTE ? fg[head] : rgbOf(fg[head], defaults.fg);
        const back = bg[head] < PALETTE ? bg[head] : rgbOf(bg[head], defaults.bg);
        paper = pixelOf(style & Attribute.inverse ? front : back);
        color = pixelOf(style & Attribute.inverse ? back : front);
        if (style & Attribute.dim) color = OPAQUE | mixRgb(paper, color, DIM);
      }

      if (paper === papers[index] && ink === inks[index] && (ink === undefined || color === colors[index])) continue;
      inks[index] = ink;
      colors[index] = color;
      papers[index] = paper;
      if (changed++ === 0) first = index;
      else if (index - last > LONGEST_GAP) {
        this.compose(y, first, last + 1);
        first = index;
      }
      last = index;
    }
    if (changed > 0) this.compose(y, first, last + 1);
    return changed;
  }

  private inksAt(grid: CellGrid, index: number, y: number): readonly Ink[] {
    const cells = grid.widthAt(index, (y + 1) * this.columns);
    const code = cells === 0 ? SPACE : grid.glyph[index];
    return this.glyphs.inks(code >= CLUSTER ? grid.textOf(code) : code, grid.attrs[index] & SHAPING, cells || 1);
  }

  /** Lays the backgrounds of some cells along the top line, repeats that downwards, and puts their glyphs on it. */
  private compose(y: number, start: number, end: number): void {
    const { pixels, inks, colors, papers, strip } = this;
    const { width, height } = this.glyphs;
    const stride = strip.width;
    let across = 0;
    for (let index = start; index < end; ) {
      const from = across;
      const paper = papers[index];
      for (; index < end && papers[index] === paper; index++) across += width;
      if (across - from >= NATIVE_SPAN) pixels.fill(paper, from, across);
      else for (let x = from; x < across; x++) pixels[x] = paper;
    }
    for (let line = 1; line < height; line++) pixels.copyWithin(line * stride, 0, across);
    for (let index = start; index < end; index++) {
      const ink = inks[index];
      if (ink !== undefined) stamp(pixels, (index - start) * width, ink, colors[index], papers[index]);
    }
    this.context.putImageData(strip, (start - y * this.columns) * width, y * height, 0, 0, across, height);
  }
}
