import { Color, type Surface } from 'runeframe';
import { show } from 'runeframe/lowlevel';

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
  let [red, green, blue, count, alike] = [0, 0, 0, 0, true];
  for (let index = 0; index < pixels.length; index++) {
    if ((mask & (1 << index)) === 0) continue;
    const rgb = rgbOf(pixels[index]);
    red += rgb >> 16;
    green += (rgb >> 8) & 255;
    blue += rgb & 255;
    count++;
    alike &&= pixels[index] === some;
  }
  return alike ? some : Color.rgb(red / count, green / count, blue / count);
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
  const drawn = pixels.reduce((mask, pixel, at) => (pixel === Color.none ? mask : mask | (1 << at)), 0);
  const mask = drawn === all ? divide(pixels) : drawn;
  glyph[cell] = pixels.length === 4 ? QUADRANTS.charCodeAt(mask) : sextant(mask);
  fg[cell] = mean(pixels, mask);
  bg[cell] = mask === all ? fg[cell] : mean(pixels, drawn & ~mask);
}
