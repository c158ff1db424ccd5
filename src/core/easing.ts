import { show } from './show.ts';

/** Turns the share of the time into the share of the way. */
export type Ease = 'linear' | 'in' | 'out' | 'inOut' | ((time: number) => number);

const EASINGS: Readonly<Record<string, (time: number) => number>> = {
  linear: (time) => time,
  in: (time) => time * time,
  out: (time) => time * (2 - time),
  inOut: (time) => time * time * (3 - 2 * time),
};

/** The function that an `ease` stands for. */
export function easing(ease: Ease): (time: number) => number {
  if (typeof ease === 'function') return ease;
  if (Object.hasOwn(EASINGS, ease)) return EASINGS[ease];
  throw new TypeError(`The ease is ${show(ease)}. Give a function, or one of: ${Object.keys(EASINGS).join(', ')}.`);
}
