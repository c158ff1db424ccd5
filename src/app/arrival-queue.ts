import type { Arrival } from './frame-runner.ts';

/** From this many waiting events, or pasted characters, a backend is asked to stop reading. */
const MAX_EVENTS = 4096;
const MAX_PASTED = 2 ** 20;

/** So many events always share a frame, however slow the app is. */
const MIN_SLICE = 16;
const FIRST_SLICE = 64;
const MAX_SLICE_MS = 20;

const NONE: readonly Arrival[] = [];

/** What has come from outside and waits for a frame. It sizes slices by what the last ones cost. */
export class ArrivalQueue {
  private waiting: Arrival[] = [];
  /** The index of the first that has not been taken. */
  private head = 0;
  private pasted = 0;
  private sliceSize = FIRST_SLICE;
  private readonly sliceMs: number;
  private onDrained: (() => void)[] = [];

  constructor(fps: number) {
    this.sliceMs = Math.min(MAX_SLICE_MS, 500 / fps);
  }

  get length(): number {
    return this.waiting.length - this.head;
  }

  get full(): boolean {
    return this.length >= MAX_EVENTS || this.pasted >= MAX_PASTED;
  }

  add(arrival: Arrival): void {
    this.waiting.push(arrival);
    if (arrival.type === 'paste') this.pasted += arrival.text.length;
  }

  /** Like `add`, but a resize takes the place of one just before it, which nobody would see. */
  merge(arrival: Arrival): void {
    if (arrival.type === 'resize' && this.length > 0 && this.waiting.at(-1)?.type === 'resize') this.waiting.pop();
    this.add(arrival);
  }

  /** Removes the oldest: all of them, or as many as a frame has time for. */
  take(sliced: boolean): readonly Arrival[] {
    if (this.length === 0) return NONE;
    const taken = this.waiting.slice(this.head, sliced ? this.head + this.sliceSize : undefined);
    this.head += taken.length;
    if (2 * this.head >= this.waiting.length) {
      this.waiting = this.waiting.slice(this.head);
      this.head = 0;
    }
    for (const arrival of taken) if (arrival.type === 'paste') this.pasted -= arrival.text.length;
    return taken;
  }

  /** A frame with `count` events took `ms`. */
  measured(count: number, ms: number): void {
    // The next burst may be of a dearer kind, so it starts small again.
    const fitting = count < this.sliceSize && this.length === 0 ? FIRST_SLICE : (count * this.sliceMs) / ms;
    this.sliceSize = Math.max(MIN_SLICE, Math.floor(Math.min(fitting, 2 * this.sliceSize, MAX_EVENTS)));
  }

  /** Calls back when nothing waits: now, or after a later frame. */
  whenDrained(callback: () => void): void {
    if (this.length === 0) callback();
    else this.onDrained.push(callback);
  }

  /** A frame has been shown. */
  endFrame(): void {
    if (this.onDrained.length === 0 || this.length > 0) return;
    for (const callback of this.onDrained.splice(0)) callback();
  }
}
