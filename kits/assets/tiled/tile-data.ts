import { TileFlip } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { type Fields, toNumber } from '../fields.ts';
import { unpack, viewOf } from '../unpack.ts';

/** The top four bits are flags. The lowest of them turns hexagons, and may linger in other maps. */
export const idOf = (gid: number): number => gid & 0x0fffffff;
export const flipOf = (gid: number): number =>
  (gid & 0x80000000 ? TileFlip.x : 0) |
  (gid & 0x40000000 ? TileFlip.y : 0) |
  (gid & 0x20000000 ? TileFlip.diagonal : 0);

export function toGid(value: unknown): number {
  const gid = toNumber(value);
  if (gid >>> 0 !== gid) throw new Error(`It has ${show(value)} in the place of a tile.`);
  return gid;
}

export function fromBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text.trim());
  } catch {
    throw new Error('Its base64 data is damaged.');
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

function checkCount(found: number, count: number): void {
  if (found !== count) throw new Error(`It has ${found} tiles, and its size calls for ${count}.`);
}

/** Scans the digits where they lie: a string for each tile would cost more than all the rest. */
function fromCsv(text: string, count: number): Uint32Array {
  const gids = new Uint32Array(Math.min(count, text.length));
  let found = 0;
  let gid = -1;
  let ended = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57 && !ended) gid = (gid < 0 ? 0 : 10 * gid) + code - 48;
    else if (code <= 32) ended = gid >= 0;
    else if (code === 44 && gid >= 0) {
      gids[found++] = toGid(gid);
      gid = -1;
      ended = false;
    } else throw new Error(`It has ${show(text.slice(at, at + 8))} at tile ${found + 1}.`);
  }
  if (gid >= 0) gids[found++] = toGid(gid);
  checkCount(found, count);
  return gids;
}

/** The `count` tiles of a layer, or of one of its chunks, with their flags. */
export function readGids(layer: Fields, holder: Fields, count: number): Uint32Array {
  const { data } = holder.raw;
  if (Array.isArray(data)) {
    checkCount(data.length, count);
    const gids = new Uint32Array(count);
    for (let at = 0; at < count; at++) gids[at] = toGid(data[at]);
    return gids;
  }
  const encoding = layer.text('encoding', 'csv');
  if (encoding === 'csv') return fromCsv(holder.text('data'), count);
  if (encoding !== 'base64') layer.refuse('encoding', 'csv or base64');
  const packing = layer.text('compression', '');
  let bytes = fromBase64(holder.text('data'));
  if (packing === 'zlib' || packing === 'gzip' || packing === 'zstd') bytes = unpack(bytes, packing, 4 * count);
  else if (packing !== '') layer.refuse('compression', 'zlib, gzip or zstd');
  checkCount(bytes.length / 4, count);
  const view = viewOf(bytes);
  const gids = new Uint32Array(count);
  for (let at = 0; at < count; at++) gids[at] = view.getUint32(4 * at, true);
  return gids;
}
