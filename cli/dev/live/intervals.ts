import type { Setup } from './setup.ts';
import { type ByName, type Callable, stable, stubFor } from './stable.ts';

type Handle = ReturnType<typeof setInterval>;

/** Stands in for `setInterval`, so that a setup which runs again does not start its intervals twice. */
export class Intervals {
  private readonly setup: Setup;
  private readonly ofSetup: ByName<{ readonly handle: Handle; readonly stub: Callable }>;

  constructor(setup: Setup) {
    this.setup = setup;
    this.ofSetup = setup.table();
  }

  readonly set = (callback: (...args: unknown[]) => void, ms?: number, ...args: unknown[]): Handle => {
    if (!this.setup.open || typeof callback !== 'function') return setInterval(callback, ms, ...args);
    return this.ofSetup.take(String(ms), (old) => {
      const stub = stubFor(() => callback(...args), old?.stub);
      return old ?? { handle: stable(setInterval(stub, ms)), stub };
    }).handle;
  };

  commit(): void {
    for (const { handle } of this.ofSetup.drop()) clearInterval(handle);
  }

  clear(): void {
    this.ofSetup.begin();
    this.commit();
  }
}
