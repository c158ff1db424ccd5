import type { Entity } from '../../src/ecs/entity.ts';
import { grown, NO_NUMBERS } from '../../src/ecs/grown.ts';
import { FIELDS, type FigureTable, RANK } from './figure-table.ts';

/** Up to so many are sorted by insertion. */
const FEW = 24;
/** A sort has at most so many buckets for each figure. */
const BUCKETS_PER_FIGURE = 2;

/** Sorts figures by `z`, and then in tree order. Thousands may get a new `z` in each frame, so it deals them into buckets first. */
export class FigureOrder {
  private readonly table: FigureTable;
  private keys = new Float64Array(0);
  private dealt = new Float64Array(0);
  private buckets = NO_NUMBERS;
  private starts = NO_NUMBERS;
  private spare = NO_NUMBERS;

  constructor(table: FigureTable) {
    this.table = table;
  }

  /** Sorts the first `count` of a list, which may be in tree order already. */
  sort(list: Int32Array, count: number, inTreeOrder: boolean): void {
    if (count > this.keys.length) {
      this.keys = grown(this.keys, 2 * count);
      this.dealt = grown(this.dealt, 2 * count);
      this.buckets = grown(this.buckets, 2 * count);
      this.spare = grown(this.spare, 2 * count);
      this.starts = grown(this.starts, 2 * count * BUCKETS_PER_FIGURE + 2);
    }
    if (!inTreeOrder) {
      readRanks(this.keys, this.table.numbers, list, count);
      this.sortByKeys(list, 0, count);
    }
    if (!readDepths(this.keys, this.table.z, list, count)) this.sortByKeys(list, 0, count);
  }

  /** A stable sort of a part of the list, and of `keys` with it. A bucket that many keys fall into is sorted in the same way. */
  private sortByKeys(list: Int32Array, from: number, to: number): void {
    const { keys } = this;
    const open = [from, to];
    for (let rounds = 0; open.length > 0; rounds++) {
      const end = open.pop() as number;
      const start = open.pop() as number;
      if (end - start <= FEW) continue;
      const buckets = BUCKETS_PER_FIGURE * (end - start);
      // Keys that lie ever further apart would take a round each.
      const dealt = rounds * FEW < to - from && findBuckets(this.buckets, keys, start, end, buckets);
      if (dealt) this.deal(list, start, end, buckets, open);
      else compareSort(list, keys, start, end);
    }
    insertionSort(list, keys, from, to);
  }

  /** Adds the edges of each crowded bucket to `open`. */
  private deal(list: Int32Array, start: number, end: number, count: number, open: number[]): void {
    const { keys, dealt, buckets, starts, spare } = this;
    starts.fill(0, 0, count + 1);
    tally(starts, buckets, start, end);
    findStarts(starts, count, start, open);
    spare.set(list.subarray(start, end), start);
    dealt.set(keys.subarray(start, end), start);
    scatter(list, keys, spare, dealt, buckets, starts, start, end);
  }
}

// Each loop has a function of its own, which V8 compiles whole. A loop that it enters midway is much slower.

function readRanks(keys: Float64Array, numbers: Int32Array, list: Int32Array, count: number): void {
  for (let index = 0; index < count; index++) keys[index] = numbers[FIELDS * list[index] + RANK];
}

/** Returns whether they are in order. */
function readDepths(keys: Float64Array, z: Float64Array, list: Int32Array, count: number): boolean {
  let last = Number.NEGATIVE_INFINITY;
  let rises = true;
  for (let index = 0; index < count; index++) {
    const depth = z[list[index]];
    keys[index] = depth;
    if (depth < last) rises = false;
    last = depth;
  }
  return rises;
}

/** Returns false if the keys are all alike, or lie too far apart to be measured. */
function findBuckets(buckets: Int32Array, keys: Float64Array, start: number, end: number, count: number): boolean {
  let least = keys[start];
  let most = least;
  for (let index = start; index < end; index++) {
    const key = keys[index];
    if (key < least) least = key;
    if (key > most) most = key;
  }
  const scale = count / (most - least);
  for (let index = start; index < end; index++) buckets[index] = (keys[index] - least) * scale;
  return scale > 0 && scale < Number.POSITIVE_INFINITY;
}

function tally(sizes: Int32Array, buckets: Int32Array, start: number, end: number): void {
  for (let index = start; index < end; index++) sizes[buckets[index]]++;
}

function findStarts(starts: Int32Array, last: number, first: number, crowded: number[]): void {
  for (let bucket = 0, at = first; bucket <= last; bucket++) {
    const size = starts[bucket];
    starts[bucket] = at;
    if (size > FEW) crowded.push(at, at + size);
    at += size;
  }
}

function scatter(
  list: Int32Array,
  keys: Float64Array,
  entities: Int32Array,
  theirKeys: Float64Array,
  buckets: Int32Array,
  starts: Int32Array,
  start: number,
  end: number,
): void {
  for (let index = start; index < end; index++) {
    const to = starts[buckets[index]]++;
    list[to] = entities[index];
    keys[to] = theirKeys[index];
  }
}

function insertionSort(list: Int32Array, keys: Float64Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const key = keys[next];
    if (keys[next - 1] <= key) continue;
    const entity = list[next];
    let at = next;
    for (; at > start && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      list[at] = list[at - 1];
    }
    keys[at] = key;
    list[at] = entity;
  }
}

function compareSort(list: Int32Array, keys: Float64Array, start: number, end: number): void {
  let sorted = start + 1;
  while (sorted < end && keys[sorted - 1] <= keys[sorted]) sorted++;
  if (sorted >= end) return;
  const pairs = Array.from(list.subarray(start, end), (entity, at): [number, Entity] => [keys[start + at], entity]);
  pairs.sort(([a], [b]) => (a === b ? 0 : a < b ? -1 : 1));
  for (const [at, pair] of pairs.entries()) [keys[start + at], list[start + at]] = pair;
}
