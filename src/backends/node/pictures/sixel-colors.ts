import { setImmediate as nextTurn } from 'node:timers/promises';
import { quantize } from 'sixel/lib/upng.js';

/** The quantiser's time grows with its pixels, and it cannot be interrupted. */
const MAX_SAMPLES = 2048;
const GOLDEN_RATIO = 1.618033988749895;
const TURN_PIXELS = 2 ** 13;
/** The upper six bits of each channel. Sixel has 101 levels. */
const bucketOf = (pixel: number): number => ((pixel >> 2) & 63) | ((pixel >> 4) & 0xfc0) | ((pixel >> 6) & 0x3f000);

function nearest(palette: readonly number[], pixel: number): number {
  let best = 0;
  for (let index = 0, least = Infinity; index < palette.length; index++) {
    const red = (palette[index] & 255) - (pixel & 255);
    const green = ((palette[index] >> 8) & 255) - ((pixel >> 8) & 255);
    const blue = ((palette[index] >> 16) & 255) - ((pixel >> 16) & 255);
    const distance = red * red + green * green + blue * blue;
    if (distance >= least) continue;
    least = distance;
    best = index;
  }
  return best;
}

/**
 * Opaque pixels, as `0xAABBGGRR`, in at most `most` colours. Each shade counts once, so a thin line keeps its colour. `kept`
 * is in the palette as it is.
 */
export async function toPalette(
  pixels: Uint32Array,
  most: number,
  kept: number,
): Promise<{ palette: number[]; indices: Uint16Array }> {
  const shades = new Map([[bucketOf(kept), kept]]);
  for (let at = 0; at < pixels.length; at++) {
    if (at % TURN_PIXELS === 0) await nextTurn();
    if (pixels[at] !== pixels[at - 1] && !shades.has(bucketOf(pixels[at])))
      shades.set(bucketOf(pixels[at]), pixels[at]);
  }
  let palette = [...shades.values()];
  if (palette.length > most) {
    // Even steps would miss every other colour of a dither.
    const share = MAX_SAMPLES / palette.length;
    const samples = Uint32Array.from(palette.filter((_, at) => (at * GOLDEN_RATIO) % 1 < share));
    await nextTurn();
    const leaves: { est: { rgba: number } }[] = quantize.getKDtree(new Uint8Array(samples.buffer), most - 1)[1];
    // The encoder drops a colour that comes twice, and would then count wrongly.
    palette = [...new Set([kept, ...leaves.map(({ est }) => (est.rgba | 0xff000000) >>> 0)])];
  }
  const indices = new Uint16Array(pixels.length);
  const known = new Int16Array(2 ** 18).fill(-1);
  for (let at = 0; at < pixels.length; at++) {
    if (at % (TURN_PIXELS / 2) === 0) await nextTurn();
    const bucket = bucketOf(pixels[at]);
    if (known[bucket] < 0) known[bucket] = nearest(palette, pixels[at]);
    indices[at] = known[bucket];
  }
  return { palette, indices };
}
