import { service } from '../ecs/tokens.ts';

/** What a span measures. */
export type SpanKind = 'phase' | 'system' | 'view' | 'output' | 'user';

/** The work of one frame. Counting reads no clock, so it is always on. */
export interface FrameCounts {
  fixedSteps: number;
  viewsRun: number;
  nodesLaidOut: number;
  cellsChanged: number;
  bytes: number;
  /** 1 if the backend was not ready for this frame. */
  skipped: number;
}

/** Times what a frame does. */
export interface Profiler {
  /** While it is off, it reads no clock. */
  enabled: boolean;
  /** The counts of the frame that is running, or that ran last. */
  readonly counts: Readonly<FrameCounts>;
  /** The microseconds spent in each span of that frame, by name. */
  readonly times: ReadonlyMap<string, number>;
  /** Times a function under a name of your own. */
  span<Result>(name: string, work: () => Result): Result;
}

/** Injects the profiler. */
export const Profiler = service<Profiler>('Profiler', { everyFrame: true });

/** The profiler, with the calls that the engine makes. */
export class FrameProfiler implements Profiler {
  enabled = false;
  readonly counts: FrameCounts = { fixedSteps: 0, viewsRun: 0, nodesLaidOut: 0, cellsChanged: 0, bytes: 0, skipped: 0 };
  readonly times = new Map<string, number>();
  private timing = false;
  private readonly open: [name: string, start: number][] = [];

  beginFrame(): void {
    const { counts } = this;
    counts.fixedSteps = counts.viewsRun = counts.nodesLaidOut = counts.cellsChanged = counts.bytes = counts.skipped = 0;
    this.timing = this.enabled;
    if (this.timing) this.times.clear();
  }

  endFrame(): void {
    this.timing = false;
  }

  begin(name: string, kind: SpanKind): void {
    if (this.timing) this.open.push([kind === 'phase' ? `${name} phase` : name, performance.now()]);
  }

  end(): void {
    const span = this.timing ? this.open.pop() : undefined;
    if (span) this.times.set(span[0], (this.times.get(span[0]) ?? 0) + (performance.now() - span[1]) * 1000);
  }

  span<Result>(name: string, work: () => Result): Result {
    this.begin(name, 'user');
    try {
      return work();
    } finally {
      this.end();
    }
  }
}
