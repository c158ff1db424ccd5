import { watchCollections } from '#platform';
import { show } from '../core/show.ts';
import { service } from '../ecs/tokens.ts';
import type { FrameCounts, FrameProfile, FrameSummary, SpanKind, SpanStats, TimedFrame } from './profile-types.ts';
import { SpanTimer } from './span-timer.ts';

/** Times what a frame does. It remembers the latest 3,600 frames that it timed. */
export interface Profiler {
  /** While it is off, it reads no clock. A change counts from the next frame. */
  enabled: boolean;
  /** The counts of the frame that is running, or that ran last. */
  readonly counts: Readonly<FrameCounts>;
  /** Times a synchronous function under a name of your own. */
  span<Result>(name: string, work: () => Result): Result;
  /** The latest finished frames, oldest first: `count` of them, or all. */
  frames(count?: number): FrameSummary[];
  /** What each phase, system, view and span cost in the latest `count` frames, or in all. The costliest comes first. */
  stats(count?: number): SpanStats[];
  /** The five slowest frames of the whole run, slowest first. */
  worst(): FrameProfile[];
}

/** Injects the profiler. */
export const Profiler = service<Profiler>('Profiler', { everyFrame: true });

/** Hears of what the profiler timed. */
export interface ProfileListener {
  /** A frame ended. The list is reused for the next. */
  frame(spans: TimedFrame): void;
  /** The garbage collector paused the process. */
  pause?(start: number, time: number): void;
  /** A call of some I/O ended, as `'done'`, `'failed'` or `'aborted'`. */
  io?(name: string, start: number, time: number, outcome: string): void;
}

/** The profiler, with the calls that the engine makes. */
export class FrameProfiler implements Profiler {
  readonly counts: FrameCounts = {
    fixedSteps: 0,
    entities: 0,
    viewsRun: 0,
    nodesLaidOut: 0,
    cellsChanged: 0,
    bytes: 0,
    skipped: 0,
  };
  readonly listeners = new Set<ProfileListener>();
  private on = false;
  private timer: SpanTimer | undefined = undefined;
  /** The timer, while a frame is being timed. */
  private timing: SpanTimer | undefined = undefined;
  private stopWatching: (() => void) | undefined = undefined;

  get enabled(): boolean {
    return this.on;
  }

  set enabled(on: boolean) {
    this.on = on;
    if (!on) this.release();
  }

  beginFrame(frame: number): void {
    const { counts } = this;
    this.endFrame();
    counts.fixedSteps = counts.viewsRun = counts.nodesLaidOut = counts.cellsChanged = counts.bytes = counts.skipped = 0;
    if (!this.on) return;
    this.stopWatching ??= this.watchCollections();
    this.timer ??= new SpanTimer();
    this.timing = this.timer;
    this.timing.history.open(frame);
    this.timing.begin('frame', 'frame');
  }

  /** Ends the frame, if one is being timed, with any spans that an error left open. */
  endFrame(): void {
    const { timing } = this;
    if (timing === undefined) return;
    this.timing = undefined;
    timing.closeTo(0);
    timing.history.close(this.counts);
    if (this.listeners.size > 0) for (const listener of this.listeners) listener.frame(timing.history.current);
  }

  begin(name: string, kind: SpanKind): void {
    if (this.timing !== undefined) this.timing.begin(name, kind);
  }

  end(): void {
    if (this.timing !== undefined) this.timing.closeTo(Math.max(1, this.timing.depth - 1));
  }

  span<Result>(name: string, work: () => Result): Result {
    if (typeof name !== 'string' || typeof work !== 'function') {
      throw new TypeError(`span() got ${show(name)} and ${show(work)}. Give it a name and a function.`);
    }
    return this.measure(name, 'user', work);
  }

  /** Times work that may throw. */
  measure<Result>(name: string, kind: SpanKind, work: () => Result): Result {
    this.begin(name, kind);
    try {
      return work();
    } finally {
      this.end();
    }
  }

  /** Begins a span that outlasts frames. It returns the function that ends it. */
  beginAsync(name: string): ((outcome: string) => void) | undefined {
    if (!this.on) return undefined;
    const start = performance.now() * 1000;
    return (outcome) => {
      const time = performance.now() * 1000 - start;
      for (const listener of this.listeners) listener.io?.(name, start, time, outcome);
    };
  }

  frames(count = Number.POSITIVE_INFINITY): FrameSummary[] {
    return this.timer?.history.frames(count) ?? [];
  }

  stats(count = Number.POSITIVE_INFINITY): SpanStats[] {
    return this.timer?.history.stats(count) ?? [];
  }

  worst(): FrameProfile[] {
    return this.timer?.history.worst() ?? [];
  }

  /** Stops watching the garbage collector, which would keep the app alive. */
  release(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
  }

  private watchCollections(): () => void {
    return watchCollections((start, time) => {
      this.timer?.history.addPause(start, time);
      for (const listener of this.listeners) listener.pause?.(start, time);
    });
  }
}
