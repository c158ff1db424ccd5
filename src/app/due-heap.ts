import { grown } from '../ecs/grown.ts';
import { EPSILON } from './time.ts';

/** What a `DueHeap` holds. */
export interface Queued {
  /** It must not change while the item is in the heap. */
  due: number;
  /** Tells apart those that are due together: the lower comes first. */
  serial: number;
  /** Whether it is due together with those that only rounding sets apart, so that its turn is the same on any clock. */
  loose: boolean;
  /** Its place in the heap, or -1. */
  place: number;
}

function precedesClosely(a: Queued, b: Queued): boolean {
  return a.due === b.due || a.loose || b.loose ? a.serial < b.serial : a.due < b.due;
}

/** A binary heap by due time, from which any item can be taken. */
export class DueHeap<Item extends Queued> {
  private readonly items: Item[] = [];
  /** The items' times side by side, since in a large heap each look at an item misses the cache. */
  private dues = new Float64Array(8);
  private added = 0;

  get first(): Item | undefined {
    return this.items.length > 0 ? this.items[0] : undefined;
  }

  nextSerial(): number {
    return this.added++;
  }

  add(item: Item): void {
    if (this.items.length === this.dues.length) this.dues = grown(this.dues, 2 * this.dues.length);
    this.settle(item, this.items.push(item) - 1);
  }

  remove(item: Item): void {
    const last = this.items.pop() as Item;
    if (last !== item) this.settle(last, item.place);
    item.place = -1;
  }

  /** Whether an item with its time comes before the one at a place. */
  private precedes(item: Item, due: number, place: number): boolean {
    const ahead = this.dues[place] - due;
    return Math.abs(ahead) >= EPSILON ? ahead > 0 : precedesClosely(item, this.items[place]);
  }

  /** Moves an item up or down from a free place to where it belongs. */
  private settle(item: Item, from: number): void {
    const { items, dues } = this;
    const { due } = item;
    let at = from;
    while (at > 0 && this.precedes(item, due, (at - 1) >> 1)) at = this.fill(at, (at - 1) >> 1);
    for (let child = 2 * at + 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1], dues[child + 1], child)) child++;
      if (this.precedes(item, due, child)) break;
      at = this.fill(at, child);
    }
    items[at] = item;
    dues[at] = due;
    item.place = at;
  }

  /** Fills a free place from another, and returns that. */
  private fill(free: number, from: number): number {
    this.items[free] = this.items[from];
    this.dues[free] = this.dues[from];
    this.items[free].place = free;
    return from;
  }
}
