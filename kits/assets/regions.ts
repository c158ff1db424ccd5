import type { Rect } from 'runeframe';
import type { RgbaImage } from 'runeframe/game';

export type Region = Pick<Rect, 'x' | 'y' | 'width' | 'height'>;

export interface OwnImage extends RgbaImage {
  readonly data: Uint8Array;
}

export const blankImage = (width: number, height: number): OwnImage => ({
  width,
  height,
  data: new Uint8Array(4 * width * height),
});

export function checkInside(image: RgbaImage, { x, y, width, height }: Region, what: string): void {
  if (x + width <= image.width && y + height <= image.height) return;
  throw new Error(
    `${what} is ${width} by ${height} at ${x}, ${y}, which is outside the ${image.width} by ${image.height} pixels that are there. Export both files again.`,
  );
}

/** Copies a part of one picture into another. */
export function copyRegion(
  from: RgbaImage,
  { x, y, width, height }: Region,
  to: OwnImage,
  left = 0,
  top = 0,
): OwnImage {
  for (let row = 0; row < height; row++) {
    const source = 4 * ((y + row) * from.width + x);
    const target = 4 * ((top + row) * to.width + left);
    for (let at = 0; at < 4 * width; at++) to.data[target + at] = from.data[source + at];
  }
  return to;
}

/** Lays a picture over another by its alpha. What lies outside is cut off. */
export function layOver(from: RgbaImage, to: OwnImage, left: number, top: number, opacity = 1): void {
  const { data } = to;
  for (let y = Math.max(0, top); y < Math.min(to.height, top + from.height); y++) {
    for (let x = Math.max(0, left); x < Math.min(to.width, left + from.width); x++) {
      const source = 4 * ((y - top) * from.width + x - left);
      const target = 4 * (y * to.width + x);
      const alpha = from.data[source + 3] * opacity;
      if (alpha === 0) continue;
      const both = alpha + data[target + 3] * (1 - alpha / 255);
      for (let at = 0; at < 3; at++)
        data[target + at] += Math.round(((from.data[source + at] - data[target + at]) * alpha) / both);
      data[target + 3] = Math.round(both);
    }
  }
}

/** Pictures one below the other, each stretched to one size. */
export function stacked(images: readonly RgbaImage[], width: number, height: number): OwnImage {
  const strip = blankImage(width, height * images.length);
  let to = 0;
  for (const image of images) {
    for (let y = 0; y < height; y++) {
      const row = Math.floor(((y + 0.5) * image.height) / height) * image.width;
      for (let x = 0; x < width; x++) {
        const from = 4 * (row + Math.floor(((x + 0.5) * image.width) / width));
        for (let at = 0; at < 4; at++) strip.data[to++] = image.data[from + at];
      }
    }
  }
  return strip;
}
