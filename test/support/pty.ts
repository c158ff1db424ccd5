import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import { onTestFinished, vi } from 'vitest';
import { emulator } from './emulator.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Node's arguments for running TypeScript on the package that build.ts built. */
export const WITH_TSX = ['--import', 'tsx'];
/** The shell command that runs a file of the repository. */
export const nodeCommand = (file) => `"${process.execPath}" ${WITH_TSX.join(' ')} ${file}`;

/** Waits until `check` stops throwing. */
export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** Every mode that an app may change and the emulator keeps. */
export function modesOf(term) {
  const { isCursorHidden, decPrivateModes } = term._core.coreService;
  return {
    ...term.modes,
    screen: term.buffer.active.type,
    isCursorHidden,
    cursorStyle: decPrivateModes.cursorStyle,
    mouseEncoding: term._core.coreMouseService.activeEncoding,
  };
}

/** The scrollback and the screen, without trailing blank rows. */
export function historyOf(term) {
  const { active } = term.buffer;
  const rows = Array.from({ length: active.length }, (_, y) => active.getLine(y).translateToString(true).trimEnd());
  return rows.join('\n').trimEnd();
}

/** Runs a program on a real pseudo-terminal, behind an emulator that answers its queries `delayMs` late. */
export function onPty(program, args, { width = 80, height = 24, env = {}, delayMs = 0 } = {}) {
  const { term, lines, settled } = emulator(width, height);
  const child = pty.spawn(program, args, {
    name: env.TERM ?? 'xterm-256color',
    cols: width,
    rows: height,
    cwd: ROOT,
    env: { PATH: process.env.PATH, LANG: 'C.UTF-8', RUNEFRAME_SOUND: '0', ...env },
  });
  let output = '';
  let status;
  const send = (text) => status ?? child.write(text);
  const sendLate = (text) => (delayMs > 0 ? setTimeout(send, delayMs, text) : send(text));
  child.onData((data) => {
    output += data;
    term.write(data);
  });
  term.onData(sendLate);
  child.onExit((exit) => {
    status = exit;
  });
  onTestFinished(() => {
    if (!status) child.kill('SIGHUP');
  });
  const text = () => lines().join('\n').trimEnd();
  return {
    term,
    child,
    lines,
    text,
    send,
    sendLate,
    output: () => output,
    history: () => historyOf(term),
    modes: () => modesOf(term),
    /** Waits until the screen shows some text or matches a pattern, and returns the match. */
    shows: (wanted) =>
      eventually(() => {
        const found = typeof wanted === 'string' ? text().includes(wanted) : wanted.exec(text());
        if (!found) throw new Error(`${wanted} is not on the screen, which shows:\n${text()}`);
        return found;
      }),
    resize(columns, rows) {
      term.resize(columns, rows);
      child.resize(columns, rows);
    },
    async exited() {
      await eventually(() => {
        if (!status) throw new Error(`The program still runs, and shows:\n${text()}`);
      });
      await settled();
      return status;
    },
  };
}

/** An interactive bash, with job control, on a real pseudo-terminal. */
export async function shell(options = {}) {
  const env = { PS1: '$ ', HISTFILE: '', ...options.env };
  const tty = onPty('bash', ['--norc', '--noprofile', '--noediting'], { ...options, env });
  let asked = 0;
  const prompt = () => tty.shows(/(^|\n)\$$/);
  /** The last exit status, the line settings and the modes. It fails if anything stray was typed at the prompt. */
  const inspect = async () => {
    await prompt();
    tty.send(`echo "#${++asked} $? $(stty -g | cksum)."\r`);
    const [, status, settings] = await tty.shows(new RegExp(`^#${asked} (\\d+) ([\\d ]+)\\.\\n\\$$`, 'm'));
    return { status: Number(status), settings, modes: tty.modes() };
  };
  const before = await inspect();
  return { ...tty, prompt, inspect, before, run: (command) => tty.send(`${command}\r`) };
}
