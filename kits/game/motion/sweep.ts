import type { TileMap } from '../tiles/tile-map.ts';

/** In tiles. A box that was stopped at an edge can lie this far past it through rounding. */
const SKIN = 1e-7;

/** A box's way along one axis, in cells. */
export class Course {
  start = 0;
  size = 0;
  distance = 0;
  /** The direction in which it was stopped, or 0. */
  hit = 0;
  /** Whether it was stopped in the move before. */
  wasStopped = false;
  /** When its front next crosses into a line of tiles, as a share of the move. */
  time = 0;
  /** That line. */
  next = 0;
  /** The lines that it covers, as `cover` last found them. */
  first = 0;
  last = 0;

  /** Where it set out and how far it meant to go, and when it was stopped, as a share of the move. */
  origin = 0;
  meant = 0;
  stoppedAt = 0;
  tile = 1;

  private count = 0;

  begin(tile: number, count: number): void {
    const { start, size, distance } = this;
    this.tile = tile;
    this.count = count;
    this.hit = 0;
    this.origin = start;
    this.meant = distance;
    // Nothing off the map is solid, so the first line that matters is on it.
    if (distance > 0) this.next = Math.max(0, Math.ceil((start + size) / tile - SKIN));
    else this.next = Math.min(count - 1, Math.floor(start / tile + SKIN) - 1);
    this.schedule();
  }

  /** Finds the lines that it covers when the other axis crosses. The front counts those it has entered, so no corner slips by. */
  cover({ time }: Course): void {
    const { distance, tile, next } = this;
    const at = this.start + distance * time;
    const first = Math.floor(at / tile + SKIN);
    const last = Math.max(first, Math.ceil((at + this.size) / tile - SKIN) - 1);
    const entered = next - Math.sign(distance);
    const onMap = entered >= 0 && entered < this.count;
    this.first = Math.max(0, distance < 0 && onMap ? Math.min(first, entered) : first);
    this.last = Math.min(this.count - 1, distance > 0 && onMap ? Math.max(last, entered) : last);
  }

  /**
   * The first place on its way, from `time` on, at which it fitted an opening that it has since passed. `isWall` tells the
   * lines beside it. An opening counts only if it is so tight that whole moves can miss it.
   */
  missedOpening(time: number, isWall: (line: number) => boolean): number | undefined {
    const { tile, size, meant, count } = this;
    const direction = Math.sign(meant);
    const from = this.origin + meant * time;
    const to = this.start + this.distance;
    if (!((to - from) * direction > 0)) return undefined;
    const skin = SKIN * tile;
    const reach = Math.ceil((size + Math.abs(meant)) / tile) + 1;
    const clamp = (line: number): number => Math.max(0, Math.min(count - 1, line));
    const last = clamp(Math.floor(to / tile) + direction * (Math.ceil(size / tile) + 1));
    let wall: number | undefined;
    for (
      let line = clamp(Math.floor(from / tile) - direction * reach);
      (last - line) * direction >= 0;
      line += direction
    ) {
      if (!isWall(line)) continue;
      const least = (Math.min(wall ?? line, line) + 1) * tile;
      const most = Math.max(wall ?? line, line) * tile - size;
      const fits = wall !== undefined && Math.abs(line - wall) > 1 && most >= least - skin;
      wall = line;
      if (!fits || most - least >= Math.abs(meant)) continue;
      if (direction > 0 && from <= most + skin && to > most + skin) return Math.max(from, least);
      if (direction < 0 && from >= least - skin && to < least - skin) return Math.min(from, most);
    }
    return undefined;
  }

  /** Enters the next line, or stops against it. */
  cross(blocked: boolean): void {
    if (blocked) {
      this.hit = Math.sign(this.distance);
      this.stoppedAt = this.time;
      this.start = this.contact();
      this.distance = 0;
    } else {
      this.next += Math.sign(this.distance);
    }
    this.schedule();
  }

  private contact(): number {
    return this.distance > 0 ? this.next * this.tile - this.size : (this.next + 1) * this.tile;
  }

  private schedule(): void {
    const ahead = this.distance !== 0 && this.next >= 0 && this.next < this.count;
    this.time = ahead ? Math.max(0, (this.contact() - this.start) / this.distance) : Number.POSITIVE_INFINITY;
  }
}

function slide(map: TileMap, x: Course, y: Course): void {
  x.begin(map.tileWidth, map.width);
  y.begin(map.tileHeight, map.height);
  while (x.time <= 1 || y.time <= 1) {
    let blocked = false;
    if (x.time <= y.time) {
      y.cover(x);
      for (let row = y.first; row <= y.last && !blocked; row++) blocked = map.solid(x.next, row);
      x.cross(blocked);
    } else {
      x.cover(y);
      for (let column = x.first; column <= x.last && !blocked; column++) blocked = map.solid(column, y.next);
      y.cross(blocked);
    }
  }
}

/** Takes a box that was `pushing` at a wall back to an opening that it slid past, and into it. Returns whether there was one. */
function enterOpening(map: TileMap, x: Course, y: Course, pushing: Course): boolean {
  const sliding = pushing === x ? y : x;
  if (pushing.hit === 0 || sliding.meant === 0) return false;
  const { next } = pushing;
  const place = sliding.missedOpening(pushing.stoppedAt, (line) =>
    pushing === x ? map.solid(next, line) : map.solid(line, next),
  );
  if (place === undefined) return false;
  // At a junction it has just turned off into one opening, and the way that it came along is not one that it missed.
  const setOutThere = Math.abs(place - sliding.origin) <= SKIN * sliding.tile;
  if (setOutThere && sliding.wasStopped && !pushing.wasStopped) return false;
  const rest = pushing.meant * (1 - (place - sliding.origin) / sliding.meant);
  sliding.start = place;
  sliding.distance = 0;
  // Too short a way in would count as none, so it waits at the opening for the next move.
  if (Math.abs(rest) <= 2 * SKIN * pushing.tile) return true;
  pushing.distance = rest;
  slide(map, x, y);
  return true;
}

/**
 * Moves a box through a map in a straight line, sliding along what stops it. It looks at each line of tiles that
 * it enters, in order, so speed costs at most the map's size. Each axis ends at `start + distance`.
 */
export function sweep(map: TileMap, x: Course, y: Course): void {
  slide(map, x, y);
  if (!enterOpening(map, x, y, x)) enterOpening(map, x, y, y);
}
