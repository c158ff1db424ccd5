import { createApp, rect, vstack } from 'runeframe';
import { loadLdtk, loadTiled } from 'runeframe/assets';
import { Camera, defineSprite, gameKit, sprite, tilemap } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { colorsOf, csvLayer, ldtk, ldtkLayer, ldtkLevel, letters, png, rgbaPng, saved, shown, tmx } from './files.ts';

const set = (inside = '', size = 'tilewidth="2" tileheight="2"') =>
  `<tileset firstgid="1" name="a" ${size}><image source="a.png"/>${inside}</tileset>`;
const levelOf = (content, image = png('rrgg', 'rrgg'), size = 'width="3" height="1"') =>
  loadTiled(saved({ 'a.tmx': tmx(content, size), 'a.png': image }));
const picture = async (level, options) => letters(shown(await level.toTileMap(undefined, options)).surface);
const BLACKS = [100, 160].map((alpha) => [0, 0, 0, alpha]);

test('translucent tiles and sprites blend with what is beneath', async () => {
  const row = [[255, 255, 255, 255], [255, 255, 255, 255], ...BLACKS];
  const level = await levelOf(
    set() + csvLayer([1]) + csvLayer([2]),
    rgbaPng(4, [...row, ...row]),
    'width="1" height="1"',
  );
  const greys = [0x9b9b9b, 0x5f5f5f];
  expect(colorsOf(shown(await level.toTileMap()).surface)).toEqual([greys, greys]);

  const shadow = defineSprite({ image: { width: 2, height: 2, data: [...BLACKS, ...BLACKS].flat() } });
  const stage = vstack({}, [rect({ width: 2, height: 1, bg: 0xffffff }), sprite(shadow, { x: 0, y: 0 })]);
  // The alpha of a cell has 128 steps.
  const near = [0x9b9b9b, 0x5e5e5e];
  expect(colorsOf(drive(createApp(stage).use(gameKit), { width: 2, height: 1 }).surface)).toEqual([near, near]);
});

test.each([
  ["a layer's offset", set() + csvLayer([1, 0, 0], 'offsetx="3" offsety="1"'), ['......', '...rr.']],
  ["a tile set's offset", set('<tileoffset x="1" y="-1"/>') + csvLayer([0, 2, 0]), ['...gg.', '......']],
  ['a tile wider than the grid', set('', 'tilewidth="4" tileheight="2"') + csvLayer([1, 0, 0]), ['rrgg..', 'rrgg..']],
  [
    'a tile of a set whose image was widened',
    set('', 'tilewidth="2" tileheight="2" columns="1"') + csvLayer([2, 0, 0]),
    ['gg....', 'gg....'],
  ],
  ['an image layer', '<imagelayer offsetx="1"><image source="a.png"/></imagelayer>', ['.rrgg.', '.rrgg.']],
])('%s shows where Tiled has it', async (_, content, wanted) => {
  expect(await picture(await levelOf(content))).toEqual(wanted);
});

test('tile objects are drawn when they are asked for, stretched, flipped and turned', async () => {
  const objects = `<objectgroup><object gid="${1 + 2 ** 31}" x="0" y="2" width="4" height="2"/>
    <object type="hero" gid="1" x="4" y="0" rotation="90"/></objectgroup>`;
  const level = await levelOf(set() + objects, png('rg', 'bw'));
  expect(await picture(level)).toEqual(['......', '......']);
  expect(await picture(level, { objects: true })).toEqual(['ggrrbr', 'wwbbwg']);
  expect(await picture(level, { objects: ({ type }) => type !== 'hero' })).toEqual(['ggrr..', 'wwbb..']);
});

test('a layer with parallax falls behind the camera', async () => {
  const level = await levelOf(
    set() + csvLayer([0, 1, 0, 0, 0, 0], 'parallaxx="0.5"'),
    undefined,
    'width="6" height="1"',
  );
  const app = createApp(vstack({}, tilemap(await level.toTileMap(), { name: 'stage', with: [Camera] }))).use(gameKit);
  const screen = drive(app, { width: 4, height: 1 });
  const seenFrom = (x) => {
    app.world.set(app.world.find('stage'), Camera, { x });
    return letters(screen.step().surface)[0];
  };
  expect([4, 6, 8].map(seenFrom)).toEqual(['..rr', '.rr.', 'rr..']);
});

test('an animated tile plays, and a map that shows none sleeps', async () => {
  const frames =
    '<tile id="0"><animation><frame tileid="0" duration="200"/><frame tileid="1" duration="200"/></animation></tile>';
  const [moving, still] = await Promise.all(
    [1, 2].map(async (id) => shown(await (await levelOf(set(frames) + csvLayer([id, 0, 0]))).toTileMap())),
  );
  expect([0.1, 0.2, 0.2].map((seconds) => letters(moving.advance(seconds).surface)[0][0])).toEqual(['r', 'g', 'r']);
  expect([moving, still.advance(0.1)].map(({ app }) => app.idleFor() === Infinity)).toEqual([false, true]);
});

test("a tile's collision shapes are given in tiles", async () => {
  const shapes =
    '<tile id="1"><objectgroup><object x="1" y="0" width="1" height="2"/><object x="0" y="2"><polygon points="0,0 2,0 2,-2"/></object></objectgroup></tile>';
  const level = await levelOf(set(shapes));
  expect([level.tile(1).shapes, level.tile(2).shapes]).toMatchObject([
    undefined,
    [
      { rect: { x: 0.5, y: 0, width: 0.5, height: 1 } },
      {
        points: [
          { x: 0, y: 1 },
          { x: 1, y: 1 },
          { x: 1, y: 0 },
        ],
      },
    ],
  ]);
});

const tiles = (gridTiles, rest) => ldtkLayer('Tiles', 'Rock', { __tilesetDefUid: 7, gridTiles, ...rest });
const BACKGROUND = {
  bgRelPath: 'art/rock.png',
  __bgPos: { topLeftPx: [0, 0], scale: [1.5, 1], cropRect: [0, 0, 4, 2] },
};

test.each([
  [
    'shifted tiles, in their order',
    [
      tiles([
        { px: [2, 0], t: 0 },
        { px: [1, 0], t: 1 },
      ]),
    ],
    {},
    '.ggr..',
  ],
  ["a layer's offset", [tiles([{ px: [0, 0], t: 0 }], { __pxTotalOffsetX: 3 })], {}, '...rr.'],
  [
    "a tile's alpha",
    [
      tiles([
        { px: [0, 0], t: 0 },
        { px: [0, 0], t: 1, a: 0 },
      ]),
    ],
    {},
    'rr....',
  ],
  ['a finer grid', [tiles([{ px: [3, 0], t: 1 }], { __gridSize: 1, __cWid: 6, __cHei: 2 }), tiles([])], {}, '...gg.'],
  ['a background image', [tiles([{ px: [4, 0], t: 0 }])], BACKGROUND, 'rrrgrr'],
])('LDtk: %s', async (_, layers, rest, wanted) => {
  const [level] = await loadLdtk(
    saved({ 'a.ldtk': ldtk([ldtkLevel(layers, rest)]), 'art/rock.png': png('rrgg', 'rrgg') }),
  );
  expect((await picture(level))[0]).toBe(wanted);
});
