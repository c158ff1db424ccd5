import { isPlain } from './values.ts';

/** A place where state holds another type than its initial value does. */
export interface Retyped {
  readonly path: string;
  readonly found: unknown;
  readonly expected: string;
}

function typeOf(value: unknown): string {
  if (typeof value !== 'object') return typeof value;
  return value === null ? 'null' : isPlain(value) ? 'object' : (value.constructor?.name ?? 'object');
}

/** The places where a value differs in type from an initial one. An initial `null` or `undefined` says nothing of the type. */
export function retypedIn(value: unknown, initial: unknown, path: string, seen = new Set<unknown>()): Retyped[] {
  if (initial === undefined || initial === null) return [];
  if (typeOf(value) !== typeOf(initial)) return [{ path, found: value, expected: typeOf(initial) }];
  if (!isPlain(value) || !isPlain(initial) || seen.size === seen.add(initial).size) return [];
  return Object.keys(initial).flatMap((key) =>
    Object.hasOwn(value, key) ? retypedIn(value[key], initial[key], `${path}.${key}`, seen) : [],
  );
}
