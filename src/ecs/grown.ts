import type { NumberArray } from './fields.ts';

/** What a list of numbers is until it first grows. Even an empty typed array takes 200 bytes, so they all share it. */
export const NO_NUMBERS = new Int32Array(0);

/** A copy of a typed array with room for `length` values, or the array itself if it has that. */
export function grown<Numbers extends NumberArray>(array: Numbers, length: number): Numbers {
  if (array.length >= length) return array;
  const larger = new (array.constructor as new (length: number) => Numbers)(length);
  larger.set(array);
  return larger;
}
