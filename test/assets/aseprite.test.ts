import fc from 'fast-check';
import { loadAseprite, loadImage, loadLdtk } from 'runeframe/assets';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';
import { cel, layer, linkedCel, palette, project, slice, tag, tileCel, tileSet } from './aseprite-files.ts';
import { ldtk, ldtkLayer, ldtkLevel, letters, png, saved, shown } from './files.ts';

const played = (art) => Array.from({ length: art.frameCount }, (_, frame) => letters(art.surface(frame)).join('/'));
const playedByTag = (arts) => Object.fromEntries(Object.entries(arts).map(([name, art]) => [name, played(art)]));

const HERO = project(
  [2, 2],
  [
    ...[layer(), layer(), layer({ flags: 0, type: 1 }), layer({ depth: 1 })],
    ...[tag('walk', 0, 1, 1), slice('hit', [0, 0, 0, 2, 2], [1, 1, 1, 1, 1])],
    ...[cel(0, ['rr', 'r.']), cel(1, ['g'], { x: 1 }), cel(3, ['ww', 'ww'])],
  ],
  [linkedCel(0, 0), cel(1, ['bb', 'bb'], { lift: -1 })],
);

test('a saved sprite shows its visible layers in their order, with its tags, times and slices', async () => {
  const { walk } = await loadAseprite(HERO);
  expect([played(walk), walk.durations]).toEqual([
    ['rr/rb', 'rg/r.'],
    [0.2, 0.1],
  ]);
  expect([0, 1].map((frame) => walk.slices(frame).hit.rect)).toMatchObject([
    { x: 1, y: 0.5, width: 1, height: 0.5 },
    { x: 0, y: 0, width: 2, height: 1 },
  ]);
});

test('indexed colours, layers of tiles and the opacity of layers are kept', async () => {
  const indexed = project([2, 2, 8], [palette('wrg'), layer(), cel(0, ['01', '21'])]);
  expect(played((await loadAseprite(indexed)).default)).toEqual(['.r/gr']);
  const tiled = project(
    [4, 2],
    [tileSet(2, ['..', '..', 'rg', 'bw']), layer({ type: 2 }), tileCel(0, [1, 1 + 2 ** 31])],
  );
  expect(played((await loadAseprite(tiled)).default)).toEqual(['rggr/bwwb']);
  const shaded = project([1, 1], [layer(), layer({ opacity: 100 }), cel(0, ['w']), cel(1, ['k'])]);
  expect([...(await loadImage(shaded)).data]).toEqual([155, 155, 155, 255]);
});

test('a saved sprite can be the tile set of a level', async () => {
  const tiles = ldtkLayer('Tiles', 'Rock', { __tilesetDefUid: 7, gridTiles: [{ px: [2, 0], t: 0 }] });
  const world = ldtk([ldtkLevel([tiles])]);
  world.defs.tilesets[0].relPath = 'rock.aseprite';
  const [level] = await loadLdtk(saved({ 'a.ldtk': world, 'rock.aseprite': HERO }));
  expect(letters(shown(await level.toTileMap()).surface)).toEqual(['..rg..', '..r...']);
});

test('a damaged sprite loads or is refused with a cause', async () => {
  const property = fc.asyncProperty(fc.nat(HERO.length - 1), fc.nat(255), async (at, byte) => {
    const result = await loadAseprite(HERO.map((own, index) => (index === at ? byte : own))).catch((error) => error);
    if (result instanceof Error) expect(result.message).not.toMatch(/undefined|not a function|out of bounds|Invalid/);
  });
  await fc.assert(property, runs(150));
});

/** A sheet of items, each `name: column` of an image that is two pixels high. */
function exported(items, frameTags = [], meta = {}) {
  const item = (x) => ({ frame: { x, y: 0, w: 1, h: 2 }, sourceSize: { w: 1, h: 2 }, duration: 100 });
  const frames = Object.entries(items).map(([name, x]) => ({ filename: `${name}.aseprite`, ...item(x) }));
  const sheet = { frames, meta: { image: 'a.png', version: '1.3.7', frameTags, ...meta } };
  return loadAseprite(saved({ 'a.json': sheet, 'a.png': png('rgb.', 'rgbw') }));
}
const tags = (spans) => Object.entries(spans).map(([name, [from, to]]) => ({ name, from, to }));

test.each([
  [
    'Split Layers',
    { 'a (body) 0': 0, 'a (body) 1': 1, 'a (boots) 0': 3, 'a (boots) 1': 3 },
    { run: [0, 1] },
    {},
    { run: ['r/w', 'g/w'] },
  ],
  [
    'Split Layers and Ignore Empty',
    { 'a (body) 0': 0, 'a (body) 1': 1, 'a (boots) 1': 3 },
    {},
    {},
    { default: ['r/r', 'g/w'] },
  ],
  [
    'Split Tags',
    { 'a #run 0': 1, 'a #run 1': 2, 'a #idle 0': 0 },
    { idle: [0, 0], run: [4, 5] },
    {},
    { idle: ['r/r'], run: ['g/g', 'b/b'] },
  ],
  [
    'Ignore Empty',
    { 'a 0': 0, 'a 2': 1, 'a 3': 2 },
    { idle: [0, 0], run: [2, 3] },
    {},
    { idle: ['r/r'], run: ['g/g', 'b/b'] },
  ],
  [
    'Ignore Empty in 1.2',
    { 'a 0': 0, 'a 2': 1, 'a 3': 2 },
    { idle: [0, 0], run: [1, 2] },
    { version: '1.2.16' },
    { idle: ['r/r'], run: ['g/g', 'b/b'] },
  ],
])('a sheet exported with %s plays as in the editor', async (_, items, spans, meta, wanted) => {
  expect(playedByTag(await exported(items, tags(spans), meta))).toEqual(wanted);
});

test.each([
  ['without Ignore Empty', { 'a 0': 0, 'a 2': 1 }, { blink: [0, 2] }],
  ['without Ignore Empty', { 'a 0': 0, 'a 2': 1 }, {}],
  ['several sprites', { 'a 0': 0, 'a 1': 1, 'b 0': 2, 'b 1': 2 }, { run: [0, 1] }],
])('a sheet that has lost what the editor knew says: %s', async (cause, items, spans) => {
  await expect(exported(items, tags(spans))).rejects.toThrow(cause);
});

test('Inner Padding is not part of a frame, and slices are given', async () => {
  const frames = [
    { frame: { x: 0, y: 0, w: 3, h: 4 }, spriteSourceSize: { x: 0, y: 0, w: 1, h: 2 }, sourceSize: { w: 1, h: 2 } },
  ];
  const keys = [{ frame: 0, bounds: { x: 0, y: 1, w: 1, h: 1 }, pivot: { x: 1, y: 1 } }];
  const meta = { image: 'a.png', slices: [{ name: 'foot', data: 'soft', keys }] };
  const arts = await loadAseprite(saved({ 'a.json': { frames, meta }, 'a.png': png('...', '.r.', '.g.', '...') }));
  expect(played(arts.default)).toEqual(['r/g']);
  expect(arts.default.slices().foot).toMatchObject({ rect: { y: 0.5 }, pivot: { x: 1, y: 1 }, data: 'soft' });
});
