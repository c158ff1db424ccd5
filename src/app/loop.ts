/** What the loop drives. */
export interface LoopTarget {
  /** Runs one frame. */
  frame(seconds: number, slept: boolean): void;
  /** Seconds until the next frame is needed: 0 to keep running, `Infinity` to sleep. */
  idleFor(): number;
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
/** A frame that is due this soon waits for the display's refresh, where there is one. */
const REFRESH_MS = 20;
/** A refresh that comes no earlier than this is in time. */
const EARLY_MS = 3;

type RequestFrame = (callback: () => void) => () => void;

/** Paces frames against the real clock, and holds one timer or none. */
export class Loop {
  private readonly target: LoopTarget;
  private readonly intervalMs: number;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private readonly requestFrame: RequestFrame | undefined;
  private cancelFrame: (() => void) | undefined = undefined;
  private state: 'stopped' | 'asleep' | 'due' = 'stopped';
  private slept = true;
  private lastAt = 0;
  private nextAt = 0;

  constructor(target: LoopTarget, fps: number, requestFrame?: RequestFrame) {
    this.requestFrame = requestFrame;
    this.target = target;
    this.intervalMs = 1000 / fps;
  }

  /** Whether a frame has been asked for. */
  get due(): boolean {
    return this.state === 'due';
  }

  /** Runs a frame now and keeps going. The time before does not count. */
  start(): void {
    this.stop();
    this.state = 'due';
    this.forgetGap();
    this.tick();
  }

  /** Like `start`, once promises have had their turn. */
  startSoon(): void {
    this.stop();
    this.state = 'due';
    this.forgetGap();
    this.arm(0);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.cancelFrame?.();
    this.state = 'stopped';
  }

  /** Asks for a frame as soon as the frame rate allows. */
  wake(): void {
    if (this.state !== 'asleep') return;
    this.state = 'due';
    this.arm(this.nextAt - performance.now());
  }

  /** Runs the frame that has been asked for now. */
  hurry(): void {
    if (this.state !== 'due') return;
    clearTimeout(this.timer);
    this.cancelFrame?.();
    this.nextAt = performance.now();
    this.tick();
  }

  /** Treats the time since the last frame as if it had not passed. */
  forgetGap(): void {
    if (this.state === 'stopped') return;
    this.lastAt = performance.now();
    this.slept = true;
  }

  private readonly tick = (): void => {
    const now = performance.now();
    const seconds = (now - this.lastAt) / 1000;
    this.lastAt = now;
    // Counting from the planned time keeps the rate exact; after a stall it starts afresh instead of rushing.
    this.nextAt = (now - this.nextAt < this.intervalMs ? this.nextAt : now) + this.intervalMs;
    this.state = 'due';
    this.target.frame(seconds, this.slept);
    const idleMs = this.state === 'due' ? this.target.idleFor() * 1000 : 0;
    if (this.state !== 'due') return;
    this.slept = idleMs > 0;
    if (this.slept) this.state = 'asleep';
    if (idleMs === Number.POSITIVE_INFINITY) return;
    // A timeout can fire a millisecond early, which would cost a second frame.
    const dueAt = this.slept ? Math.max(this.nextAt, now + idleMs + 1) : this.nextAt;
    this.arm(dueAt - performance.now());
  };

  private arm(ms: number): void {
    clearTimeout(this.timer);
    this.cancelFrame?.();
    if (this.requestFrame && this.state === 'due') {
      const dueAt = performance.now() + ms;
      const check = (): void =>
        dueAt - performance.now() > EARLY_MS ? this.arm(dueAt - performance.now()) : this.tick();
      if (ms <= REFRESH_MS) this.cancelFrame = this.requestFrame(check);
      else this.timer = setTimeout(check, Math.min(ms - REFRESH_MS / 2, LONGEST_TIMEOUT_MS));
      return;
    }
    this.timer = setTimeout(this.tick, Math.max(0, Math.min(Math.ceil(ms), LONGEST_TIMEOUT_MS)));
  }
}
