import type { Clip } from 'runeframe';
import { show } from 'runeframe/lowlevel';

/** The least and the most of each number that a sound is given. */
export const RANGES = {
  volume: [0, 1],
  pan: [-1, 1],
  rate: [1 / 16, 16],
  fade: [0, 3600],
  pitch: [1, 20_000],
  seconds: [0.001, 600],
  sustain: [0, 1],
} as const;

type Quantity = keyof typeof RANGES;

/** A number that is worked out in a game is held to its range. Only what is no number is an error. */
export function clamped(name: Quantity, value: number): number {
  const [least, most] = RANGES[name];
  if (typeof value === 'number' && !Number.isNaN(value)) return Math.max(least, Math.min(most, value));
  throw new TypeError(`A sound's ${name} is ${show(value)}. Give a number from ${least} to ${most}.`);
}

export function checkRange(name: Quantity, value: number): void {
  if (clamped(name, value) !== value)
    throw new RangeError(`A sound's ${name} is ${value}. Give a number from ${RANGES[name].join(' to ')}.`);
}

export function checkOptions(what: string, options: object, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null)
    throw new TypeError(`${what} got ${show(options)}. Give it options: { ${names.join(', ')} }.`);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`${what} has no option ${show(unknown)}. Its options are: ${names.join(', ')}.`);
}

export function checkClip(clip: Clip): Clip {
  if (clip?.seconds > 0 && (clip.recipe ?? clip.bytes)) return clip;
  const advice =
    clip instanceof Promise ? 'Await loadSound() first' : 'Give the result of defineSound() or loadSound()';
  throw new TypeError(`The sound to play is ${show(clip)}. ${advice}.`);
}
