import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp, headless, state, Terminal, Timers, terminal, text } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { emulator } from '../../support/emulator.ts';
import { eventually, historyOf, nodeCommand, onPty, ROOT, shell, WITH_TSX } from '../../support/pty.ts';
import { scratchFile } from '../../support/scratch.ts';

const JOB = 'test/src/terminal/programs/job.ts';
const STEPS = 'step 1\nstep 2\nstep 3\n';

/** The job in a session of its own, with pipes for all its streams. */
function piped(...words) {
  const notes = scratchFile();
  const env = { PATH: process.env.PATH, NOTES: notes };
  const child = spawn(process.execPath, [...WITH_TSX, JOB, ...words], { cwd: ROOT, env, detached: true });
  onTestFinished(() => void child.kill('SIGKILL'));
  const job = { child, stdout: '', stderr: '', closed: once(child, 'close'), notes: () => readFileSync(notes, 'utf8') };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (job[name] += data));
  return job;
}

/** A stream that is no terminal. */
function pipe(options = {}) {
  const { output, writes } = emulator();
  const backend = terminal({ output: Object.assign(output, { isTTY: false }), env: {}, mode: 'inline', ...options });
  return { backend, output, written: () => Buffer.concat(writes).toString() };
}

describe('an inline app without a terminal', () => {
  test.each([[[]], [['stops']], [['tty']]])(
    '%j runs its task to the end, prints in order and leaves the last frame',
    async (words) => {
      const job = piped(...words);
      expect([await job.closed, job.stdout, job.stderr]).toEqual([[0, null], `${STEPS}done\n`, '']);
    },
  );

  test('keeps its lines when its task fails', async () => {
    const job = piped('fails');
    expect([await job.closed, job.stdout]).toEqual([[1, null], `${STEPS}last words\n3 of 3\n`]);
    expect([job.stderr, job.notes()]).toEqual([expect.stringContaining('failed on purpose'), 'saved after error\n']);
  });

  test('does not pass for done when its task can never end', async () => {
    const job = piped('hangs');
    expect([await job.closed, job.stderr]).toEqual([[1, null], expect.stringContaining('a task waits for something')]);
  });

  test.skipIf(process.platform === 'win32')('streams its lines, and on a signal saves and dies of it', async () => {
    const job = piped('waits', 'cannot-save');
    await eventually(() => expect(job.stdout).toContain('waiting'));
    job.child.kill('SIGTERM');
    expect([await job.closed, job.notes()]).toEqual([[null, 'SIGTERM'], 'saved after signal\n']);
    expect([job.stdout, job.stderr]).toEqual([
      expect.stringMatching(/3 of 3\n$/),
      expect.stringContaining('disk is full'),
    ]);
  });

  test.skipIf(process.platform === 'win32')('dies of a signal even if its onStop does not end', async () => {
    const job = piped('waits', 'never-saves');
    await eventually(() => expect(job.stdout).toContain('waiting'));
    job.child.kill('SIGTERM');
    expect([await job.closed, job.stderr]).toEqual([[null, 'SIGTERM'], expect.stringContaining('had not ended')]);
  });

  test.each([
    [false, 'ticks: 0\n', 'closed'],
    [true, 'ticks: 3\n', 'quit'],
  ])('and without tasks, with runWithoutTerminal %s, leaves %j', async (runWithoutTerminal, frame, reason) => {
    const Ticks = state('Ticks', () => 0);
    const app = createApp((ctx) => {
      if (ctx.inject(Ticks).get() >= 3) ctx.exit();
      return `ticks: ${Math.min(3, ctx.inject(Ticks).get())}`;
    });
    const ticks = app.world.inject(Ticks);
    app.world.inject(Timers).every(0.02, () => ticks.set(ticks.get() + 1));
    const { backend, written } = pipe({ runWithoutTerminal });
    await app.run(backend);
    expect([written(), app.stopReason]).toEqual([frame, reason]);
  });

  test('ends when its reader has gone', async () => {
    const { backend, output } = pipe();
    const app = createApp().task(({ signal }) => sleep(60_000, undefined, { signal }));
    const running = app.run(backend);
    output.destroy();
    await running;
    expect(app.stopReason).toBe('closed');
  });

  test('a full-screen app still ends with its first frame, and cannot be told to run on', async () => {
    const { backend, written } = pipe({ mode: 'fullscreen' });
    const app = createApp(text('first')).task(({ signal }) => sleep(60_000, undefined, { signal }));
    await app.run(backend);
    expect([written(), app.stopReason]).toEqual(['first\n', 'closed']);
    expect(() => terminal({ runWithoutTerminal: true })).toThrow("Give 'inline'");
  });
});

describe.skipIf(process.platform === 'win32')('an inline app on a real pseudo-terminal', () => {
  async function start(command) {
    const notes = scratchFile();
    const tty = await shell({ width: 200, env: { NOTES: notes } });
    tty.run(command);
    return { ...tty, notes: () => readFileSync(notes, 'utf8') };
  }

  test('prints in order, and Ctrl+C halfway gives status 130, so the next command does not run', async () => {
    const tty = await start(`${nodeCommand(JOB)} waits && echo NE''XT`);
    await tty.shows(new RegExp(`${STEPS}waiting in \\d+.\\n3 of 3`));
    tty.send('\x03');
    expect(await tty.inspect()).toEqual({ ...tty.before, status: 130 });
    expect([tty.history().includes('NEXT'), tty.notes()]).toEqual([false, 'saved after interrupt\nrun resolved\n']);
  });

  test('with a pipe for standard input, it runs to its end', async () => {
    const tty = await start(`echo hi | ${nodeCommand(JOB)}`);
    await tty.shows(`${STEPS}done\n$`);
    expect(await tty.inspect()).toEqual(tty.before);
  });

  test('a signal, even sent twice, waits for an async onStop, and nothing after run() happens', async () => {
    const tty = await start(`${nodeCommand(JOB)} waits`);
    const pid = Number((await tty.shows(/waiting in (\d+)\./))[1]);
    process.kill(pid, 'SIGTERM');
    process.kill(pid, 'SIGTERM');
    expect([await tty.inspect(), tty.notes()]).toEqual([{ ...tty.before, status: 143 }, 'saved after signal\n']);
  });

  test('a window that is closed waits for an async onStop', async () => {
    const notes = scratchFile();
    const tty = onPty(process.execPath, [...WITH_TSX, JOB, 'waits'], { env: { NOTES: notes } });
    await tty.shows('waiting');
    tty.child.destroy();
    await eventually(() => expect(readFileSync(notes, 'utf8')).toMatch(/^saved after (signal|closed)\n/));
  });

  test("with input: 'tty' it reads data from a pipe and keys from the terminal", async () => {
    const tty = await start(`echo data | ${nodeCommand(JOB)} tty reads`);
    await tty.shows('read data');
    tty.send('k');
    await tty.shows('read data k');
    tty.send('\x1a');
    await tty.shows('Stopped');
    expect(await tty.inspect()).toEqual({ ...tty.before, status: expect.any(Number) });
    tty.run('fg');
    await tty.shows(/read data k$/);
    tty.send('j');
    await tty.shows('read data k j');
    tty.send('q');
    expect(await tty.inspect()).toEqual(tty.before);
  });
});

test('on a terminal, what an inline task changed and printed just before app.stop() is shown', async () => {
  const tty = emulator(20, 5);
  const Status = state('Status', () => 'working');
  const app = createApp((ctx) => ctx.inject(Status).get()).task(async ({ world }) => {
    await sleep(30);
    world.inject(Terminal).print('built');
    world.inject(Status).set('done');
    await app.stop();
  });
  await app.run(tty.backend({ mode: 'inline' }));
  await tty.settled();
  expect(historyOf(tty.term)).toBe('built\ndone');
});

test.each([
  ['inline', 'last words\nframe'],
  ['fullscreen', 'last words'],
])('a line printed just before an error is kept, in %s mode', async (mode, expected) => {
  const tty = emulator(20, 5);
  const app = createApp(text('frame')).task(async ({ world }) => {
    await sleep(30);
    world.inject(Terminal).print('last words');
    throw new Error('failed');
  });
  await expect(app.run(tty.backend({ mode }))).rejects.toThrow('failed');
  await tty.settled();
  expect(historyOf(tty.term)).toBe(expected);
});

describe('stopReason', () => {
  test.each([
    ['the quit key', 'quit', (tty) => tty.input.write('q')],
    ['app.stop()', 'quit', (_, app) => app.stop()],
    ['Ctrl+C', 'interrupt', (tty) => tty.input.write('\x03')],
    ['the end of the input', 'closed', (tty) => tty.input.end()],
    ['a closed output', 'closed', (tty) => tty.output.destroy()],
    ['a task that throws', 'error', (_, app) => app.task(() => JSON.parse('{'))],
  ])('after %s is %s, in onStop too', async (_, reason, end) => {
    const tty = emulator();
    const seen = [];
    const app = createApp().onStop(() => seen.push(app.stopReason));
    const running = app.run(tty.backend({ mode: 'inline' })).catch(() => {});
    seen.push(app.stopReason);
    end(tty, app);
    await running;
    // An app on other streams does not speak for the process.
    expect([...seen, app.stopReason, process.exitCode]).toEqual([undefined, reason, reason, undefined]);
  });

  test('is there under the driver', () => {
    expect(drive(createApp()).press('ctrl+c').app.stopReason).toBe('interrupt');
  });
});

describe('onStop', () => {
  const quitting = () => createApp((ctx) => ctx.exit());

  test('all callbacks run when some throw, and every error is reported', async () => {
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const last = vi.fn();
    const app = quitting()
      .onStop(() => JSON.parse('{'))
      .onStop(() => sleep(1).then(() => Promise.reject(new Error('not saved'))))
      .onStop(last);
    await expect(app.run(headless())).rejects.toThrow('JSON');
    expect([last.mock.calls.length, printed.mock.calls.join()]).toEqual([1, expect.stringContaining('not saved')]);
  });

  test('run() waits for an async callback', async () => {
    const order = [];
    await quitting()
      .onStop(() => sleep(20).then(() => order.push('saved')))
      .run(headless());
    expect(order).toEqual(['saved']);
  });
});
