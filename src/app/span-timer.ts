import { Stopwatch } from '#platform';
import { ProfileHistory, type SpanList, Track } from './profile-history.ts';
import type { SpanKind } from './profile-types.ts';

/** Names past this many share one track for each kind, so that made-up names cannot fill the heap. */
const MAX_TRACKS = 1000;
const MAX_DEPTH = 256;

/** In microseconds. Bookkeeping that takes less gets no span. */
const SHORTEST_CHORE = 50;
/** The kinds whose names the app makes up. */
const NAMED_BY_APP: ReadonlySet<SpanKind> = new Set(['user', 'view', 'handler', 'timer', 'io', 'task']);

/** Times nested spans into a history. It exists only once the profiler has been switched on. */
export class SpanTimer {
  readonly history = new ProfileHistory();
  /** How many spans are open. */
  depth = 0;
  /** Where spans go: the frame's list, or the one for between frames. */
  list: SpanList = this.history.current;
  private readonly stopwatch = new Stopwatch();
  /** Holds the last reading. */
  readonly now: Float64Array = this.stopwatch.last;
  /** What the engine is doing while a frame has no span open but a phase, and since when. */
  private chore: Track | undefined = undefined;
  private readonly choreStart = new Float64Array(1);
  private readonly byName = new Map<string, Track[]>();
  private readonly openTracks: Track[] = [];
  private readonly openIndices = new Int32Array(MAX_DEPTH);
  private readonly openStarts = new Float64Array(MAX_DEPTH);

  read(): void {
    this.stopwatch.read();
  }

  /** The innermost open span that is the app's own work. */
  owner(): Track | undefined {
    const track = this.depth > 0 ? this.openTracks[Math.min(this.depth, MAX_DEPTH) - 1] : undefined;
    return track && (track.kind === 'system' || NAMED_BY_APP.has(track.kind)) ? track : undefined;
  }

  begin(name: string, kind: SpanKind): void {
    const track = this.trackOf(name, kind);
    this.stopwatch.read();
    this.chargeChore();
    const depth = this.depth++;
    if (depth >= MAX_DEPTH) return;
    this.openTracks[depth] = track;
    this.openIndices[depth] = this.list.add(track);
    this.openStarts[depth] = this.now[0];
  }

  /** Closes spans until `depth` are left open. */
  closeTo(depth: number): void {
    this.stopwatch.read();
    this.chargeChore();
    const now = this.now[0];
    const { slot } = this.history;
    const { values } = this.list;
    while (this.depth > depth) {
      const at = --this.depth;
      if (at >= MAX_DEPTH) continue;
      const track = this.openTracks[at];
      const start = this.openStarts[at];
      track.calls[slot]++;
      if (!this.isInsideItself(track, at)) track.times[slot] += now - start;
      const index = 3 * this.openIndices[at];
      if (index < 0) continue;
      values[index] = start;
      values[index + 1] = now - start;
      values[index + 2] = at;
    }
  }

  /** Names what the frame does from now on outside of any other span. */
  setChore(name: string, kind: SpanKind): void {
    this.stopwatch.read();
    this.chargeChore();
    this.chore = this.trackOf(name, kind);
  }

  /** Adds time that was measured elsewhere to the figures of a name. */
  add(name: string, kind: SpanKind, time: number): void {
    const { times, calls } = this.trackOf(name, kind);
    times[this.history.slot] += time;
    calls[this.history.slot]++;
  }

  private chargeChore(): void {
    const { choreStart, depth, chore } = this;
    const start = choreStart[0];
    const time = this.now[0] - start;
    choreStart[0] = this.now[0];
    if (time < SHORTEST_CHORE || chore === undefined || depth === 0 || depth > 2) return;
    const { kind } = this.openTracks[depth - 1];
    if (kind !== 'frame' && kind !== 'phase') return;
    chore.times[this.history.slot] += time;
    chore.calls[this.history.slot]++;
    const index = 3 * this.list.add(chore);
    if (index < 0) return;
    this.list.values[index] = start;
    this.list.values[index + 1] = time;
    this.list.values[index + 2] = depth;
  }

  /** The time of a recursive span counts once. */
  private isInsideItself(track: Track, depth: number): boolean {
    for (let outer = 0; outer < depth; outer++) if (this.openTracks[outer] === track) return true;
    return false;
  }

  private trackOf(name: string, kind: SpanKind): Track {
    const namesakes = this.byName.get(name);
    if (namesakes) for (const track of namesakes) if (track.kind === kind) return track;
    const { tracks } = this.history;
    if (tracks.length >= MAX_TRACKS && name !== '(other)' && NAMED_BY_APP.has(kind)) {
      return this.trackOf('(other)', kind);
    }
    const track = new Track(name, kind);
    tracks.push(track);
    this.byName.set(name, [...(namesakes ?? []), track]);
    return track;
  }
}
