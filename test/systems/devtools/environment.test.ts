import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { nodeCommand, onPty, ROOT, shell, WITH_TSX } from '../../support/pty.ts';
import { scratchFile } from '../../support/scratch.ts';

const BREAKOUT = 'test/fixtures/breakout-v1/main.ts';
const NOTES = 'test/fixtures/notes-v2/main.ts';
const SUBJECT = 'test/src/terminal/programs/subject.ts';
const RUNEFRAME_REPLAY = 'test/fixtures/breakout.v1.jsonl';

const run = (env, file = BREAKOUT) =>
  spawnSync(process.execPath, [...WITH_TSX, file], { cwd: ROOT, env, encoding: 'utf8' });
const spansIn = (path) => JSON.parse(readFileSync(path, 'utf8')).traceEvents.filter(({ ph }) => ph === 'X');

test('a replay exits with 0, and can be profiled and exported', () => {
  const [trace, picture] = [scratchFile('out.json'), scratchFile('out.svg')];
  const { status, stderr } = run({ RUNEFRAME_REPLAY, RUNEFRAME_PROFILE: trace, RUNEFRAME_EXPORT: picture });
  expect([status, stderr]).toEqual([0, expect.stringContaining('Replayed 1122 of 1122 frames')]);
  expect(stderr).toMatch(/mean +p50 +p99 +max[\s\S]*\nfly +system/);
  expect(spansIn(trace).filter(({ name }) => name === 'frame')).toHaveLength(1122);
  expect(spansIn(trace).every(({ ts, dur, pid, tid }) => ts > 0 && dur >= 0 && pid > 0 && tid > 0)).toBe(true);
  expect(readFileSync(picture, 'utf8')).toMatch(/^<svg[\s\S]*Paused/);
});

test('RUNEFRAME_PROFILE=1 writes to a name of its own, and says which', () => {
  const cwd = dirname(scratchFile());
  const source = [
    '--conditions=runeframe-source',
    '--import',
    pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href,
  ];
  const { stderr } = spawnSync(process.execPath, [...source, join(ROOT, NOTES)], {
    cwd,
    env: { RUNEFRAME_PROFILE: '1', RUNEFRAME_REPLAY: join(ROOT, 'test/fixtures/notes.v2.jsonl') },
    encoding: 'utf8',
  });
  expect(stderr).toMatch(/Trace: runeframe-trace\.json[\s\S]*the screens match/);
  expect(spansIn(join(cwd, 'runeframe-trace.json')).filter(({ name }) => name === 'frame')).toHaveLength(24);
});

test('a replay that differs names the frame and exits with 1', () => {
  const path = scratchFile();
  writeFileSync(path, readFileSync(RUNEFRAME_REPLAY, 'utf8').replace(/("frame":40,.*"hash":")\w+/, '$1aaaaaaaa'));
  expect(run({ RUNEFRAME_REPLAY: path })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Frame 40 is the first.*Math\.random/s),
  });
});

test('with RUNEFRAME_RECORD too, it plays on past screens that differ, and the new recording matches', () => {
  const [fresh, raid] = [scratchFile(), 'test/fixtures/raid-v2/main.ts'];
  expect(run({ RUNEFRAME_REPLAY: 'test/fixtures/raid.v2.jsonl', RUNEFRAME_RECORD: fresh }, raid)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Replayed (\d+) of \1 frames: \d+ screens differ, and were recorded afresh/),
  });
  expect(run({ RUNEFRAME_REPLAY: fresh }, raid)).toMatchObject({ status: 0, stderr: expect.stringContaining('match') });
});

test('without a terminal, RUNEFRAME_FRAME prints that frame', () => {
  expect(run({ RUNEFRAME_REPLAY, RUNEFRAME_FRAME: '1' }).stdout).toMatch(/Score 0[\s\S]*space serve/);
});

test.each([
  [{ RUNEFRAME_RECORD: 'no/such/run.jsonl' }, 'Cannot write the recording no/such/run.jsonl'],
  [{ RUNEFRAME_PROFILE: 'docs' }, 'not of a folder'],
  [{ RUNEFRAME_REPLAY: 'none.jsonl' }, 'Cannot read the recording none.jsonl'],
  [{ RUNEFRAME_REPLAY, RUNEFRAME_RECORD: `./${RUNEFRAME_REPLAY}` }, 'name the same file'],
])('%j fails before the app starts', (env, message) => {
  expect(run(env)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
});

describe.skipIf(process.platform === 'win32')('on a real pseudo-terminal', () => {
  test.each([
    ['the quit key', 'q'],
    ['a throw', 't'],
    ['process.exit', 'x'],
    ['SIGTERM', 'SIGTERM'],
    ['SIGKILL', 'SIGKILL'],
  ])('after %s, the trace and the recording are whole', async (_, how) => {
    const [trace, recording] = [scratchFile(), scratchFile()];
    const tty = await shell({ height: 70, env: { RUNEFRAME_PROFILE: trace, RUNEFRAME_RECORD: recording } });
    tty.run(nodeCommand(SUBJECT));
    const pid = Number((await tty.shows(/ready (\d+)/))[1]);
    for (const keys of ['k', 'kk']) {
      tty.send('k');
      await tty.shows(`keys [${keys}]`);
    }
    if (how.startsWith('SIG')) process.kill(pid, how);
    else tty.send(how);
    await tty.shows(how === 'SIGKILL' ? 'Killed' : /\nstep +system[\s\S]*Trace: /);
    expect(spansIn(trace).map(({ name }) => name)).toEqual(expect.arrayContaining(['keys', 'step', 'count', 'write']));
    const codes = [...readFileSync(recording, 'utf8').matchAll(/"code":"(\w)"/g)].map(([, code]) => code);
    expect([codes.join(''), statSync(recording).mode & 0o077]).toEqual([how.length === 1 ? `kk${how}` : 'kk', 0]);
  });

  test('a replay stops at a frame in the inspector, and steps on from there', async () => {
    const tty = onPty(process.execPath, [...WITH_TSX, BREAKOUT], {
      env: { RUNEFRAME_REPLAY, RUNEFRAME_FRAME: '300' },
    });
    await tty.shows('PAUSED  frame 300');
    tty.send('n');
    await tty.shows('PAUSED  frame 301');
    tty.send('\x03');
    expect((await tty.exited()).exitCode).toBe(0);
    expect(tty.text()).toContain('Replayed 302 of 1122');
  });

  test('a paused replay steps back, and jumps either way, to the screens and the state of those frames', async () => {
    const tty = onPty(process.execPath, [...WITH_TSX, NOTES], {
      env: { RUNEFRAME_REPLAY: 'test/fixtures/notes.v2.jsonl', RUNEFRAME_FRAME: '10' },
    });
    await tty.shows(/8 words[\s\S]*PAUSED {2}frame 10/);
    tty.send('4b');
    await tty.shows(/not counted[\s\S]*PAUSED {2}frame 9[\s\S]*Counted \(state\)/);
    tty.send('g12\r');
    await tty.shows(/ENOENT[\s\S]*PAUSED {2}frame 12[\s\S]*Chosen: 1/);
    tty.send('g1\r');
    await tty.shows(/plan\.txt…[\s\S]*PAUSED {2}frame 1\b[\s\S]*Chosen: 0/);
    tty.send('1');
    const slowest = (await tty.shows(/slowest frames ((?:\d+ ){5})/))[1].trim().split(' ');
    tty.send('w');
    await tty.shows(new RegExp(`PAUSED {2}frame ${slowest[(slowest.indexOf('1') + 1) % 5]}\\b`));
    tty.send('\x03');
    expect((await tty.exited()).exitCode).toBe(0);
    expect(tty.text().match(/Replayed \d+ of 24/g)).toHaveLength(1);
  });

  test('RUNEFRAME_DEVTOOLS puts the panel on F12', async () => {
    const tty = onPty(process.execPath, [...WITH_TSX, BREAKOUT], { env: { RUNEFRAME_DEVTOOLS: '1' } });
    await tty.shows('Play');
    tty.send('\x1b[24~2');
    expect((await tty.shows(/Title +\d+ (\w+)/))[1]).toBe('mounted');
  });
});
