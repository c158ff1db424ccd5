import { type Column, type Field, reject } from '../src/ecs/fields.ts';

/** A size: cells, a share of the parent, all that is free, or the size of the content. */
export type Length = number | `${number}%` | 'fill' | 'auto';

// A column holds cells as they are, so that they can be written directly. The words lie far below zero.
/** How a column stores `'auto'`. */
export const AUTO = -(2 ** 29);
/** How a column stores `'fill'`. */
export const FILL = AUTO - 1;
const PERCENT = AUTO - 2;

/** No size or position is larger, so that sums of them stay small integers. */
export const MAX_CELLS = 2 ** 27;

/** Whether a stored length is a percentage. */
export function isPercent(stored: number): boolean {
  return stored <= PERCENT;
}

/** A stored percentage as a fraction. */
export function shareOf(stored: number): number {
  return Math.round((PERCENT - stored) * 1e6) / 1e8;
}

/** Whether a column holds a length, and not a negative number or NaN that was written to it directly. */
export function isLength(stored: number): boolean {
  return stored >= 0 || (stored <= AUTO && stored > 2 * AUTO);
}

function lengthField<Value extends Length>(allowsFill: boolean): Field<Value, Value, Column<Float64Array>> {
  const expected = `cells from 0, a percentage such as '50%'${allowsFill ? ", 'fill'" : ''} or 'auto'`;
  return {
    array: Float64Array,
    initial: AUTO,
    encode(input, label) {
      if (typeof input === 'number' && input >= 0) return input;
      if (input === 'auto') return AUTO;
      if (input === 'fill' && allowsFill) return FILL;
      const percent = typeof input === 'string' && /^[\d.]+%$/.test(input) ? Number(input.slice(0, -1)) : Number.NaN;
      return percent < 1e6 ? PERCENT - Math.round(percent * 1e6) / 1e6 : reject(label, input, expected);
    },
    decode(stored: number) {
      const percent = isPercent(stored) ? `${Math.round(shareOf(stored) * 1e8) / 1e6}%` : stored;
      return (stored === AUTO ? 'auto' : stored === FILL ? 'fill' : percent) as Value;
    },
  };
}

/** The field of a width or a height. */
export const length = lengthField<Length>(true);

/** The field of a least or greatest size. */
export const limit = lengthField<Exclude<Length, 'fill'>>(false);

/** The field of a number that cannot be negative. */
export const amount: Field<number, number, Column<Float64Array>> = {
  array: Float64Array,
  initial: 0,
  encode: (input, label) =>
    typeof input === 'number' && input >= 0 && input < Infinity ? input : reject(label, input, 'a number from 0'),
};

/** The field of any number but NaN. */
export const scalar: Field<number, number, Column<Float64Array>> = {
  array: Float64Array,
  initial: 0,
  encode: (input, label) =>
    typeof input === 'number' && !Number.isNaN(input) ? input : reject(label, input, 'a number'),
};

/** A place in the parent: cells from its start, its middle or its end. */
export type Offset = number | 'center' | 'end';

// Infinite, so that a system that adds a velocity to them leaves them as they are.
/** How a column stores `'center'`. */
export const CENTER = Number.NEGATIVE_INFINITY;
/** How a column stores `'end'`. */
export const END = Number.POSITIVE_INFINITY;

/** The field of `x` or `y`. */
export const offset: Field<number, Offset, Column<Float64Array>> = {
  array: Float64Array,
  initial: 0,
  encode(input, label) {
    if (typeof input === 'number' && !Number.isNaN(input)) return input;
    return input === 'center'
      ? CENTER
      : input === 'end'
        ? END
        : reject(label, input, "a number of cells, 'center' or 'end'");
  },
};
