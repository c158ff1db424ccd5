import { inspect } from 'node:util';
import { benchmark, Commands, command, createApp, headless, state, Terminal, Time, text } from 'runeframe';
import { describe, expect, test, vi } from 'vitest';
import { emulator } from '../../support/emulator.ts';

const Word = state('Word', () => 'one');
const ShowWord = (ctx) => ctx.inject(Word).get();

/** The least that a backend is, with a log of its calls. */
function minimal(extra = {}) {
  const backend = {
    log: [],
    start(host) {
      backend.host = host;
      return { width: 8, height: 1 };
    },
    present: ({ surface, redraw }) => void backend.log.push(`${surface.lines()}${redraw ? ' (redraw)' : ''}`),
    stop: () => void backend.log.push('stop'),
    ...extra,
  };
  return backend;
}

describe('a backend', () => {
  test('needs only start, present and stop', () => {
    const backend = minimal();
    const app = createApp(text('abcdefghij')).start(backend);
    app.step();
    app.step();
    backend.host.emit({ type: 'resize', width: 3, height: 1 });
    app.step();
    backend.host.redraw();
    app.step();
    backend.host.stop();
    expect(backend.log).toEqual(['abcdefgh (redraw)', 'abcdefgh', 'abc (redraw)', 'abc (redraw)', 'stop']);
  });

  test('is told which cells may have changed', () => {
    const backend = headless();
    const changed = [];
    const present = ({ damage }) => changed.push(damage.empty ? [] : [damage.top, damage.bottom]);
    const app = createApp(() => ['first', ShowWord, 'last']).start({ ...backend, present });
    app.step();
    app.step();
    app.world.inject(Word).set('two');
    app.step();
    expect(changed).toEqual([[0, 24], [], [1, 2]]);
  });

  test('can handle commands of its own, and report capabilities later', () => {
    const Flash = command('Flash');
    const backend = minimal();
    const app = createApp((ctx) => ctx.inject(Terminal).capabilities.colors).start(backend);
    backend.host.onCommand(Flash, (times) => backend.log.push(`flash ${times}`));
    backend.host.setCapabilities({ colors: '16' });
    app.world.inject(Commands).send(Flash, 2);
    app.step();
    expect(backend.log).toEqual(['flash 2', '16 (redraw)']);
  });

  test('that is not ready skips frames, and still gets the last one', async () => {
    const backend = minimal({ ready: () => false });
    const app = createApp(ShowWord).start(backend);
    app.step();
    app.world.inject(Word).set('two');
    app.step();
    expect(backend.log).toEqual([]);
    await app.stop();
    expect(backend.log).toEqual(['two (redraw)', 'stop']);
  });

  test('is awaited when it stops', async () => {
    const backend = minimal({ stop: () => new Promise(setImmediate).then(() => backend.log.push('closed')) });
    await createApp((ctx) => ctx.exit()).run(backend);
    expect(backend.log.at(-1)).toBe('closed');
  });

  test.each(['start', 'present', 'stop'])('whose %s throws rejects run()', async (method) => {
    const backend = minimal({ [method]: () => JSON.parse('{') });
    await expect(createApp((ctx) => ctx.exit()).run(backend)).rejects.toThrow('JSON');
  });

  test('can end the app with an error', async () => {
    const backend = minimal();
    const ended = createApp().run(backend);
    backend.host.stop(new Error('link lost'));
    await expect(ended).rejects.toThrow('link lost');
  });

  test('can wrap the terminal, to see its frames and filter its events', async () => {
    const screen = emulator(10, 2);
    const inner = screen.backend();
    const seen = [];
    const emitOn = (host) => (event) => event.type === 'key' && host.emit({ ...event, code: 'q', char: 'q' });
    const ended = createApp(text('wrapped')).run({
      ...inner,
      start: (host) => inner.start({ ...host, emit: emitOn(host) }),
      present(frame) {
        seen.push(frame.surface.lines()[0]);
        inner.present(frame);
      },
    });
    await vi.waitFor(() => expect(screen.lines()[0]).toBe('wrapped'), 20_000);
    screen.input.write('x');
    await ended;
    expect(seen[0]).toBe('wrapped');
  });
});

describe('benchmark()', () => {
  test('times 40 frames, each of them whole, and stops the app', async () => {
    const Root = vi.fn(() => 'hello');
    const app = createApp(Root);
    const { frames, min, median, p99, max, average, totalRender, total, bytes } = await benchmark(app);
    expect([frames, Root.mock.calls.length, bytes, app.running]).toEqual([40, 40, 0, false]);
    const rising = [min, median, p99, max, totalRender, total];
    expect(rising).toEqual(rising.toSorted((a, b) => a - b));
    expect(min).toBeGreaterThan(0);
    expect(average * 40).toBeCloseTo(totalRender);
  });

  test('gives microseconds', async () => {
    vi.useFakeTimers();
    const Slow = (ctx) => void vi.advanceTimersByTime(ctx.inject(Time).frame + 1);
    const result = await benchmark(createApp(Slow), { frames: 3 }).finally(() => vi.useRealTimers());
    expect(
      String(result)
        .split('\n')
        .map((line) => line.split(/\s{2,}/).join(': ')),
    ).toEqual([
      'frames: 3',
      'average: 2000.0 µs',
      'median: 2000.0 µs',
      'p99: 3000.0 µs',
      'min: 1000.0 µs',
      'max: 3000.0 µs',
      'total render: 6000.0 µs',
      'total: 6000.0 µs',
      'bytes: 0',
    ]);
    expect(inspect(result)).toBe(String(result));
  });

  test('counts a terminal’s bytes, and with incremental only those of what changed', async () => {
    const bytesOf = async (options) =>
      (await benchmark(createApp(text('hello')), { backend: emulator().backend(), ...options })).bytes;
    const once = await bytesOf({ frames: 1 });
    expect(once).toBeGreaterThan(5);
    expect(await bytesOf({ frames: 10, incremental: true })).toBe(once);
    // The first frame also sets the terminal's modes.
    const repaint = (await bytesOf({ frames: 2 })) - once;
    expect(repaint).toBeGreaterThan('hello'.length);
    expect(await bytesOf({ frames: 10 })).toBe(once + 9 * repaint);
  });

  test('ends with the app, and refuses a bad count', async () => {
    expect((await benchmark(createApp((ctx) => void (ctx.inject(Time).frame === 2 && ctx.exit())))).frames).toBe(3);
    await expect(benchmark(createApp(), { frames: 0 })).rejects.toThrow('The option frames is 0');
  });
});
