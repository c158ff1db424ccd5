/**
 * The time in µs on the scale of `performance.now()`, which boxes each reading. A BigInt that goes straight into a
 * typed array is never allocated, so this reads Node's other clock that way.
 */
export class Stopwatch {
  /** Holds the last reading. Returning it would box it. */
  readonly last = new Float64Array(1);
  private readonly nanoseconds = process.hrtime.bigint;
  private readonly raw = new BigUint64Array(1);
  private readonly halves = new Uint32Array(this.raw.buffer);
  /** Which half is the low one on this processor. */
  private readonly low = new Uint32Array(BigUint64Array.of(1n).buffer).indexOf(1);
  private readonly offset = new Float64Array(1);

  constructor() {
    // The first call loads Node's timing module, which would come between the two readings.
    performance.now();
    this.read();
    this.offset[0] = performance.now() * 1000 - this.last[0];
  }

  read(): void {
    const { halves, low } = this;
    this.raw[0] = this.nanoseconds();
    this.last[0] = (halves[1 - low] * 2 ** 32 + halves[low]) / 1000 + this.offset[0];
  }
}

/** Tells of the garbage collector's pauses, in µs. It returns the function that tells of the last ones and stops. */
export function watchCollections(onPause: (start: number, time: number) => void): () => void {
  const tell = (entries: readonly { readonly startTime: number; readonly duration: number }[]): void => {
    for (const { startTime, duration } of entries) onPause(startTime * 1000, duration * 1000);
  };
  const observer = new PerformanceObserver((list) => tell(list.getEntries()));
  observer.observe({ entryTypes: ['gc'] });
  return () => {
    tell(observer.takeRecords());
    observer.disconnect();
  };
}
