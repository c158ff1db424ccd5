import type { MouseInput } from '../../src/core/events.ts';

const DOUBLE_CLICK_SECONDS = 0.4;

/** Counts the presses of one button on one cell that follow each other quickly. */
export class ClickCount {
  private last: MouseInput | undefined = undefined;
  private lastAt = 0;
  private count = 0;

  /** Takes a press at `now`, in real seconds, and returns its number. */
  next(press: MouseInput, now: number): number {
    const { last } = this;
    const same = last?.button === press.button && last.x === press.x && last.y === press.y;
    this.count = same && now - this.lastAt <= DOUBLE_CLICK_SECONDS ? this.count + 1 : 1;
    this.last = press;
    this.lastAt = now;
    return this.count;
  }

  /** Something came between. */
  reset(): void {
    this.last = undefined;
  }
}
