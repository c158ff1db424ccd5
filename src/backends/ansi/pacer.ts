import type { ByteWriter } from './byte-writer.ts';

/** Primary device attributes, which nearly every terminal answers, once it has read all that came before. */
const ASK_ATTRIBUTES = '\x1b[c';
const ASK_STATUS = '\x1b[5n';

const BYTES_PER_MARK = 512;
const MIN_WINDOW = 1024;
const MAX_WINDOW = 2 ** 20;
const MAX_MARKS = 4096;
/** How much output may wait in the link, as the time that it takes to pass. */
const QUEUE_MS = 80;
/** A reply counts as lost after this long, plus the time that the bytes before it take at 2 KB/s. */
const PATIENCE_MS = 1000;
const SLOWEST_BYTES_PER_MS = 2;
const MAX_PATIENCE_MS = 30_000;

/** A query in the output. */
interface Mark {
  readonly offset: number;
  readonly inFlight: number;
  readonly sentAt: number;
  readonly onReply: (() => void) | undefined;
}

/** Learns from a terminal's replies how much output is still on its way, which no buffer's state shows. */
export class Pacer {
  /** Whether the terminal answers. Until it does, it is asked only once and never waited for. */
  answering = false;

  private readonly out: ByteWriter;
  private readonly marks: Mark[] = [];
  private sent = 0;
  private marked = 0;
  private received = 0;
  private window = MIN_WINDOW;
  private shortestTrip = Number.POSITIVE_INFINITY;
  private resyncing = false;

  constructor(out: ByteWriter) {
    this.out = out;
  }

  /** Whether another frame would only wait in the link. */
  get full(): boolean {
    return this.answering && this.marks.length > 0 && this.sent - this.received > this.window;
  }

  /** Whether every query has had its reply. */
  get settled(): boolean {
    return this.marks.length === 0;
  }

  /** How long to wait for the next reply. */
  get patienceMs(): number {
    return Math.min(MAX_PATIENCE_MS, PATIENCE_MS + (this.sent - this.received) / SLOWEST_BYTES_PER_MS);
  }

  /** Adds a query to the pending output. `onReply` is also called if that is given up on. */
  mark(onReply?: () => void): void {
    if (this.resyncing) {
      onReply?.();
      return;
    }
    this.out.text(ASK_ATTRIBUTES);
    this.marked = this.sent + this.out.length;
    this.marks.push({ offset: this.marked, inFlight: this.marked - this.received, sentAt: performance.now(), onReply });
  }

  /** Counts the pending output as sent, with a query behind it if one is due. */
  beforeWrite(): void {
    const isDue = this.sent + this.out.length - this.marked >= BYTES_PER_MARK;
    if (this.answering && isDue && this.marks.length < MAX_MARKS) this.mark();
    this.sent += this.out.length;
  }

  /** The oldest query was answered. */
  onAttributes(): void {
    const mark = this.marks.shift();
    if (!mark) return;
    const trip = Math.max(1, performance.now() - mark.sentAt);
    this.answering = true;
    this.received = mark.offset;
    this.shortestTrip = Math.min(this.shortestTrip, trip);
    // A distant link is not a slow one: the window holds a whole round trip at the measured rate.
    const window = (mark.inFlight / trip) * (this.shortestTrip + QUEUE_MS);
    this.window = Math.max(MIN_WINDOW, Math.min(MAX_WINDOW, window));
    mark.onReply?.();
  }

  /** Stops waiting. Replies are only counted, so a query of another kind shows when the count is right again. */
  giveUp(): void {
    this.answering = false;
    this.resyncing = true;
    for (const { onReply } of this.marks.splice(0)) onReply?.();
    this.out.text(ASK_STATUS);
  }

  /** The query of `giveUp` was answered. */
  onStatus(): void {
    if (!this.resyncing) return;
    this.resyncing = false;
    this.answering = true;
    this.received = this.sent;
  }
}
