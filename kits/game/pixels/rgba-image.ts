import { show } from 'runeframe/lowlevel';

/** A picture with four bytes a pixel, row by row: red, green, blue, alpha. `ImageData` and decoded PNGs fit. */
export interface RgbaImage {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

/** A part of a picture, in pixels. */
export interface Region {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/**
 * How a picture is scaled. `'area'` averages what each pixel covers, which keeps enlarged pixel art sharp. `'smooth'`
 * also blends neighbours, for photographs. `'nearest'` never mixes colours.
 */
export type PictureFilter = 'area' | 'smooth' | 'nearest';

export function checkImage(image: RgbaImage): void {
  if (typeof image !== 'object' || image === null || image instanceof Promise) {
    const given = image instanceof Promise ? 'a promise' : show(image);
    throw new TypeError(`A picture is ${given}. Give { width, height, data }, as from await loadImage(file).`);
  }
  const { width, height, data } = image;
  const whole = Number.isInteger(width) && Number.isInteger(height) && width >= 0 && height >= 0;
  if (whole && data?.length === 4 * width * height) return;
  throw new RangeError(
    `A picture of ${show(width)} by ${show(height)} has ${show(data?.length)} bytes. Give four for each pixel: red, green, blue, alpha.`,
  );
}

export function checkFilter(filter: PictureFilter): void {
  if (filter === 'area' || filter === 'smooth' || filter === 'nearest') return;
  throw new TypeError(`A picture's filter is ${show(filter)}. Give 'area', 'smooth' or 'nearest'.`);
}

/** A copy of a part of a picture. Its axes are swapped first, and then it is mirrored. */
export function cut(image: RgbaImage, region: Region, flipX: boolean, flipY: boolean, diagonal: boolean): RgbaImage {
  const [width, height] = diagonal ? [region.height, region.width] : [region.width, region.height];
  const data = new Uint8Array(4 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    const down = flipY ? height - 1 - y : y;
    for (let x = 0; x < width; x++) {
      const across = flipX ? width - 1 - x : x;
      const from = 4 * ((region.y + (diagonal ? across : down)) * image.width + region.x + (diagonal ? down : across));
      for (let channel = 0; channel < 4; channel++) data[to++] = image.data[from + channel];
    }
  }
  return { width, height, data };
}

/** Colours mix as light does, not as their sRGB codes: else fine bright detail turns dark. */
const LIGHT = /* @__PURE__ */ Float64Array.from({ length: 256 }, (_, code) =>
  code <= 10 ? code / 255 / 12.92 : ((code / 255 + 0.055) / 1.055) ** 2.4,
);
const codeOf = (light: number): number =>
  255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

/** The source pixels that make one scaled pixel along an axis. Their weights add up to 1. */
interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
}

function tapsOf(start: number, length: number, limit: number, count: number, filter: PictureFilter): Taps[] {
  const step = length / count;
  const reach = filter === 'smooth' ? Math.max(1, step) : step / 2;
  return Array.from({ length: count }, (_, index) => {
    const centre = start + (index + 0.5) * step;
    if (filter === 'nearest') return { first: Math.min(limit - 1, Math.floor(centre)), weights: [1] };
    const first = Math.max(0, Math.floor(centre - reach));
    const weights: number[] = [];
    for (let at = first; at < Math.min(limit, centre + reach); at++) {
      const covered = Math.min(at + 1, centre + reach) - Math.max(at, centre - reach);
      weights.push(filter === 'area' ? covered : Math.max(0, reach - Math.abs(at + 0.5 - centre)));
    }
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return { first, weights: weights.map((weight) => weight / total) };
  });
}

/** A part of a picture in another size. Transparent pixels lend no colour to their neighbours. */
export function resample(
  image: RgbaImage,
  width: number,
  height: number,
  filter: PictureFilter,
  region: Region = { x: 0, y: 0, width: image.width, height: image.height },
): RgbaImage {
  const source = image.data;
  const data = new Uint8ClampedArray(4 * width * height);
  const columns = tapsOf(region.x, region.width, image.width, width, filter);
  let to = 0;
  for (const row of tapsOf(region.y, region.height, image.height, height, filter)) {
    for (const { first, weights } of columns) {
      // Most pixels of an enlarged picture lie within one of its own.
      if (weights.length === 1 && row.weights.length === 1) {
        const from = 4 * (row.first * image.width + first);
        for (let channel = 0; channel < 4; channel++) data[to++] = source[from + 3] === 0 ? 0 : source[from + channel];
        continue;
      }
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let down = 0; down < row.weights.length; down++) {
        let from = 4 * ((row.first + down) * image.width + first);
        for (let across = 0; across < weights.length; across++, from += 4) {
          const weight = row.weights[down] * weights[across] * source[from + 3];
          red += weight * LIGHT[source[from]];
          green += weight * LIGHT[source[from + 1]];
          blue += weight * LIGHT[source[from + 2]];
          alpha += weight;
        }
      }
      data[to++] = codeOf(red / alpha);
      data[to++] = codeOf(green / alpha);
      data[to++] = codeOf(blue / alpha);
      data[to++] = alpha;
    }
  }
  return { width, height, data };
}
