import { expect } from 'vitest';
import { TRUE_COLOR } from './emulator.ts';
import { onTerminal } from './on-terminal.ts';
import { eventually } from './pty.ts';

export const [UP, DOWN, RIGHT, LEFT] = ['A', 'B', 'C', 'D'].map((end) => `\x1b[${end}`);
export const [TAB, BACK_TAB, ENTER, ESCAPE, READ_ALL] = ['\t', '\x1b[Z', '\r', '\x1b[27u', '\x0c'];

/** Sequences that set a mode or ask a question. None of them moves the cursor, erases or styles. */
const UNSEEN =
  /\x1b7|\x1b\[m|\x1b\[\?(?:2004|1004|1039|1036)[hlsr]|\x1b\[>4(?:;\d)?m|\x1b\[\?u|\x1b\[c|\x1b\[5n|\x1b\]1[01];\?(?:\x07|\x1b\\)/g;

/** The lines in what a terminal was sent. It fails if that did anything but append them. */
export function appended(output) {
  const text = output.replace(UNSEEN, '');
  expect(text).toMatch(/^(?:\P{Cc}+\r\n)*$/u);
  return text.split('\r\n').slice(0, -1);
}

/** Starts an app in the terminal's screen-reader mode, and waits until it has read its first screen. */
export async function listen(root, options = {}) {
  const env = { ...TRUE_COLOR, RUNEFRAME_SCREEN_READER: '1' };
  const tty = await onTerminal(root, { width: 80, height: 24, env, ...options });
  const all = () => appended(Buffer.concat(tty.writes).toString());
  let heard = 0;
  const take = () => {
    const fresh = all().slice(heard);
    heard += fresh.length;
    return fresh;
  };
  const until = (check) =>
    eventually(async () => {
      await tty.frame();
      check(all().slice(heard));
    }).then(take);
  const opening = await until((lines) => expect(lines.length).toBeGreaterThan(1));
  return {
    ...tty,
    all,
    opening,
    until,
    /** Presses a key, and returns the lines that answer it at once. */
    press: (key) => tty.send(key).then(take),
    /** Presses a key, and waits until just these lines have answered it. */
    answers: (key, ...lines) => tty.send(key).then(() => until((said) => expect(said).toEqual(lines))),
  };
}
