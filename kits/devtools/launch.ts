import { resolve } from 'node:path';
import type { App, Launcher } from '../../src/app/app.ts';
import type { Wishes } from '../../src/app/environment.ts';
import type { Backend } from '../../src/core/backend.ts';
import { castOf } from './export/asciicast.ts';
import { toSvg } from './export/svg.ts';
import { OutputFile, ToolError } from './files.ts';
import { devtools } from './overlay.ts';
import { profile } from './profile/profile.ts';
import { Player } from './recording/player.ts';
import { readRecording } from './recording/read.ts';
import { record } from './recording/record.ts';
import { lastFrame, playThrough } from './recording/replay.ts';
import { watch } from './recording/watch.ts';

const FILES = ['replay', 'record', 'profile', 'export'] as const;

const variableOf = (wish: string): string => `RUNEFRAME_${wish.toUpperCase()}`;

function hasTerminal(): boolean {
  return process.stdout.isTTY && process.stdin.isTTY && process.env.TERM !== 'dumb';
}

function checkWishes(wishes: Wishes): void {
  for (const wish of ['frame', 'export'] as const) {
    if (wishes[wish] === undefined || wishes.replay !== undefined) continue;
    throw new ToolError(`${variableOf(wish)} is about a replay. Set RUNEFRAME_REPLAY to a recording too.`);
  }
  if (wishes.export !== undefined && !/\.(cast|svg)$/i.test(wishes.export)) {
    throw new ToolError(`RUNEFRAME_EXPORT is ${wishes.export}. Give a path that ends in .cast or .svg.`);
  }
  const owners = new Map<string, string>();
  for (const wish of FILES) {
    const path = wishes[wish] && resolve(wishes[wish]);
    if (!path) continue;
    const owner = owners.get(path);
    if (owner) throw new ToolError(`${owner} and ${variableOf(wish)} name the same file. Give each its own.`);
    owners.set(path, variableOf(wish));
  }
}

async function exportReplay(player: Player, last: number, path: string): Promise<void> {
  const file = new OutputFile(path, 'export');
  try {
    file.append(/\.svg$/i.test(path) ? toSvg((await playThrough(player, last)).surface) : await castOf(player, last));
  } finally {
    file.close();
  }
}

function verdict({ position, recording }: Player): string {
  const { length } = recording.frames;
  const { hash, error } = recording.frames[Math.max(0, position - 1)];
  const played = `Replayed ${position} of ${length} frames: the screens match.\n`;
  if (hash !== undefined) return played;
  return `${played}Frame ${position - 1} has no screen to compare, and ran to its end. In the recording it ${error === undefined ? 'was cut off' : 'threw'}.\n`;
}

async function launch(app: App, backend: Backend, wishes: Wishes): Promise<void> {
  checkWishes(wishes);
  const recording = wishes.replay === undefined ? undefined : readRecording(wishes.replay);
  const wanted = /^\d+$/.test(wishes.frame ?? '') ? Number(wishes.frame) : wishes.frame;
  const last = recording ? lastFrame(recording, wanted) : 0;
  if (wishes.profile !== undefined) app.use(profile(wishes.profile));
  if (wishes.record !== undefined) app.use(record(wishes.record));
  if (recording === undefined) return (wishes.devtools ? app.use(devtools) : app).loop(backend);

  const player = new Player(app, recording);
  if (wishes.export !== undefined) await exportReplay(player, last, wishes.export);
  else if (hasTerminal()) await watch(player, backend, wanted === undefined ? undefined : last);
  else {
    const { surface } = await playThrough(player, last);
    if (wanted !== undefined) process.stdout.write(`${surface.lines().join('\n').trimEnd()}\n`);
  }
  process.stderr.write(verdict(player));
}

/** Runs an app as the environment wishes. A fault that a tool finds is printed, and ends the process with 1. */
export function launcher(wishes: Wishes): Launcher {
  return async (app, backend) => {
    try {
      await launch(app, backend, wishes);
    } catch (error) {
      if (!(error instanceof ToolError)) throw error;
      await app.stop();
      await new Promise((done) => process.stderr.write(`${error.message}\n`, done));
      process.exit(1);
    }
  };
}
