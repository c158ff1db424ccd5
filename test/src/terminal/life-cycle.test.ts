import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { eventually, nodeCommand, onPty, ROOT, shell, WITH_TSX } from '../../support/pty.ts';
import { scratchFile } from '../../support/scratch.ts';

const SUBJECT = 'test/src/terminal/programs/subject.ts';

async function start({ prepare = () => {}, suffix = '', env = {}, ...options } = {}) {
  const stopFile = scratchFile();
  const tty = await shell({ height: 50, env: { STOP_FILE: stopFile, ...env }, ...options });
  prepare(tty);
  tty.run(`${nodeCommand(SUBJECT)}${suffix}`);
  const pid = Number((await tty.shows(/ready (\d+) at/))[1]);
  return { ...tty, pid, stopFile };
}

async function expectRestored(tty, status) {
  expect(await tty.inspect()).toEqual({ ...tty.before, status });
  expect(tty.history()).not.toContain('^[');
}

/** Makes the emulator speak the kitty protocol's negotiation. */
function withKittyKeys(tty) {
  const stack = [];
  const on = (prefix, handle) =>
    tty.term.parser.registerCsiHandler({ prefix, final: 'u' }, (all) => handle(all) || true);
  on('>', ([flags]) => stack.push(flags));
  on('<', () => stack.pop());
  on('?', () => tty.sendLate(`\x1b[?${stack.at(-1) ?? 0}u`));
  return stack;
}

describe.skipIf(process.platform === 'win32')('on a real pseudo-terminal', () => {
  test.each([
    ['the quit key', 'q', 0, undefined],
    ['Ctrl+C', '\x03', 0, undefined],
    ['a throw in a system', 't', 1, /"keys".*thrown on purpose/],
    ['a rejected promise', 'r', 1, /Error: rejected on purpose/],
    ['an uncaught error', 'u', 1, /Error: uncaught on purpose/],
    ['process.exit in a frame', 'x', 7, undefined],
    ['SIGTERM', 'SIGTERM', 143, undefined],
    ['SIGHUP', 'SIGHUP', 129, undefined],
    ['SIGINT', 'SIGINT', 130, undefined],
  ])('%s restores every mode, runs the stop hooks and gives the right status', async (_, how, status, message) => {
    const tty = await start();
    await eventually(() =>
      expect(tty.modes()).toMatchObject({ screen: 'alternate', mouseTrackingMode: 'any', cursorStyle: 'bar' }),
    );
    if (how.startsWith('SIG')) process.kill(tty.pid, how);
    else tty.send(how);
    await expectRestored(tty, status);
    if (message) expect(tty.history()).toMatch(message);
    expect(readFileSync(tty.stopFile, 'utf8')).toBe('stopped');
  });

  test.each([
    ['the quit key', 113, 0],
    ['a key that calls process.exit', 120, 7],
  ])('the release of %s, 200 ms late, does not land in the shell', async (_, key, status) => {
    let flags;
    const tty = await start({ delayMs: 200, prepare: (each) => (flags = withKittyKeys(each)) });
    await tty.shows('releases true');
    tty.send(`\x1b[${key}u`);
    tty.sendLate(`\x1b[${key};1:3u`);
    await expectRestored(tty, status);
    expect(flags).toEqual([]);
  });

  test('Ctrl+Z gives a clean shell, and fg repaints at the new size without catching up', async () => {
    const tty = await start();
    const running = await eventually(() => {
      expect(tty.modes().cursorStyle).toBe('bar');
      return tty.modes();
    });
    tty.send('\x1a');
    await tty.shows('Stopped');
    await expectRestored(tty, 148);
    tty.resize(70, 40);
    tty.run('sleep 0.3; fg');
    await tty.shows(/^ready \d+ at 70x40\nkeys \[\].*\nsteps after a gap: [012]$/);
    expect(tty.modes()).toEqual(running);
    tty.send('k');
    await tty.shows('keys [k]');
    tty.send('q');
    await expectRestored(tty, 0);
  });

  test('after a SIGSTOP, fg gives raw keys and the screen back', async () => {
    const tty = await start();
    // The replies to its queries would go to the shell, as nothing can be done about a SIGSTOP.
    tty.send('j');
    await tty.shows('keys [j]');
    process.kill(tty.pid, 'SIGSTOP');
    await tty.shows('Stopped');
    tty.run('fg');
    await tty.shows(/^ready \d+ at 80x50\nkeys \[j\].*\nsteps after a gap: \d+$/);
    tty.send('k');
    await tty.shows('keys [jk]');
  });

  test('an editor gets every key, and the app repaints afterwards', async () => {
    const tty = await start();
    tty.send('e');
    await tty.shows('editing');
    expect(tty.modes()).toEqual(tty.before.modes);
    tty.send('abc\r');
    await tty.shows(/^ready .*\nkeys \[e\].*\n.*\nlog info the editor got abc$/);
    tty.send('q');
    await expectRestored(tty, 0);
  });

  test('Ctrl+C ends the program that has the terminal, and not the app', async () => {
    const tty = await start();
    tty.send('i');
    await tty.shows('sleeping');
    tty.send('\x03');
    await tty.shows('keys [i]');
    tty.send('k');
    await tty.shows('keys [ik]');
  });

  test('console.warn leaves the screen intact, and is printed after exit', async () => {
    const tty = await start();
    tty.send('w');
    await tty.shows(/^ready .*\nkeys \[w\].*\nsteps.*\nlog warn careful: 42$/);
    tty.send('q');
    await expectRestored(tty, 0);
    expect(tty.history().match(/^careful: 42$/gm)).toHaveLength(1);
  });

  test('so is text that is written to standard output, and what onStop prints', async () => {
    const tty = await start();
    tty.send('o');
    await tty.shows(/^ready .*\nkeys \[o\].*\nsteps.*\nlog info straight out$/);
    tty.send('q');
    await expectRestored(tty, 0);
    expect(tty.history()).toContain('straight out\nunended\nlast words\n');
  });

  test('console.warn goes straight to a redirected standard error', async () => {
    const file = scratchFile();
    const tty = await start({ suffix: ` 2>${file}` });
    tty.send('w');
    await tty.shows('log warn careful: 42');
    expect(readFileSync(file, 'utf8')).toBe('careful: 42\n');
    tty.send('q');
    await expectRestored(tty, 0);
    expect(tty.history()).not.toContain('careful');
  });

  test('an inline app prints the console above itself, and leaves one last frame after Ctrl+Z and fg', async () => {
    const tty = await start({ env: { SUBJECT_MODE: 'inline' } });
    tty.send('w');
    await tty.shows(/^careful: 42\nready/m);
    tty.send('\x1a');
    await tty.shows('Stopped');
    tty.run('fg');
    await tty.shows(/gap: \d/);
    tty.send('q');
    await expectRestored(tty, 0);
    expect(tty.history().match(/^ready /gm)).toHaveLength(1);
    expect(tty.history()).toMatch(/log warn careful: 42\n\$ echo/);
  });

  test('a terminal that hangs up ends the process, with the stop hooks run', async () => {
    const stopFile = scratchFile();
    // With SIGHUP kept from it, the app learns of the hang-up from its streams alone.
    const script = `trap '' HUP; ${nodeCommand(SUBJECT)}; echo $? > ${stopFile}.status`;
    const tty = onPty('sh', ['-c', script], { env: { STOP_FILE: stopFile } });
    await tty.shows('ready');
    tty.child.destroy();
    await eventually(() => expect(readFileSync(`${stopFile}.status`, 'utf8')).toMatch(/^(0|129)\n$/));
    expect(existsSync(stopFile)).toBe(true);
  });

  test.each([
    ['standard input is a pipe', `echo q | ${nodeCommand(SUBJECT)}`],
    ['standard output is a pipe', `${nodeCommand(SUBJECT)} | cat`],
    ['TERM is dumb', `TERM=dumb ${nodeCommand(SUBJECT)}`],
  ])('when %s, it prints one plain frame and exits', async (_, command) => {
    const tty = onPty('sh', ['-c', `${command}; echo "status $?"; read line`]);
    await tty.shows('status 0');
    expect(tty.output()).toMatch(/^ready \d+ at 80x24\r\nkeys \[\] releases false\r\nsteps .*\r\nstatus 0\r\n$/);
  });

  test('an app that ends on its first frame leaves no reply in the shell', async () => {
    const tty = await shell();
    const program = "const app = (await import('runeframe')).createApp().start(); app.step(); await app.stop()";
    tty.run(`${nodeCommand('--input-type=module')} -e "${program}"; echo "done $?"`);
    await tty.shows('done 0');
    await expectRestored(tty, 0);
  });
});

test('a closed pipe ends the app quietly', async () => {
  const child = spawn(process.execPath, [...WITH_TSX, SUBJECT], { cwd: ROOT });
  child.stdout.destroy();
  let errors = '';
  child.stderr.on('data', (data) => (errors += data));
  expect([await once(child, 'close'), errors]).toEqual([[0, null], '']);
});
