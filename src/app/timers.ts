import { blame, show } from '../core/show.ts';
import type { Entity } from '../ecs/entity.ts';
import type { EventToken } from '../ecs/events.ts';
import { service } from '../ecs/tokens.ts';
import { DueHeap, type Queued } from './due-heap.ts';
import type { FrameProfiler } from './profiler.ts';
import { EPSILON } from './time.ts';

/** An event or a callback that is waiting. */
export interface Timer {
  /** Stops it. Doing so twice is harmless. */
  cancel(): void;
  /** Seconds until it is next due, or 0 once it is over. */
  readonly remaining: number;
}

/** What a timer or a tween does when its time has come: it sends an event, with its entity, or calls back. */
export type TimerAction = EventToken<{ entity: Entity }> | EventToken<void> | (() => void);

/** The options of a timer. */
export interface TimerOptions {
  /** Counts real seconds, whatever `Time.scale` is. */
  readonly real?: boolean | undefined;
  /** Its owner: it waits while that is `Frozen`, goes when that goes, and is saved with it. An event's default is the screen. */
  readonly on?: Entity | undefined;
  /** Leaves it out of saves. */
  readonly transient?: boolean | undefined;
}

/** Events and callbacks on the app's clock. They come inside a frame, after input, and wake a sleeping app. */
export interface Timers {
  /** Sends the event, or calls back, once. */
  after(seconds: number, action: TimerAction, options?: TimerOptions): Timer;
  /** Sends the event, or calls back, until cancelled. */
  every(seconds: number, action: TimerAction, options?: TimerOptions): Timer;
}

/** Injects the app's timers, which follow `Time.scale`. */
export const Timers = service<Timers>('Timers');

/** Throws unless a value is a function or an event. */
export function checkAction(action: TimerAction, what: string): void {
  if (typeof action === 'function' ? 'kind' in action : action?.kind !== 'event')
    throw new TypeError(`${what} is ${show(action)}. Give a function, or an event.`);
}

const MAX_REPEATS_PER_FRAME = 100;

/** What a timer does, as an object, so that many timers need no closure each. */
export interface Job {
  /** Its time has come. */
  run(): unknown;
  /** The timer is over. */
  end(): void;
}

/** A timer in its queue. It is its own handle. */
export class Waiting implements Queued, Timer {
  due = 0;
  serial = 0;
  place = -1;
  loose = false;
  /** The run of its queue in which it was set. */
  born = 0;
  /** The run in which it last came, and how often. */
  lastRun = 0;
  repeats = 0;
  /** While it is held, the seconds that it has left. Below 0, it was due in that very frame. */
  left: number | undefined = undefined;
  readonly queue: TimerQueue;
  /** 0 if it comes once. */
  readonly interval: number;
  readonly job: Job | (() => unknown);
  /** What the profiler calls it. */
  readonly name: string;

  constructor(queue: TimerQueue, interval: number, job: Waiting['job'], name: string) {
    this.queue = queue;
    this.interval = interval;
    this.job = job;
    this.name = name;
  }

  get cancel(): () => void {
    return () => this.queue.cancel(this);
  }

  get remaining(): number {
    return Math.max(0, this.left ?? (this.place < 0 ? 0 : this.due - this.queue.now));
  }
}

/** Timers against a time that it is told. */
export class TimerQueue {
  now = 0;
  private readonly profiler: FrameProfiler;
  private readonly waiting = new DueHeap<Waiting>();
  private runs = 0;
  private inFrame = false;
  /** Those that were set since the last frame. */
  private newcomers: Waiting[] = [];
  private readonly supervise: (work: Promise<unknown>) => void;
  private readonly wake: () => void;

  constructor(profiler: FrameProfiler, wake: () => void, supervise: (work: Promise<unknown>) => void) {
    this.profiler = profiler;
    this.supervise = supervise;
    this.wake = wake;
  }

  /** Seconds until the next one is due. */
  get wait(): number {
    const next = this.waiting.first;
    return next ? Math.max(0, next.due - this.now) : Number.POSITIVE_INFINITY;
  }

  /** Sets a timer, which repeats if it has an `interval`. An anonymous one goes by the name of what set it. For `loose`, see `Queued`. */
  set(
    seconds: number,
    job: Waiting['job'],
    interval = 0,
    name = typeof job === 'function' ? job.name : '',
    loose = false,
  ): Waiting {
    const timer = new Waiting(this, interval, job, name || this.profiler.running || '(anonymous)');
    timer.loose = loose;
    timer.serial = this.waiting.nextSerial();
    this.start(timer, seconds);
    return timer;
  }

  /** Starts a frame. A timer set during a sleep counts from the sleep's end, which is when it was set. */
  beginFrame(now: number, slept: boolean): void {
    if (this.newcomers.length > 0) {
      for (const timer of slept ? new Set(this.newcomers) : []) {
        if (timer.place < 0) continue;
        this.waiting.remove(timer);
        timer.due += now - this.now;
        this.waiting.add(timer);
      }
      this.newcomers = [];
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
      const { job, name } = next;
      this.waiting.remove(next);
      if (next.interval > 0) this.repeat(next);
      else if (typeof job !== 'function') job.end();
      try {
        const result = this.profiler.measure(name, 'timer', typeof job === 'function' ? job : () => job.run());
        if (result instanceof Promise) this.supervise(result);
      } catch (error) {
        throw blame('A timer threw', error);
      }
    }
  }

  /** Stops a timer's clock. */
  hold(timer: Waiting): void {
    if (timer.place < 0) return;
    timer.left = timer.due - this.now;
    this.waiting.remove(timer);
  }

  release(timer: Waiting): void {
    const { left } = timer;
    timer.left = undefined;
    if (left !== undefined) this.start(timer, left);
  }

  /** Gives a timer the time and the turn of another, which ends. */
  succeed(timer: Waiting, other: Waiting): void {
    const isHeld = timer.left !== undefined;
    this.hold(timer);
    timer.left = other.left ?? other.due - this.now;
    timer.serial = other.serial;
    if (!isHeld) this.release(timer);
    this.cancel(other);
  }

  cancel(timer: Waiting): void {
    if (timer.place < 0 && timer.left === undefined) return;
    if (timer.place >= 0) this.waiting.remove(timer);
    timer.left = undefined;
    if (typeof timer.job !== 'function') timer.job.end();
    // The loop may be holding a real timer for it.
    if (!this.inFrame) this.wake();
  }

  private start(timer: Waiting, seconds: number): void {
    timer.due = this.now + seconds;
    timer.born = this.runs;
    this.waiting.add(timer);
    if (this.inFrame) return;
    this.newcomers.push(timer);
    this.wake();
  }

  private repeat(timer: Waiting): void {
    const { now, runs } = this;
    timer.repeats = timer.lastRun === runs ? timer.repeats + 1 : 1;
    timer.lastRun = runs;
    timer.due = Math.max(timer.due + timer.interval, now - (MAX_REPEATS_PER_FRAME - 2) * timer.interval);
    // An interval can be too small to move the due time on.
    if (timer.repeats === MAX_REPEATS_PER_FRAME) {
      timer.due = Math.max(timer.due, now + 2 * EPSILON);
      timer.born = runs;
    }
    timer.serial = this.waiting.nextSerial();
    this.waiting.add(timer);
  }
}
