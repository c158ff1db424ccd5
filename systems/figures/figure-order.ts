import type { Entity } from '../../src/ecs/entity.ts';
import { grown, NO_NUMBERS } from '../../src/ecs/grown.ts';
import { FIELDS, type FigureTable, RANK } from './figure-table.ts';

/** Up to so many are sorted by insertion. */
const FEW = 24;
const MAX_DIGIT_BITS = 11;
/** A `z` that is not a small whole number is first sorted by the one of so many steps that it lies in. */
const STEPS = 2 ** 22 - 1;

/** Sorts figures by `z`, and then in tree order. Thousands may get a new `z` in each frame, so it counts and does not compare. */
export class FigureOrder {
  private readonly table: FigureTable;
  private starts = NO_NUMBERS;
  /** By entity. */
  private keys = NO_NUMBERS;
  private spare = NO_NUMBERS;

  constructor(table: FigureTable) {
    this.table = table;
  }

  /** Sorts the first `count` of a list. */
  sort(list: Int32Array, count: number): void {
    if (count <= FEW) {
      this.compareSort(list, 0, count);
      return;
    }
    const { numbers, z } = this.table;
    this.keys = grown(this.keys, z.length);
    this.spare = grown(this.spare, list.length);
    this.starts = grown(this.starts, 1 << MAX_DIGIT_BITS);
    const { keys } = this;
    let first = 2 ** 30;
    let last = 0;
    let least = Number.MAX_VALUE;
    let most = -Number.MAX_VALUE;
    let whole = true;
    for (let index = 0; index < count; index++) {
      const entity = list[index];
      const rank = numbers[FIELDS * entity + RANK];
      const depth = z[entity];
      keys[entity] = rank;
      if (rank < first) first = rank;
      if (rank > last) last = rank;
      if (depth < least) least = depth;
      if (depth > most) most = depth;
      if ((depth << 2) >> 2 !== depth) whole = false;
    }
    this.countSort(list, count, first, last - first);
    if (least === most) return;
    const scale = whole ? 1 : STEPS / (most - least);
    for (let index = 0; index < count; index++) keys[list[index]] = (z[list[index]] - least) * scale;
    this.countSort(list, count, 0, whole ? most - least : STEPS);
    if (!whole) this.sortSteps(list, count);
  }

  /** A stable radix sort by `keys`, which lie from `least` to `range` above it. */
  private countSort(list: Int32Array, count: number, least: number, range: number): void {
    const { keys, starts } = this;
    const bits = 32 - Math.clz32(range);
    const digitBits = Math.ceil(bits / Math.ceil(bits / MAX_DIGIT_BITS));
    const mask = (1 << digitBits) - 1;
    let from = list;
    let to: Int32Array = this.spare;
    for (let shift = 0; shift < bits; shift += digitBits) {
      starts.fill(0, 0, mask + 1);
      for (let index = 0; index < count; index++) starts[((keys[from[index]] - least) >> shift) & mask]++;
      for (let digit = 0, sum = 0; digit <= mask; digit++) {
        const size = starts[digit];
        starts[digit] = sum;
        sum += size;
      }
      for (let index = 0; index < count; index++) {
        const entity = from[index];
        to[starts[((keys[entity] - least) >> shift) & mask]++] = entity;
      }
      const sorted = to;
      to = from;
      from = sorted;
    }
    if (from !== list) for (let index = 0; index < count; index++) list[index] = from[index];
  }

  /** Sorts the figures that share a step but not a `z`. */
  private sortSteps(list: Int32Array, count: number): void {
    const { keys } = this;
    const { z } = this.table;
    for (let start = 0, end = 1; start < count; start = end++) {
      let mixed = false;
      for (; end < count && keys[list[end]] === keys[list[start]]; end++) mixed ||= z[list[end]] !== z[list[start]];
      if (mixed) this.compareSort(list, start, end);
    }
  }

  private compareSort(list: Int32Array, start: number, end: number): void {
    if (end - start > FEW) {
      list.subarray(start, end).sort(this.compare);
      return;
    }
    for (let next = start + 1; next < end; next++) {
      const entity = list[next];
      let at = next;
      for (; at > start && this.compare(list[at - 1], entity) > 0; at--) list[at] = list[at - 1];
      list[at] = entity;
    }
  }

  private readonly compare = (a: Entity, b: Entity): number => {
    const { numbers, z } = this.table;
    return z[a] === z[b] ? numbers[FIELDS * a + RANK] - numbers[FIELDS * b + RANK] : z[a] < z[b] ? -1 : 1;
  };
}
