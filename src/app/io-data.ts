import { show } from '../core/show.ts';

const MAX_DEPTH = 1000;

interface Flaw {
  readonly path: string;
  readonly what: string;
}

function isPlainValue(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value);
}

/** The first part of a value that JSON would lose or alter. */
function flawIn(value: unknown, depth: number): Flaw | undefined {
  if (isPlainValue(value)) return undefined;
  if (typeof value !== 'object' || value === null) {
    return { path: '', what: typeof value === 'number' || value === undefined ? String(value) : `a ${typeof value}` };
  }
  if (depth > MAX_DEPTH) return { path: '', what: 'circular' };
  const isList = Array.isArray(value);
  const prototype = Object.getPrototypeOf(value);
  if (!isList && prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    return { path: '', what: `an instance of ${value.constructor?.name}` };
  }
  for (const key of isList ? value.keys() : Object.keys(value)) {
    const part: unknown = (value as Record<string, unknown>)[key];
    const flaw = part === undefined && !isList ? undefined : flawIn(part, depth + 1);
    if (flaw) return depth > 8 ? flaw : { ...flaw, path: `${isList ? `[${key}]` : `.${key}`}${flaw.path}` };
  }
  return undefined;
}

/** Marks a string that stands as it is, since escaping a long one, such as a save, would hold up a frame. */
const RAW = "'";

/** A value as JSON, or `''` for `undefined`. It throws if a recording could not hold it. */
export function toJson(value: unknown, role: 'input' | 'result', name: string): string {
  if (value === undefined) return '';
  if (typeof value === 'string') return RAW + value;
  const flaw = flawIn(value, 0);
  if (!flaw) return JSON.stringify(value);
  const isIterator = role === 'result' && Symbol.asyncIterator in Object(value);
  throw new TypeError(
    `The ${role} of "${name}" is not JSON data: ${role}${flaw.path} is ${flaw.what}. ` +
      (isIterator
        ? 'Write a stream as an async function*, which may yield* another.'
        : 'Use plain objects, arrays, strings, finite numbers, booleans and null.'),
  );
}

/** The value that `toJson` was given. */
export function fromJson(json: string): unknown {
  if (json.startsWith(RAW)) return json.slice(1);
  return json === '' ? undefined : JSON.parse(json);
}

/** A result just as a replay would give it. */
export function copyResult(value: unknown, name: string): unknown {
  return typeof value === 'string' ? value : fromJson(toJson(value, 'result', name));
}

/** What a recording keeps of something that was thrown. */
export function describeError(error: unknown): Record<string, unknown> {
  if (typeof error !== 'object' || error === null) return { name: 'Error', message: String(error) };
  const { name = 'Error', message = show(error), stack } = error as Partial<Error>;
  const fields = Object.entries({ ...error, stack }).filter(([, value]) => isPlainValue(value));
  return { ...Object.fromEntries(fields), name: String(name), message: String(message) };
}

const revived = new WeakSet<object>();

/** Whether an error is the failure of some I/O. */
export function isIoError(error: unknown): boolean {
  return revived.has(error as object);
}

/** The error that an app sees, which is the same live and in a replay. */
export function reviveError(fields: Readonly<Record<string, unknown>> = {}): Error {
  const error = new Error();
  revived.add(error);
  for (const [name, value] of Object.entries(fields)) {
    const enumerable = !['name', 'message', 'stack'].includes(name);
    Object.defineProperty(error, name, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}

/** Whether an error only says that work was called off. */
export function isAbort(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'AbortError';
}

/** Runs work to its end, or until it is called off. */
export async function unlessAborted(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!isAbort(error)) throw error;
  }
}
