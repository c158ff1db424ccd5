import { Commands, command, createApp, headless, Keyboard, Position, state, Time, Timers, text } from 'runeframe';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { system } from '../../support/mount.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const pass = (ms) => vi.advanceTimersByTime(ms);
const Count = state('Count', () => 0);
const modifiers = { shift: false, control: false, alt: false, super: false, hyper: false, meta: false };
const key = (code, action = 'press') => ({ type: 'key', code, char: code, action, willRelease: true, ...modifiers });

/** Runs an app by the (fake) clock, and notes each frame's time and delta. */
function run(app) {
  const inner = headless({ width: 20, height: 2 });
  const time = app.world.inject(Time);
  const startedAt = performance.now();
  const frames = [];
  const present = (frame) => {
    frames.push({ at: performance.now() - startedAt, delta: time.delta });
    inner.present(frame);
  };
  const ended = app.run({ ...inner, present });
  return { app, world: app.world, time, frames, ended, emit: inner.emit, line: () => inner.frame().surface.lines()[0] };
}

describe('pacing', () => {
  test.each([60, 30, 144, 5])('a busy app draws %i frames and 60 fixed steps a second, on one timer', (fps) => {
    let steps = 0;
    const { frames } = run(createApp(undefined, { fps }).addSystem(system('step', () => steps++, { phase: 'fixed' })));
    expect(frames).toHaveLength(1);
    pass(10_002);
    expect(frames.length - 1).toBe(fps * 10);
    expect(steps).toBe(600);
    expect(vi.getTimerCount()).toBe(1);
  });

  test('after a stall it goes on at its rate, without a burst', () => {
    let stalled = 0;
    const now = performance.now.bind(performance);
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + stalled);
    const { frames } = run(createApp(undefined, { fps: 50 }).addSystem(system('busy')));
    pass(100);
    stalled = 5000;
    frames.length = 0;
    pass(100);
    clock.mockRestore();
    expect(frames.map(({ delta }) => delta)).toEqual([0.1, 0.02, 0.02, 0.02, 0.02]);
  });

  test('a flood of changes is drawn no faster than fps', () => {
    const { frames, world, line } = run(createApp((ctx) => ctx.inject(Count).get(), { fps: 20 }));
    for (let count = 1; count <= 1000; count++) {
      world.inject(Count).set(count);
      pass(1);
    }
    pass(100);
    expect(frames.length).toBeLessThanOrEqual(22);
    expect(line()).toBe('1000');
  });
});

describe('sleep', () => {
  test('an idle app draws once and holds no timer, whatever its views inject', () => {
    const app = createApp((ctx) => `${ctx.inject(Time).frame} ${ctx.inject(Keyboard).code()}`);
    app.addSystem(
      system('idle', () => {}, { runIf: () => false }),
      system('draw', () => {}, { phase: 'render' }),
    );
    const { frames } = run(app);
    expect(vi.getTimerCount()).toBe(0);
    pass(60_000);
    expect(frames).toHaveLength(1);
  });

  test('runIf is asked again at the end of the frame', () => {
    const count = system('count', ({ n }) => n.set(n.get() - 1), {
      inject: { n: Count },
      runIf: ({ n }) => n.get() > 0,
    });
    const arm = system('arm', ({ n }) => n.set(3), {
      phase: 'render',
      inject: { n: Count, time: Time },
      runIf: ({ time }) => time.frame === 0,
    });
    const { frames } = run(createApp().addSystem(count, arm));
    pass(1000);
    expect([frames.length, vi.getTimerCount()]).toEqual([4, 0]);
  });

  const Ping = command('Ping');
  test.each([
    ['input', ({ emit }) => emit(key('a'))],
    ['a resize', ({ emit }) => emit({ type: 'resize', width: 9, height: 3 })],
    ['a change of state', ({ world }) => world.inject(Count).set(1)],
    ['a spawn', ({ world }) => world.spawn(text('new'))],
    ['a despawn', ({ world }) => world.despawn(world.find('a'))],
    ['a set', ({ world }) => world.set(world.find('a'), Position, { x: 2 })],
    ['store()', ({ world }) => world.store(Position)],
    ['a command', ({ world }) => world.inject(Commands).send(Ping)],
    ['invalidate()', ({ app }) => app.invalidate()],
  ])('%s wakes it at once, for one frame with a delta of 0', (_, wake) => {
    const running = run(createApp(text('a', { name: 'a', x: 0 })).onCommand(Ping, () => {}));
    pass(5000);
    wake(running);
    pass(5000);
    expect(running.frames.slice(1)).toEqual([{ at: 5000, delta: 0 }]);
    expect([running.time.elapsed, vi.getTimerCount()]).toEqual([5, 0]);
  });

  test('writing what is already there does not wake it', () => {
    const { world } = run(createApp(text('a', { name: 'a', x: 0 })));
    world.inject(Count).set(0);
    world.set(world.find('a'), Position, { x: 0 });
    expect(vi.getTimerCount()).toBe(0);
  });

  test('fixed steps do not catch up on a sleep', () => {
    let steps = 0;
    const step = system('step', () => steps++, { phase: 'fixed', inject: { n: Count }, runIf: ({ n }) => n.get() > 0 });
    const { world } = run(createApp().addSystem(step));
    pass(5000);
    world.inject(Count).set(1);
    pass(102);
    expect(steps).toBe(6);
  });
});

describe('deadlines', () => {
  test('many timers cost one real timer, and one frame each', () => {
    const { world, frames } = run(createApp());
    const fired = [];
    for (const seconds of [3, 1, 2]) world.inject(Timers).after(seconds, () => fired.push([seconds, frames.length]));
    pass(500);
    expect(vi.getTimerCount()).toBe(1);
    pass(5000);
    expect(fired).toEqual([
      [1, 2],
      [2, 3],
      [3, 4],
    ]);
    expect(frames.slice(2).map(({ at }) => Math.round(at / 100))).toEqual([10, 20, 30]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('a timer set during a sleep counts from then', () => {
    const { world } = run(createApp());
    const callback = vi.fn();
    pass(60_000);
    world.inject(Timers).after(1, callback);
    pass(990);
    expect(callback).not.toHaveBeenCalled();
    pass(20);
    expect(callback).toHaveBeenCalledOnce();
  });

  test('a cancelled timer leaves no real one, and a distant one does not fire early', () => {
    const { world, frames } = run(createApp());
    const timer = world.inject(Timers).after(1e9, () => expect.unreachable());
    pass(10_000);
    expect(frames).toHaveLength(2);
    timer.cancel();
    pass(100);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('a view can ask for the next frame, or for one after some seconds', () => {
    const Blink = (ctx) => {
      const { frame } = ctx.inject(Time);
      if (frame < 5) ctx.invalidate(frame < 3 ? 0 : 1);
    };
    const { frames } = run(createApp(Blink, { fps: 10 }));
    pass(10_000);
    expect(frames.map(({ at }) => Math.round(at / 100))).toEqual([0, 1, 2, 3, 13, 23]);
  });
});

test('the quit key resolves run() and leaves no timer', async () => {
  const { world, emit, ended } = run(createApp().addSystem(system('busy')));
  world.inject(Timers).every(1, () => {});
  emit(key('q'));
  pass(20);
  await ended;
  expect(vi.getTimerCount()).toBe(0);
});
