import { platform } from '#platform';
import type { SpanLabel, Stall } from './profile-types.ts';
import type { SpanTimer } from './span-timer.ts';

const BEAT_MS = 10;
/** In microseconds: a longer silence means that the beat was held up, by something that no hook saw. */
const LONGEST_SILENCE = 30_000;
/** Callbacks of one owner that follow each other this closely are one stall. */
const LONGEST_BREAK = 250;
const SHORTEST_STALL = 1000;
/** A short one without a name is mostly another program, which had the processor. */
const SHORTEST_UNKNOWN = 10_000;
/** The name of a stall whose cause is not known. */
export const UNKNOWN = '(unknown)';

/** Work between two frames that has not been interrupted. One is reused, so that a frame makes no garbage. */
class Stretch {
  open = false;
  owner: SpanLabel | undefined = undefined;
  /** Its start and its end. */
  readonly times = new Float64Array(2);
  /** The longest span in it. */
  span: SpanLabel | undefined = undefined;
  spanTime = 0;
}

/**
 * Finds what holds up the event loop between frames. A callback belongs to the task, handler or I/O that set it going,
 * where the platform can tell. Anywhere, a timer that comes late gives a stall away.
 */
export class StallWatch {
  /** When anything was last seen to run. It is in an array so that a frame makes no garbage. */
  private readonly seenAt = new Float64Array(1);
  private readonly stretch = new Stretch();
  private owner: SpanLabel | undefined = undefined;
  /** How many callbacks are running inside each other. */
  private callbacks = 0;
  private readonly timer: SpanTimer;
  private readonly onStall: (stall: Omit<Stall, 'frame'>, owner: SpanLabel | undefined) => void;
  private readonly beat: ReturnType<typeof setInterval>;
  private readonly stopHooks: (() => void) | undefined;

  constructor(timer: SpanTimer, onStall: StallWatch['onStall']) {
    this.timer = timer;
    this.onStall = onStall;
    this.resume();
    this.beat = setInterval(() => this.interrupt(), BEAT_MS);
    (this.beat as { unref?(): void }).unref?.();
    this.stopHooks = platform.watchCallbacks?.<SpanLabel>({
      owner: () => (timer.depth > 0 ? (timer.owner() ?? this.owner) : this.owner),
      before: (owner) => {
        if (timer.depth > 0 || this.callbacks > 0) return void this.callbacks++;
        this.catchUp();
        this.callbacks++;
        this.owner = owner;
      },
      after: () => {
        if (this.callbacks <= 1 && timer.depth === 0) this.catchUp();
        if (this.callbacks > 0 && --this.callbacks === 0) this.owner = undefined;
      },
    });
  }

  /** Accounts for the time since anything was last seen. */
  catchUp(): void {
    const { seenAt, timer } = this;
    timer.read();
    if (this.callbacks > 0 || timer.now[0] - seenAt[0] > LONGEST_SILENCE) this.extend();
    seenAt[0] = timer.now[0];
  }

  /** Ends the stall that is under way, if any. */
  interrupt(): void {
    if (this.owner === undefined && !this.stretch.open) {
      this.timer.read();
      if (this.timer.now[0] - this.seenAt[0] < SHORTEST_STALL) return;
    }
    this.catchUp();
    this.flush();
    // The loop's timer may have been set by a task, but what the frames set going is not that task's.
    this.owner = undefined;
  }

  /** Counts from now: the time before was a frame's. */
  resume(): void {
    this.timer.read();
    this.seenAt[0] = this.timer.now[0];
  }

  /** An outermost span has just ended. It began when something was last seen. */
  noteSpan(span: SpanLabel, time: number): void {
    const { stretch } = this;
    if (span.kind !== 'tool') this.extend();
    this.seenAt[0] = this.timer.now[0];
    if (span.kind === 'tool' || time < stretch.spanTime) return;
    stretch.span = span;
    stretch.spanTime = time;
  }

  stop(): void {
    clearInterval(this.beat);
    this.stopHooks?.();
    this.flush();
  }

  /** Adds the time from `seenAt` to the timer's last reading. */
  private extend(): void {
    const { owner, stretch, seenAt } = this;
    const { times } = stretch;
    if (stretch.owner !== owner || seenAt[0] - times[1] > LONGEST_BREAK) this.flush();
    if (!stretch.open) {
      stretch.open = true;
      stretch.owner = owner;
      stretch.span = undefined;
      stretch.spanTime = 0;
      times[0] = seenAt[0];
    }
    times[1] = this.timer.now[0];
  }

  private flush(): void {
    const { open, times } = this.stretch;
    this.stretch.open = false;
    if (open && times[1] - times[0] >= SHORTEST_STALL) this.report();
  }

  private report(): void {
    const { owner, span, spanTime, times } = this.stretch;
    const [start, end] = times;
    const time = end - start;
    const names = new Set([owner?.name, spanTime > time / 2 ? span?.name : undefined]);
    names.delete(undefined);
    if (names.size === 0 && time < SHORTEST_UNKNOWN) return;
    this.onStall({ name: [...names].join(' > ') || UNKNOWN, start, time }, owner);
  }
}
