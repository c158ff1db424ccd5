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
