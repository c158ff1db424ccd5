// What the game sounds like.
import { defineSound } from 'runeframe/sound';

export const jump = defineSound({ name: 'jump', pitch: [260, 620], seconds: 0.12, volume: 0.6 });
export const coin = defineSound({ name: 'coin', notes: 'A5 D6 - -', seconds: 0.05, volume: 0.6 });
export const stomp = defineSound({ name: 'stomp', wave: 'noise', pitch: [1200, 200], seconds: 0.12 });
export const hurt = defineSound({ name: 'hurt', wave: 'sawtooth', pitch: [440, 330, 90], seconds: 0.6 });
export const goal = defineSound({ name: 'goal', notes: 'G4 B4 D5 G5 . D5 G5 - -', seconds: 0.08 });
export const theme = defineSound({
  name: 'theme',
  wave: 'triangle',
  seconds: 0.17,
  volume: 0.5,
  notes: [
    'G4 . B4 D5 E5 - D5 B4 | C5 . E5 C5 A4 - . . | F#4 . A4 C5 D5 - C5 A4 | B4 G4 A4 F#4 G4 - . .',
    'G2 . D3 . G2 . D3 . | A2 . E3 . A2 . E3 . | D3 . A2 . D3 . A2 . | G2 . D3 . G2 . . .',
  ],
});
