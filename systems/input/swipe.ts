import type { MouseInput } from '../../src/core/events.ts';

/**
 * A page cannot know what a finger is on, so it reports a swipe twice: as turns of the wheel, and as a drag. Whichever
 * is consumed first is what the swipe is, and the other is dropped.
 */
export class Swipe {
  private meaning: 'wheel' | 'drag' | undefined = undefined;
  /** What it means if the last event turns out to have been consumed. */
  private offered: Swipe['meaning'] = undefined;
  private pressed = false;

  /** Whether an event of a swipe is to be delivered. One begins with a `move`. */
  admits({ action }: MouseInput): boolean {
    this.meaning ??= this.offered;
    this.offered = undefined;
    if (action === 'move') {
      this.meaning = undefined;
      this.pressed = false;
      return false;
    }
    if (action === 'release') return this.pressed;
    const kind = action === 'wheel' ? 'wheel' : 'drag';
    if (kind !== (this.meaning ?? kind)) return false;
    this.pressed ||= action === 'press';
    if (action !== 'drag') this.offered = kind;
    return true;
  }

  /** Nothing consumed the last event. */
  unused(): void {
    this.offered = undefined;
  }
}
