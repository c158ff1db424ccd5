import type { SoundRecipe } from 'runeframe';

/** One note, with its times in seconds. It glides through its pitches. */
export interface Tone {
  readonly start: number;
  seconds: number;
  readonly pitches: readonly number[];
}

/** The tones of each part of a sound, and the length of the whole. */
export interface Score {
  readonly parts: readonly (readonly Tone[])[];
  readonly seconds: number;
}

const NOTE = /^([A-G])([#b]?)([0-8])$/;

function pitchOf(note: string, index: number): number {
  const [, letter, accidental, octave] = NOTE.exec(note) ?? [];
  if (letter === undefined)
    throw new Error(
      `Step ${index + 1} of a tune is ${JSON.stringify(note)}. Give a note such as C4, F#3 or Bb5, - to hold one, or . to rest.`,
    );
  const semitone = 'C D EF G A B'.indexOf(letter) + Number(accidental === '#') - Number(accidental === 'b');
  return 440 * 2 ** (Number(octave) - 4 + (semitone - 9) / 12);
}

function tonesOf(steps: readonly string[], seconds: number): Tone[] {
  const tones: Tone[] = [];
  let sounding: Tone | undefined;
  for (const [index, step] of steps.entries()) {
    if (step === '.') sounding = undefined;
    else if (step !== '-') {
      sounding = { start: index * seconds, seconds, pitches: [pitchOf(step, index)] };
      tones.push(sounding);
    } else if (sounding) sounding.seconds += seconds;
  }
  return tones;
}

export function scoreOf({ notes, pitch = 440, seconds = 0.125 }: SoundRecipe): Score {
  if (notes === undefined) return { parts: [[{ start: 0, seconds, pitches: [pitch].flat() }]], seconds };
  const parts = [notes].flat().map((part) => part.match(/[^\s|]+/g) ?? []);
  const steps = Math.max(0, ...parts.map(({ length }) => length));
  return { parts: parts.map((part) => tonesOf(part, seconds)), seconds: steps * seconds };
}
