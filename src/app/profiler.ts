import { watchCollections } from '#platform';
import { show } from '../core/show.ts';
import { service } from '../ecs/tokens.ts';
import type {
  FrameCounts,
  FrameProfile,
  FrameSummary,
  SpanKind,
  SpanStats,
  Stall,
  TimedFrame,
} from './profile-types.ts';
import { SpanTimer } from './span-timer.ts';
import { StallWatch, UNKNOWN } from './stall-watch.ts';

/** Times what a frame does. It remembers the latest 3,600 frames that it timed. */
export interface Profiler {
  /** While it is off, it reads no clock. A change counts from the next frame. */
  enabled: boolean;
  /** The counts of the frame that is running, or that ran last. */
  readonly counts: Readonly<FrameCounts>;
  /** Times a synchronous function under a name of your own, in a frame or between two. */
  span<Result>(name: string, work: () => Result): Result;
  /** The latest finished frames, oldest first: `count` of them, or all. */
  frames(count?: number): FrameSummary[];
  /** What each phase, system, view and span cost in the latest `count` frames, or in all. The costliest comes first. */
  stats(count?: number): SpanStats[];
  /** The five slowest frames of the whole run, slowest first. */
  worst(): FrameProfile[];
  /** The five longest stalls of the event loop between frames, longest first. */
  stalls(): Stall[];
}

/** Injects the profiler. */
export const Profiler = service<Profiler>('Profiler', { everyFrame: true });

/** Hears of what the profiler timed. */
export interface ProfileListener {
  /** A frame ended. The list is reused for the next. */
  frame(spans: TimedFrame): void;
  /** A span between two frames ended. It comes first in the list, and those inside it follow. */
  between?(spans: Omit<TimedFrame, 'summary'>): void;
  /** Work between two frames went on for a millisecond or more. */
  stall?(stall: Stall): void;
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
  /** Set when the app has stopped, after which nothing must start watching again. */
  ended = false;
  private on = false;
  private inFrame = false;
  private frame = -1;
  private stallWatch: StallWatch | undefined = undefined;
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

  /** The name of the system, view, handler or span that is running, while the profiler is on. */
  get running(): string | undefined {
    return this.timer?.owner()?.name;
  }

  beginFrame(frame: number): void {
    const { counts } = this;
    if (this.timing !== undefined) this.endFrame();
    counts.fixedSteps = counts.viewsRun = counts.nodesLaidOut = counts.cellsChanged = counts.bytes = counts.skipped = 0;
    if (this.on) {
      const timer = this.watch();
      if (timer.depth > 0) this.closeBetween(timer, 0);
      this.stallWatch?.interrupt();
      this.timing = timer;
      timer.list = timer.history.current;
      timer.history.open(frame);
      timer.setChore('engine:changes', 'engine');
      timer.begin('frame', 'frame');
    }
    this.inFrame = true;
    this.frame = frame;
  }

  /** Ends the frame, if one is being timed, with any spans that an error left open. */
  endFrame(): void {
    const { timing } = this;
    this.inFrame = false;
    if (timing !== undefined) this.closeFrame(timing);
    // Also when a tool held the frame back: its drawing is no stall of the app's.
    this.stallWatch?.resume();
  }

  begin(name: string, kind: SpanKind): void {
    if (this.timing !== undefined) this.timing.begin(name, kind);
    else if (this.on && !this.inFrame && !this.ended && kind !== 'output') this.beginBetween(name, kind);
  }

  end(): void {
    const { timing, timer } = this;
    if (timing !== undefined) timing.closeTo(Math.max(1, timing.depth - 1));
    else if (timer !== undefined && timer.depth > 0) this.closeBetween(timer, timer.depth - 1);
  }

  /** Names what the frame does from now on outside of any other span. It shows only where that takes a while. */
  chore(name: string, kind: SpanKind): void {
    if (this.timing !== undefined) this.timing.setChore(name, kind);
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
    return this.timer?.history.stats(count, this.inFrame) ?? [];
  }

  worst(): FrameProfile[] {
    return this.timer?.history.worst() ?? [];
  }

  stalls(): Stall[] {
    if (!this.inFrame && this.timer?.depth === 0) this.stallWatch?.interrupt();
    return [...(this.timer?.history.stalls ?? [])];
  }

  /** Stops watching the garbage collector and the event loop, which would keep the app alive. */
  release(): void {
    if (!this.inFrame && this.timer?.depth === 0) this.stallWatch?.interrupt();
    this.stopWatching?.();
    this.stallWatch?.stop();
    this.stopWatching = this.stallWatch = undefined;
  }

  private closeFrame(timing: SpanTimer): void {
    this.timing = undefined;
    timing.closeTo(0);
    timing.history.close(this.counts);
    if (this.listeners.size > 0) for (const listener of this.listeners) listener.frame(timing.history.current);
  }

  private watch(): SpanTimer {
    this.timer ??= new SpanTimer();
    return this.stallWatch ? this.timer : this.startWatching(this.timer);
  }

  private startWatching(timer: SpanTimer): SpanTimer {
    this.stopWatching = watchCollections((start, time) => {
      timer.history.addPause(start, time);
      for (const listener of this.listeners) listener.pause?.(start, time);
    });
    this.stallWatch = new StallWatch(timer, (found, owner) => {
      const stall = { ...found, frame: this.frame };
      if (owner || stall.name === UNKNOWN) timer.add(owner?.name ?? UNKNOWN, 'task', stall.time);
      timer.history.addStall(stall);
      for (const listener of this.listeners) listener.stall?.(stall);
    });
    return timer;
  }

  private beginBetween(name: string, kind: SpanKind): void {
    const timer = this.watch();
    if (timer.depth === 0) {
      this.stallWatch?.catchUp();
      timer.list = timer.history.between;
      timer.list.length = 0;
    }
    timer.begin(name, kind);
  }

  private closeBetween(timer: SpanTimer, depth: number): void {
    timer.closeTo(depth);
    if (depth > 0) return;
    const { between } = timer.history;
    this.stallWatch?.noteSpan(between.tracks[0], between.values[1]);
    for (const listener of this.listeners) listener.between?.(between);
  }
}
