import { show } from '../core/show.ts';

/** The options of `createApp`. */
export interface AppOptions {
  /** The most frames per second. The default is 60. */
  readonly fps?: number | undefined;
  /** Fixed steps per second. The default is 60. */
  readonly fixedHz?: number | undefined;
  /** The most entities at once. The default is 131,072. */
  readonly capacity?: number | undefined;
  /** The seed of `Random`. By default it differs on each run. */
  readonly seed?: number | undefined;
  /** How long a key counts as held where the terminal reports no releases. The default is 120. */
  readonly keyHoldMs?: number | undefined;
  /** The key that ends the app unless something consumes it, or `false`. The default is `'q'`. */
  readonly quitKey?: string | false | undefined;
  /** The fewest columns and rows that it works in. A page shrinks its font to fit them, and a terminal asks for room. */
  readonly minSize?: readonly [width: number, height: number] | undefined;
}

/** The options of an app, with none left out. */
export type ResolvedOptions = { readonly [Name in keyof AppOptions]-?: Exclude<AppOptions[Name], undefined> };

const MAX_CAPACITY = 2 ** 24 - 8;
const MAX_SIZE = [2048, 1024];

/** Checks options and fills in their defaults. */
export function resolveOptions(options: AppOptions): ResolvedOptions {
  const {
    fps = 60,
    fixedHz = 60,
    capacity = 131_072,
    seed = Math.floor(Math.random() * 2 ** 32),
    keyHoldMs = 120,
    quitKey = 'q',
    minSize = [0, 0],
    ...unknown
  } = options;
  const resolved = { fps, fixedHz, capacity, seed, keyHoldMs, quitKey, minSize };
  for (const name of Object.keys(unknown)) {
    throw new TypeError(`createApp has no option ${show(name)}. Its options are: ${Object.keys(resolved).join(', ')}.`);
  }
  for (const name of ['fps', 'fixedHz', 'keyHoldMs'] as const) {
    if (!(resolved[name] > 0 && Number.isFinite(resolved[name]))) {
      throw new RangeError(`The option ${name} is ${show(resolved[name])}. Give a number above 0.`);
    }
  }
  if (!(Number.isInteger(capacity) && capacity > 0 && capacity <= MAX_CAPACITY)) {
    throw new RangeError(`The option capacity is ${show(capacity)}. Give a whole number from 1 to ${MAX_CAPACITY}.`);
  }
  const fits = (cells: number, at: number): boolean => Number.isInteger(cells) && cells >= 0 && cells <= MAX_SIZE[at];
  if (!(Array.isArray(minSize) && minSize.length === 2 && minSize.every(fits))) {
    throw new RangeError(
      `The option minSize is ${show(minSize)}. Give [columns, rows], up to [${MAX_SIZE.join(', ')}].`,
    );
  }
  return resolved;
}
