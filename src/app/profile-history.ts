import type { FrameCounts, FrameProfile, FrameSummary, SpanKind, SpanStats, Stall } from './profile-types.ts';

/** The slots of each ring: a minute at 60 fps, and the frame that is running. */
export const HISTORY = 3601;
const WORST_KEPT = 5;
const MAX_SPANS = 65_536;

const COUNTS = ['fixedSteps', 'entities', 'viewsRun', 'nodesLaidOut', 'cellsChanged', 'bytes', 'skipped'] as const;
/** A frame's row holds these, then its counts. */
const [NUMBER, START, TIME, TOOLS, GC, FIRST_COUNT] = [0, 1, 2, 3, 4, 5];
const ROW = FIRST_COUNT + COUNTS.length;

/** The value that a share of some sorted values do not exceed. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.max(0, Math.ceil(sorted.length * share) - 1)] ?? 0;
}

/** All the spans of one name and kind. */
export class Track {
  readonly name: string;
  readonly kind: SpanKind;
  /** Its microseconds and its calls in each frame of the history. */
  readonly times = new Float32Array(HISTORY);
  readonly calls = new Uint32Array(HISTORY);

  constructor(name: string, kind: SpanKind) {
    this.name = name;
    this.kind = kind;
  }
}

/** The spans of one frame, in the order in which they began. It is reused, so that a frame makes no garbage. */
export class SpanList {
  length = 0;
  readonly tracks: Track[] = [];
  /** For each span: its start, its duration and its depth. */
  values = new Float64Array(3 * 64);
  /** The frame's figures, kept here too since a slow frame outlives the history. */
  readonly row = new Float64Array(ROW);

  /** Makes room for a span and returns its index, or -1 if the frame has too many. */
  add(track: Track): number {
    if (this.length === MAX_SPANS) return -1;
    if (3 * this.length === this.values.length) {
      const values = new Float64Array(2 * this.values.length);
      values.set(this.values);
      this.values = values;
    }
    this.tracks[this.length] = track;
    return this.length++;
  }

  copy(other: SpanList): void {
    this.length = 0;
    for (let index = 0; index < other.length; index++) this.add(other.tracks[index]);
    for (let index = 0; index < 3 * other.length; index++) this.values[index] = other.values[index];
    this.row.set(other.row);
  }

  get summary(): FrameSummary {
    return summaryOf(this.row);
  }

  toProfile(): FrameProfile {
    const spans = this.tracks.slice(0, this.length).map(({ name, kind }, index) => {
      const [start, time, depth] = this.values.subarray(3 * index);
      return { name, kind, start, time, depth };
    });
    return { ...this.summary, spans };
  }
}

function summaryOf(row: Float64Array): FrameSummary {
  const counts = Object.fromEntries(COUNTS.map((name, index) => [name, row[FIRST_COUNT + index]]));
  return {
    frame: row[NUMBER],
    start: row[START],
    time: row[TIME],
    tools: row[TOOLS],
    gc: row[GC],
    counts: counts as unknown as FrameCounts,
  };
}

/** The latest frames in figures, and the slowest ones whole. All its times are microseconds. */
export class ProfileHistory {
  readonly tracks: Track[] = [];
  readonly current = new SpanList();
  /** The spans in one that lies between two frames. */
  readonly between = new SpanList();
  /** The longest, longest first. */
  readonly stalls: Stall[] = [];
  /** Where the running frame goes in each ring, with what came since the one before. */
  slot = 0;
  private total = 0;
  private readonly rows = new Float64Array(ROW * HISTORY);
  private readonly slowest: SpanList[] = [];

  /** Starts a frame. Its first span must be the frame itself. */
  open(frame: number): void {
    const { current } = this;
    current.length = 0;
    current.row[NUMBER] = frame;
  }

  close(counts: FrameCounts): void {
    const { row, values, tracks, length } = this.current;
    row[TOOLS] = row[GC] = 0;
    for (let index = 1; index < length; index++) if (tracks[index].kind === 'tool') row[TOOLS] += values[3 * index + 1];
    row[START] = values[0];
    row[TIME] = tracks[0].times[this.slot] = values[1] - row[TOOLS];
    row[FIRST_COUNT] = counts.fixedSteps;
    row[FIRST_COUNT + 1] = counts.entities;
    row[FIRST_COUNT + 2] = counts.viewsRun;
    row[FIRST_COUNT + 3] = counts.nodesLaidOut;
    row[FIRST_COUNT + 4] = counts.cellsChanged;
    row[FIRST_COUNT + 5] = counts.bytes;
    row[FIRST_COUNT + 6] = counts.skipped;
    this.rows.set(row, this.slot * ROW);
    this.slot = ++this.total % HISTORY;
    for (const track of this.tracks) track.times[this.slot] = track.calls[this.slot] = 0;
    this.keepIfSlow();
  }

  addStall(stall: Stall): void {
    this.stalls.push(stall);
    this.stalls.sort((a, b) => b.time - a.time).splice(WORST_KEPT);
  }

  /** Charges a collection, which is reported late, to the frame that it interrupted. */
  addPause(start: number, time: number): void {
    const within = (row: Float64Array): boolean => start >= row[START] && start < row[START] + row[TIME] + row[TOOLS];
    for (const { row } of this.slowest) if (within(row)) row[GC] += time;
    for (let age = 1; age <= Math.min(this.total, HISTORY); age++) {
      const row = this.rowAt((this.total - age) % HISTORY);
      if (within(row)) row[GC] += time;
      if (row[START] <= start) return;
    }
  }

  frames(count: number): FrameSummary[] {
    return this.slots(count).map((slot) => summaryOf(this.rowAt(slot)));
  }

  /** Between frames, what has run since the last one counts too. */
  stats(count: number, inFrame: boolean): SpanStats[] {
    const slots = inFrame ? this.slots(count) : [...this.slots(count), this.slot];
    const stats = this.tracks.map(({ name, kind, times, calls }): SpanStats => {
      const ran = slots.filter((slot) => calls[slot] > 0);
      const sorted = Float64Array.from(ran, (slot) => times[slot]).sort();
      const total = sorted.reduce((sum, time) => sum + time, 0);
      const [p50, p99, max] = [0.5, 0.99, 1].map((share) => quantile(sorted, share));
      const called = ran.reduce((sum, slot) => sum + calls[slot], 0);
      return { name, kind, frames: ran.length, calls: called, total, mean: total / ran.length, p50, p99, max };
    });
    return stats.filter(({ frames }) => frames > 0).sort((a, b) => b.total - a.total);
  }

  worst(): FrameProfile[] {
    return this.slowest.map((spans) => spans.toProfile()).sort((a, b) => b.time - a.time);
  }

  private rowAt(slot: number): Float64Array {
    return this.rows.subarray(slot * ROW, (slot + 1) * ROW);
  }

  /** The slots of the latest finished frames, oldest first. One slot always belongs to the frame that is running. */
  private slots(count: number): number[] {
    const length = Math.min(Math.floor(count), this.total, HISTORY - 1);
    return Array.from({ length }, (_, index) => (this.total - length + index) % HISTORY);
  }

  private keepIfSlow(): void {
    const { slowest, current } = this;
    if (slowest.length < WORST_KEPT) slowest.push(new SpanList());
    let least = slowest[0];
    for (const spans of slowest) if (spans.row[TIME] <= least.row[TIME]) least = spans;
    if (current.row[TIME] >= least.row[TIME]) least.copy(current);
  }
}
