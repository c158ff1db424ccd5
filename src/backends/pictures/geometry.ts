import type { Area, ShownPicture } from '../../core/shown-picture.ts';

/** The pixels of one cell. */
export interface CellSize {
  readonly width: number;
  readonly height: number;
}

/** Which part of a picture's image shows, and in which whole pixels of its rectangle. Real cells are seldom just 1 by 2. */
export function fitted({ image, room, fit }: ShownPicture, cell: CellSize): { part: Area; place: Area } {
  const [wide, high] = [room.width * cell.width, room.height * cell.height];
  const wider = fit === 'stretch' ? 1 : (image.width * high) / (image.height * wide);
  const [across, down] = [Math.min(1, wider), Math.min(1, 1 / wider)];
  const [width, height] = fit === 'cover' ? [wide, high] : [wide * across, high * down];
  const [partWidth, partHeight] =
    fit === 'cover' ? [image.width * down, image.height * across] : [image.width, image.height];
  return {
    part: {
      x: (image.width - partWidth) / 2,
      y: (image.height - partHeight) / 2,
      width: partWidth,
      height: partHeight,
    },
    place: {
      x: Math.floor(room.x * cell.width + (wide - width) / 2),
      y: Math.floor(room.y * cell.height + (high - height) / 2),
      width: Math.max(1, Math.floor(width + 1e-6)),
      height: Math.max(1, Math.floor(height + 1e-6)),
    },
  };
}

/** Equal for pictures whose pixels are, wherever they lie. */
export function lookOf({ imageId, width, height, room, fit, filter }: ShownPicture, cell: CellSize): string {
  return [imageId, width, height, room.x, room.y, room.width, room.height, fit, filter, cell.width, cell.height].join();
}

/** The cells that are set in some rows of a mask, as a few rectangles that are at most `widest` wide. */
export function rectanglesOf(mask: Uint8Array, width: number, top: number, bottom: number, widest = width): Area[] {
  const found: { x: number; y: number; width: number; height: number }[] = [];
  let above = new Map<number, (typeof found)[number]>();
  for (let y = top; y < bottom; y++) {
    const row = new Map<number, (typeof found)[number]>();
    for (let x = 0; x < width; x++) {
      if (mask[y * width + x] === 0) continue;
      const start = x;
      while (x + 1 < Math.min(width, start + widest) && mask[y * width + x + 1] !== 0) x++;
      let rectangle = above.get(start);
      if (rectangle?.width !== x + 1 - start) {
        rectangle = { x: start, y, width: x + 1 - start, height: 0 };
        found.push(rectangle);
      }
      rectangle.height++;
      row.set(start, rectangle);
    }
    above = row;
  }
  return found;
}

/** Calls back with the index of each cell that shows a picture: in the picture, and on a screen of some width. */
export function forEachCell(
  { x, y, width, height, mask }: ShownPicture,
  screenWidth: number,
  visit: (own: number, cell: number) => void,
): void {
  for (let row = 0, own = 0; row < height; row++)
    for (let column = 0; column < width; column++, own++)
      if (mask[own]) visit(own, (y + row) * screenWidth + x + column);
}

export function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
