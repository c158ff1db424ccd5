import type { Entity } from './entity.ts';
import { grown, NO_NUMBERS } from './grown.ts';

/** The entities that changed since it was last emptied, each once, with bits that say how. */
export class Changes {
  entities = NO_NUMBERS;
  count = 0;
  private bits = NO_NUMBERS;

  mark(entity: Entity, bits: number): void {
    if (entity >= this.bits.length || this.count === this.entities.length) this.grow(entity);
    const before = this.bits[entity];
    if (before === 0) this.entities[this.count++] = entity;
    this.bits[entity] = before | bits;
  }

  /** `mark`, for the first `count` of a list. */
  markAll(list: Int32Array, count: number, marks: number): void {
    let { entities, bits, count: end } = this;
    for (let index = 0; index < count; index++) {
      const entity = list[index];
      if (entity >= bits.length || end === entities.length) {
        this.count = end;
        this.grow(entity);
        ({ entities, bits } = this);
      }
      const before = bits[entity];
      bits[entity] = before | marks;
      if (before === 0) entities[end++] = entity;
    }
    this.count = end;
  }

  bitsOf(entity: Entity): number {
    return this.bits[entity];
  }

  /** Forgets them all. */
  clear(): void {
    for (let index = 0; index < this.count; index++) this.bits[this.entities[index]] = 0;
    this.count = 0;
  }

  /** Forgets some. */
  drop(dropped: ReadonlySet<Entity>): void {
    const { entities, bits, count } = this;
    this.count = 0;
    for (const entity of entities.subarray(0, count)) {
      if (dropped.has(entity)) bits[entity] = 0;
      else entities[this.count++] = entity;
    }
  }

  /** Returns an entity's bits and clears them. */
  take(entity: Entity): number {
    const bits = this.bits[entity];
    this.bits[entity] = 0;
    return bits;
  }

  private grow(entity: Entity): void {
    const length = 2 * Math.max(entity, this.count, 32);
    this.bits = grown(this.bits, length);
    this.entities = grown(this.entities, length);
  }
}
