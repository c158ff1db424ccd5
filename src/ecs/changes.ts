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

  bitsOf(entity: Entity): number {
    return this.bits[entity];
  }

  /** Forgets them all. */
  clear(): void {
    for (let index = 0; index < this.count; index++) this.bits[this.entities[index]] = 0;
    this.count = 0;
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
