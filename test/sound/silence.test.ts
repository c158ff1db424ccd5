import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../cli/project.ts';
import { onPty, ROOT, WITH_TSX } from '../support/pty.ts';

/** Plays a key, waits for the log's line, and checks that nothing else was written. */
async function playsOnSilently(args, env, line) {
  const tty = onPty(process.execPath, args, { width: 300, env: { RUNEFRAME_SOUND: '', ...env } });
  await tty.shows(line);
  tty.send('bb');
  tty.send('q');
  expect((await tty.exited()).exitCode).toBe(0);
  expect([tty.output().match(/There is no sound/g).length, tty.history()]).toEqual([1, '']);
  expect(tty.output()).not.toContain('ALSA lib');
}

test.runIf(process.platform === 'linux')('with no device the game runs on, with one line in the log', async () => {
  const env = { ALSA_CONFIG_PATH: '/dev/null' };
  await playsOnSilently([...WITH_TSX, 'test/sound/subject.ts'], env, 'There is no sound, since no audio device');
});

test('so it does over ssh, where it would play on the far machine', async () => {
  await playsOnSilently([...WITH_TSX, 'test/sound/subject.ts'], { SSH_CONNECTION: 'a 1 b 22' }, 'no sound over ssh');
});

test('and as one file with no package beside it', async () => {
  const app = project({ 'main.ts': readFileSync(`${ROOT}test/sound/subject.ts`) });
  expect(app.run('build', 'main.ts', '--node').stderr).toBe('');
  await playsOnSilently([app.path('dist/main.mjs')], {}, 'npm install node-web-audio-api');
});
