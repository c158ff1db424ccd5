import { decodePng } from '@lunapaint/png-codec';
import type { RgbaImage } from 'runeframe/game';
import { isProject, readProject } from './aseprite/project.ts';
import { AssetFile, type AssetSource } from './asset-file.ts';
import { checkLimit } from './limits.ts';
import { crc32, joined, unpack, viewOf } from './unpack.ts';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
const OTHER_FORMATS = {
  '\xff\xd8\xff': 'a JPEG',
  GIF8: 'a GIF',
  BM: 'a BMP',
  RIFF: 'a WebP',
  'version ': 'a Git LFS pointer',
};
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** The passes of an interlaced picture: the first column and row, and the steps between them. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

const ascii = (bytes: Uint8Array, from: number, to: number): string => String.fromCharCode(...bytes.subarray(from, to));

interface Chunk {
  readonly type: string;
  readonly whole: Uint8Array;
  readonly data: Uint8Array;
}

/** The chunks that make the picture. The others hold notes, and may be wrong without harm. */
function chunksOf(bytes: Uint8Array): Chunk[] {
  const view = viewOf(bytes);
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; chunks.at(-1)?.type !== 'IEND'; ) {
    const end = at + 12 + (at + 12 > bytes.length ? 0 : view.getUint32(at));
    if (end > bytes.length) throw new Error('It is cut short.');
    const type = ascii(bytes, at + 4, at + 8);
    if (crc32(bytes.subarray(at + 4, end - 4)) !== view.getUint32(end - 4)) {
      throw new Error(`It is damaged: the checksum at byte ${end - 4} is wrong.`);
    }
    if (/^[A-Z]|tRNS/.test(type))
      chunks.push({ type, whole: bytes.subarray(at, end), data: bytes.subarray(at + 8, end - 4) });
    at = end;
  }
  const order = chunks.map(({ type }) => type).filter((type, at) => type !== 'IDAT' || chunks[at - 1]?.type !== type);
  if (!/^IHDR(PLTE)?(tRNS)?(PLTE)?IDATIEND$/.test(order.join('')) || chunks[0].data.length !== 13) {
    throw new Error('It is damaged: its chunks are not those of a PNG.');
  }
  return chunks;
}

/** The decoder unpacks any amount, and fills in what is missing. So the rows are checked against the header first. */
function checkRows(header: Uint8Array, packed: Uint8Array): void {
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const bits = header[8] * (CHANNELS[header[9]] ?? 0);
  if (width * height * bits === 0) throw new Error('It is damaged: its header describes no picture.');
  checkLimit(width * height, 'pixels');
  const passes = (header[12] === 1 ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => ({
    rows: width > left ? Math.ceil((height - top) / down) : 0,
    length: 1 + Math.ceil((Math.ceil((width - left) / across) * bits) / 8),
  }));
  const size = passes.reduce((sum, { rows, length }) => sum + rows * length, 0);
  checkLimit(size, 'unpacked bytes');
  const bytes = unpack(packed, 'zlib', size);
  let at = 0;
  for (const { rows, length } of passes) for (let row = 0; row < rows && bytes[at] <= 4; row++) at += length;
  if (at !== size || bytes.length !== size) throw new Error('It is damaged: its rows are not those of its header.');
}

export async function decodeImage(bytes: Uint8Array): Promise<RgbaImage> {
  if (isProject(bytes)) return readProject(bytes).picture(0);
  const start = ascii(bytes, 0, SIGNATURE.length);
  if (start !== SIGNATURE) {
    const format = Object.entries(OTHER_FORMATS).find(([mark]) => start.startsWith(mark))?.[1];
    throw new Error(format ? `It is ${format}, not a PNG. Save the picture as a PNG.` : 'It is damaged, or not a PNG.');
  }
  const chunks = chunksOf(bytes);
  checkRows(chunks[0].data, joined(chunks.filter(({ type }) => type === 'IDAT').map(({ data }) => data)));
  const checked = joined([bytes.subarray(0, SIGNATURE.length), ...chunks.map(({ whole }) => whole)]);
  const { width, height, data } = (await decodePng(checked, { force32: true })).image;
  return { width, height, data };
}

/** Reads a PNG of any kind, or the first frame of an `.aseprite` file, for `defineSprite`, `Pixels.blit` and `Picture`. */
export async function loadImage(file: AssetSource): Promise<RgbaImage> {
  return new AssetFile(file).read(decodeImage);
}
