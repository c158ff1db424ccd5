import { platform } from '#platform';
import type { AppOptions } from './options.ts';

/** The options that change what a tick does. A recording stores them and a replay sets them. */
export const RECORDED_OPTIONS = ['seed', 'fps', 'fixedHz', 'keyHoldMs'] as const;

/** What the `RUNEFRAME_` variables ask of one app. */
export interface ToolRequests {
  readonly profile: string | undefined;
  readonly record: string | undefined;
  readonly replay: string | undefined;
  readonly export: string | undefined;
  readonly frame: string | undefined;
  readonly player: string | undefined;
  readonly devtools: boolean;
}

const HEADER_BYTES = 4096;
const DEFAULT_TRACE = 'runeframe-trace.json';
const YES = /^(1|true|on|yes)$/i;
const NO = /^(0|false|off|no)$/i;

/** The variables belong to the process, so its apps are numbered to keep their files apart. */
let appsRun = 0;

/** Set while a player's app is made. */
let seedOfGuest: number | undefined;

/** Makes a player's app. It gets this seed, and not the options of a recording that its host replays. */
export function createAsGuest<Made>(seed: number, create: () => Made): Made {
  seedOfGuest = seed;
  try {
    return create();
  } finally {
    seedOfGuest = undefined;
  }
}

/** The seed for an app that is made now, if it is a player's. */
export function guestSeed(): number | undefined {
  return seedOfGuest;
}

function variable(name: string): string | undefined {
  return platform.variable(`RUNEFRAME_${name}`)?.trim() || undefined;
}

/** The file of the next app to run: run.jsonl, then run.2.jsonl. */
function pathIn(name: string, usual?: string): string | undefined {
  const value = variable(name);
  const path =
    usual === undefined || value === undefined ? value : YES.test(value) ? usual : NO.test(value) ? undefined : value;
  return appsRun === 0 ? path : path?.replace(/(\.[^./\\]+)?$/, `.${appsRun + 1}$1`);
}

/** Reads the variables for an app that is about to run. Without any, there is nothing to load. */
export function takeRequests(): ToolRequests | undefined {
  const requests: ToolRequests = {
    profile: pathIn('PROFILE', DEFAULT_TRACE),
    record: pathIn('RECORD'),
    replay: pathIn('REPLAY'),
    export: pathIn('EXPORT'),
    frame: variable('FRAME'),
    player: variable('PLAYER'),
    devtools: !NO.test(variable('DEVTOOLS') ?? '0'),
  };
  if (!Object.values(requests).some(Boolean)) return undefined;
  appsRun++;
  return requests;
}

/** Whether the next app to run is to play a recording. */
export function willReplay(): boolean {
  return variable('REPLAY') !== undefined;
}

/**
 * The options of the recording that is to be replayed, if any. They are needed before the devtools load, since an app
 * may take random numbers before it runs. Faults in the file are left to the replay, which explains them.
 */
export function replayedOptions(): AppOptions | undefined {
  const path = pathIn('REPLAY');
  if (path === undefined) return undefined;
  try {
    const start = new TextDecoder().decode(platform.readFile(path, HEADER_BYTES));
    // The options are ASCII, so without the zero bytes this holds for UTF-16 too.
    const options = JSON.parse(/"options"\s*:\s*(\{.*?\})/.exec(start.replaceAll('\0', ''))?.[1] ?? '');
    const usable = (name: string): boolean =>
      name === 'seed' ? Number.isSafeInteger(options[name]) : Number.isFinite(options[name]) && options[name] > 0;
    return Object.fromEntries(RECORDED_OPTIONS.filter(usable).map((name) => [name, options[name]]));
  } catch {
    return undefined;
  }
}
