import { show } from 'runeframe/lowlevel';

/** Fetches the children of a branch when it opens. If it returns nothing, the app hands them to `childrenOf` later. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function that only starts the work returns nothing
export type TreeLoader<Item> = (signal: AbortSignal) => PromiseLike<readonly Item[]> | void;

/** How a tree is read. */
export interface TreeShape<Item> {
  readonly items: readonly Item[];
  readonly childrenOf: (item: Item) => readonly Item[] | TreeLoader<Item> | undefined;
  readonly itemKey: (item: Item) => unknown;
  readonly expanded: readonly unknown[];
}

/** A row that shows an item, or a note under a branch that has no children to show. */
export interface TreeRow<Item> {
  item: Item;
  readonly key: unknown;
  readonly depth: number;
  /** The row of its branch, or -1, and its index among the children of that. */
  readonly parent: number;
  readonly index: number;
  /** How many children it had when it was listed, if it is open and they are there. */
  readonly childCount: number | undefined;
  readonly note?: { readonly text: string; readonly failed: boolean };
}

interface Load<Item> {
  readonly abort: AbortController;
  children?: readonly Item[];
  failure?: string;
}

interface OpenBranch<Item> {
  readonly row: number;
  readonly children: readonly Item[];
  next: number;
}

/** The rows of a tree's open branches, in order. They are listed again only when something changed. */
export class TreeRows<Item> {
  rows: TreeRow<Item>[] = [];
  private shape: TreeShape<Item> | undefined = undefined;
  private open = new Set<unknown>();
  private rowOfKey = new Map<unknown, number>();
  private readonly loads = new Map<unknown, Load<Item>>();
  private rootCount = 0;
  private stale = true;
  private onLoad: () => void = () => {};

  /** Takes the props of this run. `shown` are the rows to check against the items, which may have changed in place. */
  update(shape: TreeShape<Item>, shown: Iterable<number>, onLoad: () => void): void {
    const isNew = shape.items !== this.shape?.items || shape.expanded !== this.shape.expanded;
    this.shape = shape;
    this.onLoad = onLoad;
    if (this.stale || isNew || shape.items.length !== this.rootCount || !this.holds(shape, shown)) this.list(shape);
  }

  rowOf(key: unknown): number | undefined {
    return this.rowOfKey.get(key);
  }

  isOpen(key: unknown): boolean {
    return this.open.has(key);
  }

  /** Aborts the loads of the branches that are not among the rows and open, or of all. */
  abortLoads(all: boolean): void {
    for (const [key, load] of this.loads) {
      if (!all && this.open.has(key) && this.rowOfKey.has(key)) continue;
      this.loads.delete(key);
      if (load.children === undefined) load.abort.abort();
    }
  }

  /** Whether these rows, and the branches above them, are still as they were listed. It gives them their latest items. */
  private holds(shape: TreeShape<Item>, shown: Iterable<number>): boolean {
    const checked = new Map<number, readonly Item[] | undefined>([[-1, shape.items]]);
    for (const at of shown) {
      const path: number[] = [];
      for (let up = at; this.rows[up] !== undefined && !checked.has(up); up = this.rows[up].parent) path.push(up);
      for (const each of path.reverse()) {
        const row = this.rows[each];
        checked.set(each, undefined);
        if (row.note) continue;
        const siblings = checked.get(row.parent);
        if (siblings === undefined || row.index >= siblings.length) return false;
        row.item = siblings[row.index];
        if (!Object.is(shape.itemKey(row.item), row.key)) return false;
        if (!this.open.has(row.key)) continue;
        const given = shape.childrenOf(row.item);
        const children = typeof given === 'function' ? this.loads.get(row.key)?.children : given;
        if (children?.length !== row.childCount) return false;
        checked.set(each, children);
      }
    }
    return true;
  }

  private list(shape: TreeShape<Item>): void {
    const rows: TreeRow<Item>[] = [];
    const rowOfKey = new Map<unknown, number>();
    const path: OpenBranch<Item>[] = [{ row: -1, children: shape.items, next: 0 }];
    this.open = new Set(shape.expanded);
    for (let branch = path.at(-1); branch !== undefined; branch = path.at(-1)) {
      if (branch.next >= branch.children.length) {
        path.pop();
        continue;
      }
      const index = branch.next++;
      const item = branch.children[index];
      const key = shape.itemKey(item);
      if (rowOfKey.size === rowOfKey.set(key, rows.length).size) {
        throw new Error(
          `Two items of a Tree have the key ${show(key)}. Give "itemKey" a key for each, such as its path.`,
        );
      }
      const given = this.open.has(key) ? shape.childrenOf(item) : undefined;
      const load = typeof given === 'function' ? this.load(key, given) : undefined;
      const children = typeof given === 'function' ? load?.children : given;
      if (given !== undefined && load === undefined && !Array.isArray(given)) {
        throw new TypeError(
          `"childrenOf" gave ${show(given)}. Give an array, a function that loads one, or undefined.`,
        );
      }
      const row = { item, key, depth: path.length - 1, parent: branch.row, index, childCount: children?.length };
      const at = rows.push(row) - 1;
      if (children !== undefined && children.length > 0) path.push({ row: at, children, next: 0 });
      else if (given !== undefined) {
        const note = { text: load?.failure ?? (children ? 'Empty' : 'Loading…'), failed: load?.failure !== undefined };
        rows.push({ ...row, depth: path.length, parent: at, note });
      }
    }
    this.rows = rows;
    this.rowOfKey = rowOfKey;
    this.rootCount = shape.items.length;
    this.stale = false;
    this.abortLoads(false);
  }

  private load(key: unknown, loader: TreeLoader<Item>): Load<Item> {
    const known = this.loads.get(key);
    if (known !== undefined) return known;
    const load: Load<Item> = { abort: new AbortController() };
    this.loads.set(key, load);
    const finish = (result: Partial<Load<Item>>): void => {
      if (this.loads.get(key) !== load) return;
      Object.assign(load, result);
      this.stale = true;
      this.onLoad();
    };
    const fail = (error: unknown): void => finish({ failure: error instanceof Error ? error.message : String(error) });
    const promise = loader(load.abort.signal);
    if (promise) {
      promise.then((children) => {
        if (Array.isArray(children)) finish({ children });
        else if (children !== undefined) fail(`The loader gave ${show(children)}. Give an array.`);
      }, fail);
    }
    return load;
  }
}
