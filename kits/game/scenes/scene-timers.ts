import { type App, Time, type Timer, type TimerOptions, Timers } from 'runeframe';
import { show, toolsOf } from 'runeframe/lowlevel';

const MAX_REPEATS_PER_FRAME = 100;
/** Absorbs the error of adding up frames. */
const EPSILON = 1e-9;

interface Owned {
  readonly interval: number;
  readonly callback: () => unknown;
  readonly options: TimerOptions | undefined;
  /** The app's timer, unless it is paused or over. */
  running: Timer | undefined;
  /** When it is next due, which the app's timer does not tell once that is past. */
  due: number;
  /** The seconds that it had left when it was paused. Below 0, it was due in that very frame. */
  left: number;
}

/** The timers of one scene, run by those of the app. */
export class SceneTimers implements Timers {
  private readonly app: App;
  private readonly timers: Timers;
  private readonly owned = new Set<Owned>();
  private paused = false;
  private ended = false;

  constructor(app: App) {
    this.app = app;
    this.timers = app.world.inject(Timers);
  }

  after(seconds: number, callback: () => void, options?: TimerOptions): Timer {
    return this.set('after', seconds, callback, options);
  }

  every(seconds: number, callback: () => void, options?: TimerOptions): Timer {
    return this.set('every', seconds, callback, options);
  }

  pause(): void {
    this.paused = true;
    for (const timer of this.owned) this.halt(timer);
  }

  resume(): void {
    this.paused = false;
    for (const timer of this.owned) this.restart(timer, this.now(timer) + timer.left);
  }

  end(): void {
    this.pause();
    this.owned.clear();
    this.ended = true;
  }

  private now({ options }: Owned): number {
    return options?.real ? toolsOf(this.app).realTime : this.app.world.inject(Time).elapsed;
  }

  private set(kind: keyof Timers, seconds: number, callback: () => unknown, options?: TimerOptions): Timer {
    if (typeof callback !== 'function')
      throw new TypeError(`A timer's callback is ${show(callback)}. Give a function.`);
    const { owned } = this;
    const interval = kind === 'every' ? seconds : 0;
    const timer: Owned = { interval, callback, options, running: undefined, due: 0, left: 0 };
    timer.running = this.timers[kind](seconds, () => this.fire(timer), options);
    timer.due = this.now(timer) + seconds;
    if (this.paused) this.halt(timer);
    if (!this.ended) owned.add(timer);
    return {
      get remaining() {
        return owned.has(timer) ? (timer.running?.remaining ?? Math.max(0, timer.left)) : 0;
      },
      cancel: () => {
        this.halt(timer);
        owned.delete(timer);
      },
    };
  }

  private halt(timer: Owned): void {
    if (timer.running) timer.left = timer.running.remaining || Math.min(0, timer.due - this.now(timer));
    timer.running?.cancel();
    timer.running = undefined;
  }

  private fire(timer: Owned): unknown {
    if (timer.interval === 0) this.owned.delete(timer);
    const ahead = timer.running?.remaining;
    timer.due = ahead ? this.now(timer) + ahead : timer.due + timer.interval;
    return timer.callback();
  }

  /** `every` cannot begin partway through an interval, so a timer that was paused goes on by one wait after another. */
  private restart(timer: Owned, due: number): void {
    timer.due = due;
    const catchUp = (): unknown => {
      const now = this.now(timer);
      const results: unknown[] = [];
      let next = Math.max(due, now - (MAX_REPEATS_PER_FRAME - 1) * timer.interval);
      do {
        results.push(this.fire(timer));
        next += timer.interval;
      } while (this.owned.has(timer) && next <= now + EPSILON && results.length < MAX_REPEATS_PER_FRAME);
      if (this.owned.has(timer)) this.restart(timer, next);
      return results.some((result) => result instanceof Promise) ? Promise.all(results) : undefined;
    };
    timer.running = this.timers.after(Math.max(0, due - this.now(timer)), catchUp, timer.options);
  }
}
