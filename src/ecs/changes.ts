import type { Entity } from './entity.ts';

/** The entities that changed since it was last emptied, each once, with bits that say how. */
export class Changes {
  readonly bits: Uint16Array;
  readonly entities: Int32Array;
  count = 0;

  constructor(length: number) {
    this.bits = new Uint16Array(length);
    this.entities = new Int32Array(length);
  }

  mark(entity: Entity, bits: number): void {
    if (this.bits[entity] === 0) this.entities[this.count++] = entity;
    this.bits[entity] |= bits;
  }

  /** Returns an entity's bits and clears them. */
  take(entity: Entity): number {
    const bits = this.bits[entity];
    this.bits[entity] = 0;
    return bits;
  }
}
