import type { IoResult } from 'runeframe/lowlevel';

/** The most characters of JSON that a recording holds of one result, or of one item of a stream, unless told otherwise. */
export const MAX_RESULT = 8 * 2 ** 20;
/** A stream's items are written so many at a time: long strings are slow to make and to collect. */
const ITEMS_PER_PIECE = 512;
/** What counts as the size of JSON that is longer than any string can be. */
const TOO_LONG = 2 ** 29;

function jsonOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}

const sizeOf = (value: unknown): number => jsonOf(value ?? null)?.length ?? TOO_LONG;

/** A result as pieces of JSON. If it is too large, it is left out, and `onOmit` gets its size. */
export function storedResult(result: IoResult, limit: number, onOmit: (size: number) => void): string[] {
  const { items = [], ...rest } = result;
  const omit = (omitted: number): string[] => {
    onOmit(omitted);
    return [JSON.stringify({ name: result.name, call: result.call, omitted })];
  };
  const head = jsonOf(rest);
  if (head === undefined || head.length > limit) {
    const size = sizeOf(rest.value ?? rest.error);
    if (head === undefined || size > limit) return omit(size);
  }
  if (items.length === 0) return [head];
  const pieces = [head.slice(0, -1)];
  for (let from = 0; from < items.length; from += ITEMS_PER_PIECE) {
    const some = items.slice(from, from + ITEMS_PER_PIECE);
    const json = jsonOf(some);
    if (json === undefined || json.length > limit) {
      const size = Math.max(...some.map(sizeOf));
      if (json === undefined || size > limit) return omit(size);
    }
    pieces.push(from === 0 ? ',"items":[' : ',', json.slice(1, -1));
  }
  return [...pieces, ']}'];
}
