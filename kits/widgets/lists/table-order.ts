import type { RowOrder } from './rows.ts';

/** What a row is sorted by. */
export type SortKey = string | number;

/** Numbers by size with NaN first, then text as a dictionary has it, with "9" before "10". */
function comparer(descending: boolean): (a: SortKey, b: SortKey) => number {
  const sign = descending ? -1 : 1;
  let collator: Intl.Collator | undefined;
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number')
      return sign * (a - b || Number(Number.isNaN(b)) - Number(Number.isNaN(a)));
    if (typeof a === 'number' || typeof b === 'number') return typeof a === 'number' ? -sign : sign;
    collator ??= new Intl.Collator('en', { numeric: true });
    return sign * collator.compare(a, b);
  };
}

/** How many rows from the top of the view are checked on every run, for changes that no state told of. */
const CHECKED_ROWS = 100;

/** What a table's order comes from. */
export interface OrderSource {
  readonly items: readonly unknown[];
  /** It stands for the column and the direction. */
  readonly sort: number;
  keyOf(index: number): SortKey;
  /** The first row that shows. */
  readonly top: number;
  /** Whether the items may have changed in place. */
  readonly mutated: boolean;
}

/** Keeps a table's order, so that moving the selection does not sort again. */
export class TableOrder {
  private items: unknown = undefined;
  private sort = -1;
  private keys: readonly SortKey[] = [];
  private order: RowOrder = { indexAt: [], rowOf: [] };

  of({ items, sort, keyOf, top, mutated }: OrderSource): RowOrder {
    const { indexAt } = this.order;
    const similar = sort === this.sort && items.length === indexAt.length;
    let valid = similar && items === this.items && !mutated;
    for (let row = top; valid && row < Math.min(items.length, top + CHECKED_ROWS); row++) {
      valid = Object.is(keyOf(indexAt[row]), this.keys[indexAt[row]]);
    }
    if (valid) return this.order;
    const keys = Array.from(items, (_, index) => keyOf(index));
    this.items = items;
    if (similar && keys.every((key, index) => Object.is(key, this.keys[index]))) return this.order;
    const compare = comparer(sort % 2 === 1);
    // The last order is mostly still right, and an array's sort is then close to linear.
    const sorted = Array.from<number>(similar ? indexAt : keys.keys()).sort(
      (a, b) => compare(keys[a], keys[b]) || a - b,
    );
    const rowOf = new Uint32Array(sorted.length);
    for (let row = 0; row < sorted.length; row++) rowOf[sorted[row]] = row;
    this.sort = sort;
    this.keys = keys;
    this.order = { indexAt: sorted, rowOf };
    return this.order;
  }
}
