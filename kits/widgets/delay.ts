import { state, type Timer, Timers, type ViewContext } from 'runeframe';
import { show } from 'runeframe/lowlevel';

class Countdown {
  private subject: unknown = undefined;
  private timer: Timer | undefined = undefined;
  private over = false;

  /** Starts again if the subject is new, and returns whether its time is up. */
  follow(subject: unknown, start: () => Timer | undefined): boolean {
    if (subject !== this.subject) {
      this.timer?.cancel();
      this.subject = subject;
      this.over = false;
      this.timer = subject === undefined ? undefined : start();
    }
    return this.over;
  }

  finish(): void {
    this.over = true;
  }
}

const Waiting = state('Countdown', () => new Countdown());

/** Throws unless a value is a time to wait. */
export function checkSeconds(what: string, seconds: unknown): void {
  if (typeof seconds === 'number' && seconds >= 0) return;
  throw new RangeError(`${what} is ${show(seconds)}. Give a number of seconds from 0.`);
}

/** Whether `subject` has been the same for some real seconds. `undefined` never has. The app sleeps meanwhile. */
export function hasLasted(ctx: ViewContext, subject: unknown, seconds: number): boolean {
  const waiting = ctx.local(Waiting);
  ctx.onUnmount(() => waiting.get().follow(undefined, () => undefined));
  const timers = ctx.inject(Timers);
  const start = (): Timer | undefined =>
    seconds > 0 && seconds < Infinity
      ? timers.after(seconds, () => waiting.getMut().finish(), { real: true })
      : undefined;
  return waiting.get().follow(subject, start) || (subject !== undefined && seconds === 0);
}
