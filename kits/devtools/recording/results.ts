import type { IoResult } from 'runeframe/lowlevel';

/** The most characters of JSON that a recording holds of one result, or of one item of a stream, unless told otherwise. */
export const MAX_RESULT = 8 * 2 ** 20;

/** A value as JSON, or nothing if that is longer than any string can be. */
function jsonOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}

/** A result as JSON. If it is too large, it is left out, and `onOmit` gets its size. */
export function storedResult(result: IoResult, limit: number, onOmit: (size: number) => void): string {
  const json = jsonOf(result);
  if (json !== undefined && json.length <= limit) return json;
  const sizes = (result.items ?? [result.value ?? result.error ?? null]).map((part) => jsonOf(part)?.length ?? 2 ** 29);
  const omitted = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (json !== undefined && omitted <= limit) return json;
  onOmit(omitted);
  return JSON.stringify({ name: result.name, call: result.call, omitted });
}
