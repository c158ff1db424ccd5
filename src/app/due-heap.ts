import { EPSILON } from './time.ts';

/** What a `DueHeap` holds. */
export interface Queued {
  due: number;
  /** Tells apart those that are due together: the lower comes first. */
  serial: number;
  /** Whether it is due together with those that only rounding sets apart, so that its turn is the same on any clock. */
  loose: boolean;
  /** Its place in the heap, or -1. */
  place: number;
}

function precedes(a: Queued, b: Queued): boolean {
  const together = a.due === b.due || ((a.loose || b.loose) && Math.abs(a.due - b.due) < EPSILON);
  return together ? a.serial < b.serial : a.due < b.due;
}

/** A binary heap by due time, from which any item can be taken. */
export class DueHeap<Item extends Queued> {
  private readonly items: Item[] = [];
  private added = 0;

  get first(): Item | undefined {
    return this.items.length > 0 ? this.items[0] : undefined;
  }

  nextSerial(): number {
    return this.added++;
  }

  add(item: Item): void {
    this.settle(item, this.items.push(item) - 1);
  }

  remove(item: Item): void {
    const last = this.items.pop() as Item;
    if (last !== item) this.settle(last, item.place);
    item.place = -1;
  }

  /** Moves an item up or down from a free place to where it belongs. */
  private settle(item: Item, from: number): void {
    const { items } = this;
    let at = from;
    while (at > 0 && precedes(item, items[(at - 1) >> 1])) at = this.fill(at, (at - 1) >> 1);
    for (let child = 2 * at + 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && precedes(items[child + 1], items[child])) child++;
      if (!precedes(items[child], item)) break;
      at = this.fill(at, child);
    }
    items[at] = item;
    item.place = at;
  }

  /** Fills a free place from another, and returns that. */
  private fill(free: number, from: number): number {
    this.items[free] = this.items[from];
    this.items[free].place = free;
    return from;
  }
}
