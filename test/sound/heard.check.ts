import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isNear, loudnessOf, pitchOf, wav } from '../support/audio.ts';
import { nodeCommand, onPty, shell, WITH_TSX } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';
import { usePulse } from './pulse.ts';

const { env, until, listen } = usePulse();
const SUBJECT = 'test/sound/subject.ts';

async function start(files = [], more = {}) {
  const tty = onPty(process.execPath, [...WITH_TSX, SUBJECT, ...files], { env: { ...env, ...more } });
  await tty.shows('ready');
  return tty;
}

const hears = (pitch) =>
  expect
    .poll(async () => pitchOf((await listen()).left), { message: `${pitch} Hz` })
    .toSatisfy((heard) => isNear(heard, pitch));
const hearsNothing = () => expect.poll(async () => loudnessOf((await listen(0.5)).left)).toBeLessThan(1e-4);

/** The sound processes that a program has started. */
const childrenOf = (pid) =>
  spawnSync('pgrep', ['-P', pid, '-f', '^runeframe'], { encoding: 'utf8' }).stdout.match(/\d+/g) ?? [];
const lives = (pid) => /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout);

test('effects, tunes and each kind of file are heard at their pitch, and on their side', async () => {
  const file = scratchFile('330.wav');
  writeFileSync(file, wav(330, 1));
  const tty = await start([file, 'test/sound/files/550.ogg', 'test/sound/files/770.mp3']);
  for (const [key, pitch] of Object.entries({ 1: 330, 2: 550, 3: 770, a: 440, n: 523.25, l: 660 })) {
    tty.send(key);
    await hears(pitch);
  }
  await expect.poll(async () => loudnessOf((await listen()).right)).toBeLessThan(1e-3);
  await hears(660);
  tty.send('m');
  await hearsNothing();
  expect(tty.text()).toBe('ready');
});

test('a file that only the decoder finds damaged is named in the log', async () => {
  const file = scratchFile('odd.wav');
  writeFileSync(file, wav(330, 1).fill(0x77, 20, 22));
  const tty = await start([file]);
  tty.send('1');
  await tty.shows('Cannot play odd.wav');
  tty.send('a');
  await hears(440);
});

test('the time from a key to the sink, also after the device has rested', async () => {
  const tty = await start();
  const timed = async () => {
    await hearsNothing();
    const sent = performance.now();
    tty.send('b');
    await until((samples) => samples.some((sample) => Math.abs(sample) > 0.01));
    return Math.round(performance.now() - sent);
  };
  tty.send('a');
  await hears(440);
  tty.send('b');
  const times = [];
  for (let count = 0; count < 11; count++) times.push(await timed());
  await listen(11);
  console.log(
    `From a key to the sink, in ms: ${times.sort((a, b) => a - b).join(' ')}. After a rest: ${await timed()}.`,
  );
});

test('Ctrl+Z pauses it, and fg goes on', async () => {
  const tty = await shell({ env });
  tty.run(nodeCommand(SUBJECT));
  await tty.shows('ready');
  tty.send('a');
  await hears(440);
  tty.send('\x1a');
  await tty.shows('Stopped');
  await hearsNothing();
  tty.run('fg');
  await hears(440);
  tty.send('q');
  await hearsNothing();
});

test.each(['q', 'x', 'SIGTERM', 'SIGHUP', 'SIGKILL', 'SIGSTOP SIGKILL'])(
  'after %s no process is left',
  async (ending) => {
    const tty = await start();
    tty.send('a');
    await hears(440);
    const children = childrenOf(tty.child.pid);
    expect(children.map(lives)).toEqual([true]);
    if (ending.length === 1) tty.send(ending);
    else for (const signal of ending.split(' ')) tty.child.kill(signal);
    await expect.poll(() => children.some(lives)).toBe(false);
    await hearsNothing();
  },
);

test('a replay is heard at its own pace, and not at full speed', async () => {
  const path = scratchFile('run.jsonl');
  const tty = await start([], { RUNEFRAME_RECORD: path });
  tty.send('a');
  await hears(440);
  for (let count = 0; count < 8; count++) {
    tty.send('.');
    await listen(0.5);
  }
  tty.send('q');
  await tty.exited();
  await hearsNothing();
  let loudest = 0;
  void until((samples) => {
    loudest = Math.max(loudest, loudnessOf(samples) || 0);
  });
  const rushed = await start([], { RUNEFRAME_REPLAY: path, RUNEFRAME_FRAME: '8' });
  await listen(3);
  expect([loudest, lives(rushed.child.pid), childrenOf(rushed.child.pid)]).toEqual([0, true, []]);
  await start([], { RUNEFRAME_REPLAY: path });
  await hears(440);
});
