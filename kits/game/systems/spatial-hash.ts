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

  constructor(scale: number) {
    this.scale = scale;
    this.cellsPerUnit = scale === COARSEST ? 0 : FINEST / 2 ** scale;
  }

  add(entity: number, layer: number): void {
    if (3 * this.count === this.added.length) this.grow();
    this.added[3 * this.count++] = entity;
    this.layers |= layer;
  }

  /** Lists what any box touches among those that were added, and forgets them. */
  findPairs(boxes: BoxSet): void {
    // Searching from both ends of a pair is twice the work, but spares a crowd that ignores itself, as bullets do.
    const mutual = this.sort(boxes) > this.count / 2;
    if (mutual) this.searchWithin(boxes);
    if (!mutual || this.count < boxes.count) this.searchFrom(boxes, mutual ? boxes.wanted : 0);
    this.count = this.layers = 0;
  }

  private grow(): void {
    const room = Math.max(16, 2 * this.count);
    this.added = grown(this.added, 3 * room);
    this.starts = new Int32Array(4 * room + 1);
    this.sorted = new Int32Array(3 * room);
  }

  /** A counting sort. It returns how many of the boxes want to know of a layer in here. */
  private sort({ edges, mask }: BoxSet): number {
    const { added, starts, sorted, count, cellsPerUnit, layers } = this;
    const lastBucket = starts.length - 2;
    starts.fill(0);
    for (let at = 0; at < 3 * count; at += 3) {
      const from = added[at] << 2;
      const row = cellOf(edges[from + 1] * cellsPerUnit);
      const bucket = (Math.imul(row, ROW_STRIDE) + cellOf(edges[from] * cellsPerUnit)) & lastBucket;
      added[at + 1] = row;
      added[at + 2] = bucket;
      starts[bucket]++;
    }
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

  /** Where the stretch that stops before a bucket ends. Past the last bucket it counts on from `count`. */
  private endBefore(bucket: number): number {
    const { starts } = this;
    const lastBucket = starts.length - 2;
    return bucket > lastBucket ? this.count + starts[bucket & lastBucket] : starts[bucket];
  }

  /** Compares each box with those after it in its row of cells, and with those in the next. */
  private searchWithin(boxes: BoxSet): void {
    const { starts, sorted, count } = this;
    const lastBucket = starts.length - 2;
    for (let place = 0; place < count; place++) {
      const entity = sorted[3 * place];
      const row = sorted[3 * place + 1];
      const bucket = sorted[3 * place + 2];
      const below = (bucket + ROW_STRIDE - 1) & lastBucket;
      const rowEnd = this.endBefore(bucket + 2);
      const belowEnd = this.endBefore(below + 3);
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
    const { starts, sorted, count, cellsPerUnit, layers } = this;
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
  private readonly grids = Array.from({ length: COARSEST + 1 }, (_, scale) => new Grid(scale));

  /** Fills `boxes.pairs`. */
  findPairs(boxes: BoxSet): void {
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
