import { type Frame, headless } from 'runeframe';
import { MemoryTerminal } from 'runeframe/lowlevel';
import type { Player } from '../recording/player.ts';
import { type AppFactory, lastFrame, openPlayer, playThrough, type ReplayOptions } from '../recording/replay.ts';

const NO_WRAP = '\x1b[?7l';
const WRAP = '\x1b[?7h';
const SHOW_CURSOR = '\x1b[?25h';
const HIDE_CURSOR = '\x1b[?25l';

/** Plays up to a frame, and returns what a terminal was sent as an asciicast. */
export async function castOf(player: Player, last: number): Promise<string> {
  const { width, height } = player.size;
  const lines: unknown[] = [
    { version: 2, width, height, env: { TERM: 'xterm-256color' } },
    [0, 'o', NO_WRAP + HIDE_CURSOR],
  ];
  const terminal = new MemoryTerminal();
  const decoder = new TextDecoder();
  let size = `${width}x${height}`;
  let cursorShown = false;
  const now = (): number => Number(player.tools.realTime.toFixed(6));
  const present = (frame: Frame): void => {
    const time = now();
    const newSize = `${frame.surface.width}x${frame.surface.height}`;
    if (newSize !== size) lines.push([time, 'r', newSize]);
    size = newSize;
    let output = decoder.decode(terminal.encode(frame));
    if (cursorShown !== (frame.cursor !== undefined)) output += cursorShown ? HIDE_CURSOR : SHOW_CURSOR;
    cursorShown = frame.cursor !== undefined;
    if (output !== '') lines.push([time, 'o', output]);
  };
  const { surface } = await playThrough(player, last, { ...headless(), present });
  // It leaves the shell as it was, with its prompt under the last screen. Nothing scrolls, so that screen stays whole.
  const below = Math.min(surface.lines().findLastIndex(Boolean) + 2, surface.height);
  lines.push([now(), 'o', `\x1b[0m${WRAP}\x1b[${below};1H${SHOW_CURSOR}`]);
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

/** Replays a recording into the text of an asciicast, version 2, which asciinema plays. */
export async function toAsciicast(
  create: AppFactory,
  path: string | URL,
  options: ReplayOptions = {},
): Promise<string> {
  const player = await openPlayer(create, path, options.player);
  return castOf(player, lastFrame(player.recording, options.frame));
}
