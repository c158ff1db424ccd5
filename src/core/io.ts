import { show } from './show.ts';

/** Something that an app asks of the world outside. Its input and its result are JSON data. */
export interface Io<Input, Result> {
  readonly kind: 'call';
  readonly name: string;
  /** @internal */
  readonly finish: boolean;
  /** The function itself. Calling it directly goes past mocks and recordings. */
  readonly run: (input: Input, signal: AbortSignal) => Result | PromiseLike<Result>;
}

/** I/O that gives many results, one after another. */
export interface IoStream<Input, Item> {
  readonly kind: 'stream';
  readonly name: string;
  /** @internal */
  readonly finish: boolean;
  /** The function itself. Calling it directly goes past mocks and recordings. */
  readonly run: (input: Input, signal: AbortSignal) => AsyncIterable<Item>;
}

/** The options of `defineIo`. */
export interface IoOptions {
  /** For writes: when the app stops, a call is not aborted, and `run` waits for it. */
  readonly finish?: boolean | undefined;
}

/** Any I/O, whatever it takes and gives. */
export type AnyIo = Io<never, unknown> | IoStream<never, unknown>;

/** An input, which I/O that takes none may leave out, and what follows it. */
export type InputThen<Input, Rest extends unknown[]> = undefined extends Input
  ? [input?: NoInfer<Input>, ...Rest]
  : [input: NoInfer<Input>, ...Rest];

/** `world.io`. */
export interface CallIo {
  <Input, Item>(io: IoStream<Input, Item>, ...rest: InputThen<Input, [signal?: AbortSignal]>): AsyncIterable<Item>;
  <Input, Result>(io: Io<Input, Result>, ...rest: InputThen<Input, [signal?: AbortSignal]>): Promise<Result>;
}

/** How far the I/O of a view has got. */
export interface Loaded<Result> {
  /** The result for this input, once there is one. Of a stream, the latest item. */
  readonly value: Result | undefined;
  /** Why it failed, if it did. */
  readonly error: (Error & { readonly code?: string | number }) | undefined;
  /** Whether it has yet to end. */
  readonly loading: boolean;
  /** Asks again with the same input. The old value stays until there is a new one. */
  readonly reload: () => void;
}

/** How far the stream of a view has got. */
export interface LoadedStream<Item> extends Loaded<Item> {
  /** The latest items, oldest first: as many as `keep`, which is 100,000 by default. */
  readonly items: readonly Item[];
}

/** `ctx.load`. */
export interface LoadIo {
  <Input, Item>(
    io: IoStream<Input, Item>,
    ...rest: InputThen<Input, [options?: { readonly keep?: number | undefined }]>
  ): LoadedStream<Item>;
  <Input, Result>(io: Io<Input, Result>, ...rest: InputThen<Input, []>): Loaded<Result>;
}

/** What one call hands to one frame, as a recording holds it. */
export interface IoResult {
  readonly name: string;
  /** Which call of that name it answers, from 0. */
  readonly call: number;
  /** What a stream gave since the frame before. */
  items?: unknown[];
  /** How the call ended, if it has. */
  end?: 'done' | 'failed' | 'aborted';
  value?: unknown;
  /** The error's name, message and other plain fields. */
  error?: Readonly<Record<string, unknown>>;
}

/** Defines a stream: `defineIo('Lines', async function* (path: string, signal) { … })`. */
export function defineIo<Input = void, Item = unknown>(
  name: string,
  run: (input: Input, signal: AbortSignal) => AsyncGenerator<Item>,
): IoStream<Input, Item>;
/** Defines I/O: `defineIo('Read', (path: string, signal) => readFile(path, { encoding: 'utf8', signal }))`. A replay never calls the function. */
export function defineIo<Input = void, Result = void>(
  name: string,
  run: (input: Input, signal: AbortSignal) => Result | PromiseLike<Result>,
  options?: IoOptions,
): Io<Input, Result>;
export function defineIo(
  name: string,
  run: (input: never, signal: AbortSignal) => unknown,
  { finish = false }: IoOptions = {},
): AnyIo {
  if (typeof name !== 'string' || name === '' || typeof run !== 'function') {
    throw new TypeError(`defineIo() got ${show(name)} and ${show(run)}. Give it a name and a function.`);
  }
  // A replay must know which it is without calling it.
  const isStream = Object.prototype.toString.call(run) === '[object AsyncGeneratorFunction]';
  return { kind: isStream ? 'stream' : 'call', name, finish: finish && !isStream, run } as AnyIo;
}

/** Throws unless `defineIo` made the value. */
export function checkIo(io: AnyIo, caller: string): void {
  if (io?.kind === 'call' || io?.kind === 'stream') return;
  throw new TypeError(`${caller} got ${show(io)}. Give it the result of defineIo().`);
}
