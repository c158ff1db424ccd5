import { type AnyIo, checkIo, type IoResult } from '../core/io.ts';
import { show } from '../core/show.ts';
import { reviveError, toJson } from './io-data.ts';
import type { IoCall, IoHub } from './io-hub.ts';

/** One listener serves all the calls of a signal, since Node warns of an eleventh. */
const abortsOf = new WeakMap<AbortSignal, Set<() => void>>();

function onAbort(signal: AbortSignal, abort: () => void): void {
  const aborts = abortsOf.get(signal) ?? new Set();
  if (!abortsOf.has(signal)) {
    abortsOf.set(signal, aborts);
    signal.addEventListener('abort', () => {
      for (const each of [...aborts]) each();
    });
  }
  aborts.add(abort);
}

const stops = new WeakSet<object>();

/** The reason with which an app that stops aborts its signals. A call that must finish ignores it. */
export function stopping(): unknown {
  const { reason } = AbortSignal.abort();
  stops.add(reason);
  return reason;
}

/** A call as `world.io` makes it: tied to a signal, and read by async code. */
class AwaitedCall {
  readonly call: IoCall;
  private readonly hub: IoHub;
  private readonly signal: AbortSignal | undefined;
  private readonly results: IoResult[] = [];
  private onResult: (() => void) | undefined = undefined;
  private abortedEarlier = false;
  private readonly finishes: boolean;
  private readonly abort = (): void => {
    if (this.calledOff) this.hub.abort(this.call, this.signal?.reason);
  };

  constructor(hub: IoHub, io: AnyIo, input: string, signal: AbortSignal | undefined) {
    this.hub = hub;
    this.signal = signal;
    this.finishes = io.finish;
    this.call = hub.call(io, input, (result) => this.receive(result), this.calledOff ? signal : undefined);
    if (signal) onAbort(signal, this.abort);
  }

  private get calledOff(): boolean {
    return this.signal?.aborted === true && !(this.finishes && stops.has(this.signal.reason));
  }

  /** The next result. There is one for each frame that brought any. */
  async next(): Promise<IoResult> {
    if (this.results.length === 0) {
      this.call.taken();
      await new Promise<void>((resolve) => {
        this.onResult = resolve;
      });
    }
    return this.results.shift() as IoResult;
  }

  /** An answer is late if the frame that brought it also called it off. An earlier abort is a result of its own. */
  checkWanted(): void {
    if (this.calledOff && !this.abortedEarlier) throw this.signal?.reason;
  }

  errorOf({ end, error }: IoResult): unknown {
    return end === 'aborted' && this.signal?.aborted ? this.signal.reason : reviveError(error);
  }

  release(): void {
    if (this.signal) abortsOf.get(this.signal)?.delete(this.abort);
    this.hub.cancel(this.call);
  }

  private receive(result: IoResult): void {
    this.abortedEarlier = this.calledOff;
    this.results.push(result);
    this.onResult?.();
  }
}

function answerOf(awaited: AwaitedCall): Promise<unknown> {
  const answer: Promise<unknown> = awaited.next().then((result) => {
    awaited.release();
    try {
      awaited.checkWanted();
      if (result.end === 'aborted') throw awaited.errorOf(result);
    } catch (reason) {
      // An abort is no failure, even if nobody awaits it.
      answer.catch(() => {});
      throw reason;
    }
    if (result.end === 'failed') throw awaited.errorOf(result);
    return result.value;
  });
  return answer;
}

async function* itemsOf(begin: () => AwaitedCall): AsyncGenerator<unknown> {
  const awaited = begin();
  try {
    for (;;) {
      const result = await awaited.next();
      for (const item of result.items ?? []) {
        awaited.checkWanted();
        yield item;
      }
      if (result.end === 'done') return;
      if (result.end) throw awaited.errorOf(result);
    }
  } finally {
    awaited.release();
  }
}

/** What `world.io` does. A stream begins when it is first read. */
export function callIo(hub: IoHub, io: AnyIo, input: unknown, signal?: AbortSignal): unknown {
  checkIo(io, 'world.io()');
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw new TypeError(`world.io() got ${show(signal)} after the input of "${io.name}". Give an AbortSignal there.`);
  }
  const json = toJson(input, 'input', io.name);
  const begin = (): AwaitedCall => new AwaitedCall(hub, io, json, signal);
  return io.kind === 'stream' ? itemsOf(begin) : answerOf(begin());
}
