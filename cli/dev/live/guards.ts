import type { System, Task } from 'runeframe';
import { blame } from 'runeframe/lowlevel';
import type { Maker } from './definitions.ts';

/** Catches a program's errors as close to it as can be, so that the engine finishes its frame and can go on later. */
export class Guards {
  /** Set by an error, and until the next save. No more of the program's systems run meanwhile. */
  failed = false;
  private hooksMuted = false;
  private readonly report: (error: unknown, lost?: string) => void;

  /** `lost` says why the next save must restart, if it must. */
  constructor(report: (error: unknown, lost?: string) => void) {
    this.report = report;
  }

  fail(error: unknown, lost?: string): void {
    this.failed = true;
    this.report(error, lost);
  }

  /** A function that gives `fallback` if `fn` throws. */
  around(fn: Maker, what: string, fallback?: unknown, lost?: string): Maker {
    return (...args) => {
      try {
        return fn(...args);
      } catch (error) {
        this.fail(blame(`${what} threw`, error), lost);
        return fallback;
      }
    };
  }

  system(system: System, isBuiltIn: boolean): System {
    const { name, phase, runIf } = system;
    const what = `System "${name}"`;
    let lost = phase === 'startup' ? `the startup system "${name}" failed` : undefined;
    // The built-in systems of `input` run the program's handlers. The others keep caches, which an error leaves half made.
    if (isBuiltIn && phase !== 'input') lost = 'the error left a frame unfinished';
    const run = this.around(system.run.bind(system) as Maker, what, undefined, lost);
    const runsAnyway = isBuiltIn || phase === 'startup';
    return {
      ...system,
      run: (injected, world) => (runsAnyway || !this.failed) && run(injected, world),
      ...(runIf && {
        runIf: this.around(runIf.bind(system) as Maker, `The runIf of "${name}"`, false) as () => boolean,
      }),
    };
  }

  /** The handler of a command, or a hook. */
  handler(handler: Maker, what: string): Maker {
    const guarded = this.around(handler, what);
    return (...args) => {
      const result = this.hooksMuted ? undefined : guarded(...args);
      return result instanceof Promise ? this.watch(result, what) : result;
    };
  }

  task(task: Task): Task {
    const what = task.name ? `The task "${task.name}"` : 'A task';
    return (context) => this.watch((async () => task(context))(), what, 'a task failed');
  }

  /** Moves components without telling the program's hooks: nothing has come or gone in its eyes. */
  muted(work: () => void): void {
    this.hooksMuted = true;
    try {
      work();
    } finally {
      this.hooksMuted = false;
    }
  }

  private async watch(work: Promise<unknown>, what: string, lost?: string): Promise<void> {
    try {
      await work;
    } catch (error) {
      if ((error as Error | undefined)?.name !== 'AbortError') this.fail(blame(`${what} failed`, error), lost);
    }
  }
}
