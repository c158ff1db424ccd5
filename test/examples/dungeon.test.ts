import { Random } from 'runeframe';
import { distanceMap } from 'runeframe/game';
import { saves } from 'runeframe/save';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { Level } from '../../examples/dungeon/level.ts';
import { SeededRandom } from '../../src/app/random.ts';
import { appOf } from '../support/load.ts';
import { play } from '../support/play.ts';
import { delve } from './players.ts';

const start = async (options) => (await play('dungeon/main.ts', options)).press('enter');

function playOut(game, act) {
  for (let actions = 0; actions < 1000 && !game.text().includes('Play again'); actions++) act(game);
  return game.text();
}

test('a careful player wins, and a seed gives the same run again', async () => {
  const ending = playOut(await start({ seed: 2 }), delve);
  expect(ending).toMatch(/The amulet is yours, after \d+ turns/);
  expect(ending).toContain('Floor 3 of 3');
  expect(playOut(await start({ seed: 2 }), delve)).toBe(ending);
});

test('monsters hunt down one who only waits, and the next game starts afresh', async () => {
  const game = await start();
  const entities = game.app.world.size;
  expect(playOut(game, () => game.press('x', '.'))).toContain('You died on floor 1');
  expect(game.press('enter').text()).toMatch(/Turn {3}0.*you +30\/30/s);
  expect(game.app.world.size).toBeLessThan(entities + 20);
});

test('the title, the help and the pack', async () => {
  const game = await play('dungeon/main.ts');
  expect(game.press('down', 'enter').text()).toContain('fight the nearest monster');
  expect(game.press('escape', 'up', 'enter', 'i').text()).toContain('potion     heals 15');
  expect(game.press('enter').text()).toMatch(/Turn {3}1.*You use the potion/s);
  expect(game.press('i').text()).toContain('Nothing');
  expect(game.press('escape', '?', 'x', 'escape').text()).toContain('Turn   1 ');
  expect(game.press('q').app.running).toBe(false);
});

test('the torch dims with distance, walls stop the hero, and any screen size works', async () => {
  const game = await start({ width: 200, height: 60 });
  const { x, y } = game.locate('@');
  expect(game.cell(x, y).bg).toBeGreaterThan(game.cell(x - 4, y).bg);
  // On so large a screen the zoom is 2.
  expect(game.press('up').locate('@')).toEqual({ x, y: y - 2 });
  const wall = game.type('kkkkk').text();
  expect(game.press('k').text()).toBe(wall);
  expect(game.resize(1, 1).resize(80, 24).text()).toContain('@');
});

test('every floor tile of every level can be reached', () => {
  for (let seed = 0; seed < 100; seed++) {
    const level = new Level();
    const rooms = level.dig(new SeededRandom(seed));
    const ways = distanceMap({ ...level.grid(), goals: rooms.slice(0, 1) });
    const floors = [...level.map.find('.'), ...level.map.find('~')];
    expect(rooms.length).toBeGreaterThan(3);
    expect(floors.filter(({ x, y }) => ways.at(x, y) === Infinity)).toEqual([]);
  }
});

test('u takes actions back, one by one, and the same keys then give the same game', async () => {
  const game = await start({ seed: 2 });
  const screens = [game.text(), ...['x', 'f', '.', 'f'].map((key) => game.press(key).text())];
  expect([...'uuuu'].map((key) => game.press(key).text())).toEqual(screens.slice(0, -1).reverse());
  expect(['x', 'f', '.', 'f'].map((key) => game.press(key).text())).toEqual(screens.slice(1));
});

test('Continue goes on where the last run was left, and one that ended is gone', async () => {
  const memory = new Map();
  const open = async (seed) => {
    const app = (await appOf('dungeon/main.ts')).use(saves('test', { memory }));
    app.world.inject(Random).reseed(seed);
    return drive(app).settle();
  };
  const first = (await open(2)).press('enter').type('xffx');
  await first.settle();
  const second = await open(99);
  expect(second.text()).toContain('Continue');
  expect(second.press('down', 'enter').text()).toContain('A run is saved. Replace it?');
  second.press('escape', 'up');
  expect(second.press('enter').text()).toBe(first.text());
  expect(playOut(second, delve)).toBe(playOut(first, delve));
  await second.settle();
  expect((await open(1)).text()).not.toContain('Continue');
});
