import { Style } from '../../components/appearance.ts';
import { Bounds, Placement, Sizing } from '../../components/layout.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Store } from '../../src/ecs/store.ts';

/**
 * Every node counts as having `Bounds`, `Sizing` and `Style`. Each component costs a spawn its add in bitecs, so a node
 * gets one of these only with values of its own, or once a query names it or its columns are handed out.
 */
export class ImpliedParts {
  private readonly registry: Registry;
  private readonly demanded: Store[] = [];

  constructor(registry: Registry, isFigure: (entity: Entity) => boolean) {
    this.registry = registry;
    const nodes = registry.store(Placement);
    const hasBox = (entity: Entity): boolean => nodes.members[entity] === 1;
    const isNode = (entity: Entity): boolean => hasBox(entity) || isFigure(entity);
    for (const type of [Bounds, Style, Sizing]) {
      const store = registry.store(type);
      store.implied = { covers: isNode, lists: hasBox, demand: () => this.demand(store) };
    }
  }

  /** Gives an entity those that are in demand. */
  complete(entity: Entity): void {
    const { demanded, registry } = this;
    for (let index = 0; index < demanded.length; index++) {
      const store = demanded[index];
      if (store.members[entity] === 0 && store.has(entity)) registry.add(entity, store, store.type.shape.initial);
    }
  }

  private demand(store: Store): void {
    if (this.demanded.includes(store)) return;
    this.demanded.push(store);
    for (let entity = 1; entity < this.registry.length; entity++) this.complete(entity);
  }
}
