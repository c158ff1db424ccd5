import { Attribute } from '../../core/style.ts';
import { drawShape, type Stencil } from './shapes.ts';

/** The pixels that a glyph inks in one cell. Most of a cell is bare, so a list is quicker to paint than a bitmap. */
export interface Ink {
  /** Where each pixel lies in a bitmap, from the cell's corner. The solid ones come first. */
  readonly offsets: Int32Array;
  /** How many pixels are solid. */
  readonly solid: number;
  /** How much of each pixel is covered, out of 256. */
  readonly cover: Uint16Array;
  /** Each pixel's own colour, for an emoji. */
  readonly colors: Int32Array | undefined;
  /** The pixels as they were last mixed, from `color` and `paper`. Text mostly comes in the same colours again. */
  readonly blended: Int32Array;
  color: number;
  paper: number;
}

/** The attributes that change a glyph's pixels, and not only their colours. */
export const SHAPING = Attribute.bold | Attribute.italic | Attribute.underline | Attribute.undercurl | Attribute.strike;

/** Bounds the memory of an app that shows all of Unicode in turn. */
const MAX_GLYPHS = 16_384;

/** Rasterises glyphs at one size in device pixels, each once. */
export class Glyphs {
  /** The size of a cell. */
  readonly width: number;
  readonly height: number;
  /** The ink of printable ASCII, at `128 * attributes + code`, for whoever cannot afford a call. */
  readonly ascii: (Ink | undefined)[] = new Array(128 * (SHAPING + 1)).fill(undefined);

  private readonly stencil: Stencil;
  private readonly font: string;
  private readonly baseline: number;
  private readonly known = new Map<number | string, readonly Ink[]>();
  private stride = 0;

  constructor(size: number, family: string) {
    const context = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
    if (!context) throw new Error('This browser has no 2D canvas, which runeframe draws on.');
    this.font = `${size}px ${family}`;
    context.font = this.font;
    const { width, fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = context.measureText('0');
    this.width = Math.max(2, Math.round(width));
    // An even height gives both half blocks the same size.
    this.height = 2 * Math.max(2, Math.ceil(Math.max(ascent + descent, 1.15 * size) / 2));
    this.baseline = Math.round((this.height + ascent - descent) / 2);
    this.stencil = { context, width: this.width, height: this.height, line: Math.max(1, Math.round(size / 14)) };
  }

  /** Sets the width of the bitmap that the inks are for. */
  setStride(stride: number): void {
    if (stride === this.stride) return;
    this.stride = stride;
    this.known.clear();
    this.ascii.fill(undefined);
  }

  /** The ink in each cell of a code point or a grapheme. `attributes` are bits of `SHAPING`. */
  inks(glyph: number | string, attributes: number, cells: number): readonly Ink[] {
    const key = typeof glyph === 'number' ? glyph * 128 + attributes : `${attributes} ${glyph}`;
    let inks = this.known.get(key);
    if (inks === undefined) {
      if (this.known.size >= MAX_GLYPHS) this.known.clear();
      this.draw(typeof glyph === 'number' ? String.fromCodePoint(glyph) : glyph, attributes, cells);
      inks = Array.from({ length: cells }, (_, cell) => this.read(cell));
      this.known.set(key, inks);
      if (typeof glyph === 'number' && glyph < 128) this.ascii[128 * attributes + glyph] = inks[0];
    }
    return inks;
  }

  private draw(text: string, attributes: number, cells: number): void {
    const { context, line, height } = this.stencil;
    const width = cells * this.width;
    if (context.canvas.width < width) context.canvas.width = width;
    if (context.canvas.height < height) context.canvas.height = height;
    context.clearRect(0, 0, width, height);
    context.save();
    context.beginPath();
    context.fillStyle = context.strokeStyle = '#fff';
    context.lineWidth = line;
    if (!drawShape(this.stencil, text)) this.write(text, attributes, width);
    context.restore();

    context.fillStyle = '#fff';
    const under = Math.min(this.baseline + line, height - line);
    if (attributes & Attribute.strike) context.fillRect(0, Math.round(this.baseline - 0.26 * height), width, line);
    if (attributes & Attribute.undercurl) {
      for (let x = 0; x < width; x++) {
        const wave = line * Math.sin(((x + 0.5) / this.width) * 2 * Math.PI);
        context.fillRect(x, Math.min(under + line, height - 2 * line) + wave, 1, line);
      }
    } else if (attributes & Attribute.underline) context.fillRect(0, under, width, line);
  }

  /** A glyph from another font is often too large for its cells. It is shrunk and moved until it is whole. */
  private write(text: string, attributes: number, width: number): void {
    const { context, height } = this.stencil;
    context.font = `${attributes & Attribute.italic ? 'italic ' : ''}${attributes & Attribute.bold ? 'bold ' : ''}${this.font}`;
    const box = context.measureText(text);
    const [left, right] = [-box.actualBoundingBoxLeft, box.actualBoundingBoxRight];
    const [top, bottom] = [-box.actualBoundingBoxAscent, box.actualBoundingBoxDescent];
    const across = Math.min(1, width / (right - left || 1));
    // A letter that only leans out of its cell is narrowed, and keeps the height of its neighbours.
    const down = Math.min(box.width > width + 1 ? across : 1, height / (bottom - top || 1));
    const scale = Math.min(across, down);
    const within = (wanted: number, least: number, most: number): number => Math.max(least, Math.min(most, wanted));
    const x = within(Math.round((width - box.width * scale) / 2), -left * scale, width - right * scale);
    const y = within(this.baseline, -top * down, height - bottom * down);
    context.setTransform(scale, 0, 0, down, x, y);
    context.fillText(text, 0, 0);
  }

  private read(cell: number): Ink {
    const { context, width, height } = this.stencil;
    const pixels = new Uint32Array(context.getImageData(cell * width, 0, width, height).data.buffer);
    const solid: number[] = [];
    const partial: number[] = [];
    let colored = false;
    for (let at = 0; at < pixels.length; at++) {
      const alpha = pixels[at] >>> 24;
      // Browsers that resist fingerprinting add faint noise to what is read back.
      if (alpha < 4) continue;
      (alpha > 252 ? solid : partial).push(at);
      colored ||= alpha > 64 && (pixels[at] & 0xe0e0e0) !== 0xe0e0e0;
    }
    const inked = [...solid, ...partial];
    return {
      offsets: Int32Array.from(inked, (at) => Math.floor(at / width) * this.stride + (at % width)),
      solid: colored ? 0 : solid.length,
      cover: Uint16Array.from(inked, (at) => (pixels[at] >>> 24) + (pixels[at] >>> 31)),
      colors: colored ? Int32Array.from(inked, (at) => pixels[at]) : undefined,
      blended: new Int32Array(inked.length),
      color: 0,
      paper: 0,
    };
  }
}
