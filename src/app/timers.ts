import { blame, show } from '../core/show.ts';
import { service } from '../ecs/tokens.ts';
import { DueHeap, type Queued } from './due-heap.ts';
import { EPSILON } from './time.ts';

/** A callback that is waiting. */
export interface Timer {
  /** Stops it. Doing so twice is harmless. */
  cancel(): void;
  /** Seconds until it is next due, or 0 once it is over. */
  readonly remaining: number;
}

/** The options of a timer. */
export interface TimerOptions {
  /** Counts real seconds, whatever `Time.scale` is. */
  readonly real?: boolean | undefined;
}

/** Callbacks on the app's clock. They run inside a frame, after input, and wake a sleeping app. */
export interface Timers {
  /** Calls back once. */
  after(seconds: number, callback: () => void, options?: TimerOptions): Timer;
  /** Calls back until cancelled. */
  every(seconds: number, callback: () => void, options?: TimerOptions): Timer;
}

/** Injects the app's timers, which follow `Time.scale`. */
export const Timers = service<Timers>('Timers');

const MAX_REPEATS_PER_FRAME = 100;

interface Waiting extends Queued {
  readonly interval: number;
  readonly callback: () => void;
  /** The value of `runs` when it was set. */
  readonly born: number;
}

/** A class, since an object with a getter of its own is slow to make. */
class TimerHandle implements Timer {
  readonly cancel: () => void;
  private readonly queue: TimerQueue;
  private readonly timer: Waiting;

  constructor(queue: TimerQueue, timer: Waiting) {
    this.queue = queue;
    this.timer = timer;
    this.cancel = () => queue.cancel(timer);
  }

  get remaining(): number {
    return this.queue.remaining(this.timer);
  }
}

/** Timers against a time that it is told. */
export class TimerQueue implements Timers {
  /** The timers that count real seconds, if these do not. */
  real: Timers | undefined = undefined;
  /** Puts the profiler's span around a callback. */
  timed: (callback: () => void) => () => void = (callback) => callback;
  private readonly waiting = new DueHeap<Waiting>();
  private now = 0;
  private runs = 0;
  private inFrame = false;
  /** Those that were set since the last frame. */
  private readonly newcomers = new Set<Waiting>();
  private readonly supervise: (work: Promise<unknown>) => void;
  private readonly wake: () => void;

  constructor(wake: () => void, supervise: (work: Promise<unknown>) => void) {
    this.supervise = supervise;
    this.wake = wake;
  }

  /** Seconds until the next one is due. */
  get wait(): number {
    const next = this.waiting.first;
    return next ? Math.max(0, next.due - this.now) : Number.POSITIVE_INFINITY;
  }

  after(seconds: number, callback: () => void, options?: TimerOptions): Timer {
    if (options?.real && this.real) return this.real.after(seconds, callback);
    if (!(typeof seconds === 'number' && seconds >= 0))
      throw new RangeError(`Timers.after got ${show(seconds)}. Give a number of seconds from 0.`);
    return this.set(seconds, 0, callback);
  }

  every(seconds: number, callback: () => void, options?: TimerOptions): Timer {
    if (options?.real && this.real) return this.real.every(seconds, callback);
    if (!(typeof seconds === 'number' && seconds > 0))
      throw new RangeError(`Timers.every got ${show(seconds)}. Give a number of seconds above 0.`);
    return this.set(seconds, seconds, callback);
  }

  /** Starts a frame. A timer set during a sleep counts from the sleep's end, which is when it was set. */
  beginFrame(now: number, slept: boolean): void {
    if (this.newcomers.size > 0) {
      for (const timer of slept ? this.newcomers : []) {
        this.waiting.remove(timer);
        timer.due += now - this.now;
        this.waiting.add(timer);
      }
      this.newcomers.clear();
    }
    this.now = now;
    this.inFrame = true;
  }

  endFrame(): void {
    this.inFrame = false;
  }

  /** Calls what is due, in order. A timer that one of them sets waits for the next frame. */
  run(): void {
    this.runs++;
    for (let next = this.waiting.first; next; next = this.waiting.first) {
      if (next.due > this.now + EPSILON || next.born === this.runs) return;
      this.waiting.remove(next);
      if (next.interval > 0) {
        next.due = Math.max(next.due + next.interval, this.now - (MAX_REPEATS_PER_FRAME - 2) * next.interval);
        this.waiting.add(next);
      }
      try {
        const result: unknown = next.callback();
        if (result instanceof Promise) this.supervise(result);
      } catch (error) {
        throw blame('A timer threw', error);
      }
    }
  }

  private set(seconds: number, interval: number, callback: () => void): Timer {
    if (typeof callback !== 'function')
      throw new TypeError(`A timer's callback is ${show(callback)}. Give a function.`);
    const timer: Waiting = {
      due: this.now + seconds,
      interval,
      callback: this.timed(callback),
      born: this.runs,
      serial: 0,
      place: -1,
    };
    this.waiting.add(timer);
    if (!this.inFrame) {
      this.newcomers.add(timer);
      this.wake();
    }
    return new TimerHandle(this, timer);
  }

  remaining(timer: Waiting): number {
    return timer.place < 0 ? 0 : Math.max(0, timer.due - this.now);
  }

  cancel(timer: Waiting): void {
    if (timer.place < 0) return;
    this.waiting.remove(timer);
    this.newcomers.delete(timer);
    // The loop may be holding a real timer for it.
    if (!this.inFrame) this.wake();
  }
}
