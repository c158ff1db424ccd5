import {
  $internal,
  hasComponent,
  type InternalWorld,
  observe,
  onAdd,
  onGet,
  onSet,
  removeEntity,
  setComponent,
  type WorldContext,
} from 'bitecs';
import type { AnyComponent, ComponentValue } from './component.ts';
import type { Entity } from './entity.ts';
import type { Store } from './store.ts';

/** What the bridge needs of the registry. */
export interface Bridged {
  readonly ecs: object;
  readonly alive: Uint8Array;
  store(type: AnyComponent): Store;
  add(entity: Entity, store: Store, stored: readonly unknown[]): void;
  write(entity: Entity, store: Store, index: number, stored: unknown): void;
  /** Takes in an entity that bitecs has just made. It throws if there is no room. */
  adopt(entity: Entity): void;
  /** Follows a removal that bitecs has made. */
  dropComponent(entity: Entity, store: Store): void;
  dropEntity(entity: Entity): void;
  isReserved(entity: Entity): boolean;
}

function isComponent(ref: unknown): ref is AnyComponent {
  return (ref as AnyComponent | undefined)?.kind === 'component';
}

/**
 * Keeps the world right whatever is done through `world.ecs`. bitecs has no hook for the life of entities, so this
 * stands in the maps that it keeps them in; its version is pinned. It exists only once `world.ecs` has been read.
 */
export class BitecsBridge {
  /** Set while the registry itself makes an entity. */
  creating = false;
  private readonly registry: Bridged;
  private readonly context: WorldContext;
  private readonly onEdit: () => void;
  /** The ids that died in this frame, which bitecs must not reuse yet. */
  private readonly held: Entity[] = [];
  private announcing: Store | undefined = undefined;

  /** `onEdit` is called after each edit that came through bitecs. */
  constructor(registry: Bridged, onEdit: () => void) {
    this.registry = registry;
    this.context = (registry.ecs as InternalWorld)[$internal];
    this.onEdit = onEdit;
    this.guardWorld();
    this.followEntities();
    this.followComponents();
  }

  get heldCount(): number {
    return this.held.length;
  }

  /** Tells `onSet` observers of an entity's values. */
  announce(entity: Entity, store: Store): void {
    if (store.members[entity] === 0 || store.type.shape.names.length === 0) return;
    this.announcing = store;
    setComponent(this.registry.ecs, entity, store.type, store.read(entity));
    this.announcing = undefined;
  }

  /** Removes an entity that died before the bridge was there. */
  retire(entity: Entity): void {
    removeEntity(this.registry.ecs, entity);
    this.hold(entity);
  }

  /** Lets bitecs reuse the ids that died in this frame. */
  endFrame(): void {
    const { dense, sparse } = this.context.entityIndex;
    for (const entity of this.held.splice(0)) sparse[entity] = dense.push(entity) - 1;
  }

  private guardWorld(): void {
    const { context, registry } = this;
    const { entityIndex, entitiesWithRelations } = context;
    Object.defineProperty(registry.ecs, $internal, { configurable: false, writable: false });
    Object.defineProperty(context, 'entityIndex', {
      get: () => entityIndex,
      set() {
        throw new Error('resetWorld() cannot be used on world.ecs. Despawn the entities instead.');
      },
    });
    // It is the first thing that removeEntity asks.
    entitiesWithRelations.has = (entity) => {
      if (registry.isReserved(entity)) {
        throw new Error(`Entity ${entity} is the screen, or holds the resources, and cannot be removed.`);
      }
      return Set.prototype.has.call(entitiesWithRelations, entity);
    };
  }

  private followEntities(): void {
    const { registry, onEdit } = this;
    const { entityComponents } = this.context;
    const watched = (entity: Entity, components: Set<unknown>): Set<unknown> =>
      Object.assign(components, {
        add: (ref: unknown) => {
          Set.prototype.add.call(components, ref);
          if (isComponent(ref) && this.addDefaults(entity, ref)) onEdit();
          return components;
        },
        // It comes after the observers, so they can still read the values.
        delete: (ref: unknown) => {
          const had = Set.prototype.delete.call(components, ref);
          if (isComponent(ref)) registry.dropComponent(entity, registry.store(ref));
          return had;
        },
      });
    for (const [entity, components] of entityComponents) watched(entity, components);
    entityComponents.set = (entity, components) => {
      const own = this.creating;
      this.creating = false;
      Map.prototype.set.call(entityComponents, entity, watched(entity, components));
      try {
        if (!own) registry.adopt(entity);
      } catch (error) {
        removeEntity(registry.ecs, entity);
        throw error;
      }
      return entityComponents;
    };
    entityComponents.delete = (entity) => {
      if (!Map.prototype.delete.call(entityComponents, entity)) return false;
      if (registry.alive[entity] !== 1) return true;
      this.hold(entity);
      registry.dropEntity(entity);
      return true;
    };
  }

  /** Takes an id that has just been freed out of bitecs's pool. */
  private hold(entity: Entity): void {
    const { dense, sparse } = this.context.entityIndex;
    const last = dense.pop() as number;
    if (last !== entity) {
      sparse[last] = sparse[entity];
      dense[sparse[last]] = last;
    }
    (sparse as (number | undefined)[])[entity] = undefined;
    this.held.push(entity);
  }

  private followComponents(): void {
    const { componentMap } = this.context;
    for (const ref of [...componentMap.keys()]) if (isComponent(ref)) this.follow(ref);
    componentMap.set = (ref, data) => {
      if (isComponent((ref as ComponentValue).type) && 'stored' in ref) {
        const { name } = (ref as ComponentValue).type;
        throw new TypeError(`bitecs got ${name}({ … }). Give it ${name} itself, or set(${name}, { … }).`);
      }
      Map.prototype.set.call(componentMap, ref, data);
      if (isComponent(ref)) this.follow(ref);
      return componentMap;
    };
  }

  /** Its observers come first, so that those of users find the values in place. */
  private follow(type: AnyComponent): void {
    const { registry } = this;
    const { ecs } = registry;
    const { shape } = type;
    observe(ecs, onAdd(type), (entity) => {
      if (this.addDefaults(entity, type)) this.onEdit();
    });
    observe(ecs, onGet(type), (entity) =>
      registry.alive[entity] === 1 ? registry.store(type).read(entity) : undefined,
    );
    observe(ecs, onSet(type), (entity, values: Record<string, unknown> | undefined) => {
      const store = registry.store(type);
      const own = this.announcing === store;
      this.announcing = undefined;
      if (own || store.members[entity] === 0 || shape.computed) return;
      for (const name in values) {
        const index = shape.indexOf(name);
        const stored = shape.encode(index, values[name]);
        store.relationAt(index)?.check(stored);
        registry.write(entity, store, index, stored);
      }
    });
  }

  private addDefaults(entity: Entity, type: AnyComponent): boolean {
    const { registry } = this;
    const store = registry.store(type);
    if (registry.alive[entity] !== 1 || store.members[entity] === 1) return false;
    // An observer may have taken it away again since.
    if (!hasComponent(registry.ecs, entity, type)) return false;
    registry.add(entity, store, type.shape.initial);
    return true;
  }
}
