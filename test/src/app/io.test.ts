import { getEventListeners } from 'node:events';
import { Commands, command, createApp, defineIo, state, text } from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { describe, expect, it } from 'vitest';

const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
const Word = state('Word', () => 'a');
const Upper = defineIo('Upper', async (word: string) => word.toUpperCase());
const Count = defineIo('Count', async function* (to: number) {
  for (let number = 1; number <= to; number++) yield number;
});

function Shout(ctx) {
  const { value, error, loading } = ctx.load(Upper, ctx.inject(Word).get());
  return loading ? `loading ${value ?? ''}` : (value ?? `${error.code}: ${error.message}`);
}

/** Replaces `Upper` with calls that the test answers by hand. */
function byHand(app) {
  const calls = [];
  app.mockIo(Upper, (input, signal) => new Promise((resolve) => calls.push({ input, signal, resolve })));
  return calls;
}

describe('ctx.load', () => {
  it('shows loading, and then the result', async () => {
    const screen = drive(createApp(Shout));
    expect(screen.text()).toBe('loading');
    expect((await screen.settle()).text()).toBe('A');
  });

  it('gives a failure as a value', async () => {
    const app = createApp(Shout).mockIo(Upper, () => {
      throw Object.assign(new Error('gone'), { code: 'ENOENT' });
    });
    expect((await drive(app).settle()).text()).toBe('ENOENT: gone');
  });

  it('aborts an old input, and never shows its answer', async () => {
    const app = createApp(Shout);
    const calls = byHand(app);
    const screen = drive(app);
    app.world.inject(Word).set('b');
    screen.step();
    expect(calls.map(({ input, signal }) => [input, signal.aborted])).toEqual([
      ['a', true],
      ['b', false],
    ]);
    calls[0].resolve('late');
    await sleep(1);
    expect(screen.step().text()).toBe('loading');
    calls[1].resolve('B');
    expect((await screen.settle()).text()).toBe('B');
  });

  it('aborts on an unmount', () => {
    const app = createApp((ctx) => ctx.inject(Word).get() === 'a' && Shout);
    const calls = byHand(app);
    const screen = drive(app);
    app.world.inject(Word).set('b');
    screen.step();
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true]);
  });

  it('keeps the old value during a reload', async () => {
    let reads = 0;
    const Next = defineIo('Next', async () => ++reads);
    const screen = drive(
      createApp((ctx) => {
        const { value, loading, reload } = ctx.load(Next);
        return text(`${value} ${loading}`, { focusable: true, autofocus: true, onKey: reload });
      }),
    );
    await screen.settle();
    expect(screen.press('r').text()).toBe('1 true');
    expect((await screen.settle()).text()).toBe('2 false');
  });

  it('keeps the latest items of a stream', async () => {
    const screen = drive(
      createApp((ctx) => {
        const { value, items, loading } = ctx.load(Count, 10_000, { keep: 2 });
        return `${value} ${items} ${loading}`;
      }),
    );
    expect((await screen.settle()).text()).toBe('10000 9999,10000 false');
  });
});

describe('world.io', () => {
  it('waits for the app to start, and for a frame', async () => {
    const app = createApp();
    const calls = byHand(app);
    const seen = [];
    app.world.io(Upper, 'x').then((value) => seen.push(value));
    expect(calls).toHaveLength(0);
    const screen = drive(app);
    calls[0].resolve('X');
    await sleep(1);
    expect(seen).toEqual([]);
    await screen.settle();
    expect(seen).toEqual(['X']);
  });

  it('pauses a stream that nothing reads, and ends it on a break', async () => {
    let made = 0;
    let closed = false;
    const screen = drive(
      createApp().mockIo(Count, function* () {
        try {
          for (;;) yield ++made;
        } finally {
          closed = true;
        }
      }),
    );
    const items = screen.app.world.io(Count, 0)[Symbol.asyncIterator]();
    const first = items.next();
    await screen.settle();
    expect([(await first).value, made]).toEqual([1, 4096]);
    await items.return();
    await sleep(1);
    expect(closed).toBe(true);
  });

  it.each([
    [{ at: [new Date(0)] }, 'result.at[0] is an instance of Date'],
    [{ load: Number.NaN }, 'result.load is NaN'],
    [(async function* () {})(), 'async function*'],
  ])('refuses a result that a recording could not hold', async (value, message) => {
    const screen = drive(
      createApp(Shout).mockIo(Upper, () => value),
      { width: 200 },
    );
    expect((await screen.settle()).text()).toContain(message);
  });

  it('can answer ahead of the startup systems', () => {
    const app = createApp((ctx) => ctx.inject(Word).get()).mockIo(Upper, 'early');
    toolsOf(app).io.call(Upper, '', (_, value) => app.world.inject(Word).set(value));
    expect(drive(app).text()).toBe('early');
  });

  it('reports a write that fails while the app stops', async () => {
    const Write = defineIo('Write', () => sleep(2).then(() => Promise.reject(new Error('disk full'))), {
      finish: true,
    });
    await expect(drive(createApp().task(({ world }) => world.io(Write))).stop()).rejects.toThrow('disk full');
  });

  it('aborts many calls by one signal, with one listener', async () => {
    const app = createApp();
    const calls = byHand(app);
    const screen = drive(app);
    const aborter = new AbortController();
    const answers = Promise.allSettled(Array.from({ length: 30 }, () => app.world.io(Upper, '', aborter.signal)));
    expect(getEventListeners(aborter.signal, 'abort')).toHaveLength(1);
    aborter.abort('enough');
    await screen.settle();
    expect(await answers).toEqual(Array(30).fill({ status: 'rejected', reason: 'enough' }));
    expect(calls.every(({ signal }) => signal.aborted)).toBe(true);
  });

  it('finishes writes when the app stops, and aborts the rest', async () => {
    const written = [];
    const write = async (what: string, signal: AbortSignal) => {
      await sleep(5);
      if (!signal.aborted) written.push(what);
    };
    const Lasting = defineIo('Lasting', write, { finish: true });
    const Plain = defineIo('Plain', write);
    const app = createApp().onStop(() => void app.world.io(Plain, 'at exit'));
    app.task(({ world }) => world.io(Plain, 'dropped'));
    app.task(({ world }) => world.io(Lasting, 'first').then(() => world.io(Lasting, 'second')));
    await drive(app).stop();
    expect(written).toEqual(['first', 'at exit', 'second']);
  });
});

describe('command handlers', () => {
  const Search = command<string>('Search');

  it.each([false, true])(
    'finish their writes when the app stops, though they pass on their signal (latest: %s)',
    async (latest) => {
      const written = [];
      const write = async (what: string, signal: AbortSignal) => {
        await sleep(5);
        if (!signal.aborted) written.push(what);
      };
      const Write = defineIo('Write', write, { finish: true });
      const save = async (word, world, signal) => {
        await world.io(Write, word, signal);
        await world.io(Write, 'index', signal);
      };
      const app = createApp().onCommand(Search, save, { latest });
      const screen = drive(app);
      app.world.inject(Commands).send(Search, 'list');
      screen.step();
      await screen.stop();
      expect(written).toEqual(['list', 'index']);
    },
  );

  it('count only the latest run, even if the old answer comes in the same frame', async () => {
    const shown = [];
    const app = createApp().onCommand(
      Search,
      async (word, world, signal) => shown.push(await world.io(Upper, word, signal)),
      { latest: true },
    );
    const calls = byHand(app);
    const screen = drive(app);
    for (const word of ['a', 'b', 'c']) {
      app.world.inject(Commands).send(Search, word);
      screen.step();
      if (word !== 'a') calls.at(-1).resolve(word);
      await sleep(1);
    }
    await screen.settle();
    expect([shown, calls[0].signal.aborted, app.running]).toEqual([['c'], true, true]);
  });
});

describe('settle', () => {
  it('names the I/O that never ends', async () => {
    const app = createApp(Shout);
    byHand(app);
    await expect(drive(app).settle(undefined, 0.02)).rejects.toThrow('I/O under way: Upper');
  });

  it('rejects with the failure of a task', async () => {
    const app = createApp().mockIo(Upper, () => Promise.reject(new Error('no disk')));
    app.task(async ({ world }) => void (await world.io(Upper, '')));
    await expect(drive(app).settle()).rejects.toThrow('no disk');
  });
});
