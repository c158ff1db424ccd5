import { grown } from 'runeframe/lowlevel';

/** A binary heap of cells. The lowest priority comes out first, and of equals the lowest tie-breaker. */
export class CellQueue {
  size = 0;
  /** Three numbers an entry: priority, tie-breaker, cell. */
  private entries = new Float64Array(3 * 256);

  push(cell: number, priority: number, tie: number): void {
    if (3 * this.size === this.entries.length) this.entries = grown(this.entries, 6 * this.size);
    let slot = this.size++;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (!this.isAfter(parent, priority, tie)) break;
      this.move(parent, slot);
      slot = parent;
    }
    this.put(slot, cell, priority, tie);
  }

  pop(): number {
    const { entries } = this;
    const top = entries[2];
    const size = --this.size;
    const priority = entries[3 * size];
    const tie = entries[3 * size + 1];
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && this.isAfter(child, entries[3 * child + 3], entries[3 * child + 4])) child++;
      if (this.isAfter(child, priority, tie)) break;
      this.move(child, slot);
      slot = child;
    }
    this.move(size, slot);
    return top | 0;
  }

  private isAfter(slot: number, priority: number, tie: number): boolean {
    const own = this.entries[3 * slot];
    return own > priority || (own === priority && this.entries[3 * slot + 1] >= tie);
  }

  private move(from: number, to: number): void {
    const { entries } = this;
    this.put(to, entries[3 * from + 2], entries[3 * from], entries[3 * from + 1]);
  }

  private put(slot: number, cell: number, priority: number, tie: number): void {
    const { entries } = this;
    entries[3 * slot] = priority;
    entries[3 * slot + 1] = tie;
    entries[3 * slot + 2] = cell;
  }
}
