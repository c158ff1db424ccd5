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

/** How many rows from the top of the view are checked for items that changed in place. */
const CHECKED_ROWS = 100;

/** Keeps a table's order, so that moving the selection does not sort again. */
export class TableOrder {
  private items: unknown = undefined;
  private sort = -1;
  private order: RowOrder = { indexAt: [], rowOf: [] };

  /** The order of `items`. `sort` stands for the column and direction, and `top` is the first row that shows. */
  of<Item>(items: readonly Item[], sort: number, keyOf: (index: number) => SortKey, top: number): RowOrder {
    const compare = comparer(sort % 2 === 1);
    const { indexAt } = this.order;
    let valid = items === this.items && sort === this.sort && items.length === indexAt.length;
    for (let row = Math.max(1, top); valid && row < Math.min(items.length, top + CHECKED_ROWS); row++) {
      valid = compare(keyOf(indexAt[row - 1]), keyOf(indexAt[row])) <= 0;
    }
    if (valid) return this.order;
    const keys = Array.from(items, (_, index) => keyOf(index));
    const sorted = Uint32Array.from(keys.keys()).sort((a, b) => compare(keys[a], keys[b]) || a - b);
    const rowOf = new Uint32Array(sorted.length);
    for (let row = 0; row < sorted.length; row++) rowOf[sorted[row]] = row;
    this.items = items;
    this.sort = sort;
    this.order = { indexAt: sorted, rowOf };
    return this.order;
  }
}
