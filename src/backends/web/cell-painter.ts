import type { CellGrid } from '../../core/cell-grid.ts';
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

const OPAQUE = 0xff << 24;
/** From this many pixels across, copying a line is quicker than storing its pixels. */
const NATIVE_RUN = 48;

/** `0xRRGGBB` as a pixel of an `ImageData`. */
const pixelOf = (rgb: number): number => OPAQUE | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16);

function erase(pixels: Int32Array, corner: number, { offsets }: Ink, paper: number): void {
  for (let at = 0; at < offsets.length; at++) pixels[corner + offsets[at]] = paper;
}

function stamp(pixels: Int32Array, corner: number, ink: Ink, color: number, paper: number): void {
  const { offsets, solid, cover, colors } = ink;
  for (let at = 0; at < solid; at++) pixels[corner + offsets[at]] = color;
  // Red and blue are mixed in one multiplication, since a byte lies between them.
  const outer = paper & 0xff00ff;
  const green = paper & 0xff00;
  for (let at = solid; at < offsets.length; at++) {
    const over = colors === undefined ? color : colors[at];
    const amount = cover[at];
    pixels[corner + offsets[at]] =
      OPAQUE |
      ((outer + (Math.imul((over & 0xff00ff) - outer, amount) >> 8)) & 0xff00ff) |
      ((green + (Math.imul((over & 0xff00) - green, amount) >> 8)) & 0xff00);
  }
}

/**
 * Keeps a canvas showing a grid of cells. It composes changed cells in a bitmap of its own and hands the canvas only
 * those stretches, since a canvas call for each cell costs ten times as much.
 */
export class CellPainter {
  readonly columns: number;
  readonly rows: number;
  /** What the last `paint` did. */
  cellsChanged = 0;

  private readonly context: CanvasRenderingContext2D;
  private readonly glyphs: Glyphs;
  private readonly defaults: DefaultColors;
  private readonly image: ImageData;
  private readonly pixels: Int32Array;
  /** What each cell shows. No colour is negative, so -1 matches none. */
  private readonly inks: (Ink | undefined)[];
  private readonly colors: Int32Array;
  private readonly papers: Int32Array;
  /** The columns of the row in hand that changed. A cell's ink waits until the backgrounds are down. */
  private readonly changed: Int32Array;

  constructor(context: CanvasRenderingContext2D, glyphs: Glyphs, defaults: DefaultColors, { width, height }: CellGrid) {
    this.context = context;
    this.glyphs = glyphs;
    this.defaults = defaults;
    this.columns = width;
    this.rows = height;
    this.image = new ImageData(Math.max(1, width * glyphs.width), Math.max(1, height * glyphs.height));
    this.pixels = new Int32Array(this.image.data.buffer);
    this.inks = new Array(width * height).fill(undefined);
    this.colors = new Int32Array(width * height);
    this.papers = new Int32Array(width * height).fill(-1);
    this.changed = new Int32Array(width);
    context.canvas.width = this.image.width;
    context.canvas.height = this.image.height;
    glyphs.setStride(this.image.width);
  }

  /** Brings the damaged cells up to date, or all of them. */
  paint(grid: CellGrid, damage?: Damage): void {
    const { columns, glyphs, changed } = this;
    this.cellsChanged = 0;
    for (let y = damage?.top ?? 0; y < (damage?.bottom ?? this.rows); y++) {
      const row = y * columns;
      let start = row + (damage?.left[y] ?? 0);
      let end = row + (damage?.right[y] ?? columns);
      if (start >= end) continue;
      // Whether a wide glyph shows depends on all of its cells.
      start = grid.headOf(Math.max(row, start - 1), row);
      while (end < row + columns && grid.glyph[end] === TAIL) end++;
      const count = this.paintSpan(grid, y, start, end);
      if (count === 0) continue;
      this.cellsChanged += count;
      const across = (changed[count - 1] + 1 - changed[0]) * glyphs.width;
      this.context.putImageData(this.image, 0, 0, changed[0] * glyphs.width, y * glyphs.height, across, glyphs.height);
    }
  }

  /** Hands the canvas everything again, after the browser has dropped its pixels. */
  restore(): void {
    this.context.putImageData(this.image, 0, 0);
  }

  private paintSpan(grid: CellGrid, y: number, start: number, end: number): number {
    const { glyphs, pixels, inks, colors, papers, changed, defaults } = this;
    const { glyph: codes, fg, bg, attrs } = grid;
    const { ascii, width } = glyphs;
    const row = y * this.columns;
    const origin = y * glyphs.height * this.image.width;
    let count = 0;
    // The cells from here on have new backgrounds, which are filled together.
    let run = -1;
    let parts: readonly Ink[] | undefined;
    let head = 0;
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
        if (!isTail) parts = code === SPACE && (style & SHAPING) === 0 ? undefined : this.inksAt(grid, index, row);
        ink = parts?.[index - head];
      }
      let color = fg[head] < PALETTE ? fg[head] : rgbOf(fg[head], defaults.fg);
      let paper = bg[head] < PALETTE ? bg[head] : rgbOf(bg[head], defaults.bg);
      if (style & Attribute.inverse) [color, paper] = [paper, color];
      if (style & Attribute.dim) color = mixRgb(paper, color, 0.55);

      const shown = inks[index];
      if (paper !== papers[index]) {
        papers[index] = paper;
        if (run < 0) run = index;
      } else {
        if (run >= 0) this.fillPaper(origin, row, run, index);
        run = -1;
        if (ink === shown && (ink === undefined || color === colors[index])) continue;
        if (shown !== undefined && ink !== shown) erase(pixels, origin + (index - row) * width, shown, pixelOf(paper));
      }
      inks[index] = ink;
      colors[index] = color;
      changed[count++] = index - row;
    }
    if (run >= 0) this.fillPaper(origin, row, run, end);
    for (let at = 0; at < count; at++) {
      const index = row + changed[at];
      const ink = inks[index];
      if (ink !== undefined)
        stamp(pixels, origin + changed[at] * width, ink, pixelOf(colors[index]), pixelOf(papers[index]));
    }
    return count;
  }

  private inksAt(grid: CellGrid, index: number, row: number): readonly Ink[] {
    const cells = grid.widthAt(index, row + this.columns);
    const code = cells === 0 ? SPACE : grid.glyph[index];
    return this.glyphs.inks(code >= CLUSTER ? grid.textOf(code) : code, grid.attrs[index] & SHAPING, cells || 1);
  }

  /** Fills the top line of some cells with their backgrounds, and repeats it downwards. */
  private fillPaper(origin: number, row: number, start: number, end: number): void {
    const { pixels, papers } = this;
    const { width, height } = this.glyphs;
    const stride = this.image.width;
    const first = origin + (start - row) * width;
    let last = first;
    for (let index = start; index < end; index++) {
      const paper = pixelOf(papers[index]);
      for (let x = 0; x < width; x++) pixels[last++] = paper;
    }
    for (let down = stride; down < height * stride; down += stride) {
      if (last - first >= NATIVE_RUN) pixels.copyWithin(first + down, first, last);
      else for (let at = first; at < last; at++) pixels[at + down] = pixels[at];
    }
  }
}
