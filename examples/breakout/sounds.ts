// What the game sounds like.
import { defineSound } from 'runeframe/sound';

export const paddle = defineSound({ name: 'paddle', pitch: 330, seconds: 0.06 });
export const wall = defineSound({ name: 'wall', wave: 'triangle', pitch: 220, seconds: 0.04 });
export const brick = defineSound({ name: 'brick', pitch: [660, 740], seconds: 0.07 });
export const capsule = defineSound({ name: 'capsule', wave: 'triangle', notes: 'E5 G5 C6', seconds: 0.05 });
export const lost = defineSound({ name: 'lost', wave: 'sawtooth', pitch: [300, 70], seconds: 0.5 });
export const cleared = defineSound({ name: 'cleared', notes: 'C5 E5 G5 C6 - -', seconds: 0.09 });
