import { Color, type ColorLike, Size, type SizeLike, Surface } from 'runeframe';
import { alphaOf, blendOver } from 'runeframe/lowlevel';
import { glyphOfAll, type PixelMode, showBlocks, splitOf } from './pixel-modes.ts';
import { checkImage, type RgbaImage } from './rgba-image.ts';

const NONE = Color.none;
const UPPER_HALF = 0x2580;
const LOWER_HALF = 0x2584;
/** A colour cannot hold a lower alpha. */
const FAINTEST = 2;
const BRAILLE = 0x2800;
/** The bit of each dot of a braille cell, row by row. */
const DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

/**
 * A picture of pixels, which are smaller than cells. It starts transparent, and `Color.none` erases.
 * Drawing is clipped to it, fractions floor, and a shape with a NaN in it draws nothing.
 */
export class Pixels {
  /** Its size in pixels. */
  readonly width: number;
  readonly height: number;
  readonly mode: PixelMode;
  /** The cells that show it, always up to date: `canvas(pixels.surface)`. */
  readonly surface: Surface;
  private readonly colors: Uint32Array;
  /** Room for the pixels of one cell. */
  private readonly block: Uint32Array;

  /** `cells` is its size on the screen. */
  constructor(cells: SizeLike, mode: PixelMode = 'half') {
    const [across, down] = splitOf(mode);
    const { width, height } = Size.from(cells);
    this.surface = new Surface(width, height);
    this.mode = mode;
    this.width = across * width;
    this.height = down * height;
    this.block = new Uint32Array(across * down);
    this.colors = new Uint32Array(this.width * this.height).fill(NONE);
  }

  /** The colour of a pixel. It is `Color.none` where nothing is drawn, and outside. */
  get(x: number, y: number): Color {
    return this.contains(x, y) ? this.colors[(y | 0) * this.width + (x | 0)] : NONE;
  }

  /** Draws one pixel. */
  set(x: number, y: number, color: ColorLike): void {
    this.plot(x, y, Color.from(color));
    this.surface.touch();
  }

  /** Makes every pixel transparent. */
  clear(): void {
    this.colors.fill(NONE);
    this.surface.clear();
  }

  /** Fills a rectangle. */
  fill(x: number, y: number, width: number, height: number, color: ColorLike): void {
    const ink = Color.from(color);
    const left = Math.floor(x);
    const bottom = Math.min(this.height, Math.floor(y) + Math.floor(height));
    for (let row = Math.max(0, Math.floor(y)); row < bottom; row++) {
      this.span(left, left + Math.floor(width) - 1, row, ink);
    }
    this.surface.touch();
  }

  /** Draws a line, both ends included. */
  line(fromX: number, fromY: number, toX: number, toY: number, color: ColorLike): void {
    const ink = Color.from(color);
    const steep = Math.abs(Math.floor(toY) - Math.floor(fromY)) > Math.abs(Math.floor(toX) - Math.floor(fromX));
    if (steep) this.trace(Math.floor(fromY), Math.floor(fromX), Math.floor(toY), Math.floor(toX), true, ink);
    else this.trace(Math.floor(fromX), Math.floor(fromY), Math.floor(toX), Math.floor(toY), false, ink);
    this.surface.touch();
  }

  /** Draws the outline of a circle. */
  circle(x: number, y: number, radius: number, color: ColorLike): void {
    this.round(Math.floor(x), Math.floor(y), Math.floor(radius), false, Color.from(color));
  }

  /** Fills a circle, outline included. */
  fillCircle(x: number, y: number, radius: number, color: ColorLike): void {
    this.round(Math.floor(x), Math.floor(y), Math.floor(radius), true, Color.from(color));
  }

  /** Draws a picture. Its alpha blends it with what is drawn, and with what lies beneath the surface. A braille dot shows if it is at least half opaque. */
  blit(x: number, y: number, image: RgbaImage): void {
    checkImage(image);
    const { width, height, data } = image;
    const left = Math.floor(x);
    const top = Math.floor(y);
    const right = Math.min(this.width, left + width);
    const bottom = Math.min(this.height, top + height);
    const dotted = this.mode === 'braille';
    const faintest = dotted ? 128 : FAINTEST;
    for (let row = Math.max(0, top); row < bottom; row++) {
      for (let column = Math.max(0, left); column < right; column++) {
        const at = 4 * ((row - top) * width + column - left);
        const alpha = data[at + 3];
        const beneath = alpha >= 255 ? NONE : this.get(column, row);
        if (!(alpha >= (beneath === NONE ? faintest : 1))) continue;
        const own = Color.rgb(data[at], data[at + 1], data[at + 2]);
        if (alpha >= 255 || (beneath === NONE && dotted)) this.plot(column, row, own);
        else if (beneath < NONE) this.plot(column, row, Color.mix(beneath, own, alpha / 255));
        else this.plot(column, row, blendOver(Color.alpha(own, alpha / 255), beneath, 0));
      }
    }
    this.surface.touch();
  }

  /** One pixel for each step along the longer axis. Only steps inside are taken, however far away the ends are. */
  private trace(from: number, fromSide: number, to: number, toSide: number, steep: boolean, ink: Color): void {
    if (!Number.isFinite(to - from + toSide - fromSide)) return;
    const last = Math.min(Math.max(from, to), (steep ? this.height : this.width) - 1);
    for (let along = Math.max(0, Math.min(from, to)); along <= last; along++) {
      const side = fromSide + (from === to ? 0 : Math.round(((along - from) * (toSide - fromSide)) / (to - from)));
      if (steep) this.plot(side, along, ink);
      else this.plot(along, side, ink);
    }
  }

  private round(x: number, y: number, radius: number, filled: boolean, ink: Color): void {
    const limit = radius * (radius + 1);
    const bottom = Math.min(this.height - 1, y + radius);
    for (let row = Math.max(0, y - radius); row <= bottom; row++) {
      const rise = Math.abs(row - y);
      const outer = Math.floor(Math.sqrt(limit - rise * rise));
      // The outline is what the next row out does not cover, and at least the two ends.
      const covered = filled || rise === radius ? -1 : Math.floor(Math.sqrt(limit - (rise + 1) * (rise + 1)));
      const inner = Math.min(outer, covered + 1);
      this.span(x - outer, x - inner, row, ink);
      this.span(x + inner, x + outer, row, ink);
    }
    this.surface.touch();
  }

  private span(first: number, last: number, y: number, ink: Color): void {
    const end = Math.min(last, this.width - 1);
    for (let x = Math.max(0, first); x <= end; x++) this.plot(x, y, ink);
  }

  private contains(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  private plot(x: number, y: number, ink: Color): void {
    if (!this.contains(x, y)) return;
    this.colors[(y | 0) * this.width + (x | 0)] = ink;
    if (this.mode === 'half') this.showHalves(x | 0, y >> 1);
    else if (this.mode === 'braille') this.showDot(x | 0, y | 0, ink);
    else this.showBlock(x >> 1, y | 0);
  }

  private showBlock(column: number, y: number): void {
    const { block, colors, width } = this;
    const down = block.length >> 1;
    const row = Math.floor(y / down);
    for (let at = 0; at < block.length; at++)
      block[at] = colors[(row * down + (at >> 1)) * width + 2 * column + (at & 1)];
    showBlocks(this.surface, row * this.surface.width + column, block);
  }

  private showHalves(x: number, row: number): void {
    const { colors, width } = this;
    const { glyph, fg, bg } = this.surface;
    const upper = colors[2 * row * width + x];
    const lower = colors[(2 * row + 1) * width + x];
    const cell = row * width + x;
    // The background is the pixel that lets more through.
    const low = upper === NONE || (upper > NONE && lower !== NONE && alphaOf(lower) > alphaOf(upper));
    if (upper === lower) glyph[cell] = glyphOfAll(upper);
    else glyph[cell] = low ? LOWER_HALF : UPPER_HALF;
    fg[cell] = low ? lower : upper;
    bg[cell] = low ? upper : lower;
  }

  private showDot(x: number, y: number, ink: Color): void {
    const { glyph, fg, width } = this.surface;
    const cell = (y >> 2) * width + (x >> 1);
    const dot = DOTS[2 * (y & 3) + (x & 1)];
    if (ink !== NONE) {
      glyph[cell] |= BRAILLE | dot;
      fg[cell] = ink;
      return;
    }
    const dots = glyph[cell] & 0xff & ~dot;
    glyph[cell] = dots === 0 ? 0 : BRAILLE | dots;
    // The cell must not keep a colour that none of its dots has.
    let kept = NONE;
    for (let index = 0; index < 8; index++) {
      const color = this.get((x & ~1) + (index & 1), (y & ~3) + (index >> 1));
      if (color === fg[cell]) return;
      if (color !== NONE) kept = color;
    }
    fg[cell] = kept;
  }
}
