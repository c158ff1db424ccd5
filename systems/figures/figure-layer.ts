import { type Entity, NONE } from '../../src/ecs/entity.ts';
import { grown, NO_NUMBERS } from '../../src/ecs/grown.ts';
import type { Tree } from '../../src/ecs/tree.ts';
import type { FigureOrder } from './figure-order.ts';
import { type Chunk, FIELDS, type FigureTable, HEIGHT, RANK, SLOT, WIDTH, X, Y } from './figure-table.ts';

/** A chunk of level 0 is 64 cells wide and 32 high. Each level doubles that, for the figures that are too large for the last. */
const COLUMN_SHIFT = 6;
const ROW_SHIFT = 5;
const KEY_MASK = 0x7fff;

/** Chunks that lie millions of cells apart may share a key. That costs only a look at more figures. */
function keyOf(column: number, row: number): number {
  return ((row & KEY_MASK) << 15) | (column & KEY_MASK);
}

/** Whether a figure may be in another chunk, once these bits of its place have changed. */
export function crossesChunks(changedX: number, changedY: number): boolean {
  return ((changedX >> COLUMN_SHIFT) | (changedY >> ROW_SHIFT)) !== 0;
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
  /** The parent's children by rank, unless they must be ranked anew. Those that have gone leave `NONE`. */
  private ranked: Entity[] | undefined = undefined;
  private gone = 0;
  private readonly near: Chunk[] = [];

  constructor(parent: Entity, table: FigureTable, order: FigureOrder, tree: Tree) {
    this.parent = parent;
    this.table = table;
    this.order = order;
    this.tree = tree;
  }

  /** Notes a new child of the parent, of any kind. Unless it is the last, all are ranked anew when that is next needed. */
  arrived(child: Entity): void {
    if (this.tree.next[child] !== NONE || this.gone > this.size + 64) this.ranked = undefined;
    if (this.ranked !== undefined) this.table.numbers[FIELDS * child + RANK] = this.ranked.push(child) - 1;
  }

  /** Notes that a child is leaving the parent. */
  leaving(child: Entity): void {
    if (this.ranked !== undefined) this.ranked[this.table.numbers[FIELDS * child + RANK]] = NONE;
    this.gone++;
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

  /** Finds the figures that reach between these edges, and for which `wanted` holds. */
  find(left: number, top: number, right: number, bottom: number, wanted?: (entity: Entity) => boolean): void {
    const ranked = this.ranked ?? this.rank();
    const candidates = this.findChunks(left, top, right, bottom);
    if (candidates > this.found.length) this.found = grown(this.found, 2 * candidates);
    this.count = this.painted = 0;
    // When a good part of them may show, to look at all in their order is quicker than to sort those.
    const inTreeOrder = 3 * candidates > ranked.length;
    if (inTreeOrder) this.gather(ranked, left, top, right, bottom);
    else for (const { entities } of this.near) this.gather(entities, left, top, right, bottom);
    if (wanted !== undefined) this.keep(wanted);
    this.order.sort(this.found, this.count, inTreeOrder);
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

  /** Lists the chunks whose figures may reach between these edges, and returns how many those are. */
  private findChunks(left: number, top: number, right: number, bottom: number): number {
    const { near, levels } = this;
    let figures = 0;
    near.length = 0;
    for (let level = 0; level < levels.length; level++) {
      const lastColumn = (right - 1) >> (COLUMN_SHIFT + level);
      const lastRow = (bottom - 1) >> (ROW_SHIFT + level);
      for (let row = (top >> (ROW_SHIFT + level)) - 1; row <= lastRow; row++) {
        for (let column = (left >> (COLUMN_SHIFT + level)) - 1; column <= lastColumn; column++) {
          const chunk = levels[level].get(keyOf(column, row));
          if (chunk !== undefined) near.push(chunk);
          figures += chunk?.entities.length ?? 0;
        }
      }
    }
    return figures;
  }

  /** Any entity that is not a figure of a layer has no width. */
  private gather(entities: readonly Entity[], left: number, top: number, right: number, bottom: number): void {
    const { numbers } = this.table;
    const { found } = this;
    let { count } = this;
    for (let index = 0; index < entities.length; index++) {
      const entity = entities[index];
      const at = FIELDS * entity;
      const x = numbers[at + X];
      const y = numbers[at + Y];
      const width = numbers[at + WIDTH];
      if (width > 0 && x < right && y < bottom && x + width > left && y + numbers[at + HEIGHT] > top)
        found[count++] = entity;
    }
    this.count = count;
  }

  private keep(wanted: (entity: Entity) => boolean): void {
    const { found, count } = this;
    this.count = 0;
    for (let index = 0; index < count; index++) if (wanted(found[index])) found[this.count++] = found[index];
  }

  private rank(): Entity[] {
    const { first, next } = this.tree;
    const { numbers } = this.table;
    const ranked: Entity[] = [];
    for (let child = first[this.parent]; child !== NONE; child = next[child])
      numbers[FIELDS * child + RANK] = ranked.push(child) - 1;
    this.ranked = ranked;
    this.gone = 0;
    return ranked;
  }
}
