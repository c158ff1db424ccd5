import type { GridTrack, TrackSize } from '../../components/grid.ts';

/** The columns or the rows of a grid. */
export interface Axis {
  readonly tracks: readonly GridTrack[];
  readonly gap: number;
  readonly room: number;
  /** Whether the grid takes its content's size, and whether that may be more than `room`. */
  readonly hugs: boolean;
  readonly endless: boolean;
}

/** A child on one axis. Its size is asked for only if a track depends on it. */
export interface Occupant {
  readonly start: number;
  readonly span: number;
  size(): number;
}

/** Where the tracks lie, in whole cells. */
export interface SizedTracks {
  readonly starts: readonly number[];
  readonly total: number;
  /** The size of some tracks with the gaps between them. */
  extent(start: number, span: number): number;
}

interface Track {
  size: number;
  /** It may grow to this. With a `max` of `'auto'` it is unknown until a child says. */
  limit: number | undefined;
  readonly weight: number;
  readonly autoMin: boolean;
  readonly autoMax: boolean;
}

function trackOf(track: GridTrack, room: number): Track {
  const isWeight = (size: TrackSize): boolean => typeof size === 'string' && size.endsWith('fr');
  const cells = (size: TrackSize): number => (typeof size === 'number' ? size : (room * Number.parseFloat(size)) / 100);
  const [min, max] = typeof track === 'object' ? track : [isWeight(track) ? 0 : track, track];
  const size = min === 'auto' ? 0 : cells(min);
  const limit = max === 'auto' || isWeight(max) ? undefined : Math.max(size, cells(max));
  const weight = isWeight(max) ? Number.parseFloat(max as string) : 0;
  return { size, limit, weight, autoMin: min === 'auto', autoMax: max === 'auto' };
}

const sum = <Item>(items: readonly Item[], value: (item: Item) => number): number =>
  items.reduce((total, item) => total + value(item), 0);

/** Equal shares of `space`, each no more than its room. What is left over is not shared. */
function shareEqually(space: number, rooms: readonly number[]): number[] {
  const shares = rooms.map(() => 0);
  const byRoom = [...rooms.keys()].sort((a, b) => (rooms[a] === rooms[b] ? 0 : rooms[a] - rooms[b]));
  let left = Math.max(0, space);
  for (const [done, index] of byRoom.entries()) {
    shares[index] = Math.min(rooms[index], left / (rooms.length - done));
    left -= shares[index];
  }
  return shares;
}

/** Widens the `'auto'` ends of tracks to children of one span. Each track takes the most that any of them needs. */
function fitContent(tracks: readonly Track[], occupants: readonly Occupant[], gap: number): void {
  for (const end of ['size', 'limit'] as const) {
    const reachOf = (track: Track): number => track[end] ?? track.size;
    const needs = new Map<Track, number>();
    for (const { start, span, size } of occupants) {
      const covered = tracks.slice(start, start + span);
      const crossesWeight = covered.some((track) => track.weight > 0);
      const open = covered.filter(
        (track) => (end === 'size' ? track.autoMin : track.autoMax) && (!crossesWeight || track.weight > 0),
      );
      if (open.length === 0) continue;
      const lack = size() - (span - 1) * gap - sum(covered, reachOf);
      const rooms = open.map((track) => (track.limit === undefined ? Infinity : track.limit - reachOf(track)));
      const shares = shareEqually(lack, rooms);
      // What does not fit under the limits goes to the tracks whose limit is their content, or else to all.
      const beyond = open.some((track) => track.autoMax) ? open.filter((track) => track.autoMax) : open;
      const rest = Math.max(0, lack - sum(shares, (share) => share)) / beyond.length;
      for (const [index, track] of open.entries()) {
        needs.set(track, Math.max(needs.get(track) ?? 0, shares[index] + (beyond.includes(track) ? rest : 0)));
      }
    }
    for (const [track, need] of needs) {
      track[end] = reachOf(track) + need;
      if (track.limit !== undefined) track.limit = Math.max(track.limit, track.size);
    }
  }
}

/** The size of `'1fr'` at which some tracks fill `space`. One that is already larger than its share keeps its size. */
function unitFor(tracks: readonly Track[], space: number): number {
  for (let open = tracks.filter((track) => track.weight > 0); ; ) {
    const free = space - sum(tracks, (track) => track.size) + sum(open, (track) => track.size);
    const unit =
      Math.max(0, free) /
      Math.max(
        1,
        sum(open, (track) => track.weight),
      );
    const fitting = open.filter((track) => unit * track.weight >= track.size);
    if (fitting.length === open.length) return unit;
    open = fitting;
  }
}

/** Sizes the tracks of one axis, by the steps of CSS: content, then limits, then weights. */
export function sizeTracks(
  { tracks: listed, gap, room, hugs, endless }: Axis,
  occupants: readonly Occupant[],
): SizedTracks {
  const count = occupants.reduce((most, { start, span }) => Math.max(most, start + span), listed.length);
  const tracks = Array.from({ length: count }, (_, index) => trackOf(listed[index] ?? 'auto', room));
  const space = endless ? Infinity : room - Math.max(0, count - 1) * gap;
  const covering = ({ start, span }: Occupant): Track[] => tracks.slice(start, start + span);
  const flexible = new Set(occupants.filter((occupant) => covering(occupant).some((track) => track.weight > 0)));

  for (const span of [...new Set(occupants.map((each) => each.span))].sort((a, b) => a - b)) {
    fitContent(
      tracks,
      occupants.filter((each) => each.span === span && !flexible.has(each)),
      gap,
    );
  }
  fitContent(tracks, [...flexible], gap);

  const rooms = tracks.map(({ limit, size, weight }) => (weight > 0 ? 0 : (limit ?? size) - size));
  const shares = endless ? rooms : shareEqually(space - sum(tracks, (track) => track.size), rooms);
  for (const [index, track] of tracks.entries()) track.size += shares[index];

  let unit = hugs
    ? tracks.reduce((most, { size, weight }) => (weight > 0 ? Math.max(most, size / Math.max(1, weight)) : most), 0)
    : Infinity;
  for (const each of hugs ? flexible : [])
    unit = Math.max(unit, unitFor(covering(each), each.size() - (each.span - 1) * gap));
  if (!endless) unit = Math.min(unit, unitFor(tracks, space));
  for (const track of tracks) if (track.weight > 0) track.size = Math.max(track.size, unit * track.weight);

  // Rounding the running total, not each size, leaves no cell over.
  const starts = [0];
  let total = 0;
  for (const [index, { size }] of tracks.entries()) {
    total += size;
    starts.push(Math.floor(total + 1e-6) + (index + 1) * gap);
  }
  const extent = (start: number, span: number): number => Math.max(0, starts[start + span] - starts[start] - gap);
  return { starts, total: extent(0, count), extent };
}
