// What events sound like. The game plays the same without this file.
import { type Clip, defineSystem, type Point, Terminal } from 'runeframe';
import { worldToScreen } from 'runeframe/game';
import { defineSound, Speaker } from 'runeframe/sound';
import type { TowerKind } from './kinds.ts';
import { Breach, Built, Hit, News, Slain, Sold, stageOf } from './model.ts';

const HITS: Record<TowerKind, Clip> = {
  bow: defineSound({ name: 'bow', wave: 'noise', pitch: [5000, 2000], seconds: 0.04, volume: 0.35 }),
  cannon: defineSound({ name: 'cannon', wave: 'noise', pitch: [700, 80], seconds: 0.3, sustain: 0.1 }),
  frost: defineSound({ name: 'frost', wave: 'sine', pitch: [2400, 1700], seconds: 0.1, volume: 0.3 }),
  storm: defineSound({ name: 'storm', wave: 'sawtooth', pitch: [1600, 200, 900], seconds: 0.1, volume: 0.3 }),
};
const SLAIN = defineSound({ name: 'slain', wave: 'triangle', pitch: [500, 150], seconds: 0.1, volume: 0.6 });
const BREACH = defineSound({ name: 'breach', wave: 'sawtooth', notes: ['D2 -', 'Ab2 -'], seconds: 0.2 });
const BUILT = defineSound({ name: 'built', wave: 'triangle', notes: 'D4 A4 D5', seconds: 0.06 });
const SOLD = defineSound({ name: 'sold', wave: 'triangle', notes: 'A5 D5', seconds: 0.07 });
const HORN = defineSound({
  name: 'horn',
  wave: 'sawtooth',
  notes: ['A3 D4 - -', 'D3 A3 - -'],
  seconds: 0.16,
  volume: 0.5,
});

/** The tunes at the end of a siege. */
export const VICTORY = defineSound({
  name: 'victory',
  notes: ['D5 . D5 E5 F#5 - A5 - D6 - - -', 'D4 - - - A3 - - - D4 - - -'],
  volume: 0.6,
});
export const DEFEAT = defineSound({
  name: 'defeat',
  wave: 'triangle',
  notes: ['A4 G4 F4 E4 D4 - -', 'D3 - Bb2 A2 D2 - -'],
  seconds: 0.3,
});

/** Plays each clip at most once in a frame, however large the battle. */
export const clamour = defineSystem({
  name: 'clamour',
  inject: {
    hits: Hit,
    slain: Slain,
    breaches: Breach,
    built: Built,
    sold: Sold,
    news: News,
    speaker: Speaker,
    terminal: Terminal,
  },
  runIf: ({ hits, slain, breaches, built, sold, news }) =>
    [hits, slain, breaches, built, sold, news].some(({ size }) => size > 0),
  run({ hits, slain, breaches, built, sold, news, speaker, terminal }, world) {
    const places = new Map<Clip, Point>();
    for (const { kind, at } of hits) places.set(HITS[kind], at);
    for (const { at } of slain) places.set(SLAIN, at);
    for (const [clip, at] of places)
      speaker.play(clip, { pan: (1.6 * worldToScreen(world, stageOf(world), at).x) / terminal.width - 0.8 });
    for (const [clip, events] of [
      [BREACH, breaches],
      [BUILT, built],
      [SOLD, sold],
      [HORN, news],
    ] as const)
      if ([...events].length > 0) speaker.play(clip);
  },
});
