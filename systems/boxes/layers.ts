import type { Damage } from '../../src/core/damage.ts';
import { type Ordered, paintingOrder, sortForPainting } from './painting-order.ts';

/** What the layers need of a box. */
export interface Layered extends Ordered {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** Its place in its layers, or -1. */
  slot: number;
}

/** Below this many boxes, looking at each is as fast as an index. */
const FEW = 32;
/** A bucket is 4 cells wide and 2 high. */
const COLUMN_SHIFT = 2;
const ROW_SHIFT = 1;
/** A box that covers more buckets is kept in none, and always looked at. */
const MAX_BUCKETS = 32;
const MAX_PATIENCE = 64;

/** Places that lie far apart may share a key. That costs only a look at more boxes. */
function keyOf(column: number, row: number): number {
  return ((row & 0x7fff) << 15) | (column & 0x7fff);
}

function drop<Item>(items: Item[], item: Item): void {
  items[items.lastIndexOf(item)] = items[items.length - 1];
  items.pop();
}

/** Boxes by where they lie. */
class Buckets<Box extends Layered> {
  readonly large: Box[] = [];
  private readonly byKey = new Map<number, Box[]>();

  at(column: number, row: number): readonly Box[] | undefined {
    return this.byKey.get(keyOf(column, row));
  }

  /** Adds a box, or takes it out, by where it lies now. */
  set(box: Box, present: boolean): void {
    if (box.width <= 0 || box.height <= 0) return;
    const left = box.x >> COLUMN_SHIFT;
    const top = box.y >> ROW_SHIFT;
    const right = (box.x + box.width - 1) >> COLUMN_SHIFT;
    const bottom = (box.y + box.height - 1) >> ROW_SHIFT;
    if ((right - left + 1) * (bottom - top + 1) > MAX_BUCKETS || right < left || bottom < top) {
      if (present) this.large.push(box);
      else drop(this.large, box);
      return;
    }
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const key = keyOf(column, row);
        const bucket = this.byKey.get(key);
        if (bucket === undefined) this.byKey.set(key, [box]);
        else if (present) bucket.push(box);
        else if (bucket.length === 1) this.byKey.delete(key);
        else drop(bucket, box);
      }
    }
  }
}

/**
 * The children of a group that may lie anywhere. Adding and removing one costs the same for any number of them: they are
 * sorted only when all are asked for, and while most keep still an index finds those in a small area.
 */
export class Layers<Box extends Layered> {
  size = 0;
  /** The first `sorted` are in painting order. One that was removed leaves a hole. */
  private readonly slots: (Box | undefined)[] = [];
  private sorted = 0;
  /** How many have had a new `z` since they were sorted, and whether those are so many that all are sorted anew. */
  private requeued = 0;
  private shuffled = false;
  private buckets: Buckets<Box> | undefined = undefined;
  /** The changes since the last search, and for how many searches there have been few. */
  private changes = 0;
  private calm = 0;
  /** How long it must be calm for an index to be built. It doubles each time that one proves wasted. */
  private patience = 2;
  private readonly found: Box[] = [];

  add(box: Box): void {
    box.slot = this.slots.push(box) - 1;
    this.size++;
    this.landed(box);
  }

  remove(box: Box): void {
    this.leaving(box);
    this.slots[box.slot] = undefined;
    box.slot = -1;
    if (--this.size < this.slots.length / 2 - FEW) this.all();
  }

  /** Call it when a box has a new `z`. */
  requeue(box: Box): void {
    this.changes++;
    this.shuffled ||= ++this.requeued > this.size >> 3;
    if (this.shuffled) return;
    this.slots[box.slot] = undefined;
    box.slot = this.slots.push(box) - 1;
  }

  /** Lets go of every box, and returns them. It cannot be used afterwards. */
  release(): Box[] {
    const boxes = this.slots.filter((box) => box !== undefined);
    for (const box of boxes) box.slot = -1;
    return boxes;
  }

  /** Call it before a box's place or size changes. It returns whether `landed` must follow. */
  leaving(box: Box): boolean {
    this.changes++;
    return this.buckets !== undefined && this.unindex(this.buckets, box);
  }

  /** Returns whether about so many may move with no call of `leaving`, as they may while there is no index. */
  expectMoves(count: number): boolean {
    if (this.buckets === undefined) this.changes = Math.max(this.changes, count);
    return this.buckets === undefined;
  }

  /** Call it after `leaving`. */
  landed(box: Box): void {
    this.buckets?.set(box, true);
  }

  /** Every box, in painting order. */
  all(): readonly Box[] {
    const slots = this.slots as Box[];
    if (this.sorted === slots.length && this.size === slots.length && !this.shuffled) return slots;
    if (this.shuffled) this.sorted = 0;
    this.shuffled = false;
    this.requeued = 0;
    const added = slots.splice(this.sorted);
    let present = 0;
    for (const box of added) if (box !== undefined) added[present++] = box;
    added.length = present;
    sortForPainting(added);
    let kept = 0;
    for (const box of slots) if (box !== undefined) slots[kept++] = box;
    slots.length = kept;
    for (const box of added) slots.push(box);
    // Merged from the end, in place.
    for (let at = slots.length - 1, next = added.length - 1; at >= 0; at--) {
      const takesOld = next < 0 || (kept > 0 && paintingOrder(slots[kept - 1], added[next]) > 0);
      slots[at] = takesOld ? slots[--kept] : added[next--];
      slots[at].slot = at;
    }
    this.sorted = slots.length;
    return slots;
  }

  /** The boxes that may cover a cell, in no order. */
  near(x: number, y: number): readonly Box[] {
    const { buckets } = this;
    if (buckets === undefined) return this.all();
    return [...buckets.large, ...(buckets.at(x >> COLUMN_SHIFT, y >> ROW_SHIFT) ?? [])];
  }

  /** The boxes that may touch stale cells, in painting order. `originX` and `originY` are where 0, 0 is on the screen. */
  touching(stale: Damage, originX: number, originY: number, top: number, bottom: number): readonly Box[] {
    if (this.size < FEW) return this.all();
    this.calm = this.changes <= this.size >> 4 ? this.calm + 1 : 0;
    this.changes = 0;
    if (this.buckets === undefined && this.calm >= this.patience) {
      this.buckets = new Buckets();
      for (const box of this.slots) if (box !== undefined) this.buckets.set(box, true);
    }
    return (this.buckets && this.search(this.buckets, stale, originX, originY, top, bottom)) ?? this.all();
  }

  /** While many move, keeping the index would cost more than it saves. */
  private unindex(buckets: Buckets<Box>, box: Box): boolean {
    if (this.changes <= this.size >> 2) {
      buckets.set(box, false);
      return true;
    }
    this.buckets = undefined;
    this.patience = Math.min(MAX_PATIENCE, 2 * this.patience);
    return false;
  }

  /** Gives up when it finds so many that sorting them would cost more than looking at all. */
  private search(
    buckets: Buckets<Box>,
    stale: Damage,
    x: number,
    y: number,
    top: number,
    bottom: number,
  ): Box[] | undefined {
    const { found } = this;
    const most = Math.max(FEW, this.size >> 4);
    let count = 0;
    let looks = 0;
    for (const box of buckets.large) found[count++] = box;
    for (let row = top >> ROW_SHIFT; row <= (bottom - 1) >> ROW_SHIFT; row++) {
      let left = stale.width;
      let right = 0;
      let from = bottom;
      let to = top;
      for (let line = Math.max(top, row << ROW_SHIFT); line < Math.min(bottom, (row + 1) << ROW_SHIFT); line++) {
        if (stale.left[y + line] >= stale.right[y + line]) continue;
        left = Math.min(left, stale.left[y + line]);
        right = Math.max(right, stale.right[y + line]);
        from = Math.min(from, line);
        to = line + 1;
      }
      left -= x;
      right -= x;
      for (let column = left >> COLUMN_SHIFT; left < right && column <= (right - 1) >> COLUMN_SHIFT; column++) {
        // A look at a bucket costs about as much as one at four boxes.
        if (++looks > this.size >> 2) return undefined;
        const bucket = buckets.at(column, row);
        if (bucket === undefined) continue;
        for (const box of bucket) {
          if (box.x < right && box.y < to && box.x + box.width > left && box.y + box.height > from)
            found[count++] = box;
        }
        if (count > most) return undefined;
      }
    }
    found.length = count;
    if (count < 2) return found;
    sortForPainting(found);
    // A box in several buckets was found in each.
    let kept = 1;
    for (const box of found) if (box !== found[kept - 1]) found[kept++] = box;
    found.length = kept;
    return found;
  }
}
