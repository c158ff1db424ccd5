import type { AnyIo, IoResult } from '../core/io.ts';
import { copyResult, describeError, fromJson } from './io-data.ts';
import type { FrameProfiler } from './profiler.ts';

/** A stream waits while it has this many items that the app has not taken, or strings of this many characters. */
const MAX_WAITING_ITEMS = 4096;
const MAX_WAITING_TEXT = 1 << 20;

const NO_RESULTS: readonly IoResult[] = [];
const ABORTED = { name: 'AbortError', message: 'This operation was aborted' };

type Runner = (input: unknown, signal: AbortSignal) => unknown;

/** One use of some I/O, from when it is asked for until the app has heard its end. */
export class IoCall {
  readonly io: AnyIo;
  readonly number: number;
  readonly receive: (result: IoResult) => void;
  readonly aborter = new AbortController();
  /** As JSON, so that a later change to the caller's object does not reach it. */
  readonly input: string;
  /** What the next frame will get. */
  result: IoResult | undefined = undefined;
  /** Whether its function has ended or been called off. */
  over = false;
  /** Ends its span in the profiler. */
  endSpan: ((outcome: string) => void) | undefined = undefined;
  extraFrame: (() => void) | undefined = undefined;
  private waitingItems = 0;
  private waitingText = 0;
  private resume: (() => void) | undefined = undefined;

  constructor(io: AnyIo, number: number, input: string, receive: (result: IoResult) => void) {
    this.io = io;
    this.number = number;
    this.input = input;
    this.receive = receive;
  }

  /** Counts an item. If the stream must now wait, it returns what to wait for. */
  hold(item: unknown): Promise<void> | undefined {
    if (typeof item === 'string') this.waitingText += item.length;
    if (++this.waitingItems < MAX_WAITING_ITEMS && this.waitingText < MAX_WAITING_TEXT) return undefined;
    return new Promise((resolve) => {
      this.resume = resolve;
    });
  }

  /** The app has taken all that it was given, so the stream may go on. */
  taken(): void {
    if (this.result?.items && !this.over) return;
    this.waitingItems = this.waitingText = 0;
    this.resume?.();
    this.resume = undefined;
  }
}

/** Runs an app's I/O, and holds the results until a frame begins. In a replay it runs nothing, and is fed. */
export class IoHub {
  replaying = false;
  /** Whether results come from a recording. */
  fed = false;
  /** While this is set, calls that are made need a frame of their own for each result, which it runs. */
  extraFrame: (() => void) | undefined = undefined;
  readonly mocks = new Map<AnyIo, Runner>();
  /** By name and number. */
  readonly open = new Map<string, IoCall>();
  /** Run once, when the frame has settled. */
  readonly afterFrame = new Set<() => void>();

  private stage: 'early' | 'running' | 'stopped' = 'early';
  private results: IoResult[] = [];
  private readonly counts = new Map<string, number>();
  private readonly profiler: FrameProfiler;
  private readonly wake: () => void;
  private onClose: (() => void) | undefined = undefined;

  constructor(profiler: FrameProfiler, wake: () => void) {
    this.profiler = profiler;
    this.wake = wake;
  }

  /** What the next frame will take in. */
  get pending(): readonly IoResult[] {
    return this.results.length > 0 ? this.results : NO_RESULTS;
  }

  /** How many calls of a name have been made. */
  callsOf(name: string): number {
    return this.counts.get(name) ?? 0;
  }

  /** Begins a call. Before the app starts it waits, since only then is it known whether this is a replay. */
  call(io: AnyIo, input: string, receive: (result: IoResult) => void, signal?: AbortSignal): IoCall {
    const call = new IoCall(io, this.callsOf(io.name), input, receive);
    call.extraFrame = this.extraFrame;
    this.counts.set(io.name, call.number + 1);
    this.open.set(keyOf(io.name, call.number), call);
    if (signal?.aborted) this.abort(call, signal.reason);
    if (this.stage !== 'early') this.begin(call);
    return call;
  }

  start(): void {
    this.stage = 'running';
    for (const call of [...this.open.values()]) this.begin(call);
  }

  /** Calls it off, and its caller hears no more. */
  cancel(call: IoCall): void {
    this.halt(call);
    this.close(call);
  }

  /** Calls it off. Its caller hears of that in a frame, as of any result, since a real timer may be the cause. */
  abort(call: IoCall, reason: unknown): void {
    if (this.fed || !this.open.has(keyOf(call.io.name, call.number))) return;
    this.halt(call, reason);
    this.post(call, { end: 'aborted', error: { ...describeError(reason), stack: undefined } });
  }

  /** Queues recorded results. */
  feed(results: readonly IoResult[]): void {
    this.results = [...results];
  }

  /** Hands the queued results to their callers. */
  deliver(): void {
    const { results, profiler } = this;
    if (results.length === 0) return;
    this.results = [];
    for (const result of results) {
      const call = this.open.get(keyOf(result.name, result.call));
      if (!call) continue;
      if (call.result === result) call.result = undefined;
      if (result.end) this.close(call);
      profiler.begin(result.name, 'io');
      call.receive(result);
      profiler.end();
    }
  }

  endFrame(): void {
    if (this.afterFrame.size === 0) return;
    for (const work of this.afterFrame) work();
    this.afterFrame.clear();
  }

  /** Aborts what need not finish. With no more frames to come, results go straight to their callers. */
  stop(): void {
    const neverBegun = this.stage === 'early';
    this.stage = 'stopped';
    for (const call of [...this.open.values()]) {
      if (call.io.finish && !this.fed && !neverBegun) continue;
      this.halt(call);
      this.post(call, { end: 'aborted', error: ABORTED });
    }
    this.deliver();
  }

  /** Resolves when the calls that are open now have ended, and any that must finish which follow them. */
  async drain(): Promise<void> {
    const lasting = new Set(this.open.values());
    const waits = (call: IoCall): boolean => call.io.finish || (call.io.kind === 'call' && lasting.has(call));
    while ([...this.open.values()].some(waits)) {
      await new Promise<void>((resolve) => {
        this.onClose = () => setTimeout(resolve);
      });
    }
  }

  private begin(call: IoCall): void {
    if (call.over) return;
    if (this.fed) {
      if (this.stage === 'stopped') this.post(call, { end: 'aborted', error: ABORTED });
      return;
    }
    const { io } = call;
    const run = this.mocks.get(io) ?? (io.run as Runner);
    const fail = (error: unknown): void => this.finish(call, { end: 'failed', error: describeError(error) });
    const succeed = (value: unknown): void => this.finish(call, { end: 'done', value: copyResult(value, io.name) });
    call.endSpan = this.profiler.beginAsync(io.name);
    try {
      const answer = this.profiler.measure(io.name, 'io', () => run(fromJson(call.input), call.aborter.signal));
      if (io.kind === 'stream') this.pump(call, answer).catch(fail);
      else if (typeof (answer as PromiseLike<unknown>)?.then !== 'function') succeed(answer);
      else Promise.resolve(answer).then(succeed).catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  private async pump(call: IoCall, items: unknown): Promise<void> {
    for await (const item of (await items) as AsyncIterable<unknown>) {
      if (call.over) return;
      const copy = copyResult(item, call.io.name) ?? null;
      const room = call.hold(copy);
      if (call.result?.items) call.result.items.push(copy);
      else this.post(call, { items: [copy] });
      if (room) await room;
      if (call.over) return;
    }
    this.finish(call, { end: 'done' });
  }

  private finish(call: IoCall, ending: Partial<IoResult>): void {
    if (call.over) return;
    call.over = true;
    call.endSpan?.(ending.end as string);
    this.post(call, ending);
  }

  private post(call: IoCall, part: Partial<IoResult>): void {
    if (call.result === undefined) {
      call.result = { name: call.io.name, call: call.number };
      this.results.push(call.result);
    }
    Object.assign(call.result, part);
    if (this.stage === 'stopped') queueMicrotask(() => this.deliver());
    else (call.extraFrame ?? this.wake)();
  }

  /** Stops its function, and drops what it gave that no frame has taken. */
  private halt(call: IoCall, reason?: unknown): void {
    const { over, result } = call;
    call.over = true;
    call.result = undefined;
    if (result) this.results = this.results.filter((other) => other !== result);
    call.taken();
    if (over) return;
    call.endSpan?.('aborted');
    call.aborter.abort(reason);
  }

  private close(call: IoCall): void {
    this.open.delete(keyOf(call.io.name, call.number));
    this.onClose?.();
    this.onClose = undefined;
  }
}

function keyOf(name: string, number: number): string {
  return `${number} ${name}`;
}
