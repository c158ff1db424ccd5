const MAX_LINES = 500;
const MAX_DEPTH = 4;
const MAX_ITEMS = 100;
const MAX_TEXT = 200;
const INLINE_WIDTH = 36;

type Entry = readonly [label: string, value: unknown];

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
  if (value instanceof Map) for (const [key, item] of value) yield [brief(key), item];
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

/** A labelled value as indented lines. It is bounded, so cycles and huge values are safe. */
export function describe(label: string, value: unknown, lines: string[] = [], depth = 0): string[] {
  const indent = '  '.repeat(depth);
  const short = isComposite(value) ? inline(value) : brief(value);
  lines.push(`${indent}${label}: ${short ?? brief(value)}`.replace(/: (Object|\{\})$/, depth === 0 ? '' : '$&'));
  if (short !== undefined || depth === MAX_DEPTH) return lines;
  let count = 0;
  for (const [key, item] of entriesOf(value as object)) {
    if (count++ === MAX_ITEMS || lines.length >= MAX_LINES) {
      lines.push(`${indent}  …`);
      break;
    }
    describe(key, item, lines, depth + 1);
  }
  return lines;
}
