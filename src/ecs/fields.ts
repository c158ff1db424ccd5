import { show } from '../core/show.ts';
import type { Entity } from './entity.ts';

/** One field's values for every entity, indexed by entity. */
export type Column<Storage, Value = number> = Storage & Record<Entity, Value>;

/** The typed arrays that columns use. */
export type NumberArray = Float32Array | Float64Array | Int32Array | Uint32Array | Uint8Array;

/** The type of a component's field: what `get` gives, what `set` takes, and its column. */
export interface Field<Value = unknown, Input = Value, Storage = unknown> {
  /** Carries the types. It has no value. */
  readonly types?: { value: Value; input: Input; column: Storage };
  /** @internal Unset for a column of references. */
  readonly array?: new (
    length: number,
  ) => NumberArray;
  /** @internal */
  readonly initial: unknown;
  /** @internal Checks a value and returns what the column stores. `label` names it in errors. */
  encode(input: unknown, label: string): unknown;
  /** @internal */
  decode?(stored: never): Value;
  /** @internal Its default reads as a value that means something else, so a copy of the values leaves it out. */
  readonly lossy?: boolean;
  /** @internal Whether two stored values are interchangeable, where identity is too strict. */
  same?(a: unknown, b: unknown): boolean;
}

/** Throws the error for a value that a field cannot take. */
export function reject(label: string, input: unknown, expected: string): never {
  throw new TypeError(`${label} is ${show(input)}. Give ${expected}.`);
}

function numeric<Storage extends NumberArray>(
  array: new (length: number) => Storage,
): Field<number, number, Column<Storage>> {
  return {
    array,
    initial: 0,
    encode: (input, label) => (typeof input === 'number' ? input : reject(label, input, 'a number')),
  };
}

/** A 32-bit float field. */
export const f32 = numeric<Float32Array>(Float32Array);
/** A 64-bit float field. */
export const f64 = numeric<Float64Array>(Float64Array);
/** A signed 32-bit integer field. */
export const i32 = numeric<Int32Array>(Int32Array);
/** An unsigned 32-bit integer field. */
export const u32 = numeric<Uint32Array>(Uint32Array);
/** An unsigned 8-bit integer field. */
export const u8 = numeric<Uint8Array>(Uint8Array);

/** A boolean field. Its column holds 0 and 1. */
export const bool: Field<boolean, boolean, Column<Uint8Array>> = {
  array: Uint8Array,
  initial: 0,
  encode: (input, label) => (typeof input === 'boolean' ? Number(input) : reject(label, input, 'true or false')),
  decode: (stored: number) => stored !== 0,
};

/** A string field. */
export const str: Field<string, string, Column<string[], string>> = {
  initial: '',
  encode: (input, label) => (typeof input === 'string' ? input : reject(label, input, 'a string')),
};

/** A field that holds any value. It has no default, so give it whenever the component is added. */
export function obj<Value>(): Field<Value, Value, Column<Value[], Value>> & { readonly required: true } {
  return { initial: undefined, required: true, encode: (input) => input };
}

/** A field that holds one of a few words. The first is its default. */
export function oneOf<const Word extends string>(...words: readonly Word[]): Field<Word, Word, Column<Word[], Word>> {
  return {
    initial: words[0],
    encode: (input, label) =>
      words.includes(input as Word)
        ? input
        : reject(label, input, `one of ${words.map((word) => `'${word}'`).join(', ')}`),
  };
}
