// What a viewport does to the cells of a stage once they are painted.
import { Color, type Surface } from 'runeframe';

const SPACE = 32;
const UPPER_HALF = 0x2580;
const LOWER_HALF = 0x2584;
const FULL_BLOCK = 0x2588;
/** Stands for the terminal's own text colour. */
const USUAL_INK = 0xe5e5e5;

/** Dims each cell by how well it is seen. One that is not seen at all is blank, on the background that it had `beneath`. */
export function shade(
  { width, height, glyph, fg, bg, attrs }: Surface,
  beneath: Uint32Array,
  corner: { readonly left: number; readonly top: number },
  zoom: number,
  light: (x: number, y: number) => number,
): void {
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const seen = light(corner.left + Math.floor(x / zoom), corner.top + Math.floor(y / zoom));
      if (seen >= 1) continue;
      if (seen > 0) {
        const dark = Color.toRgb(beneath[at]);
        fg[at] = Color.mix(dark, Color.toRgb(fg[at], USUAL_INK), seen);
        if (bg[at] !== beneath[at]) bg[at] = Color.mix(dark, bg[at], seen);
      } else {
        glyph[at] = SPACE;
        fg[at] = Color.default;
        bg[at] = beneath[at];
        attrs[at] = 0;
      }
    }
  }
}

/** The mean colour of a square of half cells, or `Color.none` if none of them shows anything. */
function meanOf({ width, glyph, fg, bg }: Surface, left: number, top: number, side: number): Color {
  let [red, green, blue, count] = [0, 0, 0, 0];
  for (let half = top; half < top + side; half++) {
    for (let at = (half >> 1) * width + left, end = at + side; at < end; at++) {
      const own = half & 1 ? LOWER_HALF : UPPER_HALF;
      const isHalf = glyph[at] === UPPER_HALF || glyph[at] === LOWER_HALF;
      // A letter inks half of its cell.
      const inked = isHalf ? glyph[at] === own : glyph[at] === FULL_BLOCK || (glyph[at] > SPACE && half & 1);
      if (!inked && bg[at] >= Color.default) continue;
      const color = inked ? fg[at] : bg[at];
      const rgb = color <= 0xffffff ? color : Color.toRgb(color, USUAL_INK);
      red += rgb >> 16;
      green += (rgb >> 8) & 255;
      blue += rgb & 255;
      count++;
    }
  }
  return count === 0 ? Color.none : Color.rgb(red / count, green / count, blue / count);
}

/** Draws a surface `times` as small, in half blocks. */
export function shrink(large: Surface, { width, height, glyph, fg, bg, attrs }: Surface, times: number): void {
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const upper = meanOf(large, x * times, 2 * y * times, times);
      const lower = meanOf(large, x * times, (2 * y + 1) * times, times);
      if (upper === Color.none && lower === Color.none) continue;
      glyph[at] = upper === Color.none ? LOWER_HALF : UPPER_HALF;
      fg[at] = upper === Color.none ? lower : upper;
      if (upper !== Color.none && lower !== Color.none) bg[at] = lower;
      attrs[at] = 0;
    }
  }
}
