import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { createApp, hstack, Position, runes, text, vstack } from 'runeframe';
import {
  Camera,
  CameraTarget,
  defineSprite,
  gameKit,
  loadTileMap,
  parseTileMap,
  screenToWorld,
  TileMap,
  tilemap,
  worldToScreen,
} from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, onTestFinished, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const tiles = {
  '#': { look: '#', solid: true },
  '.': { look: runes('.').fg(0xc8c8c8).bg(0x646464) },
  '!': { look: '!' },
};
const rowsOf = (map) =>
  Array.from({ length: map.height }, (_, y) => Array.from({ length: map.width }, (_, x) => map.get(x, y)).join(''));
const show = (node, screen) => drive(createApp(vstack({}, node)).use(gameKit), screen);

const LETTERS = 'abcdefghijklmnopqrstuvw';
const letterAt = (x, y) => LETTERS[(x + 5 * y) % LETTERS.length];
function lettered(width, height) {
  const map = new TileMap([width, height], Object.fromEntries([...LETTERS].map((look) => [look, { look }])));
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) map.set(x, y, letterAt(x, y));
  return map;
}

function saved(bytes) {
  const folder = mkdtempSync(join(tmpdir(), 'maps-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'cave.txt'), bytes);
  return join(folder, 'cave.txt');
}

test.each([
  ['LF', '   \n#  \n#.#\n'],
  ['CRLF', '   \r\n#  \r\n#.#\r\n'],
  ['CR', '\r#\r#.#\r'],
  ['a BOM', '\uFEFF\n#\n#.#\n'],
  ['no last newline', '\n#\n#.#'],
  ['ragged rows and blank last lines', '\n#      \t\n#.#\n\n \n'],
  ['UTF-16', Buffer.from('\uFEFF\r\n#\r\n#.#', 'utf16le')],
  ['big-endian UTF-16', Buffer.from('\uFEFF\n#\n#.#', 'utf16le').swap16()],
])('a file with %s gives the same map', (_, bytes) => {
  expect(rowsOf(loadTileMap(saved(bytes), tiles))).toEqual(['   ', '#  ', '#.#']);
});

test('a bad map says where and why', () => {
  expect(() => loadTileMap(saved('\uFEFF##\r\n#.?'), tiles)).toThrow(/cave.txt, line 2, column 3: "\?" is not a tile/);
  expect(() => parseTileMap(['#', '\t#'], tiles)).toThrow(/Layer 1 of the map, line 1, column 1: "\\t"/);
  expect(() => loadTileMap(saved('\n'), tiles)).toThrow(/cave.txt is empty/);
  expect(() => loadTileMap(`${saved('')}.missing`, tiles)).toThrow(/Cannot read the map .*missing/);
  expect(() => new TileMap(1.5, tiles)).toThrow(/whole numbers/);
  expect(() => new TileMap(1, { wall: {} })).toThrow(/one character/);
});

test('points off the map have a defined result', () => {
  const map = parseTileMap('##', tiles);
  for (const [x, y] of [
    [-0.5, 0],
    [2, 0],
    [0, 1],
    [Number.NaN, 0],
    [0, Infinity],
  ]) {
    map.set(x, y, '.');
    map.setLight(x, y, 'red');
    expect([map.get(x, y), map.solid(x, y), map.light(x, y)]).toEqual([undefined, false, 0]);
  }
  expect(rowsOf(map)).toEqual(['##']);
});

test('layers and children are drawn in order, and a change between frames wakes the app', () => {
  const map = parseTileMap(['....', ' !#'], tiles);
  const screen = show(tilemap(map, {}, text('@', { x: 2, y: 0 })));
  expect([screen.text(), screen.cell(1, 0).bg, map.solid(2, 0), map.find('!')]).toEqual([
    '.!@.',
    0x646464,
    true,
    [{ x: 1, y: 0 }],
  ]);
  expect([screen.app.runner.busy, screen.app.world.registry.changed]).toEqual([false, false]);
  map.set(1, 0, ' ', 1);
  expect(screen.app.world.registry.changed).toBe(true);
  expect(screen.step().text()).toBe('..@.');
});

test('light multiplies colours, and darkness hides', () => {
  const map = parseTileMap('...', tiles);
  const screen = show(tilemap(map));
  map.fillLight(0);
  map.setLight(1, 0, 0xff8000);
  map.setLight(2, 0, 0xffffff);
  expect(screen.step().text()).toBe(' ..');
  expect([screen.cell(1, 0), screen.cell(2, 0)]).toMatchObject([{ fg: 0xc86400, bg: 0x643200 }, { fg: 0xc8c8c8 }]);
});

test('tiles can be several cells, wide characters and clusters', () => {
  const big = { b: { look: defineSprite({ frames: [['/\\', '\\/']] }) }, w: { look: '界' }, e: { look: 'e\u0301x' } };
  expect(show(tilemap(parseTileMap('bw\neb', big))).text()).toBe('/\\界\n\\/\ne\u0301x/\\\n  \\/');
});

test('the camera centres its target inside any rect, as far as the edges allow', () => {
  const size = fc.integer({ min: 1, max: 30 });
  const place = fc.tuple(fc.integer({ min: -5, max: 35 }), fc.integer({ min: -5, max: 35 }));
  const moves = fc.array(fc.tuple(place, size, size), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(size, size, fc.boolean(), moves, (mapWidth, mapHeight, border, steps) => {
      const level = tilemap(
        lettered(mapWidth, mapHeight),
        { name: 'level', with: [Camera] },
        text('', { name: 'hero', x: 0, y: 0, with: [CameraTarget] }),
      );
      const app = createApp(hstack({}, ['--', vstack({ grow: 1, height: 'fill', border }, level)]), {
        capacity: 64,
      }).use(gameKit);
      const { world } = app;
      const screen = drive(app);
      const edge = border ? 1 : 0;
      for (const [[heroX, heroY], width, height] of steps) {
        world.set(world.find('hero'), Position, { x: heroX, y: heroY });
        screen.resize(width + 2 + 2 * edge, height + 2 * edge);
        const first = (at, map, view) =>
          map <= view ? -Math.floor((view - map) / 2) : Math.max(0, Math.min(map - view, at - (view >> 1)));
        const left = first(heroX, mapWidth, width);
        const top = first(heroY, mapHeight, height);
        const grid = (read) =>
          Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => read(x, y)).join(''));
        const onMap = (x, y) => (x >= 0 && y >= 0 && x < mapWidth && y < mapHeight ? letterAt(x, y) : ' ');
        expect(grid((x, y) => screen.cell(x + 2 + edge, y + edge).char)).toEqual(
          grid((x, y) => onMap(x + left, y + top)),
        );
        const point = screenToWorld(world, world.find('level'), { x: 2 + edge, y: edge });
        expect(point).toEqual({ x: left + 0, y: top + 0 });
        expect(worldToScreen(world, world.find('level'), point)).toEqual({ x: 2 + edge, y: edge });
      }
    }),
    runs(60),
  );
});

test('a map in a scrolled stack needs no camera', () => {
  const screen = show(vstack({ width: 3, height: 2, scrollX: 20, scrollY: 30 }, tilemap(lettered(50, 50))));
  expect(screen.lines()[0]).toBe([20, 21, 22].map((x) => letterAt(x, 30)).join(''));
});

test('slack holds the camera, and a shake dies down and lets the app sleep', () => {
  const hero = text('@', { name: 'hero', x: 50, y: 0, with: [CameraTarget] });
  const screen = show(tilemap(lettered(100, 1), { name: 'level', with: [Camera({ x: 50, slackX: 3 })] }, hero), {
    width: 21,
    height: 1,
  });
  const { world, runner } = screen.app;
  const columns = [52, 53, 60].map((x) => {
    world.set(world.find('hero'), Position, { x });
    return screen.step().locate('@').x;
  });
  expect(columns).toEqual([12, 13, 13]);
  const calm = screen.text();
  world.set(world.find('level'), Camera, { shake: 3 });
  expect(new Set(Array.from({ length: 20 }, () => screen.step().text())).size).toBeGreaterThan(2);
  expect([screen.advance(0.5).text(), runner.busy]).toEqual([calm, false]);
});

test('a map that outlives its entity or its app keeps no hold on them', async () => {
  const map = parseTileMap('##', tiles);
  const screen = show(['a', tilemap(map, { name: 'level' }), tilemap(map)]);
  screen.app.world.despawn(screen.app.world.find('level'));
  expect([screen.step().text(), map.watchers.size]).toEqual(['a\n##', 1]);
  await screen.stop();
  expect(map.watchers.size).toBe(0);
});
