import { type Entity, NONE } from '../../src/ecs/entity.ts';
import { grown, NO_NUMBERS } from '../../src/ecs/grown.ts';
import type { Tree } from '../../src/ecs/tree.ts';
import type { FigureOrder } from './figure-order.ts';
import { type Chunk, FIELDS, type FigureTable, HEIGHT, RANK, SLOT, WIDTH, X, Y } from './figure-table.ts';

/** A chunk of level 0 is 64 cells wide and 32 high. Each level doubles that, for the figures that are too large for the last. */
const COLUMN_SHIFT = 6;
const ROW_SHIFT = 5;
const KEY_MASK = 0x7fff;
const MAX_RANK = 2 ** 29;

/** Chunks that lie millions of cells apart may share a key. That costs only a look at more figures. */
function keyOf(column: number, row: number): number {
  return ((row & KEY_MASK) << 15) | (column & KEY_MASK);
}

/** The figures without a box that one parent shows, by where they lie, so that those out of sight cost nothing. */
export class FigureLayer {
  readonly parent: Entity;
  size = 0;
  /** What `find` found: the first `count`, in painting order. The painter has got to `painted`. */
  found = NO_NUMBERS;
  count = 0;
  painted = 0;

  private readonly table: FigureTable;
  private readonly order: FigureOrder;
  private readonly tree: Tree;
  /** By level, and then by key. */
  private readonly levels: Map<number, Chunk>[] = [];
  private nextRank = MAX_RANK;

  constructor(parent: Entity, table: FigureTable, order: FigureOrder, tree: Tree) {
    this.parent = parent;
    this.table = table;
    this.order = order;
    this.tree = tree;
  }

  /** Notes a new child of the parent, of any kind. Unless it is the last, all are ranked anew when that is next needed. */
  arrived(child: Entity): void {
    if (this.tree.next[child] !== NONE) this.nextRank = MAX_RANK;
    else if (this.nextRank < MAX_RANK) this.table.numbers[FIELDS * child + RANK] = this.nextRank++;
  }

  /** Files a figure, new or not, under its present place and size. */
  file(entity: Entity): void {
    const { numbers, chunks } = this.table;
    const at = FIELDS * entity;
    const excess = ((numbers[at + WIDTH] - 1) >> COLUMN_SHIFT) | ((numbers[at + HEIGHT] - 1) >> ROW_SHIFT);
    const level = excess <= 0 ? 0 : 32 - Math.clz32(excess);
    const key = keyOf(numbers[at + X] >> (COLUMN_SHIFT + level), numbers[at + Y] >> (ROW_SHIFT + level));
    const old = chunks[entity];
    if (old === undefined || old.key !== key || old.level !== level) this.refile(entity, level, key);
  }

  remove(entity: Entity): void {
    const { numbers, chunks } = this.table;
    const chunk = chunks[entity];
    if (chunk === undefined) return;
    const { entities } = chunk;
    const slot = numbers[FIELDS * entity + SLOT];
    const last = entities.pop() as Entity;
    if (last !== entity) entities[slot] = last;
    numbers[FIELDS * last + SLOT] = slot;
    if (entities.length === 0) this.levels[chunk.level].delete(chunk.key);
    chunks[entity] = undefined;
    this.size--;
  }

  /** Finds the figures that reach between these edges. */
  find(left: number, top: number, right: number, bottom: number): void {
    this.count = this.painted = 0;
    if (this.nextRank >= MAX_RANK) this.rank();
    for (let level = 0; level < this.levels.length; level++) {
      const chunks = this.levels[level];
      const lastColumn = (right - 1) >> (COLUMN_SHIFT + level);
      const lastRow = (bottom - 1) >> (ROW_SHIFT + level);
      for (let row = (top >> (ROW_SHIFT + level)) - 1; row <= lastRow && chunks.size > 0; row++) {
        for (let column = (left >> (COLUMN_SHIFT + level)) - 1; column <= lastColumn; column++) {
          const chunk = chunks.get(keyOf(column, row));
          if (chunk !== undefined) this.gather(chunk.entities, left, top, right, bottom);
        }
      }
    }
    this.order.sort(this.found, this.count);
  }

  /** Whether a figure is painted before the box of `other`, which may lie in views that are looked through. */
  precedes(figure: Entity, other: Entity, otherZ: number): boolean {
    const { numbers, z } = this.table;
    if (z[figure] !== otherZ) return z[figure] < otherZ;
    const { parent } = this.tree;
    let sibling = other;
    while (sibling !== NONE && parent[sibling] !== this.parent) sibling = parent[sibling];
    return numbers[FIELDS * figure + RANK] < numbers[FIELDS * sibling + RANK];
  }

  /** How far the figures reach along an axis. */
  reach(horizontal: boolean): number {
    const { numbers } = this.table;
    const [start, size] = horizontal ? [X, WIDTH] : [Y, HEIGHT];
    let most = Number.NEGATIVE_INFINITY;
    for (const chunks of this.levels)
      for (const { entities } of chunks.values())
        for (const each of entities)
          most = Math.max(most, numbers[FIELDS * each + start] + numbers[FIELDS * each + size]);
    return most;
  }

  private refile(entity: Entity, level: number, key: number): void {
    const { levels, table } = this;
    this.remove(entity);
    while (levels.length <= level) levels.push(new Map());
    let chunk = levels[level].get(key);
    if (chunk === undefined) {
      chunk = { key, level, entities: [] };
      levels[level].set(key, chunk);
    }
    table.numbers[FIELDS * entity + SLOT] = chunk.entities.push(entity) - 1;
    table.chunks[entity] = chunk;
    this.size++;
  }

  private gather(entities: readonly Entity[], left: number, top: number, right: number, bottom: number): void {
    const { numbers } = this.table;
    let { count } = this;
    if (count + entities.length > this.found.length) this.found = grown(this.found, 2 * (count + entities.length));
    const { found } = this;
    for (let index = 0; index < entities.length; index++) {
      const entity = entities[index];
      const at = FIELDS * entity;
      const x = numbers[at + X];
      const y = numbers[at + Y];
      if (x < right && y < bottom && x + numbers[at + WIDTH] > left && y + numbers[at + HEIGHT] > top)
        found[count++] = entity;
    }
    this.count = count;
  }

  private rank(): void {
    const { first, next } = this.tree;
    const { numbers } = this.table;
    this.nextRank = 0;
    for (let child = first[this.parent]; child !== NONE; child = next[child])
      numbers[FIELDS * child + RANK] = this.nextRank++;
  }
}
