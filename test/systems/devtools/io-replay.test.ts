import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createApp, defineIo, headless, Log, state, text, vstack } from 'runeframe';
import { record, toAsciicast } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { describe, expect, test, vi } from 'vitest';
import { createNotes } from '../../fixtures/notes-v2/app.ts';
import { emulator } from '../../support/emulator.ts';
import { scratchFile } from '../../support/scratch.ts';

/** Played on a terminal. Every release must open it, so it is never recorded again. */
const VERSION_2 = new URL('../../fixtures/notes.v2.jsonl', import.meta.url);

const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
const Shown = state('Shown', () => '');
const Read = defineIo('Read', async (what: string) => what);
const showing = (options?) => createApp((ctx) => ctx.inject(Shown).get().slice(0, 20), options);
const reading = (...inputs) =>
  showing().task(async ({ world }) => {
    for (const input of inputs) world.inject(Shown).set(await world.io(Read, input));
  });

async function recorded(app, options?) {
  const path = scratchFile('run.jsonl');
  const screen = await drive(app.use(record(path, options)), { width: 20, height: 3 }).settle();
  await screen.stop();
  return { path, screen };
}

describe('format version 2', () => {
  test('notes with a stream, a failure and an abort play without their files', async () => {
    const screen = async (frame?) =>
      (await replay(createNotes, VERSION_2, { frame })).surface.lines().join('\n').trim();
    const frames = readFileSync(VERSION_2, 'utf8').trim().split('\n').slice(1).map(JSON.parse);
    expect(await screen()).toBe('verse.txt\n4 words in verse.txt\n雨 on slate\n🌧');
    expect(await screen(frames.find(({ io }) => io?.[0].end === 'failed').frame)).toMatch(/^gone.txt\n.*\nENOENT$/);
  });

  test('the screens that it holds are those that this release draws', async () => {
    const path = scratchFile();
    await replay((options) => createNotes(options).use(record(path)), VERSION_2);
    const screens = (file) =>
      readFileSync(file, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).screen);
    expect(screens(path)).toEqual(screens(VERSION_2));
  });

  test('cut off at any byte, it plays every finished frame', async () => {
    const { path } = await recorded(reading('{"a":1,"screen":', 'é'));
    const bytes = readFileSync(path);
    for (let end = bytes.indexOf('{"frame":1'); end < bytes.length; end += 11) {
      writeFileSync(path, bytes.subarray(0, end));
      const finished = String(bytes.subarray(0, end)).match(/"hash":"\w{8}"\}/g).length;
      expect([finished, finished + 1]).toContain((await replay(() => reading('', ''), path)).frames);
    }
  });

  test('a damaged result is an error with its line', async () => {
    const { path } = await recorded(reading('a'));
    writeFileSync(path, readFileSync(path, 'utf8').replace('"call":0', '"call":"x"'));
    await expect(replay(() => reading('a'), path)).rejects.toThrow(/line \d+: "call" is "x"/);
  });
});

test('a replay knows that it is one, and calls nothing, even at exit', async () => {
  const call = vi.fn(async () => 'secret');
  const make = () => {
    const app = reading('a').mockIo(Read, call);
    return app.onStop(() => app.world.io(Read, 'last'));
  };
  const { path, screen } = await recorded(make());
  const { app, surface } = await replay(make, path);
  expect([screen.app.replaying, app.replaying, surface.lines()[0], call.mock.calls.length]).toEqual([
    false,
    true,
    'secret',
    2,
  ]);
});

test('a replay waits for a task that calls after a real pause', async () => {
  const make = () =>
    showing().task(async ({ world }) => {
      await sleep(30);
      await world.io(Read, 'late');
    });
  const path = scratchFile();
  const screen = drive(make().use(record(path)));
  await sleep(40);
  await (await screen.settle()).stop();
  expect(readFileSync(path, 'utf8')).toContain('"value":"late"');
  await replay(make, path);
  await expect(replay(showing, path)).rejects.toThrow('a result for call 1 of "Read", which the app has not made');
});

test('I/O that is awaited while the terminal is lent out ends, and replays', async () => {
  const make = () => {
    const app = showing();
    return app.task(async ({ world }) => {
      await world.io(Read, 'ready');
      world.inject(Shown).set(await app.suspend(() => world.io(Read, 'edited')));
    });
  };
  const [path, app, backend] = [scratchFile(), make(), headless()];
  const running = app.use(record(path)).run(backend);
  await expect.poll(() => backend.frame().surface.lines()[0]).toBe('edited');
  await Promise.all([app.stop(), running]);
  expect((await replay(make, path)).surface.lines()[0]).toBe('edited');
});

test('a result past the limit is left out: the app goes on, and a replay says why it ends', async () => {
  const make = () => reading('small', 'x'.repeat(300), 'after');
  const { path, screen } = await recorded(make(), { maxResult: 200 });
  expect([screen.text(), screen.app.world.inject(Log).entries[0].text]).toEqual([
    'after',
    expect.stringContaining('302 characters'),
  ]);
  expect(readFileSync(path, 'utf8')).toContain('{"name":"Read","call":1,"omitted":302}');
  await expect(replay(make, path)).rejects.toThrow('a result of "Read" had 302 characters');
});

test('a mismatch shows both screens, and the cells that differ', async () => {
  const make = (score, fg) => createApp(vstack({}, [text('勇者'), text(`score ${score}`), text('hp', { fg })]));
  const { path } = await recorded(make(10, 'red'));
  await expect(replay(() => make(12, 'blue'), path)).rejects.toThrow(
    [
      '     │Expected│Actual',
      '   0 │勇者    │勇者',
      '  >1 │score 10│score 12',
      '     │       ^│       ^',
      '  >2 │hp      │hp',
      '     │~~      │~~',
      'What differs: (7, 1) "0" is now "2"; (0, 2) has another style; (1, 2) has another style.',
    ].join('\n'),
  );
});

test('an escape sequence in a recorded screen is not printed', async () => {
  const { path } = await recorded(createApp(text('old')));
  writeFileSync(path, readFileSync(path, 'utf8').replace('"old"', '"\\u001b[2J"'));
  await expect(replay(() => createApp(text('new')), path)).rejects.toThrow('│\ufffd[2J');
});

test.skipIf(process.platform === 'win32')('a file that others could read becomes private', async () => {
  const path = scratchFile();
  writeFileSync(path, '');
  chmodSync(path, 0o644);
  await drive(showing().use(record(path))).stop();
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('an asciicast leaves the shell with its cursor, autowrap and plain text', async () => {
  const make = () => createApp(text('end', { bg: 'red' }));
  const [, ...events] = (await toAsciicast(make, (await recorded(make())).path)).trim().split('\n').map(JSON.parse);
  const tty = emulator(20, 3);
  const replies = [];
  tty.term.onData((reply) => replies.push(reply));
  tty.term.write(`${events.map(([, , data]) => data).join('')}$\x1b[?25$p\x1b[?7$p`);
  await tty.settled();
  const prompt = tty.term.buffer.active.getLine(1).getCell(0);
  expect([replies, prompt.getChars(), prompt.isBgDefault()]).toEqual([['\x1b[?25;1$y', '\x1b[?7;1$y'], '$', true]);
});

test('the limit is for each item of a stream, not for all of them', async () => {
  const Words = defineIo('Words', async function* () {});
  const make = (words) => createApp((ctx) => ctx.load(Words).items.length).mockIo(Words, words);
  const many = await recorded(make(Array(1000).fill('a "word"')), { maxResult: 20 });
  expect((await replay(() => make([]), many.path)).surface.lines()[0]).toBe('1000');
  const long = await recorded(make(['a', 'b'.repeat(30)]), { maxResult: 20 });
  await expect(replay(() => make([]), long.path)).rejects.toThrow('had 32 characters');
});
