// What the game sounds like.
import { defineSound } from 'runeframe/sound';

export const pop = defineSound({ name: 'pop', wave: 'noise', pitch: [4000, 1500], seconds: 0.04, volume: 0.3 });
export const struck = defineSound({ name: 'struck', wave: 'sawtooth', pitch: [180, 90], seconds: 0.1 });
export const nova = defineSound({ name: 'nova', wave: 'sawtooth', pitch: [90, 1400, 200], seconds: 0.7 });
export const blast = defineSound({ name: 'blast', wave: 'noise', pitch: [1500, 60], seconds: 1.2, sustain: 0.2 });
export const wave = defineSound({ name: 'wave', wave: 'triangle', notes: 'D4 . D4 Ab4 - -', seconds: 0.1 });
