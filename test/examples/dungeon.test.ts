import { createApp, headless, Time } from 'runeframe';
import { distanceMap } from 'runeframe/game';
import { expect, test, vi } from 'vitest';
import { Level } from '../../examples/dungeon/level.ts';
import { SeededRandom } from '../../src/app/random.ts';
import { parseChord } from '../../src/core/keys.ts';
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
}, 60_000);

test('monsters hunt down one who only waits, and the next game starts afresh', async () => {
  const game = await start();
  const entities = game.app.world.size;
  expect(playOut(game, () => game.press('x', '.'))).toContain('You died on floor 1');
  expect(game.press('enter').text()).toMatch(/Turn {3}0.*you +30\/30/s);
  expect(game.app.world.size).toBeLessThan(entities + 20);
}, 60_000);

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
  expect(game.press('up').locate('@')).toEqual({ x, y: y - 1 });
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

test('between turns it runs no frame and holds no timer', async () => {
  const backend = headless({ width: 80, height: 24 });
  const prototype = Object.getPrototypeOf(createApp());
  const { run } = prototype;
  let app;
  const spy = vi.spyOn(prototype, 'run').mockImplementation(async function () {
    app = this;
  });
  await import('../../examples/dungeon/main.ts');
  spy.mockRestore();

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  try {
    const running = run.call(app, backend);
    for (const key of ['enter', '.', '.']) {
      backend.emit(parseChord(key));
      vi.advanceTimersByTime(200);
      const { frame } = app.world.inject(Time);
      expect(vi.getTimerCount()).toBe(0);
      vi.advanceTimersByTime(60_000);
      expect(app.world.inject(Time).frame).toBe(frame);
    }
    expect(backend.frame().surface.lines().join('\n')).toContain('Turn   2');
    await app.stop();
    await running;
  } finally {
    vi.useRealTimers();
  }
});
