import { loadLdtk } from 'runeframe/assets';
import { expect, test } from 'vitest';
import { ldtk, ldtkLayer, ldtkLevel, letters, png, saved, shown, toBytes } from './files.ts';

const tile = (x, t, f = 0) => ({ px: [x, 0], t, f });
const walls = (rest) => ldtkLayer('IntGrid', 'Walls', { layerDefUid: 1, intGridCsv: [1, 0, 2], ...rest });
const ROCK = { 'art/rock.png': png('rg..', 'bw.k') };
const load = (...layers) => loadLdtk(toBytes(ldtk([ldtkLevel(layers)])));

test('every kind of layer loads from the bottom up, and stacked tiles get a layer each', async () => {
  const layers = [
    ldtkLayer('Tiles', 'Top', { __tilesetDefUid: 7, gridTiles: [tile(4, 0, 3)] }),
    walls({ __tilesetDefUid: 7, autoLayerTiles: [tile(0, 0), tile(0, 1), tile(-2, 0)] }),
    ldtkLayer('AutoLayer', 'Back', { __tilesetDefUid: 7, autoLayerTiles: [tile(2, 0, 1)] }),
  ];
  const [level] = await loadLdtk(saved({ 'game.ldtk': ldtk([ldtkLevel(layers)]), ...ROCK }));
  expect(level.layers.map(({ name, kind, tiles }) => `${name} ${kind} ${tiles.join('')}`)).toEqual([
    'Back tiles 010',
    'Walls values 102',
    'Walls tiles 100',
    'Walls tiles 200',
    'Top tiles 001',
  ]);
  const map = await level.toTileMap(undefined, { solid: ({ type }) => type === 'wall' });
  expect([letters(shown(map).surface), map.solid(0, 0), map.solid(1, 0)]).toEqual([['rggrwb', 'bkwbgr'], true, false]);
  expect(shown(await level.toTileMap({ wall: '#', 2: '~' })).text()).toBe('# ~');
  expect(level.tile(2, level.layers[0])).toEqual({
    id: 2,
    type: 'Ice',
    properties: { tags: ['Ice'], data: 'slippery' },
  });
});

test('a level with no tiles shows its values in their colours', async () => {
  const [level] = await load(walls());
  expect(letters(shown(await level.toTileMap()).surface)).toEqual(['rr..bb', 'rr..bb']);
});

test('a layer with a finer grid is sampled, and keeps its own', async () => {
  const fine = [0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 1, 0];
  const [{ width, layers }] = await load(walls({ __gridSize: 1, __cWid: 6, __cHei: 2, intGridCsv: fine }), walls());
  expect([width, [...layers[1].tiles], [...layers[1].ownGrid.tiles], layers[0].ownGrid]).toEqual([
    3,
    [2, 0, 1],
    fine,
    undefined,
  ]);
});

test('entities lie around their pivots, and have fields', async () => {
  const field = (__identifier, __type, __value) => ({ __identifier, __type, __value });
  const fieldInstances = [
    field('hp', 'Int', 3),
    field('patrol', 'Array<Point>', [{ cx: 2, cy: 0 }, null]),
    field('opens', 'EntityRef', { entityIid: 'door' }),
    field('loot', 'LocalEnum.Item', null),
  ];
  const __tile = { tilesetUid: 7, x: 1, y: 0, w: 1, h: 1 };
  const entityInstances = [
    { __identifier: 'Guard', iid: 'a', px: [3, 2], __pivot: [0.5, 1], width: 2, height: 4, fieldInstances, __tile },
  ];
  const layer = ldtkLayer('Entities', 'Actors', { entityInstances, __pxTotalOffsetX: 2 });
  const [{ objects }] = await loadLdtk(saved({ 'game.ldtk': ldtk([ldtkLevel([layer])]), ...ROCK }));
  expect(objects).toMatchObject([
    { id: 'a', type: 'Guard', layer: 'Actors', rect: { x: 2, y: -1, width: 1, height: 2 } },
  ]);
  expect(objects[0].properties).toEqual({ hp: 3, patrol: [{ x: 2, y: 0 }, null], opens: 'door', loot: null });
  expect([...(await objects[0].image()).data]).toEqual([0, 255, 0, 255]);
});

test('levels may lie in worlds and in files of their own', async () => {
  const levels = [ldtkLevel([walls()]), ldtkLevel(null, { externalRelPath: 'game\\Two.ldtkl' })];
  const project = ldtk([], { worlds: [{ worldLayout: 'LinearHorizontal', levels }] });
  const two = `\uFEFF${JSON.stringify(ldtkLevel([walls()], { identifier: 'Two' }))}`;
  const found = await loadLdtk(saved({ 'game.LDTK': project, 'game/Two.ldtkl': two }));
  expect(found.map(({ name, origin, layers }) => [name, origin.x, layers.length])).toEqual([
    ['Cave', 0, 1],
    ['Two', 3, 1],
  ]);
  await expect(loadLdtk(saved({ 'game.ldtk': project }))).rejects.toThrow(/game.ldtk: Cannot load .*Two.ldtkl/);
  await expect(loadLdtk(toBytes(two))).rejects.toThrow('Load the .ldtk file');
});

test('a bad layer is named, and a huge one is refused', async () => {
  await expect(load(walls({ intGridCsv: [1] }))).rejects.toThrow('"Walls" of "Cave": It has 1 values');
  await expect(load(walls({ intGridCsv: [1, -1, 1] }))).rejects.toThrow('-1 in the place of a value');
  await expect(load(ldtkLayer('Tiles', 'Big', { __cWid: 1e6, __cHei: 1e6 }))).rejects.toThrow('the limit is');
});
