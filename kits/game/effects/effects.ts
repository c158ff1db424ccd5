import { color, defineComponent, f64, str } from 'runeframe';

/** Turns an entity's cells into one colour, black by default. `amount` is from 0, untouched, to 1. */
export const Fade = defineComponent('Fade', { amount: f64, color }, { color: 0x000000 });

/** Takes a share of an entity's cells away, scattered. They show `color`, or else what lies beneath. */
export const Dissolve = defineComponent('Dissolve', { amount: f64, color });

/** Takes a share of an entity's cells away `from` its `'left'`, `'right'`, `'top'` or `'bottom'`. They show `color`, or else what lies beneath. */
export const Wipe = defineComponent('Wipe', { amount: f64, from: str, color }, { from: 'left' });

/** Lights an entity's cells up, in white by default. It dies down from 1 in `seconds` of real time, and then goes. */
export const Flash = defineComponent(
  'Flash',
  { amount: f64, color, seconds: f64 },
  { amount: 1, color: 0xffffff, seconds: 0.2 },
);

/** Shows an entity's cells as in a light of this colour. `amount` is 1 by default. */
export const Tint = defineComponent('Tint', { amount: f64, color }, { amount: 1, color: 0xffffff });
