// Writes Aseprite's own format.
import { deflateSync } from 'node:zlib';
import { INK } from './files.ts';

const typed =
  (Type) =>
  (...values) =>
    Buffer.from(Type.from(values).buffer);
const [bytes, words, dwords] = [Uint8Array, Uint16Array, Uint32Array].map(typed);
const text = (value) => Buffer.concat([words(Buffer.byteLength(value)), Buffer.from(value)]);
const zeros = (count) => Buffer.alloc(count);
const sized = (...parts) => Buffer.concat([dwords(4 + Buffer.concat(parts).length), ...parts]);
const chunk = (type, ...parts) => sized(words(type), ...parts);

/** Rows of the letters of `INK` as RGBA, or of digits as indexes. */
const pixels = (rows) =>
  bytes(
    ...[...rows.join('')].flatMap((ink) =>
      /\d/.test(ink) ? +ink : ink in INK ? [INK[ink] >> 16, INK[ink] >> 8, INK[ink], 255] : [0, 0, 0, 0],
    ),
  );

export const layer = ({ flags = 1, type = 0, depth = 0, opacity = 255 } = {}) =>
  chunk(0x2004, words(flags, type, depth, 0, 0, 0), bytes(opacity, 0, 0, 0), text('layer'), dwords(0));

const celOf = (index, type, { x = 0, y = 0, lift = 0 }, ...content) =>
  chunk(0x2005, words(index, x, y), bytes(255), words(type, lift), zeros(5), ...content);
export const cel = (index, rows, place = {}) =>
  celOf(index, 2, place, words(rows[0].length, rows.length), deflateSync(pixels(rows)));
export const linkedCel = (index, frame) => celOf(index, 1, {}, words(frame));
export const tileCel = (index, tiles) =>
  celOf(
    index,
    3,
    {},
    words(tiles.length, 1, 32),
    dwords(0x1fffffff, 2 ** 31, 2 ** 30, 2 ** 29),
    zeros(10),
    deflateSync(dwords(...tiles)),
  );

export function tileSet(side, rows) {
  const packed = deflateSync(pixels(rows));
  return chunk(
    0x2023,
    dwords(0, 2, rows.length / side),
    words(side, side),
    zeros(16),
    text(''),
    dwords(packed.length),
    packed,
  );
}

export const palette = (inks) =>
  chunk(
    0x2019,
    dwords(inks.length, 0, inks.length - 1),
    zeros(8),
    ...[...inks].flatMap((ink) => [words(0), pixels([ink])]),
  );
export const tag = (name, from, to, direction) =>
  chunk(0x2018, words(1), zeros(8), words(from, to), bytes(direction), zeros(12), text(name));
export const slice = (name, ...keys) =>
  chunk(0x2022, dwords(keys.length, 0, 0), text(name), ...keys.map((key) => dwords(...key)));

/** Each frame is a list of chunks, and lasts 100 ms longer than the one before. */
export function project([width, height, bits = 32], ...frames) {
  const header = Buffer.concat([words(0xa5e0, frames.length, width, height, bits), dwords(1)], 124);
  const frame = (chunks, at) => sized(words(0xf1fa, chunks.length, 100 * (at + 1), 0), dwords(0), ...chunks);
  return sized(header, ...frames.map(frame));
}
