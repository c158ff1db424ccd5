import { Writable } from 'node:stream';
import { createApp, FrameBuffer, Keyboard, Profiler, Time, terminal, text } from 'runeframe';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { emulator, picture, TRUE_COLOR } from '../../support/emulator.ts';
import { system } from '../../support/mount.ts';

function fakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
}

/** A link of 10 KB/s. If it `hides`, it takes every write at once, as kernel and ssh buffers do. */
function slowLink({ hides, answers }) {
  const tty = emulator(80, 24);
  const queue = [];
  const output = new Writable({
    write(chunk, _encoding, done) {
      queue.push({ bytes: Buffer.from(chunk), done: hides ? undefined : done });
      if (hides) done();
    },
  });
  setInterval(() => {
    for (let room = 100; queue.length > 0 && room > 0; ) {
      const [head] = queue;
      const part = head.bytes.subarray(0, room);
      head.bytes = head.bytes.subarray(part.length);
      room -= part.length;
      tty.term._core.writeSync(part);
      if (head.bytes.length === 0) queue.shift().done?.();
    }
  }, 10);
  if (answers) tty.term.onData((reply) => tty.input.write(reply));
  Object.assign(output, { isTTY: true, columns: 80, rows: 24 });
  return { ...tty, backend: terminal({ input: tty.input, output, env: TRUE_COLOR }) };
}

/** Writes about 1 KB a frame while `scene.moving`, and shows the last key. */
function busyApp(scene) {
  const draw = ({ screen, time, profiler }) => {
    if (scene.moving) scene.frame = time.frame;
    for (let x = 0; x < 56; x++) screen.write([x, 5], '#', { fg: ((scene.frame + x) * 0x9e3779) & 0xffffff });
    screen.write([0, 0], `key ${scene.key}`);
    scene.profiler = profiler;
  };
  return createApp().addSystem(
    system('tick', () => scene.steps++, { phase: 'fixed', runIf: () => scene.moving }),
    system('key', ({ keys }) => Object.assign(scene, { key: keys.char() }), {
      phase: 'input',
      inject: { keys: Keyboard },
    }),
    system('draw', draw, { phase: 'render', inject: { screen: FrameBuffer, time: Time, profiler: Profiler } }),
  );
}

describe('60 KB/s into a link of 10 KB/s', () => {
  test.each([
    ['buffers hide it, and the terminal answers', { hides: true, answers: true }],
    ['the stream pushes back, and the terminal never answers', { hides: false, answers: false }],
  ])('when %s: frames are skipped, keys show, and the last screen is right', async (_, kind) => {
    fakeClock();
    const link = slowLink(kind);
    const scene = { moving: true, steps: 0, key: '' };
    const app = busyApp(scene);
    app.world.inject(Profiler).enabled = true;
    const running = app.run(link.backend);
    await vi.advanceTimersByTimeAsync(3000);
    for (const key of 'abcd') {
      link.input.write(key);
      await vi.advanceTimersByTimeAsync(500);
      expect(link.lines()[0]).toBe(`key ${key}`);
    }
    const frames = scene.profiler.frames();
    expect(frames.filter(({ counts }) => counts.skipped).length / frames.length).toBeGreaterThan(0.7);
    expect(scene.steps).toBeGreaterThan(295);

    scene.moving = false;
    await vi.advanceTimersByTimeAsync(1000);
    expect(picture(link, 80, 24)).toEqual(picture(app.runner.display.surface, 80, 24));
    link.input.write('q');
    await vi.advanceTimersByTimeAsync(3000);
    await running;
  });
});

test('while nothing changes, there are no bytes and no timer', async () => {
  fakeClock();
  const tty = emulator();
  // The emulator's own timers must not count.
  tty.term.write = (data) => tty.term._core.writeSync(data);
  tty.term.onData((reply) => tty.input.write(reply));
  const app = createApp(text('still'));
  const running = app.run(tty.backend());
  await vi.advanceTimersByTimeAsync(100);
  const writes = tty.writes.length;
  expect([tty.lines()[0], vi.getTimerCount()]).toEqual(['still', 0]);
  await vi.advanceTimersByTimeAsync(10_000);
  expect(tty.writes).toHaveLength(writes);
  await Promise.all([app.stop(), running, vi.advanceTimersByTimeAsync(2000)]);
});

test('100 apps share no state, survive each other, and leave no listener', async () => {
  const listeners = (emitter) => emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0);
  const before = listeners(process);
  const { log } = console;
  const Echo = (ctx) => {
    const char = ctx.inject(Keyboard).char();
    if (char === '!') throw new Error('one app fails');
    return char;
  };
  const visitors = Array.from({ length: 100 }, (_, index) => {
    const tty = emulator(10, 2);
    const own = listeners(tty.input) + listeners(tty.output);
    const ended = createApp(Echo)
      .run(tty.backend())
      .catch((error) => error.message);
    return { ...tty, own, ended, char: String.fromCodePoint(0x100 + index) };
  });
  expect([listeners(process), console.log]).toEqual([before, log]);
  await expect.poll(() => visitors.every(({ writes }) => writes.length > 0)).toBe(true);

  const [throwing, broken, gone, ...others] = visitors;
  throwing.input.write('!');
  broken.output.destroy(Object.assign(new Error('write EPIPE'), { code: 'EPIPE' }));
  gone.input.end();
  expect(await Promise.all([throwing.ended, broken.ended, gone.ended])).toEqual([
    expect.stringContaining('one app fails'),
    undefined,
    undefined,
  ]);
  for (const { input, char } of others) input.write(char);
  await expect
    .poll(() => others.map(({ lines }) => lines()[0]), { timeout: 20_000 })
    .toEqual(others.map(({ char }) => char));
  for (const { input } of others) input.write('q');
  await Promise.all(others.map(({ ended }) => ended));
  for (const { input, output, own } of others) expect(listeners(input) + listeners(output)).toBe(own);
});
