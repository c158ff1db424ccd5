import { Gunzip, Unzlib } from 'fflate';
import { Decompress } from 'fzstd';

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** The checksum of gzip and PNG. fflate verifies none, so it would let damage through as data. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(bytes.length, at + 2048); at < end; at++) {
      low += bytes[at];
      high += low;
    }
    low %= 65521;
    high %= 65521;
  }
  return high * 0x10000 + low;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The largest window that zstd asks for at its ordinary levels. */
const USUAL_WINDOW = 2 ** 23;

/** fzstd makes room for whatever window a frame asks for, so that is looked at first, and no second frame is let in. */
function checkZstd(bytes: Uint8Array, limit: number): void {
  const read = (at: number, length: number): number =>
    bytes.subarray(at, at + length).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const flags = bytes[4];
  const single = (flags >> 5) & 1;
  const sizeAt = 6 - single + [0, 1, 2, 4][flags & 3];
  const sizeLength = flags >> 6 ? 1 << (flags >> 6) : single;
  const window = single ? read(sizeAt, sizeLength) : 2 ** (10 + (bytes[5] >> 3));
  if (read(0, 4) !== 0xfd2fb528) throw new Error('no zstd header');
  if (window > Math.max(USUAL_WINDOW, 2 * limit)) throw new Error('its window is too large');
  let at = sizeAt + sizeLength;
  for (let last = false; !last && at < bytes.length; ) {
    const header = read(at, 3);
    last = (header & 1) === 1;
    at += 3 + (((header >> 1) & 3) === 1 ? 1 : header >> 3);
  }
  if (at + (flags & 4) !== bytes.length) throw new Error('its length is wrong');
}

export type Packing = 'zlib' | 'gzip' | 'zstd';

function isIntact(packed: Uint8Array, bytes: Uint8Array, packing: Packing): boolean {
  if (packing === 'zstd') return true;
  if (packing === 'zlib') return viewOf(packed).getUint32(packed.length - 4) === adler32(bytes);
  return viewOf(packed).getUint32(packed.length - 8, true) === crc32(bytes);
}

/** Deflate grows by at most about 1,000 times, so one slice cannot overshoot a limit by more than 16 MB. */
const SLICE = 2 ** 14;

/** Unpacks data, and stops as soon as it passes `limit` bytes. */
export function unpack(packed: Uint8Array, packing: Packing, limit: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  const keep = (part: Uint8Array): void => {
    length += part.length;
    if (length > limit) throw new Error(`it unpacks to more than the ${limit} bytes that it should`);
    parts.push(part);
  };
  try {
    if (packed.length < 8) throw new Error('too short');
    if (packing === 'zstd') checkZstd(packed, limit);
    const stream = new { zlib: Unzlib, gzip: Gunzip, zstd: Decompress }[packing](keep);
    for (let at = 0; at < packed.length; at += SLICE) {
      stream.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
    }
    const bytes = joined(parts);
    if (!isIntact(packed, bytes, packing)) throw new Error('its checksum is wrong');
    return bytes;
  } catch (error) {
    throw new Error(`Its ${packing} data is cut or damaged: ${(error as Error).message}.`);
  }
}
