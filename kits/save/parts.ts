import type { Entity, State, World } from 'runeframe';
import type { SnapshotTools } from 'runeframe/lowlevel';
import type { Catalogue } from './catalogue.ts';

/** What capturing and restoring work with. */
export interface SaveParts {
  readonly world: World;
  readonly tools: SnapshotTools;
  readonly catalogue: Catalogue;
  readonly states: readonly State<unknown>[];
  readonly assets: Readonly<Record<string, unknown>>;
  readonly assetNames: ReadonlyMap<unknown, string>;
}

/** The entities that a save holds, with the index of each, and those around it: from its root up to the screen. */
export class Places {
  readonly entities: readonly Entity[];
  private readonly around: Entity[] = [];
  private readonly indices = new Map<Entity, number>();

  constructor(world: World, root: Entity, entities: readonly Entity[]) {
    this.entities = entities;
    for (let at: Entity | undefined = root; at !== undefined; at = world.parent(at)) this.around.unshift(at);
    for (const [depth, entity] of this.around.entries()) this.indices.set(entity, entity === root ? -1 : -2 - depth);
    for (const [index, entity] of entities.entries()) this.indices.set(entity, index);
  }

  /** The root is -1. Above it the screen is -2, its child -3, and so on. */
  indexOf(entity: Entity): number | undefined {
    return this.indices.get(entity);
  }

  /** The index of an entity that is itself saved. */
  inside(entity: Entity): number | undefined {
    const index = this.indices.get(entity) ?? -1;
    return index < 0 ? undefined : index;
  }

  /** The root stands in for a place above it that is not there. */
  at(index: number): Entity {
    const { entities, around } = this;
    return index >= 0 ? entities[index] : (around[-2 - index] ?? around[around.length - 1]);
  }
}
