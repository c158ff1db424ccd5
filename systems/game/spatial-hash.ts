import { grown } from '../../src/ecs/grown.ts';
import type { BoxSet, PairList } from './box-set.ts';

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
 * Boxes no larger than a cell, each filed once, under its top left corner. They are sorted by bucket and copied side
 * by side, so that the candidates in a row of cells are one stretch of memory.
 */
class Grid {
  count = 0;
  private readonly scale: number;
  private readonly cellsPerUnit: number;
  /** The bits of every layer in it. */
  private layers = 0;
  /** The boxes as they were added: entity, row and bucket. */
  private added = new Int32Array(0);
  /** Where each bucket starts among the sorted boxes. A stretch that runs past the last goes on at the first. */
  private starts = new Int32Array(0);
  /** The sorted boxes: their four edges, and their entity, row, layer and mask. */
  private edges = new Float64Array(0);
  private facts = new Int32Array(0);

  constructor(scale: number) {
    this.scale = scale;
    this.cellsPerUnit = scale === COARSEST ? 0 : FINEST / 2 ** scale;
  }

  add(entity: number, layer: number): void {
    if (3 * this.count === this.added.length) this.grow();
    this.added[3 * this.count++] = entity;
    this.layers |= layer;
  }

  /** Lists what any box touches among those that were added, and forgets them. `wanted` has the layers that were. */
  findPairs(boxes: BoxSet, wanted: number): void {
    // Searching from both ends of a pair is twice the work, but spares a crowd that ignores itself, as bullets do.
    const mutual = this.sort(boxes) > this.count / 2;
    if (mutual) this.searchWithin(boxes.pairs);
    if (!mutual || this.count < boxes.count) this.searchFrom(boxes, mutual ? wanted : 0);
    this.count = this.layers = 0;
  }

  private grow(): void {
    const room = Math.max(16, 2 * this.count);
    this.added = grown(this.added, 3 * room);
    this.starts = new Int32Array(2 * room + 1);
    this.edges = new Float64Array(4 * room);
    this.facts = new Int32Array(4 * room);
  }

  /** A counting sort. It returns how many of the boxes want to know of a layer in here. */
  private sort({ edges: source, layer, mask }: BoxSet): number {
    const { added, starts, edges, facts, count, cellsPerUnit, layers } = this;
    const lastBucket = starts.length - 2;
    starts.fill(0);
    for (let at = 0; at < 3 * count; at += 3) {
      const from = added[at] << 2;
      const row = cellOf(source[from + 1] * cellsPerUnit);
      const bucket = (Math.imul(row, ROW_STRIDE) + cellOf(source[from] * cellsPerUnit)) & lastBucket;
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
      const from = entity << 2;
      const to = --starts[added[at + 2]] << 2;
      edges[to] = source[from];
      edges[to | 1] = source[from | 1];
      edges[to | 2] = source[from | 2];
      edges[to | 3] = source[from | 3];
      facts[to] = entity;
      facts[to | 1] = added[at + 1];
      facts[to | 2] = layer[entity];
      facts[to | 3] = mask[entity];
      if (mask[entity] & layers) seekers++;
    }
    return seekers;
  }

  /** Compares each box with those after it in its row of cells, and with those in the next. */
  private searchWithin(pairs: PairList): void {
    const { starts, edges, facts, count, cellsPerUnit } = this;
    const lastBucket = starts.length - 2;
    for (let place = 0; place < count; place++) {
      const own = place << 2;
      const left = edges[own];
      const top = edges[own | 1];
      const right = edges[own | 2];
      const bottom = edges[own | 3];
      const ownRow = facts[own | 1];
      const column = cellOf(left * cellsPerUnit);
      for (let down = 0; down < 2; down++) {
        const row = ownRow + down;
        const bucket = (Math.imul(row, ROW_STRIDE) + column - down) & lastBucket;
        const end = bucket + 2 + down;
        const to = end > lastBucket ? count + starts[end & lastBucket] : starts[end];
        for (let next = down === 0 ? place + 1 : starts[bucket]; next < to; next++) {
          const at = (next < count ? next : next - count) << 2;
          // One branch, not five: none of them could be predicted.
          const meets =
            +(left < edges[at | 2]) &
            +(edges[at] < right) &
            +(top < edges[at | 3]) &
            +(edges[at | 1] < bottom) &
            +(facts[at | 1] === row);
          if (meets === 0) continue;
          if (facts[own | 3] & facts[at | 2]) pairs.push(facts[own], facts[at]);
          if (facts[at | 3] & facts[own | 2]) pairs.push(facts[at], facts[own]);
        }
      }
    }
  }

  /** Compares each box that wants a layer in here with those around it, but for its own that have a `done` layer. */
  private searchFrom(boxes: BoxSet, done: number): void {
    const { starts, edges, facts, count, cellsPerUnit, layers } = this;
    const { edges: own, mask: masks, layer, scale, entities, pairs } = boxes;
    const lastBucket = starts.length - 2;
    for (let index = 0; index < boxes.count; index++) {
      const entity = entities[index];
      const mask = masks[entity];
      if ((mask & layers) === 0 || (layer[entity] & done && scale[entity] === this.scale)) continue;
      const left = own[4 * entity];
      const top = own[4 * entity + 1];
      const right = own[4 * entity + 2];
      const bottom = own[4 * entity + 3];
      // A box that starts one cell earlier can reach into this one.
      const firstColumn = cellOf(left * cellsPerUnit) - 1;
      const firstRow = cellOf(top * cellsPerUnit) - 1;
      const columns = cellOf(right * cellsPerUnit) - firstColumn + 1;
      const lastRow = cellOf(bottom * cellsPerUnit);
      // For a box over more cells than there are boxes, it is cheaper to try them all.
      const all = columns > count || lastRow - firstRow >= count;
      for (let row = all ? lastRow : firstRow; row <= lastRow; row++) {
        const bucket = (Math.imul(row, ROW_STRIDE) + firstColumn) & lastBucket;
        const end = bucket + columns;
        const to = all ? count : end > lastBucket ? count + starts[end & lastBucket] : starts[end];
        for (let next = all ? 0 : starts[bucket]; next < to; next++) {
          const at = (next < count ? next : next - count) << 2;
          if ((facts[at | 1] !== row && !all) || (facts[at | 2] & mask) === 0 || facts[at] === entity) continue;
          if (left < edges[at | 2] && edges[at] < right && top < edges[at | 3] && edges[at | 1] < bottom)
            pairs.push(entity, facts[at]);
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
    const { entities, count, layer, mask, scale } = boxes;
    let wanted = 0;
    for (let index = 0; index < count; index++) wanted |= mask[entities[index]];
    for (let index = 0; index < count; index++) {
      const entity = entities[index];
      if (layer[entity] & wanted) grids[scale[entity]].add(entity, layer[entity]);
    }
    boxes.pairs.length = 0;
    for (const grid of grids) if (grid.count > 0) grid.findPairs(boxes, wanted);
  }
}
