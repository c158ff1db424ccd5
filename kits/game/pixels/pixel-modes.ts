import { Color, type Surface } from 'runeframe';
import { alphaOf, show } from 'runeframe/lowlevel';

/**
 * How a cell is split into pixels: `'half'` into 1 by 2 with a colour each, `'quadrant'` into 2 by 2 and `'sextant'`
 * into 2 by 3 that share two colours, `'braille'` into 2 by 4 that share one.
 */
export type PixelMode = 'half' | 'quadrant' | 'sextant' | 'braille';

const SPLITS = { half: [1, 2], quadrant: [2, 2], sextant: [2, 3], braille: [2, 4] } as const;

/** The pixels in one cell. */
export function splitOf(mode: PixelMode): readonly [across: number, down: number] {
  if (Object.hasOwn(SPLITS, mode)) return SPLITS[mode];
  throw new TypeError(
    `The mode of pixels is ${show(mode)}. Give 'half' or 'braille' for square ones, or else 'quadrant' or 'sextant'.`,
  );
}

/** By mask, whose bits are the pixels row by row. */
const QUADRANTS = '\0▘▝▀▖▌▞▛▗▚▐▜▄▙▟█';
const FIRST_SEXTANT = 0x1fb00;

function sextant(mask: number): number {
  // Unicode leaves out the four that it already had: none, the left half, the right half and all.
  if (mask % 21 === 0) return '\0▌▐█'.charCodeAt(mask / 21);
  return FIRST_SEXTANT + mask - 1 - Math.floor(mask / 21);
}

/**
 * The glyph of a cell whose pixels are all alike. A full block shows without colours too, and its background fills the seams
 * that some fonts leave. A faint space only tints the text beneath it.
 */
export function glyphOfAll(color: Color): number {
  return color === Color.none ? 0 : color > Color.none && alphaOf(color) < 0.5 ? 0x20 : 0x2588;
}

const coverOf = (color: Color): number => (color === Color.none ? 0 : alphaOf(color));
const rgbOf = (color: Color): number => (color <= 0xffffff ? color : Color.toRgb(color, 0xe5e5e5));

function distance(a: Color, b: Color): number {
  const [one, other] = [rgbOf(a), rgbOf(b)];
  const red = (one >> 16) - (other >> 16);
  const green = ((one >> 8) & 255) - ((other >> 8) & 255);
  const blue = (one & 255) - (other & 255);
  return a === b ? 0 : 1 + 3 * red * red + 4 * green * green + 2 * blue * blue;
}

/** The mean of the pixels in a mask. Where they agree it is their very colour, so a theme's colours stay the theme's. */
function mean(pixels: Uint32Array, mask: number): Color {
  if (mask === 0) return Color.none;
  const some = pixels[31 - Math.clz32(mask)];
  let [red, green, blue, cover, count, alike] = [0, 0, 0, 0, 0, true];
  for (let index = 0; index < pixels.length; index++) {
    if ((mask & (1 << index)) === 0) continue;
    const rgb = rgbOf(pixels[index]);
    const weight = coverOf(pixels[index]);
    red += weight * (rgb >> 16);
    green += weight * ((rgb >> 8) & 255);
    blue += weight * (rgb & 255);
    cover += weight;
    count++;
    alike &&= pixels[index] === some;
  }
  if (alike || cover === 0) return alike ? some : Color.none;
  return Color.alpha(Color.rgb(red / cover, green / cover, blue / cover), cover / count);
}

/** The pixels that are nearer to the most opaque than to the least. */
function mostOpaque(pixels: Uint32Array): number {
  let [least, most] = [1, 0];
  for (const pixel of pixels) [least, most] = [Math.min(least, coverOf(pixel)), Math.max(most, coverOf(pixel))];
  return most === 0
    ? 0
    : pixels.reduce((mask, pixel, at) => (2 * coverOf(pixel) >= least + most ? mask | (1 << at) : mask), 0);
}

/** The pixels that side with the first of the two that differ most. */
function divide(pixels: Uint32Array): number {
  let [one, other, widest] = [pixels[0], pixels[0], 0];
  for (let a = 0; a < pixels.length; a++) {
    for (let b = a + 1; b < pixels.length; b++) {
      const gap = distance(pixels[a], pixels[b]);
      if (gap > widest) [one, other, widest] = [pixels[a], pixels[b], gap];
    }
  }
  return pixels.reduce(
    (mask, pixel, at) => (distance(pixel, one) <= distance(pixel, other) ? mask | (1 << at) : mask),
    0,
  );
}

/** Shows four or six pixels in one cell, in the two colours that suit them. Transparency takes the place of one. */
export function showBlocks({ glyph, fg, bg }: Surface, cell: number, pixels: Uint32Array): void {
  const all = (1 << pixels.length) - 1;
  const opaque = pixels.every((pixel) => pixel < Color.none) ? all : mostOpaque(pixels);
  const mask = opaque === all ? divide(pixels) : opaque;
  fg[cell] = mean(pixels, mask);
  bg[cell] = mask === all ? fg[cell] : mean(pixels, all & ~mask);
  glyph[cell] = mask === all ? glyphOfAll(fg[cell]) : pixels.length === 4 ? QUADRANTS.charCodeAt(mask) : sextant(mask);
}
