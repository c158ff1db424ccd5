import { bool, type Clip, defineComponent, f64, obj, str } from 'runeframe';

/**
 * Plays `clip` for as long as the entity has it. It pans with the entity's place, and waits while that is `Frozen`. `fade` is
 * the seconds that it takes to come in, to change its volume and to go. `at` is how far a clip that is no loop has played, to
 * the second: set it to 0 to play it again. The other fields are those of `play`.
 */
export const Sound = defineComponent(
  'Sound',
  { clip: obj<Clip>(), loop: bool, volume: f64, pan: f64, rate: f64, fade: f64, channel: str, at: f64 },
  { volume: 1, rate: 1 },
);
