/** A search of more values than this gives up, and then every object may have changed. */
const MAX_SEARCHED = 2000;

function contentsOf(value: object): readonly unknown[] | undefined {
  if (value instanceof Map || value instanceof Set) return value.size > MAX_SEARCHED ? undefined : [...value.values()];
  if (ArrayBuffer.isView(value)) return [];
  return Array.isArray(value) ? value : Object.values(value);
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** State that was changed in place. An object inside it is the same as before, and yet may hold something else. */
export class Mutation {
  private readonly roots = new Set<object>();
  /** Every object inside the roots, or `'unknown'` if there are too many. It is searched when first needed. */
  private inside: ReadonlySet<object> | 'unknown' | undefined = undefined;

  add(root: object): void {
    this.roots.add(root);
    this.inside = undefined;
  }

  addAll({ roots }: Mutation): void {
    for (const root of roots) this.add(root);
  }

  /** Whether any of these props may have been changed. */
  touches(props: object): boolean {
    for (const value of Object.values(props)) {
      if (!isObject(value)) continue;
      this.inside ??= this.search();
      if (this.inside === 'unknown' || this.inside.has(value)) return true;
    }
    return false;
  }

  private search(): ReadonlySet<object> | 'unknown' {
    const found = new Set(this.roots);
    let searched = 0;
    for (const object of found) {
      const contents = contentsOf(object);
      searched += contents?.length ?? Number.POSITIVE_INFINITY;
      if (contents === undefined || searched > MAX_SEARCHED) return 'unknown';
      for (const value of contents) if (isObject(value)) found.add(value);
    }
    return found;
  }
}
