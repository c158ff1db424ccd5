import type { Entity } from './entity.ts';
import { grown, NO_NUMBERS } from './grown.ts';

/** Entities in a list. One that is added goes last, and the last takes the place of one that is removed. */
export class EntitySet {
  entities = NO_NUMBERS;
  size = 0;
  /** For each entity, its index plus 1, or 0. */
  private places = NO_NUMBERS;

  has(entity: Entity): boolean {
    return entity < this.places.length && this.places[entity] !== 0;
  }

  /** It must not be there yet. */
  add(entity: Entity): void {
    if (entity >= this.places.length) this.places = grown(this.places, 2 * entity);
    if (this.size === this.entities.length) this.entities = grown(this.entities, 2 * this.size + 16);
    this.put(entity, this.size++);
  }

  /** It must be there. */
  remove(entity: Entity): void {
    this.put(this.entities[--this.size], this.places[entity] - 1);
    this.places[entity] = 0;
  }

  put(entity: Entity, index: number): void {
    this.entities[index] = entity;
    this.places[entity] = index + 1;
  }

  clear(): void {
    for (let index = 0; index < this.size; index++) this.places[this.entities[index]] = 0;
    this.size = 0;
  }
}
