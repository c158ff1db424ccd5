import { readFileSync, writeFileSync } from 'node:fs';
import {
  Commands,
  command,
  createApp,
  defineComponent,
  defineIo,
  f32,
  headless,
  Profiler,
  query,
  Timers,
  text,
} from 'runeframe';
import { compareTraces, profile } from 'runeframe/devtools';
import { Scenes, scenes } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { Sparkline } from 'runeframe/widgets';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { system } from '../../support/mount.ts';
import { scratchFile } from '../../support/scratch.ts';

const sleep = (ms) => new Promise((done) => setTimeout(done, ms));

/** A clock that only the returned function moves, by milliseconds. */
function ownClock() {
  let now = 1000;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  vi.spyOn(process.hrtime, 'bigint').mockImplementation(() => BigInt(Math.round(now * 1e6)));
  onTestFinished(() => vi.restoreAllMocks());
  return (ms) => {
    now += ms;
  };
}

function profiled(app) {
  const profiler = app.world.inject(Profiler);
  profiler.enabled = true;
  onTestFinished(() => app.stop());
  return profiler;
}

const totals = (profiler) =>
  Object.fromEntries(profiler.stats().map(({ kind, name, total }) => [`${kind} ${name}`, Math.round(total / 1000)]));

test('handlers, timers and I/O have their own names, and are not charged to what asked for them', () => {
  const spend = ownClock();
  const Build = command('Build');
  const Read = defineIo('Read', () => spend(7));
  const Editor = (ctx) =>
    text(String(ctx.load(Read).loading), { focusable: true, autofocus: true, onKey: () => spend(3) });
  const ask = ({ commands, timers }) => {
    commands.send(Build);
    timers.after(0, () => spend(4));
    timers.after(0, function autosave() {
      spend(5);
    });
  };
  const app = createApp(Editor)
    .onCommand(Build, () => spend(20))
    .addSystem(system('ask', ask, { phase: 'startup', inject: { commands: Commands, timers: Timers } }));
  const profiler = profiled(app);
  drive(app).press('x');
  expect(totals(profiler)).toMatchObject({
    'system ask': 0,
    'handler Build': 20,
    'handler Editor.onKey': 3,
    'timer ask': 4,
    'timer autosave': 5,
    'io Read': 7,
  });
});

test('a scene and a widget go by their own names', () => {
  const spend = ownClock();
  const title = { view: () => <Sparkline values={[1]} width="fill" /> };
  const cave = { enter: () => spend(446) };
  const door = system('door', ({ scenes }) => scenes.current === 'title' && scenes.go('cave'), {
    inject: { scenes: Scenes },
  });
  const app = createApp().use(scenes({ title, cave }));
  const profiler = profiled(app);
  const game = drive(app);
  app.addSystem(door);
  game.step();
  const times = totals(profiler);
  expect(times).toMatchObject({ 'system door': 0, 'user cave.enter': 446, 'view Sparkline': 0 });
  expect(Object.keys(times).join()).not.toMatch(/Sized|ChangeScene/);
});

test('the engine’s work between systems, and a backend’s, have names', async () => {
  const Heat = defineComponent('Heat', { value: f32 });
  const warm = ({ heat, hot }) => {
    for (const entity of hot) heat.value[entity]++;
  };
  const app = createApp().addSystem(system('warm', warm, { inject: { heat: Heat, hot: query(Heat).changed(Heat) } }));
  for (let count = 0; count < 20_000; count++) app.world.spawn([Heat()]);
  const profiler = profiled(app);
  const present = () => void Array.from({ length: 20_000 }, Math.random).sort();
  app.start({ ...headless(), present }).step();
  app.step();
  expect(Object.keys(totals(profiler))).toEqual(expect.arrayContaining(['engine engine:changes', 'output present']));
  for (const { spans, time } of profiler.worst()) {
    const outermost = (span, index) =>
      span.kind !== 'phase' &&
      (span.depth === 1 ||
        (span.depth === 2 && spans.findLast((other, at) => at < index && other.depth === 1).kind === 'phase'));
    expect(spans.filter(outermost).reduce((sum, span) => sum + span.time, 0) / time).toBeGreaterThan(0.9);
  }
});

describe('between frames', () => {
  test('a stall goes by its task, its span, its handler or its I/O', async () => {
    const spend = ownClock();
    const Sync = command('Sync');
    const Parse = defineIo('Parse', () => sleep(1).then(() => spend(60)));
    const app = createApp()
      .task(async function index() {
        await sleep(1);
        spend(105);
      })
      .task(async function report({ world }) {
        await world.io(Parse);
        world.inject(Profiler).span('sum', () => spend(80));
        world.inject(Commands).send(Sync);
      })
      .onCommand(Sync, () => sleep(1).then(() => spend(40)));
    const profiler = profiled(app);
    await drive(app).settle(() => profiler.stalls().length === 4);
    expect(profiler.stalls().map(({ name, time }) => [name, Math.round(time / 1000)])).toEqual([
      ['index', 105],
      ['report > sum', 80],
      ['Parse', 60],
      ['Sync', 40],
    ]);
    expect(totals(profiler)).toMatchObject({ 'task index': 105, 'user sum': 80, 'frame frame': 0 });
  });

  test('the trace has stalls, spans and I/O, and the report names the stall', async () => {
    const spend = ownClock();
    const [path, report] = [scratchFile(), vi.fn()];
    const Fetch = defineIo('Fetch', () => sleep(1).then(() => Promise.reject(new Error('offline'))));
    const app = createApp((ctx) => ctx.load(Fetch).error?.message).use(profile(path, { report }));
    app.task(async function index({ world }) {
      await sleep(1);
      world.inject(Profiler).span('sum', () => spend(105));
    });
    await (await drive(app).settle('offline')).stop();
    const events = JSON.parse(readFileSync(path, 'utf8')).traceEvents;
    expect(events).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ name: 'index > sum', cat: 'stall', dur: 105_000 }),
        expect.objectContaining({ name: 'sum', cat: 'user', dur: 105_000 }),
        expect.objectContaining({ name: 'Fetch', ph: 'b', id: 1 }),
        expect.objectContaining({ name: 'Fetch', ph: 'e', id: 1, args: { outcome: 'failed' } }),
      ]),
    );
    expect(report.mock.calls[0][0]).toMatch(/stalls between frames:\nafter frame \d+ +105\.00 +index > sum/);
  });
});

describe('compareTraces', () => {
  async function traceOf(spend, frames, costs) {
    const path = scratchFile();
    const systems = Object.entries(costs).map(([name, ms]) => system(name, () => spend(ms)));
    await drive(
      createApp()
        .addSystem(...systems)
        .use(profile(path, { report() {} })),
    )
      .step(frames - 1)
      .stop();
    return path;
  }

  test('lists what got slower per frame, and nothing that stayed or is too small to tell', async () => {
    const spend = ownClock();
    const before = await traceOf(spend, 10, { think: 2, move: 4, blink: 0.001 });
    const after = await traceOf(spend, 20, { think: 6, move: 4.4, blink: 0.01, fog: 1 });
    const { slower, text } = compareTraces(before, after);
    expect(slower.map(({ name }) => name)).toEqual(['frame', 'think', 'fog']);
    expect(text).toMatch(/think +system +frame +2\.00 +6\.00 +\+200%\nfog .* new/);
    expect(compareTraces(before, after, { tolerance: 5 }).slower.map(({ name }) => name)).toContain('move');
    expect(compareTraces(after, before)).toMatchObject({ slower: [], text: expect.stringMatching(/^Nothing/) });
  });

  test.each(['', '{}', '{"traceEvents":[]}', 'null'])('refuses %j', (content) => {
    const path = scratchFile();
    writeFileSync(path, content);
    expect(() => compareTraces(path, path)).toThrow('Give a file made by RUNEFRAME_PROFILE');
  });
});
