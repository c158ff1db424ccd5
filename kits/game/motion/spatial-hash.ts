import { grown } from 'runeframe/lowlevel';
import type { BoxSet } from './box-set.ts';

/** Cell numbers stay small integers. What lies further out shares the outermost cells. */
const FAR = 2 ** 28;
/** Odd, so that rows spread over the buckets, while neighbours in a row stay neighbours. */
const ROW_STRIDE = 0x9e3779b1 | 0;
/** The cells of the finest grid are an eighth of a unit wide. */
const FINEST = 8;
/** The coarsest grid has one cell, and takes boxes of any size. */
const COARSEST = 31;
/** A bucket with more boxes than this is worth skipping as a whole. */
const CROWD = 16;
/** The most room that a save may ask of a grid. */
const MAX_ROOM = 2 ** 22;

/** The grid for a box of this width or height, whichever is greater: the finest whose cells it fits in. */
export function scaleOf(extent: number): number {
  return 32 - Math.clz32(Math.min(2 ** 30, Math.max(0, Math.ceil(extent * FINEST) - 1)));
}

function cellOf(scaled: number): number {
  return Math.abs(scaled) < FAR ? Math.floor(scaled) | 0 : scaled > 0 ? FAR : -FAR;
}

/**
 * Boxes no larger than a cell, each filed once, under its top left corner. They are sorted by bucket, so
 * that the candidates in a row of cells are one stretch of memory.
 */
class Grid {
  count = 0;
  private readonly scale: number;
  private readonly cellsPerUnit: number;
  /** The bits of every layer in it. */
  private layers = 0;
  /** The boxes as they were added: entity, row and bucket. */
  private added = new Int32Array(0);
  /** The same, sorted by bucket. */
  private sorted = new Int32Array(0);
  /** Where each bucket starts among the sorted boxes. A stretch that runs past the last goes on at the first. */
  private starts = new Int32Array(0);

  /** While some bucket is crowded: the bits of every layer in each, and then of every mask. */
  private bits = new Int32Array(0);
  private crowded = false;
  private readonly rooms: number[];

  constructor(scale: number, rooms: number[]) {
    this.scale = scale;
    this.rooms = rooms;
    this.cellsPerUnit = scale === COARSEST ? 0 : FINEST / 2 ** scale;
  }

  add(entity: number, layer: number): void {
    if (3 * this.count === this.added.length) this.resize(Math.max(16, 2 * this.count));
    this.added[3 * this.count++] = entity;
    this.layers |= layer;
  }

  /** Lists what any box touches among those that were added, and forgets them. */
  findPairs(boxes: BoxSet): void {
    // Searching from both ends of a pair is twice the work, but spares a crowd that ignores itself, as bullets do.
    const mutual = this.sort(boxes) > this.count / 2;
    if (this.crowded) this.summarize(boxes);
    if (mutual) this.searchWithin(boxes);
    if (!mutual || this.count < boxes.count) this.searchFrom(boxes, mutual ? boxes.wanted : 0);
    this.count = this.layers = 0;
  }

  /** Makes room for a power of two of boxes. */
  resize(room: number): void {
    while (this.rooms.length <= this.scale) this.rooms.push(0);
    this.rooms[this.scale] = room;
    this.added = this.count === 0 ? new Int32Array(3 * room) : grown(this.added, 3 * room);
    this.starts = new Int32Array(4 * room + 1);
    this.sorted = new Int32Array(3 * room);
  }

  /** A counting sort. It returns how many of the boxes want to know of a layer in here. */
  private sort({ edges, mask }: BoxSet): number {
    const { added, starts, sorted, count, cellsPerUnit, layers } = this;
    const lastBucket = starts.length - 2;
    starts.fill(0);
    let fullest = 0;
    for (let at = 0; at < 3 * count; at += 3) {
      const from = added[at] << 2;
      const row = cellOf(edges[from + 1] * cellsPerUnit);
      const bucket = (Math.imul(row, ROW_STRIDE) + cellOf(edges[from] * cellsPerUnit)) & lastBucket;
      added[at + 1] = row;
      added[at + 2] = bucket;
      fullest |= ++starts[bucket];
    }
    this.crowded = fullest >= CROWD;
    for (let bucket = 0, sum = 0; bucket < starts.length; bucket++) {
      sum = (sum + starts[bucket]) | 0;
      starts[bucket] = sum;
    }
    let seekers = 0;
    for (let at = 0; at < 3 * count; at += 3) {
      const entity = added[at];
      const bucket = added[at + 2];
      const to = 3 * --starts[bucket];
      sorted[to] = entity;
      sorted[to + 1] = added[at + 1];
      sorted[to + 2] = bucket;
      if (mask[entity] & layers) seekers++;
    }
    return seekers;
  }

  private summarize({ layer, mask }: BoxSet): void {
    const { sorted, count, starts } = this;
    if (this.bits.length !== 2 * starts.length) this.bits = new Int32Array(2 * starts.length);
    const bits = this.bits.fill(0);
    for (let at = 0; at < 3 * count; at += 3) {
      bits[2 * sorted[at + 2]] |= layer[sorted[at]];
      bits[2 * sorted[at + 2] + 1] |= mask[sorted[at]];
    }
  }

  /** Whether some buckets hold no layer of `mask`, and no mask with `layer`. */
  private ignores(bucket: number, buckets: number, mask: number, layer: number): boolean {
    const { bits } = this;
    const lastBucket = this.starts.length - 2;
    for (let next = bucket; next < bucket + buckets; next++) {
      if (bits[2 * (next & lastBucket)] & mask || bits[2 * (next & lastBucket) + 1] & layer) return false;
    }
    return true;
  }

  /** Where the stretch that stops before a bucket ends. Past the last bucket it counts on from `count`. */
  private endBefore(bucket: number): number {
    const { starts } = this;
    const lastBucket = starts.length - 2;
    return bucket > lastBucket ? this.count + starts[bucket & lastBucket] : starts[bucket];
  }

  /** Compares each box with those after it in its row of cells, and with those in the next. */
  private searchWithin(boxes: BoxSet): void {
    const { starts, sorted, count, crowded, bits } = this;
    const { mask, layer } = boxes;
    const lastBucket = starts.length - 2;
    for (let place = 0; place < count; place++) {
      const entity = sorted[3 * place];
      const row = sorted[3 * place + 1];
      const bucket = sorted[3 * place + 2];
      const below = (bucket + ROW_STRIDE - 1) & lastBucket;
      if (crowded && place === starts[bucket]) {
        const layers = bits[2 * bucket];
        const masks = bits[2 * bucket + 1];
        if (this.ignores(bucket, 2, masks, layers) && this.ignores(below, 3, masks, layers)) {
          place = starts[bucket + 1] - 1;
          continue;
        }
      }
      const rowEnd = crowded && this.ignores(bucket, 2, mask[entity], layer[entity]) ? 0 : this.endBefore(bucket + 2);
      const belowEnd = crowded && this.ignores(below, 3, mask[entity], layer[entity]) ? 0 : this.endBefore(below + 3);
      for (let next = place + 1; next < rowEnd; next++) {
        const found = 3 * (next < count ? next : next - count);
        if (sorted[found + 1] === row) boxes.pairIfTouching(entity, sorted[found]);
      }
      for (let next = starts[below]; next < belowEnd; next++) {
        const found = 3 * (next < count ? next : next - count);
        if (sorted[found + 1] === row + 1) boxes.pairIfTouching(entity, sorted[found]);
      }
    }
  }

  /** Compares each box that wants a layer in here with those around it, but for its own that have a `done` layer. */
  private searchFrom(boxes: BoxSet, done: number): void {
    const { starts, sorted, count, cellsPerUnit, layers, crowded } = this;
    const { edges, mask: masks, layer, scale, entities, pairs } = boxes;
    const lastBucket = starts.length - 2;
    for (let index = 0; index < boxes.count; index++) {
      const entity = entities[index];
      const mask = masks[entity];
      if ((mask & layers) === 0 || (layer[entity] & done && scale[entity] === this.scale)) continue;
      const left = edges[4 * entity];
      const top = edges[4 * entity + 1];
      const right = edges[4 * entity + 2];
      const bottom = edges[4 * entity + 3];
      // A box that starts one cell earlier can reach into this one.
      const firstColumn = cellOf(left * cellsPerUnit) - 1;
      const firstRow = cellOf(top * cellsPerUnit) - 1;
      const columns = cellOf(right * cellsPerUnit) - firstColumn + 1;
      const lastRow = cellOf(bottom * cellsPerUnit);
      // For a box over more cells than there are boxes, it is cheaper to try them all.
      const all = columns > count || lastRow - firstRow >= count;
      for (let row = all ? lastRow : firstRow; row <= lastRow; row++) {
        const bucket = (Math.imul(row, ROW_STRIDE) + firstColumn) & lastBucket;
        if (crowded && !all && this.ignores(bucket, columns, mask, 0)) continue;
        const to = all ? count : this.endBefore(bucket + columns);
        for (let next = all ? 0 : starts[bucket]; next < to; next++) {
          const found = 3 * (next < count ? next : next - count);
          const other = sorted[found];
          if ((sorted[found + 1] !== row && !all) || other === entity) continue;
          if (boxes.touches(entity, other)) pairs.push(entity, other);
        }
      }
    }
  }
}

/** Finds the boxes that touch, in time linear in their number. It is built anew for each search, without garbage. */
export class SpatialHash {
  /** How many boxes each grid has room for. */
  readonly rooms: number[] = [];
  private readonly grids = Array.from({ length: COARSEST + 1 }, (_, scale) => new Grid(scale, this.rooms));
  /** The edges of the swept boxes, while they are stretched over their way. */
  private unstretched = new Float64Array(0);

  /** Makes the grids as large as they were in a saved game. */
  setRooms(rooms: readonly number[]): void {
    for (const [scale, grid] of this.grids.entries()) {
      const room = rooms?.[scale] > 0 ? 2 ** Math.ceil(Math.log2(Math.max(16, Math.min(MAX_ROOM, rooms[scale])))) : 0;
      if (room !== (this.rooms[scale] ?? 0)) grid.resize(room);
    }
  }

  /** Fills `boxes.pairs`. Those with a swept box come last, in the order in which they met. */
  findPairs(boxes: BoxSet): void {
    if (boxes.travels) this.stretch(boxes);
    this.findOverlaps(boxes);
    if (!boxes.travels) return;
    const { edges, swept, pairs } = boxes;
    for (let at = 0; at < 4 * swept.length; at++) edges[4 * swept[at >> 2] + (at & 3)] = this.unstretched[at];
    const { ids, length } = pairs;
    const passed: { a: number; b: number; impact: number }[] = [];
    pairs.length = 0;
    for (let index = 0; index < length; index += 2) {
      const a = ids[index];
      const b = ids[index + 1];
      if (!boxes.travelled(a) && !boxes.travelled(b)) pairs.push(a, b);
      else if (boxes.meets(a, b)) passed.push({ a, b, impact: Math.min(1, boxes.impact(a, b)) });
    }
    for (const { a, b } of passed.sort((first, second) => first.impact - second.impact)) pairs.push(a, b);
  }

  private stretch({ edges, travel, scale, swept }: BoxSet): void {
    if (this.unstretched.length < 4 * swept.length) this.unstretched = new Float64Array(8 * swept.length);
    for (let index = 0; index < swept.length; index++) {
      const entity = swept[index];
      const at = 4 * entity;
      for (let edge = 0; edge < 4; edge++) {
        const back = -travel[2 * entity + (edge & 1)];
        this.unstretched[4 * index + edge] = edges[at + edge];
        edges[at + edge] += edge < 2 ? Math.min(0, back) : Math.max(0, back);
      }
      const extent = Math.max(edges[at + 2] - edges[at], edges[at + 3] - edges[at + 1]);
      if (travel[2 * entity] !== 0 || travel[2 * entity + 1] !== 0) scale[entity] = scaleOf(extent);
    }
  }

  private findOverlaps(boxes: BoxSet): void {
    const { grids } = this;
    const { entities, count, layer, scale, wanted } = boxes;
    for (let index = 0; index < count; index++) {
      const entity = entities[index];
      if (layer[entity] & wanted) grids[scale[entity]].add(entity, layer[entity]);
    }
    boxes.pairs.length = 0;
    for (const grid of grids) if (grid.count > 0) grid.findPairs(boxes);
  }
}
