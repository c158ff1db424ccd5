import { blame, show } from '../core/show.ts';
import { service } from '../ecs/tokens.ts';
import { EPSILON } from './time.ts';

/** A callback that is waiting. */
export interface Timer {
  /** Stops it. Doing so twice is harmless. */
  cancel(): void;
}

/** Callbacks on the app's clock. They run inside a frame, after input, and wake a sleeping app. */
export interface Timers {
  /** Calls back once. */
  after(seconds: number, callback: () => void): Timer;
  /** Calls back until cancelled. */
  every(seconds: number, callback: () => void): Timer;
}

/** Injects the app's timers, which follow `Time.scale`. */
export const Timers = service<Timers>('Timers');

const MAX_REPEATS_PER_FRAME = 100;

interface Waiting {
  due: number;
  readonly interval: number;
  readonly callback: () => void;
  /** The value of `runs` when it was set. */
  readonly born: number;
  /** Whether it was set between two frames. */
  betweenFrames: boolean;
}

/** Timers against a time that it is told. */
export class TimerQueue implements Timers {
  /** Latest first, so that the next one is popped. */
  private waiting: Waiting[] = [];
  private now = 0;
  private runs = 0;
  private inFrame = false;
  private hasNewcomers = false;
  private readonly supervise: (work: Promise<unknown>) => void;
  private readonly wake: () => void;

  constructor(wake: () => void, supervise: (work: Promise<unknown>) => void) {
    this.supervise = supervise;
    this.wake = wake;
  }

  /** Seconds until the next one is due. */
  get wait(): number {
    const next = this.waiting.at(-1);
    return next ? Math.max(0, next.due - this.now) : Number.POSITIVE_INFINITY;
  }

  after(seconds: number, callback: () => void): Timer {
    if (!(typeof seconds === 'number' && seconds >= 0))
      throw new RangeError(`Timers.after got ${show(seconds)}. Give a number of seconds from 0.`);
    return this.set(seconds, 0, callback);
  }

  every(seconds: number, callback: () => void): Timer {
    if (!(typeof seconds === 'number' && seconds > 0))
      throw new RangeError(`Timers.every got ${show(seconds)}. Give a number of seconds above 0.`);
    return this.set(seconds, seconds, callback);
  }

  /** Starts a frame. A timer set during a sleep counts from the sleep's end, which is when it was set. */
  beginFrame(now: number, slept: boolean): void {
    if (this.hasNewcomers) {
      for (const timer of this.waiting) {
        if (timer.betweenFrames && slept) timer.due += now - this.now;
        timer.betweenFrames = false;
      }
      this.waiting.sort((a, b) => b.due - a.due);
      this.hasNewcomers = false;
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
    for (let next = this.waiting.at(-1); next; next = this.waiting.at(-1)) {
      if (next.due > this.now + EPSILON || next.born === this.runs) return;
      this.waiting.pop();
      if (next.interval > 0) {
        next.due = Math.max(next.due + next.interval, this.now - (MAX_REPEATS_PER_FRAME - 2) * next.interval);
        this.insert(next);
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
      callback,
      born: this.runs,
      betweenFrames: !this.inFrame,
    };
    this.insert(timer);
    if (!this.inFrame) {
      this.hasNewcomers = true;
      this.wake();
    }
    return {
      cancel: () => {
        const index = this.waiting.lastIndexOf(timer);
        if (index < 0) return;
        this.waiting.splice(index, 1);
        // The loop may be holding a real timer for it.
        if (!this.inFrame) this.wake();
      },
    };
  }

  private insert(timer: Waiting): void {
    let low = 0;
    let high = this.waiting.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.waiting[middle].due > timer.due) low = middle + 1;
      else high = middle;
    }
    this.waiting.splice(low, 0, timer);
  }
}
