import { blendOver, type Color, DEFAULT_COLOR, NO_COLOR } from './color.ts';
import { Attribute } from './style.ts';

/** No glyph below this is made of pixels. */
export const FIRST_MOSAIC = 0x2580;
/** The glyph whose pixels are all inked. */
export const FULL_BLOCK = 0x2588;
/** The glyphs of two by two pixels. An index has a bit for each that is inked, row by row. */
export const QUADRANTS: readonly number[] = Array.from(' ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█', (glyph) => glyph.charCodeAt(0));
/** Add a bit for each dot to get a braille glyph. */
export const BRAILLE = 0x2800;

const LOWER_HALF = 0x2584;
/** The bit in which the two halves differ. */
const HALF_BIT = 4;
const FIRST_SEXTANT = 0x1fb00;
const SEXTANTS = 60;
/** Halves, quadrants and sextants all fit a grid of two by six, which a shape has a bit for each part of. */
const WHOLE = 0xfff;

/** The glyph of two by three pixels. Unicode leaves out the four that it had already. */
export function sextant(pixels: number): number {
  return pixels % 21 === 0 ? QUADRANTS[(5 * pixels) / 21] : FIRST_SEXTANT + pixels - 1 - Math.floor(pixels / 21);
}

const blockShapes = new Int32Array(32);
const sextantShapes = new Int32Array(SEXTANTS);
const glyphs = new Map<number, number>();

function learn(glyph: number, pixels: number, rows: number): void {
  let shape = 0;
  for (let row = 0; row < 6; row++) shape |= ((pixels >> (2 * Math.floor((row * rows) / 6))) & 3) << (2 * row);
  if (glyph < FIRST_SEXTANT) blockShapes[glyph - FIRST_MOSAIC] = shape;
  else sextantShapes[glyph - FIRST_SEXTANT] = shape;
  glyphs.set(shape, glyph);
}

for (let pixels = 1; pixels < 16; pixels++) learn(QUADRANTS[pixels], pixels, 2);
for (let pixels = 1; pixels < 64; pixels++) learn(sextant(pixels), pixels, 3);

function shapeOf(glyph: number): number {
  if ((glyph - FIRST_MOSAIC) >>> 0 < 32) return blockShapes[glyph - FIRST_MOSAIC];
  return (glyph - FIRST_SEXTANT) >>> 0 < SEXTANTS ? sextantShapes[glyph - FIRST_SEXTANT] : 0;
}

const isBraille = (glyph: number): boolean => glyph >> 8 === BRAILLE >> 8;

function countBits(bits: number): number {
  let count = 0;
  for (let left = bits; left !== 0; left &= left - 1) count++;
  return count;
}

/** Whether to put a glyph in the place of another may lose pixels that it does not cover. */
export function hidesPixels(glyph: number, lower: number): boolean {
  return lower >= FIRST_MOSAIC && lower !== glyph && glyph !== FULL_BLOCK;
}

/**
 * Sets a cell of a grid's `words` to a glyph without a background, so that the pixels beneath it stay in sight. A cell
 * has two colours. Where three would be needed, the fewest pixels change theirs, and no inked one becomes background.
 */
export function overlayPixels(words: Int32Array, index: number, glyph: number, ink: Color, attrs: number): void {
  const plane = words.length >> 2;
  const fgAt = (index + plane) | 0;
  const bgAt = (fgAt + plane) | 0;
  const attrsAt = (bgAt + plane) | 0;
  const lower = words[index];
  const lowerInk = words[fgAt];
  const inverse = (attrs | words[attrsAt]) & Attribute.inverse;
  words[index] = glyph;
  words[fgAt] = ink;
  words[attrsAt] = attrs;
  // Halves are most of all art, and need no shapes.
  const halves = (glyph | HALF_BIT) === LOWER_HALF && (lower === (glyph ^ HALF_BIT) || lower === FULL_BLOCK);
  if (inverse !== 0 || lowerInk > NO_COLOR) return;
  if (!halves || lowerInk >= DEFAULT_COLOR) mergeShapes(words, index, lower, lowerInk);
  else if (lowerInk !== ink) words[bgAt] = lowerInk;
  else if (lowerInk !== words[bgAt]) words[index] = FULL_BLOCK;
}

/** Brings the pixels of a glyph back into the cell that has just taken its place. */
function mergeShapes(words: Int32Array, index: number, lower: number, lowerInk: Color): void {
  const fgAt = index + (words.length >> 2);
  const bgAt = fgAt + (words.length >> 2);
  const glyph = words[index];
  const ink = words[fgAt];
  const over = shapeOf(glyph);
  const under = shapeOf(lower);
  const inked = under & ~over;
  if (over === 0 && !isBraille(glyph)) return;
  if (inked === 0) {
    if (over === 0 && isBraille(lower)) words[index] = glyph | lower;
    return;
  }
  if (lowerInk === words[bgAt] && lowerInk < DEFAULT_COLOR) return;
  const bare = WHOLE & ~(under | over);
  const mostlyBare = bare !== 0 && countBits(bare) > countBits(inked);
  const sameInk = lowerInk === ink || Math.min(lowerInk, ink) >= DEFAULT_COLOR;
  const both = over !== 0 && (sameInk || mostlyBare) ? glyphs.get(under | over) : undefined;
  if (both !== undefined) {
    words[index] = both;
  } else if (lowerInk < DEFAULT_COLOR) {
    if (over !== 0 || !mostlyBare) words[bgAt] = lowerInk;
  } else if (over !== 0 && !sameInk) {
    // The terminal's own ink cannot be a background, so the two swap their parts.
    words[index] = glyphs.get(WHOLE & ~over) as number;
    words[fgAt] = lowerInk;
    words[bgAt] = ink;
  }
}

/**
 * Lays pixels in translucent colours over a cell, each over the pixel that is beneath it. `usualInk` and `usualPaper` stand
 * for the terminal's own colours. It returns false, and does nothing, where they blend as text does.
 */
export function blendPixels(
  words: Int32Array,
  index: number,
  glyph: number,
  ink: Color,
  paper: Color,
  usualInk: number,
  usualPaper: number,
): boolean {
  const fgAt = index + (words.length >> 2);
  const bgAt = fgAt + (words.length >> 2);
  const over = shapeOf(glyph);
  const under = words[bgAt + (words.length >> 2)] & Attribute.inverse ? 0 : shapeOf(words[index]);
  if (over === 0 || paper < NO_COLOR || (under === 0 && Math.min(ink, paper) <= NO_COLOR)) return false;
  const lowerInk = words[fgAt] === DEFAULT_COLOR || words[fgAt] === NO_COLOR ? usualInk : words[fgAt];
  const lowerPaper = words[bgAt];
  // A whole cell of one colour leaves the shape beneath it as it is.
  const keepsShape = over === WHOLE && under !== 0 && ink > NO_COLOR;
  const shape = keepsShape ? under : over;
  const lay = (color: Color, part: number): Color => {
    const beneath = 2 * countBits(part & under) > countBits(part) ? lowerInk : lowerPaper;
    return color === NO_COLOR ? beneath : color > NO_COLOR ? blendOver(color, beneath, usualPaper) : color;
  };
  if (!keepsShape) words[index] = glyph;
  words[fgAt] = ink === NO_COLOR ? ink : lay(ink, shape);
  words[bgAt] = shape === WHOLE ? words[fgAt] : lay(keepsShape ? ink : paper, WHOLE & ~shape);
  return true;
}
