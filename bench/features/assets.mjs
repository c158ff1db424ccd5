// Loading is linear: each format is read at two sizes, one with ten times the tiles of the other.
import assert from 'node:assert/strict';
import { deflateSync, gzipSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { loadImage, loadLdtk, loadRexPaint, loadTiled } from 'runeframe/assets';
import { quantile } from '../child-process.mjs';
import { quick, report } from '../measure.mjs';

const WIDTH = 200;
const ROWS = quick ? 5 : 100;
const KINDS = 200;

const idsOf = (height) =>
  Uint32Array.from({ length: WIDTH * height }, (_, at) => 1 + ((Math.imul(at, 2654435761) >>> 16) % KINDS));
const json = (value) => Buffer.from(JSON.stringify(value));
const tmx = (height, content, more = '') =>
  Buffer.from(
    `<map width="${WIDTH}" height="${height}" tilewidth="8" tileheight="8" ${more}><layer>${content}</layer></map>`,
  );

/** Loads a level all the way to a tile map, and returns its last tile. */
async function lastTile(level) {
  const map = await level.toTileMap(({ id }) => String(id % 10));
  return map.get(map.width - 1, map.height - 1);
}
const tiled = async (bytes) => lastTile(await loadTiled(bytes));

function chunks(ids, height) {
  const found = [];
  for (let at = 0; at < ids.length; at += 100) {
    found.push(
      `<chunk x="${at % WIDTH}" y="${Math.floor(at / WIDTH)}" width="100" height="1">${ids.subarray(at, at + 100)}</chunk>`,
    );
  }
  return tmx(height, `<data encoding="csv">${found.join('')}</data>`, 'infinite="1"');
}

function ldtk(ids, height) {
  const gridTiles = Array.from(ids, (id, at) => ({
    px: [8 * (at % WIDTH), 8 * Math.floor(at / WIDTH)],
    t: id - 1,
    f: 0,
  }));
  const layer = { __type: 'Tiles', __identifier: 'ground', __cWid: WIDTH, __cHei: height, __gridSize: 8, gridTiles };
  return json({ levels: [{ identifier: 'level', pxWid: 8 * WIDTH, pxHei: 8 * height, layerInstances: [layer] }] });
}

function rexPaint(ids, height) {
  const bytes = Buffer.alloc(16 + 10 * ids.length);
  for (const [index, word] of [-1, 1, WIDTH, height].entries()) bytes.writeInt32LE(word, 4 * index);
  for (const [at, id] of ids.entries()) bytes.set([id, 0, 0, 0, 0, 0, id], 16 + 10 * at);
  return gzipSync(bytes);
}

/** For each format: how to write it, and how to read its last tile. */
const FORMATS = {
  'Tiled, CSV': [(ids, height) => tmx(height, `<data encoding="csv">${ids}</data>`), tiled],
  'Tiled, zlib': [
    (ids, height) =>
      tmx(height, `<data encoding="base64" compression="zlib">${deflateSync(ids).toString('base64')}</data>`),
    tiled,
  ],
  'Tiled, infinite': [chunks, tiled],
  'Tiled, JSON': [
    (ids, height) =>
      json({ width: WIDTH, height, tilewidth: 8, tileheight: 8, layers: [{ type: 'tilelayer', data: [...ids] }] }),
    tiled,
  ],
  LDtk: [ldtk, async (bytes) => lastTile((await loadLdtk(bytes))[0])],
  REXPaint: [rexPaint, async (bytes) => (await loadRexPaint(bytes)).layers[0].fg.at(-1)],
  PNG: [
    (ids, height) =>
      PNG.sync.write(Object.assign(new PNG({ width: WIDTH, height }), { data: Buffer.from(ids.buffer) })),
    async (bytes) => (await loadImage(bytes)).data.at(-4),
  ],
};

async function timed(read, bytes, count) {
  globalThis.gc();
  const start = performance.now();
  for (let call = 0; call < count; call++) await read(bytes);
  return (performance.now() - start) / count;
}

for (const [name, [write, read]] of Object.entries(FORMATS)) {
  const [small, large] = [ROWS, 10 * ROWS].map((height) => ({
    ids: idsOf(height),
    bytes: write(idsOf(height), height),
  }));
  for (const { ids, bytes } of [small, large]) assert.equal(await read(bytes), ids.at(-1), name);
  const rounds = [];
  // The small file is read ten times, so that both sides make as much garbage and pay for it.
  for (let round = 0; round < (quick ? 1 : 11); round++)
    rounds.push([await timed(read, small.bytes, 10), await timed(read, large.bytes, 1)]);
  const median = (pick) => quantile(rounds.map(pick), 0.5);
  report({ name: `Loading ${name}: ${large.ids.length} tiles`, value: median(([, ten]) => ten), unit: 'ms' });
  report({
    name: `Loading ${name}: against a tenth of them`,
    value: median(([one, ten]) => ten / one),
    unit: 'x',
    max: 12,
  });
}
