import { mixRgb } from './color.ts';

const STEPS = 32;

/** The relative luminance of `0xRRGGBB`, as WCAG defines it. */
function luminance(rgb: number): number {
  const [red, green, blue] = [16, 8, 0].map((shift) => {
    const share = ((rgb >> shift) & 255) / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(a: number, b: number): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Whether black reads better on a colour than white does. */
export function isLight(rgb: number): boolean {
  return contrast(rgb, 0x000000) > contrast(rgb, 0xffffff);
}

/** A colour, darkened or lightened as little as gives it a contrast of 4.5 with `paper`. */
export function readableOn(paper: number, rgb: number): number {
  const far = isLight(paper) ? 0x000000 : 0xffffff;
  for (let step = 0; step < STEPS; step++) {
    const color = mixRgb(rgb, far, step / STEPS);
    if (contrast(color, paper) >= 4.5) return color;
  }
  return far;
}
