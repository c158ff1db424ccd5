import { $internal, type InternalWorld, type WorldContext } from 'bitecs';
import type { Entity } from './entity.ts';

/**
 * Hands out the ids of a bitecs world, without the sets that its `addEntity` and `removeEntity` make for each. In its
 * list, those in use come first.
 */
export class IdPool {
  private readonly context: WorldContext;
  private readonly index: WorldContext['entityIndex'];

  constructor(ecs: object) {
    this.context = (ecs as InternalWorld)[$internal];
    this.index = this.context.entityIndex;
  }

  take(): Entity {
    const { index } = this;
    const place = index.aliveCount++;
    if (place === index.dense.length) index.dense.push(++index.maxId);
    const entity = index.dense[place];
    index.sparse[entity] = place;
    return entity;
  }

  free(entity: Entity): void {
    const { dense, sparse } = this.index;
    const place = sparse[entity];
    const end = --this.index.aliveCount;
    dense[place] = dense[end];
    sparse[dense[place]] = place;
    dense[end] = entity;
    sparse[entity] = end;
  }

  inUse(): Entity[] {
    return this.index.dense.slice(0, this.index.aliveCount);
  }

  /** Makes ids whole entities to bitecs. */
  introduce(entities: readonly Entity[]): void {
    const { entityComponents } = this.context;
    for (const entity of entities) if (!entityComponents.has(entity)) entityComponents.set(entity, new Set());
  }
}
