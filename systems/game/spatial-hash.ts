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
  return Math.floor(Math.max(-FAR, Math.min(scaled, FAR))) | 0;
}

/**
 * Boxes no larger than a cell, each filed once, under its top left corner. They are sorted by bucket and copied side
 * by side, so that the candidates in a row of cells are one stretch of memory.
 */
class Grid {
  count = 0;
  /** The bits of every layer in it. */
  layers = 0;
  private readonly cellsPerUnit: number;
  /** The boxes as they were added: entity, row and bucket. */
  private added = new Int32Array(0);
  /** Where each bucket starts among the sorted boxes. */
  private starts = new Int32Array(0);
  /** The sorted boxes: their four edges, and entity, row and layer. */
  private edges = new Float64Array(0);
  private facts = new Int32Array(0);

  constructor(scale: number) {
    this.cellsPerUnit = scale === COARSEST ? 0 : FINEST / 2 ** scale;
  }

  add(entity: number, layer: number): void {
    if (3 * this.count === this.added.length) {
      const room = Math.max(16, 2 * this.count);
      const added = new Int32Array(3 * room);
      added.set(this.added);
      this.added = added;
      this.starts = new Int32Array(2 * room + 1);
      this.edges = new Float64Array(4 * room);
      this.facts = new Int32Array(3 * room);
    }
    this.added[3 * this.count++] = entity;
    this.layers |= layer;
  }

  /** A counting sort. */
  sort(boxes: BoxSet): void {
    const { added, starts, edges, facts, count, cellsPerUnit } = this;
    const { edges: source, layer } = boxes;
    const lastBucket = starts.length - 2;
    starts.fill(0);
    for (let at = 0; at < 3 * count; at += 3) {
      const row = cellOf(source[4 * added[at] + 1] * cellsPerUnit);
      const bucket = (Math.imul(row, ROW_STRIDE) + cellOf(source[4 * added[at]] * cellsPerUnit)) & lastBucket;
      added[at + 1] = row;
      added[at + 2] = bucket;
      starts[bucket]++;
    }
    for (let bucket = 0, sum = 0; bucket < starts.length; bucket++) {
      sum += starts[bucket];
      starts[bucket] = sum;
    }
    for (let at = 0; at < 3 * count; at += 3) {
      const entity = added[at];
      const place = --starts[added[at + 2]];
      edges[4 * place] = source[4 * entity];
      edges[4 * place + 1] = source[4 * entity + 1];
      edges[4 * place + 2] = source[4 * entity + 2];
      edges[4 * place + 3] = source[4 * entity + 3];
      facts[3 * place] = entity;
      facts[3 * place + 1] = added[at + 1];
      facts[3 * place + 2] = layer[entity];
    }
  }

  /** Lists what each box that wants one of its layers touches here. */
  search(boxes: BoxSet): void {
    const { starts, edges, facts, count, cellsPerUnit, layers } = this;
    const { edges: own, mask: masks, entities, pairs } = boxes;
    const lastBucket = starts.length - 2;
    for (let index = 0; index < boxes.count; index++) {
      const entity = entities[index];
      const mask = masks[entity];
      if ((mask & layers) === 0) continue;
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
      pairs.reserve(count + 1);
      const { ids } = pairs;
      let { length } = pairs;
      for (let row = all ? lastRow : firstRow; row <= lastRow; row++) {
        const bucket = (Math.imul(row, ROW_STRIDE) + firstColumn) & lastBucket;
        const end = bucket + columns;
        // A stretch that runs past the last bucket goes on at the first.
        const to = all ? count : end > lastBucket ? count + starts[end & lastBucket] : starts[end];
        for (let next = all ? 0 : starts[bucket]; next < to; next++) {
          const place = next < count ? next : next - count;
          const other = facts[3 * place];
          // The pair is always written and only counted if it holds, since a branch could not be predicted.
          ids[length] = entity;
          ids[length + 1] = other;
          length +=
            (+(left < edges[4 * place + 2]) &
              +(edges[4 * place] < right) &
              +(top < edges[4 * place + 3]) &
              +(edges[4 * place + 1] < bottom) &
              +(other !== entity) &
              (+all | +(facts[3 * place + 1] === row)) &
              +((facts[3 * place + 2] & mask) !== 0)) <<
            1;
        }
      }
      pairs.length = length;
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
    for (const grid of grids) {
      if (grid.count === 0) continue;
      grid.sort(boxes);
      grid.search(boxes);
      grid.count = grid.layers = 0;
    }
  }
}
