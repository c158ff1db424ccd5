import { pathToFileURL } from 'node:url';
import { loadTiled } from 'runeframe/assets';
import { TileFlip } from 'runeframe/game';
import { expect, test } from 'vitest';
import { base64, csvLayer, letters, png, saved, shown, tmj, tmx, toBytes } from './files.ts';

const [X, Y, DIAGONAL, HEXAGONAL] = [2 ** 31, 2 ** 30, 2 ** 29, 2 ** 28];
const GIDS = [1, 0, 70_000, 2 + X, 2 + Y + DIAGONAL, 3 + HEXAGONAL];
const load = (content) => loadTiled(toBytes(content));
const layer = (rest) => ({ type: 'tilelayer', name: 'ground', ...rest });

test.each([
  ['XML with CSV', tmx(csvLayer(GIDS))],
  [
    'XML with elements',
    tmx(
      `<layer name="ground"><data>${GIDS.map((gid) => (gid ? `<tile gid="${gid}"/>` : '<tile/>')).join('')}</data></layer>`,
    ),
  ],
  ['JSON with a list', tmj({ layers: [layer({ data: GIDS })] })],
  ...['', 'zlib', 'gzip', 'zstd'].flatMap((compression) => [
    [
      `XML with base64 ${compression}`,
      tmx(
        `<layer name="ground"><data encoding="base64" compression="${compression}">\n  ${base64(GIDS, compression)}\n </data></layer>`,
      ),
    ],
    [
      `JSON with base64 ${compression}`,
      tmj({ layers: [layer({ encoding: 'base64', compression, data: base64(GIDS, compression) })] }),
    ],
  ]),
])('%s gives ids, with their flips apart', async (_, content) => {
  const {
    width,
    height,
    layers: [{ name, tiles, flips }],
  } = await load(content);
  expect([width, height, name, [...tiles]]).toEqual([3, 2, 'ground', [1, 0, 70_000, 2, 2, 3]]);
  expect([...flips]).toEqual([0, 0, 0, TileFlip.x, TileFlip.y | TileFlip.diagonal, 0]);
});

test('an infinite map covers its chunks, and its objects move with it', async () => {
  const chunk = (x, y, gids) => `<chunk x="${x}" y="${y}" width="2" height="1">${gids}</chunk>`;
  const content = `<layer><data encoding="csv">${chunk(-2, -1, '1,2')}${chunk(0, 0, '3,4')}</data></layer>
    <layer><data encoding="csv"/></layer><objectgroup><object x="0" y="0"/></objectgroup>`;
  const level = await load(tmx(content, 'width="30" height="20" infinite="1"'));
  expect(level).toMatchObject({ width: 4, height: 2, origin: { x: -2, y: -1 }, objects: [{ rect: { x: 2, y: 1 } }] });
  expect(level.layers.map(({ tiles }) => tiles.join(''))).toEqual(['12000034', '00000000']);
});

const property = (name, value, type = 'string') => `<property name="${name}" type="${type}" value="${value}"/>`;
const properties = (...list) => `<properties>${list.join('')}</properties>`;

test('groups pass on what they have, and properties keep their types', async () => {
  const own = properties(
    property('n', 3, 'int'),
    property('on', false, 'bool'),
    property('glow', '#80FF0000', 'color'),
    property('__proto__', '007'),
    '<property name="note">two\nlines &amp; more</property>',
    `<property name="stats" type="class">${properties(property('speed', 1.5, 'float'))}</property>`,
    '<property name="route" type="list"><item type="object" value="4"/><item value="end"/></property>',
  );
  const inner = `<group offsetx="1" opacity="0.5">${csvLayer(GIDS, 'name="deep" parallaxx="0.5"')}<objectgroup><object x="2"/></objectgroup></group>`;
  const level = await load(
    tmx(
      `${own}<group visible="0" offsetx="4" opacity="0.5" parallaxx="0.5">${properties(property('a', 'b'))}${inner}</group>`,
    ),
  );
  expect(Object.entries(level.properties)).toEqual([
    ['n', 3],
    ['on', false],
    ['glow', '#ff000080'],
    ['__proto__', '007'],
    ['note', 'two\nlines & more'],
    ['stats', { speed: 1.5 }],
    ['route', [4, 'end']],
  ]);
  expect(level.layers).toMatchObject([
    { name: 'deep', visible: false, opacity: 0.25, offset: { x: 2.5 }, parallax: { x: 0.25 }, properties: { a: 'b' } },
  ]);
  expect(level.objects).toMatchObject([{ visible: false, rect: { x: 3.5 } }]);
});

const TILE_SET = `<?xml version="1.0"?>\n<tileset name="rock" tilewidth="2" tileheight="2" margin="1" spacing="1">
  <image source="..\\art\\rock 100%.PNG" trans="ff00ff"/>
  <tile id="1" type="wall">${properties(property('solid', true, 'bool'), property('hp', 1, 'int'))}</tile>
</tileset>`;
const ART = {
  'sets/rock.TSX': TILE_SET,
  'art/rock 100%.PNG': png('..........', '.rg.bb.mm.', '.kw.bb.wm.', '..........'),
};
const USES_SET = '<tileset firstgid="5" source="..\\sets\\rock.TSX"/>';

test('objects have shapes, and take what they lack from templates and tiles', async () => {
  const template = `<template><tileset firstgid="1" source="rock.TSX"/><object name="gate" gid="2" width="4" height="6">${properties(property('hp', 2, 'int'), property('key', 'red'))}</object></template>`;
  const objects = `<objectgroup name="things">
    <object id="1" template="../sets/gate.tx" x="2" y="8">${properties(property('key', 'blue'))}</object>
    <object id="2" class="start" x="1" y="3"><point/></object>
    <object id="3" type="road" x="2" y="2" rotation="90"><polyline points="0,0 -2,4 6,4"/></object>
    <object id="4" gid="${5 + X}" x="0" y="2"/>
    <object id="5" width="8" height="2"><text>Hello</text></object></objectgroup>`;
  const level = await loadTiled(saved({ 'maps/a.tmx': tmx(USES_SET + objects), 'sets/gate.tx': template, ...ART }));
  expect(level.objects).toMatchObject([
    {
      id: 1,
      name: 'gate',
      type: 'wall',
      layer: 'things',
      tile: 6,
      rect: { x: 1, y: 1, width: 2, height: 3 },
      properties: { solid: true, hp: 2, key: 'blue' },
    },
    { type: 'start', shape: 'point', rect: { x: 0.5, y: 1.5, width: 0 } },
    {
      type: 'road',
      shape: 'polyline',
      rotation: 90,
      pivot: { x: 1, y: 1 },
      points: [
        { x: 1, y: 1 },
        { x: 0, y: 3 },
        { x: 4, y: 3 },
      ],
      rect: { x: 0, y: 1, width: 4, height: 2 },
    },
    { shape: 'tile', tile: 5, flip: TileFlip.x, rect: { x: 0, y: 0, width: 1, height: 1 } },
    { shape: 'text', text: 'Hello' },
  ]);
  expect([...(await level.objects[0].image()).data.slice(0, 4)]).toEqual([0, 0, 255, 255]);
});

const CAVE = tmx(
  USES_SET + csvLayer([5, 5 + X, 5 + DIAGONAL + X, 6, 6, 0]) + csvLayer([0, 0, 0, 7, 0, 0], 'name="top"'),
);
const PIXELS = ['rggrkr', 'kwwkwg', 'bbbb..', 'wbbb..'];

test.each([
  ['as they are', (text) => text],
  ['with a BOM and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['as UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('a map shows its pictures, flipped and in layers, from files saved %s', async (_, resave) => {
  const path = saved({ 'maps/Cave.TMX': resave(CAVE), ...ART, 'sets/rock.TSX': resave(TILE_SET) });
  for (const level of [
    await loadTiled(path),
    await loadTiled(pathToFileURL(path)),
    await loadTiled(toBytes(CAVE), { base: path }),
  ]) {
    const map = await level.toTileMap();
    expect([level.name, letters(shown(map).surface)]).toEqual(['Cave', PIXELS]);
    expect([map.get(0, 0), map.get(0, 1, 1), map.solid(0, 0), map.solid(1, 1)]).toEqual([5, 7, false, true]);
  }
});

test('tiles scale, and layers can be chosen, hidden, tinted and translucent', async () => {
  const layers =
    csvLayer([6], 'name="a"') +
    csvLayer([5], 'name="b" opacity="0.5" tintcolor="#ff0000"') +
    csvLayer([5], 'name="c" visible="0"');
  const level = await loadTiled(saved({ 'maps/a.tmx': tmx(USES_SET + layers, 'width="1" height="1"'), ...ART }));
  expect(shown(await level.toTileMap()).cell(0, 0)).toMatchObject({ char: '▀', fg: 0x800080, bg: 0x000080 });
  const small = await level.toTileMap(undefined, { tileSize: [3, 1], layers: ['a'] });
  small.set(0, 0, 7);
  expect([small.tileWidth, letters(shown(small).surface)[0]]).toEqual([3, '...']);
  expect((await level.toTileMap(undefined, { layers: ['c'], solid: ({ id }) => id === 5 })).solid(0, 0)).toBe(true);
  await expect(level.toTileMap(undefined, { layers: ['d'] })).rejects.toThrow(
    'no layer "d". Give some of: "a", "b", "c"',
  );
});

test('a collection of images gives each tile its own, or a part of one', async () => {
  const tiles = [
    { id: 9, image: 'a.png' },
    { id: 0, image: 'a.png', x: 1, width: 1, height: 1 },
    { id: 3, image: 'unused.png' },
  ];
  const map = tmj({
    width: 2,
    height: 1,
    tilesets: [{ firstgid: 1, tilewidth: 2, tileheight: 2, tiles }],
    layers: [layer({ data: [10, 1] })],
  });
  const level = await loadTiled(saved({ 'a.tmj': map, 'a.png': png('rg', 'bw') }));
  expect(letters(shown(await level.toTileMap()).surface)).toEqual(['rg..', 'bwg.']);
});

test('with looks, ids are text and no image is read', async () => {
  const level = await loadTiled(saved({ 'maps/cave.tmx': CAVE, 'sets/rock.TSX': TILE_SET }));
  const map = await level.toTileMap({ 5: { look: '.', solid: true }, wall: '#', 99: '!' });
  map.set(2, 1, 99);
  expect([shown(map).text(), map.solid(0, 0), map.solid(1, 1)]).toEqual(['...\n##!', true, true]);
  expect(shown(await level.toTileMap(({ id }, { name }) => name[0] + id)).text()).toBe('g5g5g5\nt7g6');
  await expect(level.toTileMap()).rejects.toThrow(/Cannot draw .*cave.tmx: Cannot load .*rock 100%.PNG/);
});

const packed = (compression, data) => tmj({ layers: [layer({ encoding: 'base64', compression, data })] });

test.each([
  ...['hexagonal', 'isometric', 'staggered'].map((orientation) => [`"${orientation}"`, tmj({ orientation })]),
  ['Cannot load .*rock.TSX: ENOENT', tmx(USES_SET)],
  ['cut or damaged', CAVE.slice(0, -30)],
  ['cut, damaged or not JSON', JSON.stringify(tmj()).slice(0, -1)],
  ['"ground": It has 5 tiles, and its size calls for 6', tmx(csvLayer(GIDS.slice(1)))],
  ['"-4,.* at tile 4', tmx(csvLayer([1, 2, 3, -4, 5, 6]))],
  ['1.5 in the place of a tile', tmj({ layers: [layer({ data: [1, 2, 3, 4, 5, 1.5] })] })],
  ['"tilewidth" of the map is 0', tmj({ tilewidth: 0 })],
  ['holds a "tileset", not a map', TILE_SET],
  ['Use loadLdtk', { jsonVersion: '1.5.3' }],
  ['zlib, gzip or zstd', packed('lzma', '')],
  ...['zlib', 'gzip', 'zstd'].map((kind) => [
    'more than the 24 bytes',
    packed(kind, base64(new Array(9000).fill(0), kind)),
  ]),
  ['window is too large', packed('zstd', Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0xa0, 1, 0, 0).toString('base64'))],
  ['the limit is 67108864', tmj({ width: 1e5, height: 1e5 })],
  [
    'the limit is 67108864',
    tmj({ infinite: true, layers: [layer({ chunks: [0, 1e9].map((x) => ({ x, width: 1, height: 1, data: [1] })) })] }),
  ],
])('a bad map names its file, and says: %s', async (cause, content) => {
  await expect(loadTiled(saved({ 'maps/bad.tmx': content }))).rejects.toThrow(
    new RegExp(`^Cannot load .*bad.tmx: .*${cause}`),
  );
});

test('bytes that refer to a file ask for a base, and no error carries an escape sequence', async () => {
  await expect(load(tmx(USES_SET))).rejects.toThrow('{ base }');
  const error = await load('{\x1b[2J').catch((caught) => caught);
  expect(error.message).toMatch(/^\P{Cc}*not JSON\P{Cc}*$/u);
});
