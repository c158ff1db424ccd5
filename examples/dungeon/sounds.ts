// What the game sounds like.
import { defineSound } from 'runeframe/sound';

export const hit = defineSound({ name: 'hit', wave: 'noise', pitch: [2500, 600], seconds: 0.08 });
export const hurt = defineSound({ name: 'hurt', wave: 'sawtooth', pitch: [200, 110], seconds: 0.12 });
export const slain = defineSound({ name: 'slain', pitch: [400, 80], seconds: 0.2, volume: 0.7 });
export const find = defineSound({ name: 'find', wave: 'triangle', notes: 'E5 B5 -', seconds: 0.07 });
export const use = defineSound({ name: 'use', wave: 'sine', pitch: [400, 900, 600, 1200], seconds: 0.3 });
export const stairs = defineSound({ name: 'stairs', wave: 'triangle', notes: 'A4 F4 D4 A3 -', seconds: 0.1 });
export const fall = defineSound({
  name: 'fall',
  wave: 'triangle',
  notes: ['E4 - D#4 - D4 - - -', 'A2 - - - F2 - - -'],
  seconds: 0.16,
});
export const won = defineSound({ name: 'won', notes: 'D5 F#5 A5 . F#5 A5 D6 - - -', seconds: 0.11 });
