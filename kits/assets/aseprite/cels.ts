import type { RgbaImage } from 'runeframe/game';
import { checkLimit } from '../limits.ts';
import { blankImage } from '../regions.ts';
import { unpack, viewOf } from '../unpack.ts';
import type { Cursor } from './chunks.ts';

const RAW = 0;
const LINKED = 1;
const TILES = 3;
const EMBEDDED = 2;

/** How a layer's bytes become colours. */
export interface Inks {
  readonly bytesPerPixel: number;
  /** Four bytes for each index. */
  readonly palette: Uint8Array;
  /** The index that stands for nothing, or -1. */
  readonly clear: number;
}

export interface TileStrip {
  readonly width: number;
  readonly height: number;
  readonly count: number;
  /** Its tiles, one below the other. */
  bytes(): Uint8Array;
}

/** The picture of one layer in one frame. */
export interface Cel {
  readonly layer: number;
  readonly x: number;
  readonly y: number;
  readonly opacity: number;
  /** How many layers it is moved up by. */
  readonly lift: number;
  /** Its pixels, or the frame whose cel has them. */
  readonly content: number | ((inks: Inks, strip: TileStrip | undefined, spend: (pixels: number) => void) => RgbaImage);
}

function unpacked(packed: Uint8Array, length: number): Uint8Array {
  checkLimit(length, 'unpacked bytes');
  const bytes = unpack(packed, 'zlib', length);
  if (bytes.length !== length) throw new Error('It is damaged: a picture has too few pixels.');
  return bytes;
}

function paint(
  to: Uint8Array,
  at: number,
  bytes: Uint8Array,
  pixel: number,
  { bytesPerPixel, palette, clear }: Inks,
): void {
  const from = pixel * bytesPerPixel;
  for (let channel = 0; channel < 4; channel++) {
    if (bytesPerPixel === 4) to[4 * at + channel] = bytes[from + channel];
    else if (bytesPerPixel === 2) to[4 * at + channel] = bytes[channel < 3 ? from : from + 1];
    else if (bytes[from] !== clear) to[4 * at + channel] = palette[4 * bytes[from] + channel];
  }
}

export function readTileStrip(data: Cursor, bytesPerPixel: number): TileStrip {
  const [flags, count, width, height] = [data.dword(), data.dword(), data.word(), data.word()];
  data.skip(16).text();
  const packed = flags & EMBEDDED ? data.take(data.skip(flags & 1 ? 8 : 0).dword()) : undefined;
  let bytes: Uint8Array | undefined;
  return {
    width,
    height,
    count,
    bytes() {
      if (packed === undefined) throw new Error('It keeps its tiles in another file. Export it as a PNG.');
      bytes ??= unpacked(packed, count * width * height * bytesPerPixel);
      return bytes;
    },
  };
}

function readPixels(data: Cursor, type: number): Cel['content'] {
  const [width, height, rest] = [data.word(), data.word(), data.rest()];
  return (inks, _strip, spend) => {
    spend(width * height);
    const length = width * height * inks.bytesPerPixel;
    const bytes = type === RAW ? rest : unpacked(rest, length);
    if (bytes.length < length) throw new Error('It is cut or damaged.');
    const image = blankImage(width, height);
    for (let at = 0; at < width * height; at++) paint(image.data, at, bytes, at, inks);
    return image;
  };
}

function readTiles(data: Cursor): Cel['content'] {
  const [columns, rows] = [data.word(), data.word()];
  const [idMask, flipX, flipY, diagonal] = [data.skip(2).long(), data.long(), data.long(), data.long()];
  const packed = data.skip(10).rest();
  return (inks, strip, spend) => {
    if (strip === undefined) throw new Error('It is damaged: a layer of tiles has no tile set.');
    const { width, height, count } = strip;
    spend(columns * rows * Math.max(1, width * height));
    const [tiles, bytes] = [viewOf(unpacked(packed, 4 * columns * rows)), strip.bytes()];
    const image = blankImage(columns * width, rows * height);
    for (let at = 0; at < image.width * image.height; at++) {
      const [x, y] = [at % image.width, Math.floor(at / image.width)];
      const tile = tiles.getInt32(4 * (Math.floor(y / height) * columns + Math.floor(x / width)), true);
      const across = tile & flipX ? width - 1 - (x % width) : x % width;
      const down = tile & flipY ? height - 1 - (y % height) : y % height;
      const [column, row] = tile & diagonal ? [down, across] : [across, down];
      const id = (tile & idMask) >>> 0;
      if (id < count && column < width && row < height)
        paint(image.data, at, bytes, (id * height + row) * width + column, inks);
    }
    return image;
  };
}

export function readCel(data: Cursor): Cel {
  const [layer, x, y, opacity, type, lift] = [
    data.word(),
    data.short(),
    data.short(),
    data.byte() / 255,
    data.word(),
    data.short(),
  ];
  data.skip(5);
  const content = type === LINKED ? data.word() : type === TILES ? readTiles(data) : readPixels(data, type);
  return { layer, x, y, opacity, lift, content };
}
