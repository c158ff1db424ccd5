import { createApp, Keyboard, Profiler, state, Time, text, view, vstack } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { system } from '../../support/mount.ts';
import { onTerminal } from '../../support/on-terminal.ts';

/** A clock that only the returned function moves, by milliseconds. */
function ownClock() {
  let now = 1000;
  const spy = vi.fn(() => now);
  vi.spyOn(performance, 'now').mockImplementation(spy);
  vi.spyOn(process.hrtime, 'bigint').mockImplementation(() => BigInt(Math.round((spy() + 50_000) * 1e6)));
  onTestFinished(() => vi.restoreAllMocks());
  const spend = (ms) => {
    now += ms;
  };
  return Object.assign(spend, { spy });
}

function profiled(app) {
  const profiler = app.world.inject(Profiler);
  profiler.enabled = true;
  return profiler;
}

test('a frame has its phases, systems, views, own spans, output and counts', async () => {
  const spend = ownClock();
  const Clock = (ctx) => spend(2) ?? `frame ${ctx.inject(Time).frame}`;
  const think = ({ profiler, time }) => profiler.span('search', () => spend(time.frame === 1 ? 30 : 3));
  const app = createApp(Clock).addSystem(
    system('physics', () => spend(1), { phase: 'fixed' }),
    system('think', think, { inject: { profiler: Profiler, time: Time } }),
  );
  const profiler = profiled(app);
  const bytes = (await (await onTerminal(app)).frame(2 / 60)).length;
  const [{ frame, time, counts, spans }] = profiler.worst();
  expect([frame, time]).toEqual([1, 34_000]);
  expect(counts).toEqual({
    fixedSteps: 2,
    entities: 2,
    viewsRun: 1,
    nodesLaidOut: 1,
    cellsChanged: 1,
    bytes,
    skipped: 0,
  });
  expect(spans.map(({ depth, kind, name, time }) => `${' '.repeat(depth)}${kind} ${name} ${time / 1000}`)).toEqual([
    'frame frame 34',
    ...[' phase fixed 1', '  system physics 1', ' phase fixed 1', '  system physics 1'],
    ...[' phase update 30', '  system think 30', '   user search 30'],
    ...[' phase layout 2', '  system layout 2', '   view Clock 2', '  system engine:views 0'],
    ...[
      ' phase alignment 0',
      '  system alignment 0',
      '  system engine:bounds 0',
      ' phase render 0',
      '  system render 0',
      '  system engine:cursor 0',
    ],
    ...[' output diff 0', ' output encode 0', ' output write 0'],
  ]);
});

test('the history is bounded, has each system’s figures, and keeps the worst frames of the whole run', () => {
  const spend = ownClock();
  const work = ({ time }) => spend(time.frame === 7 ? 500 : (time.frame % 100) + 1);
  const app = createApp().addSystem(system('work', work, { inject: { time: Time } }));
  const profiler = profiled(app);
  drive(app).step(3999);
  expect([profiler.frames().length, profiler.frames()[0].frame, profiler.worst()[0].frame]).toEqual([3600, 400, 7]);
  const { frames, mean, p50, p99, max } = profiler.stats().find(({ name }) => name === 'work');
  expect([frames, mean, max]).toEqual([3600, 50_500, 100_000]);
  expect([50_000, 51_000]).toContain(p50);
  expect([99_000, 100_000]).toContain(p99);
});

test('a pause of the garbage collector is laid to its frame', async () => {
  const litter = () => Array.from({ length: 1e6 }, (_, index) => ({ index }));
  const app = createApp().addSystem(system('litter', litter));
  const profiler = profiled(app);
  const game = drive(app).step(2);
  await expect.poll(() => profiler.frames().some(({ gc }) => gc > 0)).toBe(true);
  await game.stop();
});

test('while it is off it reads no clock, and a span still runs', () => {
  const game = drive(createApp((ctx) => ctx.inject(Profiler).span('own', () => 'result')).addSystem(system('idle')));
  const { spy } = ownClock();
  expect([game.press('a').step(3).text(), spy.mock.calls, game.app.world.inject(Profiler).frames()]).toEqual([
    'result',
    [],
    [],
  ]);
});

describe('budget', () => {
  const Count = state('Count', () => 0);
  function Counter(ctx) {
    const count = ctx.local(Count);
    if (ctx.inject(Keyboard).is('up')) count.set(count.get() + 1);
    return count.get();
  }
  const start = () => drive(createApp(vstack({}, [text('title'), view(Counter)])));

  test('returns the work of an action that stays within it', () => {
    const game = start();
    expect(game.budget({ cellsChanged: 1, bytes: 10 }, () => game.press('up'))).toMatchObject({ cellsChanged: 1 });
    expect(game.budget({ viewsRun: 0, nodesLaidOut: 0, bytes: 0 }, () => game.step(5)).bytes).toBe(0);
  });

  test('names what is over it, and the views that ran', () => {
    const game = start();
    expect(() => game.budget({ viewsRun: 0 }, () => game.press('x'))).toThrow(/viewsRun is 1, at most 0.*Counter ×1/);
  });

  test('refuses a check that could not fail', () => {
    const game = start();
    expect(() => game.budget({ views: 0 }, () => game.step())).toThrow('viewsRun');
    expect(() => game.budget({ bytes: 0 }, () => {})).toThrow('No frame ran');
  });
});
