import { createApp, defineEvent, defineSystem, Time, Timers } from 'runeframe';
import { Frozen } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

const Burst = defineEvent('Burst');

function start(options) {
  const bursts = [];
  const hear = defineSystem({ name: 'hear', inject: { Burst }, run: (got) => void bursts.push(...got.Burst) });
  const screen = drive(createApp(undefined, options).addSystem(hear));
  const { world } = screen.app;
  return { screen, world, bursts, timers: world.inject(Timers) };
}

test('a timer sends its event with its owner, waits while that is frozen, and goes with it', () => {
  const { screen, world, bursts, timers } = start();
  const entity = world.spawn([]);
  const timer = timers.every(1, Burst, { on: entity });
  screen.advance(1.25);
  world.add(entity, Frozen);
  screen.advance(5);
  expect([bursts, timer.remaining]).toEqual([[{ entity }], expect.closeTo(0.75)]);
  expect(world.components(entity).map(({ name }) => name)).toContain('Timing');
  world.remove(entity, Frozen);
  screen.advance(0.75);
  world.despawn(entity);
  screen.step();
  world.spawn([]);
  screen.advance(5);
  expect([bursts.length, timer.remaining]).toEqual([2, 0]);
});

test('a dead owner is an error', () => {
  const { world, timers } = start();
  const entity = world.spawn([]);
  world.despawn(entity);
  expect(() => timers.after(1, Burst, { on: entity })).toThrow(/dead or no entity/);
});

test.each([1e-5, 1e-10, 1e-20, Number.MIN_VALUE])(
  'every(%d) comes at most 100 times a frame, at any age',
  (seconds) => {
    const { screen, world, timers } = start();
    let calls = 0;
    timers.every(seconds, () => calls++);
    for (const scale of [1, 1e12, 1]) {
      world.inject(Time).scale = scale;
      calls = 0;
      screen.step(2);
      expect([calls > 0, calls <= 200]).toEqual([true, true]);
    }
  },
);

test.each([1e7, 1e12, 1e20, Number.MAX_VALUE])('fixedHz %d runs at most 10,000 steps a frame', (fixedHz) => {
  const { screen } = start({ fixedHz });
  let steps = 0;
  screen.app.addSystem(defineSystem({ name: 'count', phase: 'fixed', run: () => void steps++ }));
  screen.step(2);
  expect(steps).toBe(20_000);
});

test('30,000 timers come in the order of their times', () => {
  const { screen, timers } = start();
  const came = [];
  for (let at = 0; at < 30_000; at++)
    timers.after(((at * 7919) % 30_000) / 30_000, () => came.push((at * 7919) % 30_000));
  screen.advance(1);
  expect(came.filter((turn, at) => turn === at)).toHaveLength(30_000);
});
