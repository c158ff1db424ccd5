import { Stopwatch } from '#platform';
import { ProfileHistory, Track } from './profile-history.ts';
import type { SpanKind } from './profile-types.ts';

/** Names past this many share one track for each kind, so that made-up names cannot fill the heap. */
const MAX_TRACKS = 1000;
const MAX_DEPTH = 256;

/** Times nested spans into a history. It exists only once the profiler has been switched on. */
export class SpanTimer {
  readonly history = new ProfileHistory();
  /** How many spans are open. */
  depth = 0;
  private readonly stopwatch = new Stopwatch();
  private readonly byName = new Map<string, Track[]>();
  private readonly openTracks: Track[] = [];
  private readonly openIndices = new Int32Array(MAX_DEPTH);
  private readonly openStarts = new Float64Array(MAX_DEPTH);

  begin(name: string, kind: SpanKind): void {
    const depth = this.depth++;
    if (depth >= MAX_DEPTH) return;
    const track = this.trackOf(name, kind);
    this.openTracks[depth] = track;
    this.openIndices[depth] = this.history.current.add(track);
    this.stopwatch.read();
    this.openStarts[depth] = this.stopwatch.last[0];
  }

  /** Closes spans until `depth` are left open. */
  closeTo(depth: number): void {
    this.stopwatch.read();
    const now = this.stopwatch.last[0];
    const { slot, current } = this.history;
    while (this.depth > depth) {
      const at = --this.depth;
      if (at >= MAX_DEPTH) continue;
      const track = this.openTracks[at];
      const start = this.openStarts[at];
      track.calls[slot]++;
      if (!this.isInsideItself(track, at)) track.times[slot] += now - start;
      const index = 3 * this.openIndices[at];
      if (index < 0) continue;
      current.values[index] = start;
      current.values[index + 1] = now - start;
      current.values[index + 2] = at;
    }
  }

  /** The time of a recursive span counts once. */
  private isInsideItself(track: Track, depth: number): boolean {
    for (let outer = 1; outer < depth; outer++) if (this.openTracks[outer] === track) return true;
    return false;
  }

  private trackOf(name: string, kind: SpanKind): Track {
    const namesakes = this.byName.get(name);
    if (namesakes) for (const track of namesakes) if (track.kind === kind) return track;
    const { tracks } = this.history;
    if (tracks.length >= MAX_TRACKS && name !== '(other)' && (kind === 'user' || kind === 'view')) {
      return this.trackOf('(other)', kind);
    }
    const track = new Track(name, kind);
    tracks.push(track);
    this.byName.set(name, [...(namesakes ?? []), track]);
    return track;
  }
}
