import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { loadAseprite, loadImage, loadLdtk, loadRexPaint, loadTiled } from 'runeframe/assets';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';
import {
  base64,
  csvLayer,
  ldtk,
  ldtkLayer,
  ldtkLevel,
  png,
  rawPng,
  rexCells,
  saved,
  sheet,
  tmj,
  tmx,
  toBytes,
} from './files.ts';

const ART = png('rgbw', 'kmrg');
const GIDS = [1, 2, 0, 2 ** 31 + 1, 2, 1];
const CELLS = rexCells(
  [
    [
      [65, 1, 2],
      [66, 3, 4],
    ],
  ],
  [
    [
      [67, 5, 6],
      [68, 7, 8],
    ],
  ],
);

const TMX = tmx(`<tileset firstgid="1" tilewidth="2" tileheight="2"><image source="hero.png"/></tileset>
<group offsetx="2">${csvLayer(GIDS)}</group>
<objectgroup><object id="1" gid="2" x="1"><properties><property name="a" type="int" value="4"/></properties></object><object><polygon points="0,0 1,2"/></object></objectgroup>`);
const TMJ = tmj({
  infinite: true,
  tilesets: [
    {
      firstgid: 1,
      tilewidth: 2,
      tileheight: 2,
      columns: 2,
      margin: 0,
      image: 'hero.png',
      tiles: [{ id: 0, type: 'a' }],
    },
  ],
  layers: [
    {
      type: 'tilelayer',
      opacity: 0.5,
      tintcolor: '#ff0000',
      chunks: [{ x: -3, y: 0, width: 3, height: 2, data: GIDS }],
    },
    {
      type: 'objectgroup',
      objects: [
        { id: 1, x: 1, gid: 1, properties: [{ name: 'a', type: 'list', value: [{ type: 'bool', value: true }] }] },
        { polygon: [{ x: 0, y: 1 }] },
      ],
    },
  ],
});
const fieldInstances = [{ __identifier: 'to', __type: 'Point', __value: { cx: 1, cy: 0 } }];
const LDTK = ldtk([
  ldtkLevel([
    ldtkLayer('IntGrid', 'Walls', {
      layerDefUid: 1,
      intGridCsv: [1, 0, 2],
      __tilesetDefUid: 7,
      autoLayerTiles: [{ px: [0, 0], t: 1, f: 1 }],
    }),
    ldtkLayer('Entities', 'Actors', {
      entityInstances: [{ __identifier: 'A', px: [1, 1], width: 2, height: 2, fieldInstances }],
    }),
  ]),
]);
const SHEET = sheet([{ name: 'run', from: 0, to: 2, direction: 'pingpong', repeat: '2' }]);

async function useLevel(level) {
  for (const { tiles } of level.layers) expect(tiles.length).toBe(level.width * level.height);
  for (const { rect } of level.objects) expect(Object.values(rect).some(Number.isNaN)).toBe(false);
  await level.toTileMap();
}

const USES = {
  png: async (bytes) => {
    const { width, height, data } = await loadImage(bytes);
    expect(data.length).toBe(4 * width * height);
  },
  rex: (bytes) => loadRexPaint(gzipSync(bytes)),
  sheet: async (bytes, base) => Object.values(await loadAseprite(bytes, { base })).map((art) => art.surface(1)),
  tiled: async (bytes, base) => useLevel(await loadTiled(bytes, { base })),
  ldtk: async (bytes, base) => Promise.all((await loadLdtk(bytes, { base })).map(useLevel)),
};

/** Each input either works, or is refused by a check that names the file: not by a crash in the reader. */
async function fuzz(kind, sound, inputs) {
  const base = saved({ fuzzed: '', 'hero.png': ART, 'art/rock.png': ART });
  await USES[kind](toBytes(sound), base);
  let refused = 0;
  const survives = (input) =>
    USES[kind](toBytes(input), base).then(
      () => {},
      ({ message }) => {
        refused++;
        expect(message).toMatch(/^Cannot (load|draw) .*(fuzzed|the given bytes): /);
        expect(message).not.toMatch(/Cannot read prop|is not (a function|iterable)|Invalid .*length|DataView|\p{Cc}/u);
      },
    );
  await fc.assert(fc.asyncProperty(inputs, survives), runs(150));
  expect(refused).toBeGreaterThan(0);
}

/** Some bytes are changed, and the end may be cut off. */
const damaged = (bytes) =>
  fc
    .tuple(fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 3 }), fc.nat(4 * bytes.length))
    .map(([edits, end]) => {
      const copy = Buffer.from(bytes);
      for (const [at, byte] of edits) copy[at] = byte;
      return copy.subarray(0, end);
    });

const pathsOf = (value) =>
  value && typeof value === 'object'
    ? Object.keys(value).flatMap((key) => [[key], ...pathsOf(value[key]).map((path) => [key, ...path])])
    : [];
const ODD = [undefined, null, -1, 0, 1, 3, 0.5, 2 ** 32, 1e308, '', 'x', '\x1b[2J', true, [], [null], {}];

/** One value, anywhere, becomes another. */
const miswritten = (json) =>
  fc.tuple(fc.constantFrom(...pathsOf(json)), fc.constantFrom(...ODD)).map(([path, value]) => {
    const copy = structuredClone(json);
    path.slice(0, -1).reduce((at, key) => at[key], copy)[path.at(-1)] = value;
    return copy;
  });

const oddPngs = fc
  .record({
    width: fc.nat(3),
    height: fc.nat(2),
    depth: fc.constantFrom(1, 2, 4, 8, 16, 3),
    colorType: fc.constantFrom(0, 2, 3, 4, 6, 9),
    interlace: fc.nat(2),
    rows: fc.array(fc.nat(5), { maxLength: 6 }),
    chunks: fc.record(
      { PLTE: fc.array(fc.nat(255), { maxLength: 6 }), tRNS: fc.array(fc.nat(255), { maxLength: 6 }) },
      { requiredKeys: [] },
    ),
  })
  .map(rawPng);

test.each([
  ['a PNG with odd parts', 'png', ART, oddPngs],
  ['damaged REXPaint cells', 'rex', CELLS, damaged(CELLS)],
  ['a damaged TMX', 'tiled', TMX, damaged(toBytes(TMX))],
  ['a miswritten TMJ', 'tiled', TMJ, miswritten(TMJ)],
  ['a miswritten LDtk project', 'ldtk', LDTK, miswritten(LDTK)],
  ['a miswritten sheet', 'sheet', SHEET, miswritten(SHEET)],
])('%s loads or is refused', (_, kind, sound, inputs) => fuzz(kind, sound, inputs));

const inLayer = (compression) => async (bytes) =>
  (
    await loadTiled(
      toBytes(
        tmj({ layers: [{ type: 'tilelayer', encoding: 'base64', compression, data: bytes.toString('base64') }] }),
      ),
    )
  ).layers;

test.each([
  ['PNG', ART, loadImage],
  [
    'REXPaint',
    gzipSync(CELLS),
    async (bytes) => (await loadRexPaint(bytes)).layers.map(({ glyph, fg, bg }) => [glyph, fg, bg]),
  ],
  ...['zlib', 'gzip'].map((kind) => [`Tiled's ${kind}`, Buffer.from(base64(GIDS, kind), 'base64'), inLayer(kind)]),
])('damage to %s is never misread', async (_, sound, load) => {
  const expected = await load(sound);
  const isSound = (bytes) =>
    load(bytes).then(
      (found) => void expect(found).toEqual(expected),
      ({ message }) => void expect(message).toMatch(/^Cannot load the given bytes: (The layer "": )?(It|Its) /),
    );
  await fc.assert(fc.asyncProperty(damaged(sound), isSound), runs(150));
});
