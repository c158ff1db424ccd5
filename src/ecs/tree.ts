import { type Entity, NONE } from './entity.ts';
import { grown, NO_NUMBERS } from './grown.ts';

/** Who is whose child, and in which order. Link columns keep every edit O(1), and no walk recurses. */
export class Tree {
  parent = NO_NUMBERS;
  first = NO_NUMBERS;
  last = NO_NUMBERS;
  next = NO_NUMBERS;
  previous = NO_NUMBERS;

  grow(length: number): void {
    for (const link of ['parent', 'first', 'last', 'next', 'previous'] as const) this[link] = grown(this[link], length);
  }

  /** Puts an unlinked entity under `parent`, behind its child `after`, or first for `NONE`. */
  link(entity: Entity, parent: Entity, after: Entity): void {
    const before = after === NONE ? this.first[parent] : this.next[after];
    this.parent[entity] = parent;
    this.previous[entity] = after;
    this.next[entity] = before;
    if (after === NONE) this.first[parent] = entity;
    else this.next[after] = entity;
    if (before === NONE) this.last[parent] = entity;
    else this.previous[before] = entity;
  }

  unlink(entity: Entity): void {
    const parent = this.parent[entity];
    const after = this.previous[entity];
    const before = this.next[entity];
    if (after === NONE) this.first[parent] = before;
    else this.next[after] = before;
    if (before === NONE) this.last[parent] = after;
    else this.previous[before] = after;
    this.parent[entity] = this.next[entity] = this.previous[entity] = NONE;
  }

  /** The child that one at `index` would follow, not counting `skipped`, or `NONE`. */
  childBefore(parent: Entity, index: number, skipped: Entity): Entity {
    let before = NONE;
    for (let child = this.first[parent], left = index; child !== NONE && left > 0; child = this.next[child]) {
      if (child === skipped) continue;
      before = child;
      left--;
    }
    return before;
  }

  /** The entity after `entity` in tree order inside `root`, or `NONE`. Without `descend` its children are skipped. */
  following(entity: Entity, root: Entity, descend: boolean): Entity {
    if (descend && this.first[entity] !== NONE) return this.first[entity];
    for (let at = entity; at !== root && at !== NONE; at = this.parent[at]) {
      if (this.next[at] !== NONE) return this.next[at];
    }
    return NONE;
  }

  /** Whether `entity` is `ancestor` or lies under it. */
  contains(ancestor: Entity, entity: Entity): boolean {
    for (let at = entity; at !== NONE; at = this.parent[at]) if (at === ancestor) return true;
    return false;
  }

  /** Those of `entities` that lie in `root`, in tree order. It enters only the branches that hold one. */
  sort(entities: Iterable<Entity>, root: Entity): Entity[] {
    const wanted = new Set(entities);
    if (wanted.size < 2) return [...wanted].filter((entity) => this.contains(root, entity));
    const branches = new Set<Entity>();
    for (const entity of wanted) {
      for (let at = this.parent[entity]; at !== NONE && !branches.has(at); at = this.parent[at]) branches.add(at);
    }
    const sorted: Entity[] = [];
    for (let at = root; at !== NONE && sorted.length < wanted.size; at = this.following(at, root, branches.has(at))) {
      if (wanted.has(at)) sorted.push(at);
    }
    return sorted;
  }
}
