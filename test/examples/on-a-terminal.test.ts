import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { nodeCommand, onPty, ROOT, shell, WITH_TSX } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';

const FILES = readdirSync(`${ROOT}/examples`).flatMap((name) =>
  (name.includes('.') ? [name] : [`${name}/main.ts`, `${name}/main.tsx`])
    .map((file) => `examples/${file}`)
    .filter((file) => existsSync(`${ROOT}/${file}`)),
);

// A server needs no terminal, and runs until it is stopped.
test.concurrent.each(FILES.filter((file) => !file.includes('delve')))(
  'without a terminal, %s prints plain text and exits',
  async (file) => {
    const env = { PATH: process.env.PATH };
    const running = promisify(execFile)(process.execPath, [...WITH_TSX, file], { cwd: ROOT, env });
    running.child.stdin.end();
    const { stdout, stderr } = await running;
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^[^\p{Cc}]*(\n[^\p{Cc}]*)*\n$/u), '']);
    expect(stdout.trim()).not.toBe('');
  },
);

describe.skipIf(process.platform === 'win32')('on a real pseudo-terminal', () => {
  test('Breakout plays, survives a resize, and leaves the terminal as it was', async () => {
    const tty = await shell();
    tty.run(nodeCommand('examples/breakout/main.ts'));
    await tty.shows('Play');
    tty.send('\r');
    await tty.shows('serve');
    tty.send(' ');
    await tty.shows(/Score [1-9]/);
    tty.resize(50, 20);
    await tty.shows(/Lives \d\n *╭─{30,48}╮\n/);
    tty.send('q');
    await tty.shows('Quit this game?');
    tty.send('\x1b[B\r');
    expect(await tty.inspect()).toEqual(tty.before);
    expect(tty.history()).not.toContain('Score');
  });

  test('events shows keys, the mouse, a paste, the focus and a resize', async () => {
    const tty = onPty(process.execPath, [...WITH_TSX, 'examples/events.tsx']);
    await tty.shows('80 by 24, colours: 256, key releases: timed');
    tty.send('q\x1b[1;5A\x1b[<0;5;3M\x1b[200~a\rb\x1b[201~\x1b[O');
    await tty.shows(/press q, types "q".*\n.*press ctrl\+up.*\n.*press left at 4, 2.*\n.*3 characters.*\n.*lost/);
    tty.resize(70, 22);
    await tty.shows('resize 70 by 22');
    tty.send('\x03');
    expect((await tty.exited()).exitCode).toBe(0);
  });

  test('inline prints its jobs above the bars, and leaves the last frame', async () => {
    const tty = await shell({ height: 8 });
    tty.run(nodeCommand('examples/inline.tsx'));
    await tty.shows('█');
    await tty.shows('8 of 8');
    expect(await tty.inspect()).toEqual(tty.before);
    expect(tty.history()).toMatch(/\n(✓ \w+\n){8}8 of 8 levels built\n\$ echo/);
  });

  test('inline builds every level in a pipe too', async () => {
    const tty = onPty('sh', ['-c', `${nodeCommand('examples/inline.tsx')} | cat; echo end; read line`]);
    await tty.shows(/^(✓ \w+\n){8}8 of 8 levels built\nend$/);
  });

  test('pick filters the lines of a pipe, with keys from the terminal, and passes the choice on', async () => {
    const tty = await shell({ width: 200 });
    tty.run(`printf 'apple\\nbanana\\nblueberry\\n' | ${nodeCommand('examples/pick.tsx')} | tr a-z A-Z`);
    await tty.shows('3 of 3');
    tty.send('b\x1b[B');
    await tty.shows(/2 of 3\n +banana\n> blueberry/);
    tty.send('\r');
    await tty.shows('BLUEBERRY');
    expect(await tty.inspect()).toEqual(tty.before);
  });

  test('pick exits with 130 on Ctrl+C only, and passes on no choice from a replay', async () => {
    const pick = nodeCommand('examples/pick.tsx');
    const path = scratchFile();
    const tty = onPty('sh', [
      '-c',
      `echo one | ${pick}; echo "code $?"
      echo two | RUNEFRAME_RECORD='${path}' ${pick}; echo "code $?"
      echo "replay gave [$(RUNEFRAME_REPLAY='${path}' ${pick} </dev/null)]"; read line`,
    ]);
    await tty.shows('> one');
    tty.send('\x03');
    await tty.shows(/code 130[\s\S]*> two/);
    tty.send('\r');
    await tty.shows(/two\ncode 0[\s\S]*replay gave \[\]/);
  });
});
