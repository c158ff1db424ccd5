import type { Clip, SoundRecipe } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { checkOptions, checkRange, RANGES } from './checks.ts';
import { scoreOf } from './tones.ts';

/** The options of `defineSound`. */
export interface SoundOptions extends SoundRecipe {
  /** What tests and messages call it. The default is its wave. */
  readonly name?: string | undefined;
}

const WAVES = ['square', 'triangle', 'sine', 'sawtooth', 'noise'];
const MAX_PARTS = 8;

/** An effect or a small tune that needs no file: `defineSound({ wave: 'square', pitch: [880, 220], seconds: 0.1 })`. */
export function defineSound(options: SoundOptions): Clip {
  checkOptions('defineSound()', options, ['name', 'wave', 'pitch', 'notes', 'seconds', 'sustain', 'volume']);
  const { name, ...recipe } = options;
  const { wave = 'square', pitch, notes } = recipe;
  if (!WAVES.includes(wave)) throw new TypeError(`A sound's wave is ${show(wave)}. Use one of: ${WAVES.join(', ')}.`);
  if (pitch !== undefined && notes !== undefined) throw new TypeError('A sound has a pitch and notes. Give only one.');
  const parts = [notes ?? ''].flat();
  if (parts.length > MAX_PARTS || parts.some((part) => typeof part !== 'string'))
    throw new TypeError(
      `A sound's notes are ${show(notes)}. Give a string such as 'C4 E4', or up to ${MAX_PARTS} of them.`,
    );
  const pitches = [pitch ?? 440].flat();
  if (pitches.length === 0) throw new TypeError("A sound's pitch is an empty list. Give at least one number.");
  for (const each of pitches) checkRange('pitch', each);
  for (const key of ['seconds', 'sustain', 'volume'] as const) checkRange(key, recipe[key] ?? 1);
  const { seconds } = scoreOf(recipe);
  if (seconds === 0 || seconds > RANGES.seconds[1])
    throw new RangeError(
      `A tune lasts ${seconds} seconds. Give it some notes, for at most ${RANGES.seconds[1]} seconds.`,
    );
  return Object.freeze({ name: String(name ?? wave), seconds, recipe: Object.freeze(structuredClone(recipe)) });
}
