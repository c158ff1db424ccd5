import { Color, type Surface } from 'runeframe';
import { overlayGlyph } from 'runeframe/lowlevel';
import type { PixelMode } from '../pixels/pixel-modes.ts';
import { Pixels } from '../pixels/pixels.ts';
import type { RgbaImage } from '../pixels/rgba-image.ts';
import type { Look } from './tile-kinds.ts';

const FIRST_BLOCK = 0x2580;

/** `blit`, without its cost per call. */
export function layLook(surface: Surface, x: number, y: number, { surface: look, portable, translucent }: Look): void {
  if (!portable || translucent) {
    surface.blit([x, y], look);
    return;
  }
  const right = Math.min(look.width, surface.width - x);
  const bottom = Math.min(look.height, surface.height - y);
  const { glyph: glyphs, fg: inks, bg: papers, attrs: marks } = surface;
  const { glyph, fg, bg, attrs } = look;
  const { none } = Color;
  const first = x < 0 ? -x : 0;
  for (let row = y < 0 ? -y : 0; row < bottom; row++) {
    const shift = (y + row) * surface.width + x - row * look.width;
    for (let from = row * look.width + first, end = from + right - first; from < end; from++) {
      const to = from + shift;
      if (bg[from] !== none) papers[to] = bg[from];
      else if (glyph[from] === 0) continue;
      else if (glyph[from] >= FIRST_BLOCK && glyphs[to] >= FIRST_BLOCK) {
        overlayGlyph(surface, to, glyph[from], fg[from], attrs[from]);
        continue;
      }
      glyphs[to] = glyph[from];
      inks[to] = fg[from];
      marks[to] = attrs[from];
    }
  }
}

/** Gathers pictures with their full alpha, so that only the result has to fit into cells. */
export class TileCanvas {
  readonly pixels: Pixels;
  private readonly data: Uint8ClampedArray;
  private blank = true;

  constructor({ width, height }: Surface, mode: PixelMode) {
    this.pixels = new Pixels([width, height], mode);
    this.data = new Uint8ClampedArray(4 * this.pixels.width * this.pixels.height);
  }

  draw(x: number, y: number, { width, height, data: source }: RgbaImage, opacity: number): void {
    const { data, pixels } = this;
    const first = Math.max(0, -x);
    const right = Math.min(width, pixels.width - x);
    const bottom = Math.min(height, pixels.height - y);
    this.blank = false;
    for (let row = Math.max(0, -y); row < bottom; row++) {
      let from = 4 * (row * width + first);
      let to = 4 * ((y + row) * pixels.width + x + first);
      for (let column = first; column < right; column++, from += 4, to += 4) {
        const alpha = source[from + 3] * opacity;
        if (!(alpha > 0)) continue;
        const both = alpha + data[to + 3] * (1 - alpha / 255);
        const share = alpha / both;
        data[to] += (source[from] - data[to]) * share;
        data[to + 1] += (source[from + 1] - data[to + 1]) * share;
        data[to + 2] += (source[from + 2] - data[to + 2]) * share;
        data[to + 3] = both;
      }
    }
  }

  /** Moves what it holds onto a surface of its size. */
  flush(surface: Surface): void {
    if (this.blank) return;
    const { data, pixels } = this;
    pixels.clear();
    pixels.blit(0, 0, { width: pixels.width, height: pixels.height, data });
    surface.blit(0, pixels.surface);
    data.fill(0);
    this.blank = true;
  }
}
