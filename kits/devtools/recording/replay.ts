import { type App, type Backend, headless, type Surface } from 'runeframe';
import { platform, show } from 'runeframe/lowlevel';
import { ToolError } from '../files.ts';
import type { RecordedOptions, Recording } from './format.ts';
import { Player } from './player.ts';
import { readRecording } from './read.ts';
import { record } from './record.ts';

/** Makes the app that was recorded. It should pass the options on to `createApp`. */
export type AppFactory = (options: RecordedOptions) => App | Promise<App>;

/** The options of `replay` and `toAsciicast`. */
export interface ReplayOptions {
  /** The number of the last frame to play. By default all are played. */
  readonly frame?: number | undefined;
  /** The name of the player whose screen is wanted. All screens are checked. */
  readonly player?: string | undefined;
}

/** The options of `replay`. */
export interface ReplayAndRecordOptions extends ReplayOptions {
  /** Plays on where screens differ, and writes the run afresh to this file. */
  readonly record?: string | URL | undefined;
}

/** How a replay ended. */
export interface ReplayResult {
  /** The app, stopped. Its world can still be read. */
  readonly app: App;
  /** How many frames were played. */
  readonly frames: number;
  /** How many of their screens differed from the recorded ones, which only `record` allows. */
  readonly differed: number;
  /** The last screen. */
  readonly surface: Surface;
}

/** Checks the number of a frame to stop at. The default is the last. */
export function lastFrame({ frames }: Recording, frame: unknown = frames.length - 1): number {
  if (typeof frame === 'number' && frames[frame] !== undefined) return frame;
  throw new ToolError(`The recording has no frame ${show(frame)}. Give a whole number from 0 to ${frames.length - 1}.`);
}

/** A player for a file, on an app made with the recorded options. */
export async function openPlayer(create: AppFactory, path: string | URL, name: string | undefined): Promise<Player> {
  const recording = readRecording(path);
  const app = typeof create === 'function' ? await create(recording.options) : undefined;
  if (typeof app?.start === 'function') return new Player(app, recording, name);
  throw new TypeError('A replay needs a function that makes the app: (options) => createApp(Root, options).');
}

/** Plays up to a frame without a terminal, at full speed, and stops the app. */
export async function playThrough(player: Player, last: number, backend: Backend = headless()): Promise<ReplayResult> {
  const { app } = player;
  player.start(backend);
  await player.rush(last);
  await app.stop();
  if (player.position > last)
    return { app, frames: player.position, differed: player.differed, surface: player.frame.surface };
  throw new ToolError(
    `The app stopped before frame ${player.position} of the recording. A task or a timer of Node's ended it.`,
  );
}

/** Plays a recording without a terminal. It rejects at the first screen that differs, and with any error of the app. */
export async function replay(
  create: AppFactory,
  path: string | URL,
  options: ReplayAndRecordOptions = {},
): Promise<ReplayResult> {
  if (options.record !== undefined && platform.resolvePath(options.record) === platform.resolvePath(path))
    throw new ToolError('A replay cannot be recorded over its own file. Give record another path.');
  const player = await openPlayer(create, path, options.player);
  const last = lastFrame(player.recording, options.frame);
  if (options.record !== undefined) player.app.use(record(options.record));
  return playThrough(player, last);
}
