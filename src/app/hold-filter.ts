import type { AppEvent, KeyInput } from '../core/events.ts';

/** A keyboard's first repeat comes between these times after the press, and the others within the third of each other. */
const EARLIEST_REPEAT_MS = 180;
const LATEST_REPEAT_MS = 750;
const BETWEEN_REPEATS_MS = 110;

/**
 * Drops the repeats of a key that changed the screen, where a terminal sends them as presses. The first looks like a
 * second tap, so it waits to see whether more follow. No other key is delayed.
 */
export class HoldFilter {
  private readonly pass: (event: AppEvent) => void;
  private doubtful: KeyInput | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private holding = false;
  private lastAt = 0;

  constructor(pass: (event: AppEvent) => void) {
    this.pass = pass;
  }

  /** `spent` is the code of the last press, if that changed the screen. */
  take(event: AppEvent, spent: string | undefined): void {
    if (event.type !== 'key' || event.action !== 'press' || event.willRelease) {
      this.letGo();
      this.pass(event);
      return;
    }
    const gap = performance.now() - this.lastAt;
    this.lastAt += gap;
    const again = event.code === spent;
    this.holding = again && (this.doubtful !== undefined || (this.holding && gap < EARLIEST_REPEAT_MS));
    if (this.holding) {
      this.stop();
    } else if (again && gap >= EARLIEST_REPEAT_MS && gap <= LATEST_REPEAT_MS) {
      this.doubtful = event;
      this.timer = setTimeout(this.letGo, BETWEEN_REPEATS_MS);
    } else {
      this.letGo();
      this.pass(event);
    }
  }

  /** Forgets the press that waits. */
  stop(): void {
    clearTimeout(this.timer);
    this.doubtful = undefined;
  }

  private readonly letGo = (): void => {
    const { doubtful } = this;
    if (doubtful === undefined) return;
    this.stop();
    this.pass(doubtful);
  };
}
