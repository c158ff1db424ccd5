import { createApp, Random, Time, Timers } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { system } from '../../support/mount.ts';

function start(options = {}) {
  const deltas = { fixed: [], update: [] };
  const app = createApp(undefined, options);
  const screen = drive(app);
  for (const phase of ['fixed', 'update'])
    app.addSystem(
      system(`my ${phase}`, ({ time }) => deltas[phase].push(time.delta), { phase, inject: { time: Time } }),
    );
  return { app, screen, deltas, time: app.world.inject(Time), timers: app.world.inject(Timers) };
}

describe('Time', () => {
  test('counts frames and seconds, and carries over what a fixed step leaves', () => {
    const { app, time, deltas } = start({ fixedHz: 20 });
    const steps = [0.03, 0.03, 0.09].map((delta) => {
      app.step(delta);
      return deltas.fixed.length;
    });
    expect(steps).toEqual([0, 1, 3]);
    expect(deltas).toEqual({ fixed: [0.05, 0.05, 0.05], update: [0.03, 0.03, 0.09] });
    expect(time.frame).toBe(3);
    expect(time.elapsed).toBeCloseTo(0.15);
  });

  test('a long frame is capped, and so is the catching up', () => {
    const { app, deltas } = start();
    app.step(30);
    app.step(0);
    expect([deltas.update, deltas.fixed.length]).toEqual([[0.1, 0], 6]);
  });

  test.each([
    [0.5, 30],
    [2, 120],
    [0, 0],
  ])('at a scale of %d, a second has %i fixed steps', (scale, steps) => {
    const { screen, time, deltas } = start();
    time.scale = scale;
    screen.advance(1);
    expect([deltas.fixed.length, deltas.update.length]).toEqual([steps, 60]);
    expect(deltas.update[0]).toBeCloseTo(scale / 60);
    expect(time.elapsed).toBeCloseTo(scale);
  });

  test('a fixed step that sets the scale to 0 is the last', () => {
    const { app, deltas, time } = start();
    app.addSystem(system('pause', () => Object.assign(time, { scale: 0 }), { phase: 'fixed' })).step(0.1);
    expect(deltas.fixed).toHaveLength(1);
  });

  test.each([-1, Number.NaN, Number.POSITIVE_INFINITY, '2', null])('a scale of %s is refused', (scale) => {
    expect(() => Object.assign(start().time, { scale })).toThrow(/Time.scale is .*Give a number from 0/);
  });
});

describe('Timers', () => {
  test('fire in the order of their deadlines, then in the order set', () => {
    const { app, timers } = start();
    const fired = [];
    for (const [name, seconds] of Object.entries({ c: 2, a: 1, b: 1, never: 9 }))
      timers.after(seconds, () => fired.push(name));
    app.step(0.99);
    expect(fired).toEqual([]);
    app.step(5);
    expect(fired).toEqual(['a', 'b', 'c']);
  });

  test('every does not drift, and can cancel itself', () => {
    const { screen, timers } = start();
    let calls = 0;
    const timer = timers.every(0.025, () => ++calls === 500 && timer.cancel());
    screen.advance(10);
    expect(calls).toBe(400);
    screen.advance(10);
    timer.cancel();
    expect(calls).toBe(500);
  });

  test('every catches up on a stall by at most 100 calls', () => {
    const { app, timers } = start();
    let calls = 0;
    timers.every(0.001, () => calls++);
    app.step(3600);
    expect(calls).toBe(100);
  });

  test('one that a callback sets waits for the next frame, and one that it cancels never fires', () => {
    const { screen, timers } = start();
    let calls = 0;
    const again = () => {
      calls++;
      doomed.cancel();
      timers.after(0, again);
    };
    timers.after(0, again);
    const doomed = timers.after(0, () => expect.unreachable());
    screen.step(3);
    expect(calls).toBe(3);
  });

  test('follow the scale', () => {
    const { screen, timers, time } = start();
    let calls = 0;
    timers.every(1, () => calls++);
    time.scale = 0;
    screen.advance(5);
    time.scale = 3;
    screen.advance(1);
    expect(calls).toBe(3);
  });

  test('bad use is named', () => {
    const { screen, timers } = start();
    expect(() => timers.after(-1, () => {})).toThrow('Timers.after got -1');
    expect(() => timers.after('1', () => {})).toThrow('Timers.after got "1"');
    expect(() => timers.after(() => {}, 1)).toThrow(/Timers.after got function.*seconds/);
    expect(() => timers.every(0, () => {})).toThrow('Timers.every got 0');
    expect(() => timers.every(1)).toThrow(/callback is undefined. Give a function/);
    timers.after(0, () => JSON.parse('{'));
    expect(() => screen.step()).toThrow('A timer threw');
  });
});

describe('Random', () => {
  const seeded = (seed?) => createApp(undefined, { seed }).world.inject(Random);
  const draw = (count, next) => Array.from({ length: count }, next);

  test('a seed fixes the numbers, and by default each app has its own', () => {
    const random = seeded(7);
    const first = draw(5, () => random.next());
    random.reseed(7);
    expect(draw(5, () => random.next())).toEqual(first);
    expect(seeded(8).next()).not.toBe(first[0]);
    expect(new Set(draw(4, () => seeded().seed)).size).toBeGreaterThan(1);
  });

  test('the sequence is the same in every release', () => {
    const random = seeded(1);
    expect(draw(4, () => random.int(0, 999))).toMatchInlineSnapshot(`
      [
        367,
        81,
        820,
        701,
      ]
    `);
  });

  test('int includes both ends evenly, range only its start, and chance is its probability', () => {
    const random = seeded(1);
    const counts = {};
    for (const value of draw(6000, () => random.int(-1, 1))) counts[value] = (counts[value] ?? 0) + 1;
    expect(Object.keys(counts).sort()).toEqual(['-1', '0', '1']);
    for (const count of Object.values(counts)) expect(Math.abs(count - 2000)).toBeLessThan(150);
    expect(draw(1000, () => random.range(2, 3)).every((value) => value >= 2 && value < 3)).toBe(true);
    expect(draw(4000, () => random.chance(0.25)).filter(Boolean).length / 4000).toBeCloseTo(0.25, 1);
  });

  test('pick and shuffle reach everything, and leave their list alone', () => {
    const random = seeded(1);
    const items = Object.freeze(['a', 'b', 'c']);
    expect(new Set(draw(50, () => random.pick(items))).size).toBe(3);
    expect(new Set(draw(100, () => random.shuffle(items).join(''))).size).toBe(6);
  });

  test('bad use is named', () => {
    expect(() => seeded(0.5)).toThrow('The seed is 0.5');
    expect(() => seeded(1).int(2, 1)).toThrow('Give min <= max');
    expect(() => seeded(1).pick([])).toThrow('empty list');
  });
});
