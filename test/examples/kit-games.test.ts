import { dirname } from 'node:path';
import { headless, Time } from 'runeframe';
import { record } from 'runeframe/devtools';
import { Particles } from 'runeframe/game';
import { drive, replay } from 'runeframe/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseChord } from '../../src/core/keys.ts';
import { appOf } from '../support/load.ts';
import { scratchFile } from '../support/scratch.ts';
import { delve, fly } from './players.ts';

/** Runs an example's own loop on a fake clock. */
async function loop(file) {
  // Without a driver, a game saves for real.
  for (const name of ['XDG_DATA_HOME', 'HOME', 'APPDATA']) vi.stubEnv(name, dirname(scratchFile()));
  const app = await appOf(file);
  const backend = headless({ width: 80, height: 24 });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const running = app.run(backend);
  onTestFinished(async () => {
    // Stopping waits for those saves, on a timer.
    vi.useRealTimers();
    await app.stop();
    await running;
    vi.unstubAllEnvs();
  });
  return {
    app,
    text: () => backend.frame().surface.lines().join('\n'),
    press: (key) => backend.emit(parseChord(key)),
    framesIn(seconds) {
      const { frame } = app.world.inject(Time);
      vi.advanceTimersByTime(seconds * 1000);
      return app.world.inject(Time).frame - frame;
    },
    /** Whether, some time from now, it holds no timer and runs no frame. */
    sleepsAfter(seconds) {
      vi.advanceTimersByTime(seconds * 1000);
      const { frame } = app.world.inject(Time);
      const timers = vi.getTimerCount();
      vi.advanceTimersByTime(500);
      return timers === 0 && app.world.inject(Time).frame === frame;
    },
  };
}

test('the dungeon uses no CPU between turns, but to save', async () => {
  const game = await loop('dungeon/main.ts');
  for (const key of ['enter', '.', '.', 'i']) {
    game.press(key);
    expect(game.framesIn(0.2)).toBeGreaterThan(0);
    expect(game.framesIn(9)).toBe(0);
    // One frame saves, one tells the views, and one finds that they changed nothing.
    expect(game.framesIn(60)).toBeLessThanOrEqual(3);
    expect(game.sleepsAfter(0)).toBe(true);
  }
  expect(game.text()).toContain('Turn   2');
});

test('swarm runs only while something moves', async () => {
  const game = await loop('swarm/main.tsx');
  expect(game.sleepsAfter(0.2)).toBe(true);
  game.app.world.inject(Particles).emit({ x: 0, y: 0, life: 2, color: 'red' });
  expect([game.sleepsAfter(0.2), game.sleepsAfter(2)]).toEqual([false, true]);
  game.press('enter');
  expect(game.sleepsAfter(2)).toBe(false);
  game.press('p');
  expect(game.sleepsAfter(0.2)).toBe(true);
  game.press('escape');
  expect(game.sleepsAfter(0.2)).toBe(false);
});

test.each([
  ['dungeon/main.ts', delve, 12],
  ['swarm/main.tsx', fly, 40],
  ['platformer/main.ts', (game) => game.press('right', 'space').step(20), 15],
])('%s replays exactly', async (file, act, actions) => {
  const path = scratchFile();
  const game = drive((await appOf(file)).use(record(path))).press('enter');
  for (let action = 0; action < actions; action++) act(game);
  const ending = game.lines();
  await game.stop();
  const { surface } = await replay(() => appOf(file), path);
  expect(surface.lines()).toEqual(ending);
});
