import type { Entity } from 'runeframe';

const MAX_LINES = 500;
const MAX_DEPTH = 4;
const MAX_ITEMS = 100;
const MAX_TEXT = 200;
const INLINE_WIDTH = 36;

type Write = (value: unknown) => void;
type Entry = readonly [label: string, value: unknown, key?: unknown];

/** One line about a value. */
export interface Line {
  readonly text: string;
  /** As in `Fuel.left`. */
  readonly path?: string;
  readonly value?: unknown;
  /** Replaces the value, where that can be done. */
  readonly write?: Write | undefined;
  /** Whether all of the value's parts are on this line. */
  readonly folded?: boolean;
  /** The entity that it points at. */
  readonly link?: Entity;
}

/** What `describe` is told of a value, and of where it lies. */
interface Subject {
  readonly label: string;
  readonly value: unknown;
  readonly path?: string;
  /** Is called with the value when it has been replaced or changed inside, and with the key that was. */
  readonly write?: ((value: unknown, key?: unknown) => void) | undefined;
}

/** Stands in for a getter, which is not called since it might change the app. */
const GETTER = Symbol('getter');

function isComposite(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Date || value instanceof RegExp);
}

function sizeOf(value: object): number | undefined {
  if (value instanceof Map || value instanceof Set) return value.size;
  return Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]).length : undefined;
}

function* entriesOf(value: object): Generator<Entry> {
  if (value instanceof Map) for (const [key, item] of value) yield [brief(key), item, key];
  else if (sizeOf(value) !== undefined) {
    let index = 0;
    for (const item of value as Iterable<unknown>) yield [`${index++}`, item];
  } else {
    for (const key of Object.keys(value)) {
      const property = Object.getOwnPropertyDescriptor(value, key);
      yield [key, property?.get ? GETTER : property?.value];
    }
  }
}

/** A value in a word or two. */
export function brief(value: unknown): string {
  if (value === GETTER) return '(getter)';
  if (typeof value === 'string')
    return JSON.stringify(value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT)}…` : value);
  if (typeof value === 'number') return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  if (typeof value === 'function') return `ƒ ${value.name}`.trimEnd();
  if (!isComposite(value)) return String(value);
  const size = sizeOf(value);
  const name = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
  return size === undefined ? name : `${name}(${size})`;
}

/** The whole of a small, flat value on one line. */
function inline(value: object): string | undefined {
  const parts: string[] = [];
  for (const [label, item] of entriesOf(value)) {
    parts.push(Array.isArray(value) ? brief(item) : `${label}: ${brief(item)}`);
    if (isComposite(item) || parts.join(', ').length > INLINE_WIDTH) return undefined;
  }
  return Array.isArray(value) ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}

/** A value in one line, as far as that goes. */
export function summary(value: unknown, width = 120): string {
  if (!isComposite(value)) return brief(value);
  const parts: string[] = [];
  for (const [label, item] of entriesOf(value)) {
    parts.push(`${Array.isArray(value) ? '' : `${label}: `}${(isComposite(item) && inline(item)) || brief(item)}`);
    if (parts.join(', ').length > width) break;
  }
  return Array.isArray(value) ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}

function writerOf(whole: object, key: unknown, write: Subject['write']): Write | undefined {
  if (!write || whole instanceof Set) return undefined;
  return (value) => {
    if (whole instanceof Map) whole.set(key, value);
    else if (!Reflect.set(whole, key as string, value)) throw new Error('This value is frozen.');
    write(whole, key);
  };
}

/** A labelled value as indented lines. It is bounded, so cycles and huge values are safe. */
export function describe(subject: Subject, unfolded: ReadonlySet<string>, lines: Line[] = [], depth = 0): Line[] {
  const { label, value, path = label, write } = subject;
  const indent = '  '.repeat(depth);
  const short = !isComposite(value) ? brief(value) : unfolded.has(path) ? undefined : inline(value);
  const text = `${indent}${label}: ${short ?? brief(value)}`.replace(/: (Object|\{\})$/, depth === 0 ? '' : '$&');
  lines.push({ text, path, value, write, folded: isComposite(value) && short !== undefined });
  if (short !== undefined || depth === MAX_DEPTH) return lines;
  let count = 0;
  for (const [name, item, key = name] of entriesOf(value as object)) {
    if (count++ === MAX_ITEMS || lines.length >= MAX_LINES) {
      lines.push({ text: `${indent}  …` });
      break;
    }
    const part = { label: name, value: item, path: `${path}.${name}`, write: writerOf(value as object, key, write) };
    describe(part, unfolded, lines, depth + 1);
  }
  return lines;
}
