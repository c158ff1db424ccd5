import { blame } from '../core/show.ts';
import { stopping } from './io-calls.ts';
import { isAbort, isIoError } from './io-data.ts';
import type { FrameProfiler } from './profiler.ts';

/** Who hears how an app's promises end. */
interface Supervisor {
  fail(error: unknown): void;
  /** The last one has ended. */
  workEnded(): void;
}

/** An app's tasks, async handlers and other promises. One that rejects ends the app, unless it was only aborted. */
export class Background {
  /** How many have yet to end. */
  running = 0;
  /** How many of those are tasks. */
  tasks = 0;
  /** A write that failed while the app was stopping, and that nothing caught. */
  private lateFailure: unknown = undefined;
  private readonly aborter = new AbortController();
  /** The current run of each handler of which only the latest counts. */
  private readonly latest = new Map<object, AbortController>();
  private readonly profiler: FrameProfiler;
  private readonly supervisor: () => Supervisor | undefined;

  constructor(profiler: FrameProfiler, supervisor: () => Supervisor | undefined) {
    this.profiler = profiler;
    this.supervisor = supervisor;
  }

  /** Aborts when the app stops. */
  get signal(): AbortSignal {
    return this.aborter.signal;
  }

  /** A signal that also aborts when the same owner asks for the next. */
  nextSignal(owner: object): AbortSignal {
    const aborter = new AbortController();
    this.latest.get(owner)?.abort();
    this.latest.set(owner, aborter);
    if (this.signal.aborted) aborter.abort(this.signal.reason);
    return aborter.signal;
  }

  startTask(name: string, task: () => unknown): void {
    this.tasks++;
    const work = this.profiler.measure(name || '(anonymous)', 'task', async () => task());
    this.watch(
      work.finally(() => this.tasks--),
      name ? `The task "${name}" failed` : 'A task failed',
    );
  }

  watch(work: Promise<unknown>, what: string): void {
    this.running++;
    void work
      .catch((error: unknown) => {
        if (isAbort(error)) return;
        if (this.signal.aborted && isIoError(error)) this.lateFailure ??= blame(what, error);
        this.supervisor()?.fail(blame(what, error));
      })
      .then(() => {
        if (--this.running === 0) this.supervisor()?.workEnded();
      });
  }

  throwLateFailure(): void {
    if (this.lateFailure) throw this.lateFailure;
  }

  abort(): void {
    const reason = stopping();
    for (const aborter of [this.aborter, ...this.latest.values()]) aborter.abort(reason);
  }
}
