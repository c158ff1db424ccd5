import { Writable } from 'node:stream';
import { createApp, headless, Input, Terminal, Time, terminal, text } from 'runeframe';
import { parseChord } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { emulator } from '../../support/emulator.ts';
import { system } from '../../support/mount.ts';
import { onTerminal } from '../../support/on-terminal.ts';

function fakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
}

/** An app that keeps its events, frame by frame. Each takes `costMs` of the fake clock. */
function listener(costMs = 0) {
  const frames = new Map();
  const hear = ({ input, time }) => {
    if (!frames.has(time.frame)) frames.set(time.frame, []);
    frames.get(time.frame).push(input.current);
    if (costMs > 0) vi.advanceTimersByTime(costMs);
  };
  const app = createApp(undefined, { quitKey: false });
  app.addSystem(system('hear', hear, { phase: 'input', inject: { input: Input, time: Time } }));
  onTestFinished(() => app.stop());
  const events = () => [...frames.values()].flat();
  return {
    app,
    events,
    sizes: () => [...frames.values()].map(({ length }) => length),
    typed: () => events().reduce((all, { char, text }) => all + (char ?? text ?? ''), ''),
  };
}

describe('a burst of input', () => {
  test('stays in its stream, which is paused, while the app is behind', async () => {
    const { app, events } = listener();
    const tty = await onTerminal(app);
    await tty.send('x'.repeat(2 ** 20));
    expect(events().length).toBeLessThan(6000);
    await tty.send('');
    expect([tty.input.isPaused(), events().length < 12_000, tty.input.readableLength > 1_000_000]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test.each([undefined, 'utf8'])(
    'arrives whole and in order, though its stream (encoding %s) ends behind it',
    async (encoding) => {
      const { app, typed, sizes, events } = listener();
      const tty = emulator();
      if (encoding) tty.input.setEncoding(encoding);
      const parts = Array.from({ length: 2500 }, (_, index) => `${index}é中😀`);
      // With no wait for a lone ESC, a pause in the middle of a sequence would show.
      const running = app.run(tty.backend({ escapeMs: 0 }));
      tty.input.end(parts.join('\x1b[A'));
      await running;
      expect([typed(), events().filter(({ code }) => code === 'up').length]).toEqual([parts.join(''), 2499]);
      expect(Math.max(...sizes())).toBeLessThanOrEqual(4096);
    },
  );

  test('waits while the terminal is lent out', async () => {
    const { app, typed } = listener();
    const tty = await onTerminal(app);
    await tty.send('\x1b[?62c');
    await tty.send('中'.repeat(10_000));
    await app.suspend(() => {});
    await expect.poll(() => tty.frame().then(() => typed().length), { timeout: 20_000 }).toBe(10_000);
    tty.input.destroy();
  });

  test('of pastes is paused by their size', async () => {
    const { app, sizes } = listener();
    const tty = await onTerminal(app);
    await tty.send(`\x1b[200~${'p'.repeat(600_000)}\x1b[201~`.repeat(6));
    await tty.send('');
    await tty.send('');
    expect(sizes()).toEqual([2, 2, 2]);
  });

  test('of bytes that are no events lets the rest of the process have turns', async () => {
    const { app, typed } = listener();
    const tty = await onTerminal(app);
    await tty.send(Buffer.concat([Buffer.alloc(2 ** 20, 0xff), Buffer.from('k')]));
    expect(tty.input.readableLength).toBeGreaterThan(0);
    await expect.poll(() => tty.frame().then(typed), { timeout: 20_000 }).toBe('k');
  });

  test('is cut into slices by what its events cost, on any backend', async () => {
    fakeClock();
    const { app, sizes } = listener(0.25);
    const backend = headless();
    void app.run(backend);
    for (let count = 0; count < 1000; count++) backend.emit(parseChord('x'));
    await vi.advanceTimersByTimeAsync(2000);
    // Half of a frame's 16.7 ms.
    expect(sizes().slice(0, 4)).toEqual([64, 33, 33, 33]);
    expect(sizes().reduce((sum, size) => sum + size)).toBe(1000);
  });

  test('of resizes is one resize', async () => {
    const { app, events } = listener();
    const tty = emulator();
    void app.run(tty.backend());
    for (let columns = 1; columns <= 500; columns++) Object.assign(tty.output, { columns }).emit('resize');
    await expect.poll(events, { timeout: 20_000 }).toEqual([{ type: 'resize', width: 500, height: 24 }]);
  });

  test('from the driver still arrives in one frame', () => {
    const { app, sizes } = listener();
    drive(app).type('x'.repeat(10_000));
    expect(sizes()).toEqual([10_000]);
  });

  test('of keys that never come up holds only the latest', () => {
    const keys = Array.from({ length: 300 }, (_, index) => String.fromCodePoint(0x4e00 + index));
    const { app } = drive(createApp()).send(...keys.map((key) => ({ ...parseChord(key), willRelease: true })));
    expect(keys.filter((key) => app.world.inject(Input).held(key))).toEqual(keys.slice(-256));
  });
});

describe('a burst of printed lines', () => {
  const LINES = Array.from({ length: 25_000 }, (_, index) => `line ${index}`);

  test('all appear above an inline app', async () => {
    const tty = await onTerminal(text('frame'), { mode: 'inline' });
    for (const line of LINES) tty.world.inject(Terminal).print(line);
    await tty.frame();
    expect(
      Buffer.concat(tty.writes)
        .toString()
        .match(/line \d+/g),
    ).toEqual(LINES);
    expect(tty.text()).toMatch(/line 24999\nframe$/);
  });

  test('do not pile up in the app while its backend is not ready', () => {
    const backend = headless();
    const app = createApp().start({ ...backend, ready: () => false });
    for (const line of LINES) app.world.inject(Terminal).print(line);
    expect(String(backend.effects.at(-1)?.content)).toBe(LINES.at(-1));
  });

  test('are counted once a pipe that nobody reads is full', async () => {
    const chunks = [];
    let unblock;
    const output = new Writable({
      write(chunk, _encoding, done) {
        if (chunks.push(chunk) === 1) unblock = done;
        else done();
      },
    });
    const app = createApp(text('frame')).task(async ({ world }) => {
      for (let line = 0; line < 1000; line++) world.inject(Terminal).print('x'.repeat(2 ** 16 - 1));
      unblock();
    });
    await app.run(terminal({ output, env: {}, mode: 'inline' }));
    expect(String(chunks.findLast(({ length }) => length > 0))).toBe('(487 earlier messages were dropped)\nframe\n');
  });
});
