import { entityExists, getAllEntities, hasComponent, observe, onGet, onSet, type Query, setComponent } from 'bitecs';
import { type AnyComponent, definedComponents } from './component.ts';
import type { Entity } from './entity.ts';
import type { Store } from './store.ts';

/** What following needs of the registry. */
export interface Followed {
  readonly ecs: object;
  readonly alive: Uint8Array;
  readonly length: number;
  /** Above 0 while the registry itself is calling bitecs. */
  readonly editing: number;
  /** Whether bitecs has as many entities as the registry knows of. */
  readonly inStep: boolean;
  /** Whether it is alive, reserved, or waits for the end of the frame to be freed. */
  knows(entity: Entity): boolean;
  store(type: AnyComponent): Store;
  storesOf(entity: Entity): Store[];
  adopt(entity: Entity): void;
  /** Follows the removal of entities whose ids bitecs has freed already. */
  disown(isGone: (entity: Entity) => boolean): void;
  add(entity: Entity, store: Store, stored: readonly unknown[]): void;
  write(entity: Entity, store: Store, index: number, stored: unknown): void;
  remove(entity: Entity, store: Store): void;
}

/**
 * Takes what is done through `world.ecs` into the columns, the tree and the change log. It uses only what costs the
 * world's own edits nothing: an `onAdd` or `onRemove` observer is a query, which every spawn and despawn would pay for.
 */
export class ForeignEdits {
  private readonly registry: Followed;
  private readonly onEdit: () => void;
  /** The entities that left a query while the registry was not editing. */
  private readonly suspects: Entity[] = [];
  private audited = 0;
  /** How many of the defined components it observes. */
  private observed = 0;
  private announcing: object | undefined = undefined;
  private following = false;

  /** `onEdit` is called after each edit that was taken in. */
  constructor(registry: Followed, onEdit: () => void) {
    this.registry = registry;
    this.onEdit = onEdit;
  }

  watchQuery(matched: Query): void {
    matched.removeObservable.subscribe((entity) => {
      if (this.registry.editing === 0) this.suspects.push(entity);
    });
  }

  /** Tells `onSet` observers of values that the world was given. */
  announce(entity: Entity, store: Store, values: object): void {
    if (store.members[entity] === 0 || store.type.shape.names.length === 0) return;
    this.announcing = values;
    setComponent(this.registry.ecs, entity, store.type, values);
  }

  /** Follows the entities that came and went, which one comparison tells of. */
  catchUp(): void {
    const { registry } = this;
    while (this.observed < definedComponents.length) this.observe(definedComponents[this.observed++].deref());
    if (registry.inStep || registry.editing > 0 || this.following) return;
    this.following = true;
    try {
      registry.disown((entity) => !entityExists(registry.ecs, entity));
      for (const entity of getAllEntities(registry.ecs)) if (!registry.knows(entity)) registry.adopt(entity);
    } finally {
      this.following = false;
    }
    this.onEdit();
  }

  /** Comes before the world goes by whether an entity has a component. */
  check(entity: Entity, store: Store): void {
    const { registry } = this;
    this.catchUp();
    if (registry.editing > 0 || registry.alive[entity] !== 1) return;
    const has = hasComponent(registry.ecs, entity, store.type);
    if (has === (store.members[entity] === 1)) return;
    if (has) {
      registry.add(entity, store, store.type.shape.initial);
      return;
    }
    registry.remove(entity, store);
    throw new Error(
      `Entity ${entity} lost ${store.type.name} through bitecs, which does not tell the screen or the hooks. ` +
        'Use world.remove and world.despawn.',
    );
  }

  /** Looks for removed components in the suspects, and in one more entity each time. */
  audit(): void {
    const { registry, suspects } = this;
    if (!entityExists(registry.ecs, 1)) throw new Error('world.ecs has lost the screen. Despawn the entities instead.');
    this.catchUp();
    this.audited = (this.audited + 1) % registry.length;
    suspects.push(this.audited);
    for (let entity = suspects.pop(); entity !== undefined; entity = suspects.pop())
      if (registry.alive[entity] === 1) for (const store of registry.storesOf(entity)) this.check(entity, store);
  }

  private observe(type: AnyComponent | undefined): void {
    if (type === undefined) return;
    const { registry } = this;
    const { ecs, alive } = registry;
    observe(ecs, onGet(type), (entity) => (alive[entity] === 1 ? registry.store(type).read(entity) : undefined));
    observe(ecs, onSet(type), (entity, values) => this.takeValues(entity, registry.store(type), values));
  }

  private takeValues(entity: Entity, store: Store, values: Record<string, unknown>): void {
    const { registry } = this;
    const { shape } = store.type;
    const own = values === this.announcing;
    this.announcing = undefined;
    if (own) return;
    if (this.isReborn(entity)) registry.disown((each) => each === entity);
    if (!registry.knows(entity)) registry.adopt(entity);
    if (registry.alive[entity] !== 1) return;
    if (store.members[entity] === 0) registry.add(entity, store, shape.initial);
    for (const name in shape.computed ? undefined : values) {
      const index = shape.indexOf(name);
      const stored = shape.encode(index, values[name]);
      store.relationAt(index)?.check(stored);
      registry.write(entity, store, index, stored);
    }
    this.onEdit();
  }

  /** Whether bitecs removed an entity and gave its id to a new one, with no call of the world in between. */
  private isReborn(entity: Entity): boolean {
    const { registry } = this;
    const stores = registry.editing === 0 && registry.alive[entity] === 1 ? registry.storesOf(entity) : [];
    return stores.some(({ type }) => !hasComponent(registry.ecs, entity, type));
  }
}
