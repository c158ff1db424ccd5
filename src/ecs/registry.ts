import { addComponent, addEntity, createEntityIndex, createWorld, removeComponent, removeEntity } from 'bitecs';
import { show } from '../core/show.ts';
import type { AnyComponent, ComponentValue } from './component.ts';
import { type Entity, NONE } from './entity.ts';
import { type Followed, ForeignEdits } from './foreign-edits.ts';
import { grown } from './grown.ts';
import type { LiveQuery } from './live-query.ts';
import { type Queried, Queries } from './queries.ts';
import type { Query } from './query.ts';
import type { Reads } from './reads.ts';
import type { RelationColumn } from './relation.ts';
import { sparseArray } from './sparse-arrays.ts';
import { Store } from './store.ts';
import { Tree } from './tree.ts';

/** Told of edits to the tree as they happen. */
export interface TreeListener {
  /** The entity was put under a parent, new or moved. */
  attached(entity: Entity): void;
  /** The entity is about to leave its parent, with its subtree. */
  detaching(entity: Entity): void;
  /** The entity is gone. */
  despawned(entity: Entity): void;
}

/** The screen and the singleton entity, which do not count against the capacity. */
const RESERVED = 2;
const ROOT = 1 as number as Entity;
const RECENT_STORES = 128;
const FIRST_LENGTH = 128;

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/**
 * Entities and their components, which bitecs keeps, with their columns and their tree. It makes no checks on its
 * arguments: `World` makes those.
 */
export class Registry implements Followed, Queried {
  private readonly ids = createEntityIndex();
  readonly ecs: object = createWorld(this.ids);
  /** Set once `world.ecs` has been read. */
  foreign: ForeignEdits | undefined = undefined;
  editing = 0;
  /** bitecs reuses an id at once, so the dead stay in it until the frame ends. */
  readonly dying: Entity[] = [];
  /** Every id so far is below this. */
  length = 0;
  /** It is as long as ids can get, and never moves. */
  readonly alive: Uint8Array;
  /** Rises each time an id dies. bitecs's own versioning loses live entities. */
  generation = new Uint32Array(0);
  readonly tree = new Tree();
  readonly queries: Queries;
  readonly stores: Store[] = [];
  readonly listeners: TreeListener[] = [];
  /** The living entities. */
  count = -RESERVED;
  /** Whether anything changed that the screen or the systems have yet to see. */
  changed = false;
  /** Where to note what is read, while code runs that depends on it. */
  reads: Reads | undefined = undefined;
  /** Counts the changes to the tree, and to which of its entities take part in layout and input. */
  readonly structure = { revision: 0 };
  /** Called last in each frame. */
  onEndFrame: () => void = () => {};
  /** Called when `changed` turns true. */
  onChange: () => void = () => {};
  /** Told of each store when it is made. */
  onStore: (store: Store) => void = () => {};

  private readonly capacity: number;
  private readonly storeOf = new Map<AnyComponent, Store>();
  /** In front of that map, since a spawn asks for several stores. */
  private readonly recentStores = new Array<Store | undefined>(RECENT_STORES).fill(undefined);
  /** 1 for each id that is reserved, alive or dying. */
  private taken = new Uint8Array(0);
  /** For every 32 stores, the bits of those that each entity is in. */
  private readonly owned: Int32Array[] = [];
  private readonly exposed: Store[] = [];
  /** The members of every store that has never had one. */
  private nobody = new Uint8Array(0);
  private readonly relations: { readonly store: Store; readonly index: number; readonly column: RelationColumn }[] = [];
  /** Entities that must follow a target that has gone. */
  private readonly doomed: Entity[] = [];
  private destroying = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.alive = sparseArray(Uint8Array, capacity + RESERVED + 1);
    this.queries = new Queries(this);
  }

  readonly markChanged = (): void => {
    if (this.changed) return;
    this.changed = true;
    this.onChange();
  };

  get inStep(): boolean {
    return this.ids.aliveCount === this.count + RESERVED + this.dying.length;
  }

  /** A new entity under `parent`, behind its child `after`. */
  create(components: readonly ComponentValue[], parent: Entity, after: Entity): Entity {
    this.catchUp();
    this.checkRoom();
    const entity: Entity = addEntity(this.ecs);
    this.enliven(entity);
    for (let index = 0; index < components.length; index++) {
      const store = this.store(components[index].type);
      if (store.members[entity] === 1) store.reset(entity, components[index].stored);
      else if (!store.isImplied(entity, components[index].stored)) this.join(entity, store, components[index].stored);
    }
    if (parent !== NONE) this.attach(entity, parent, after);
    // Last, so that an observer finds the entity whole.
    this.editing++;
    try {
      for (let index = 0; index < components.length; index++) {
        const value = components[index];
        const store = this.store(value.type);
        if (store.members[entity] === 1) addComponent(this.ecs, entity, store.setter);
        if (this.foreign !== undefined && 'data' in value) this.foreign.announce(entity, store, value.data as object);
      }
    } finally {
      this.editing--;
    }
    return entity;
  }

  knows(entity: Entity): boolean {
    return this.taken[entity] === 1;
  }

  adopt(entity: Entity): void {
    try {
      this.checkRoom();
    } catch (error) {
      removeEntity(this.ecs, entity);
      throw error;
    }
    this.enliven(entity);
    this.attach(entity, ROOT, this.tree.last[ROOT]);
  }

  disown(isGone: (entity: Entity) => boolean): void {
    const { dying, taken } = this;
    for (let entity = 1; entity < this.length; entity++) {
      if (taken[entity] === 0 || !isGone(entity)) continue;
      if (entity <= RESERVED)
        throw new Error(
          `Entity ${entity} is the screen, or holds the resources, and cannot be removed through bitecs.`,
        );
      if (this.alive[entity] === 1) this.destroy(entity);
    }
    for (const entity of dying.splice(0)) {
      if (isGone(entity)) taken[entity] = 0;
      else dying.push(entity);
    }
  }

  /** Despawns an entity with its subtree, and then those that must follow them. */
  destroy(root: Entity): void {
    const { tree, dying } = this;
    this.destroying++;
    try {
      const start = dying.length;
      this.detach(root);
      for (let at = root; at !== NONE; at = tree.following(at, root, true)) dying.push(at);
      const end = dying.length;
      this.count -= end - start;
      for (let index = start; index < end; index++) this.bury(dying[index]);
      if (this.destroying === 1) this.destroyDoomed();
    } finally {
      this.destroying--;
    }
  }

  /** Moves an entity under `parent`, behind its child `after`. */
  move(entity: Entity, parent: Entity, after: Entity): void {
    if (after === entity) return;
    this.detach(entity);
    this.attach(entity, parent, after);
  }

  /** Gives an entity a component, or new values for all of it. */
  add(entity: Entity, store: Store, stored: readonly unknown[]): void {
    if (store.members[entity] === 1) {
      if (store.reset(entity, stored)) this.markChanged();
      return;
    }
    this.join(entity, store, stored);
    this.markChanged();
    this.editing++;
    try {
      addComponent(this.ecs, entity, store.setter);
    } finally {
      this.editing--;
    }
  }

  remove(entity: Entity, store: Store): void {
    if (store.members[entity] !== 1) return;
    this.editing++;
    try {
      // First, so that an observer can still read the values.
      removeComponent(this.ecs, entity, store.type);
    } finally {
      this.editing--;
    }
    if (store.members[entity] !== 1) return;
    store.remove(entity, false);
    this.owned[store.index >> 5][entity] &= ~(1 << store.index);
    this.markChanged();
  }

  /** Writes one field of an entity that has the component. */
  write(entity: Entity, store: Store, index: number, stored: unknown): void {
    if (store.write(entity, index, stored)) this.markChanged();
  }

  /** A component's store, allocated at first use. */
  store(type: AnyComponent): Store {
    const recent = this.recentStores[type?.shape?.serial & (RECENT_STORES - 1)];
    return recent !== undefined && recent.type === type ? recent : this.findStore(type);
  }

  query(token: Query): LiveQuery {
    return this.queries.get(token);
  }

  /** Whether an entity is in any store of a set: for every 32 stores, a number with the bits of those that count. */
  hasAny(entity: Entity, set: readonly number[]): boolean {
    for (let word = 0; word < set.length; word++) if ((this.owned[word][entity] & set[word]) !== 0) return true;
    return false;
  }

  /** The stores that an entity is in. */
  storesOf(entity: Entity): Store[] {
    const found: Store[] = [];
    for (let word = 0; word < this.owned.length; word++) {
      for (let bits = this.owned[word][entity]; bits !== 0; bits &= bits - 1)
        found.push(this.stores[32 * word + lowestBit(bits)]);
    }
    return found;
  }

  /** Follows what is done through bitecs from now on. `onEdit` is called after each such edit. */
  open(onEdit: () => void): void {
    if (this.foreign !== undefined) return;
    const foreign = new ForeignEdits(this, onEdit);
    this.foreign = foreign;
    for (const [, { matched }] of this.queries.all) if (matched) foreign.watchQuery(matched);
    this.queries.onRegister = (matched) => foreign.watchQuery(matched);
  }

  catchUp(): void {
    this.foreign?.catchUp();
  }

  /**
   * Finds direct writes: in the columns that systems have been given since the last scan, also in those that
   * `world.store` gave away, or in all that anything may have kept.
   */
  scan(reach: 'given' | 'handedOut' | 'all'): void {
    this.catchUp();
    for (let index = 0; index < this.exposed.length; index++) {
      const store = this.exposed[index];
      if (reach === 'all' ? store.kept : reach === 'handedOut' && store.handedOut) store.expose();
      if (store.suspect && store.scan()) this.markChanged();
    }
  }

  /** Finds direct writes in one store, whoever has its columns. */
  scanStore(store: Store): void {
    if ((store.kept || store.suspect) && store.scan()) this.markChanged();
  }

  /** Notes the columns that `world.store` gave away, since any code may have kept them. */
  noteHandedOut(reads: Reads): void {
    for (const store of this.exposed) if (store.handedOut) reads.noteStore(store);
  }

  /** Frees the ids of the entities that died in this frame. */
  endFrame(): void {
    this.onEndFrame();
    this.foreign?.audit();
    const { dying } = this;
    if (dying.length === 0) return;
    this.editing++;
    try {
      for (let index = 0; index < dying.length; index++) {
        removeEntity(this.ecs, dying[index]);
        this.taken[dying[index]] = 0;
      }
    } finally {
      this.editing--;
    }
    dying.length = 0;
    this.queries.buried();
    // A relation of bitecs's may have taken others with them.
    this.catchUp();
  }

  /** Throws unless so many more entities fit. */
  checkRoom(more = 1): void {
    if (this.count + this.dying.length + more <= this.capacity) return;
    throw new RangeError(
      `The world is full: its capacity is ${this.capacity} entities, counting those despawned in this frame. ` +
        `Despawn some, or raise the option: createApp(root, { capacity: ${this.capacity * 2} }).`,
    );
  }

  private enliven(entity: Entity): void {
    while (entity >= this.length) this.grow();
    for (let word = 0; word < this.owned.length; word++) this.owned[word][entity] = 0;
    this.alive[entity] = this.taken[entity] = 1;
    this.count++;
  }

  private join(entity: Entity, store: Store, stored: readonly unknown[]): void {
    store.add(entity, stored);
    this.owned[store.index >> 5][entity] |= 1 << store.index;
  }

  private bury(entity: Entity): void {
    const { tree, listeners, relations } = this;
    this.alive[entity] = 0;
    this.generation[entity]++;
    tree.parent[entity] = tree.first[entity] = tree.last[entity] = NONE;
    for (let index = 0; index < listeners.length; index++) listeners[index].despawned(entity);
    this.strip(entity);
    for (let at = 0; at < relations.length; at++) {
      const { store, index, column } = relations[at];
      for (let referrer = column.firstReferrer(entity); referrer !== NONE; referrer = column.firstReferrer(entity)) {
        store.write(referrer, index, undefined);
        if (column.despawns && referrer !== ROOT) this.doomed.push(referrer);
      }
    }
  }

  /** A list and not recursion, since a chain of relations can be as long as the world. */
  private destroyDoomed(): void {
    const { doomed } = this;
    for (let entity = doomed.pop(); entity !== undefined; entity = doomed.pop())
      if (this.alive[entity] === 1) this.destroy(entity);
  }

  /** Takes every component from an entity that has died. */
  private strip(entity: Entity): void {
    const { owned, stores } = this;
    for (let word = 0; word < owned.length; word++) {
      for (let bits = owned[word][entity]; bits !== 0; bits &= bits - 1) {
        stores[32 * word + lowestBit(bits)].remove(entity, true);
      }
    }
  }

  private grow(): void {
    this.length = Math.min(this.alive.length, Math.max(FIRST_LENGTH, 2 * this.length));
    this.generation = grown(this.generation, this.length);
    this.taken = grown(this.taken, this.length);
    this.tree.grow(this.length);
    for (const [index, bits] of this.owned.entries()) this.owned[index] = grown(bits, this.length);
    this.nobody = new Uint8Array(this.length);
    for (const store of this.stores) store.grow(this.nobody);
  }

  private attach(entity: Entity, parent: Entity, after: Entity): void {
    this.tree.link(entity, parent, after);
    this.structure.revision++;
    for (let index = 0; index < this.listeners.length; index++) this.listeners[index].attached(entity);
    this.markChanged();
  }

  private detach(entity: Entity): void {
    for (let index = 0; index < this.listeners.length; index++) this.listeners[index].detaching(entity);
    this.tree.unlink(entity);
    this.structure.revision++;
    this.markChanged();
  }

  private findStore(type: AnyComponent): Store {
    const store = this.storeOf.get(type) ?? this.createStore(type);
    this.recentStores[type.shape.serial & (RECENT_STORES - 1)] = store;
    return store;
  }

  private createStore(type: AnyComponent): Store {
    if (type?.kind !== 'component') {
      throw new TypeError(`${show(type?.name ?? type)} is not a component. Make one with defineComponent().`);
    }
    const store = new Store(type, this.stores.length, this.nobody, this.alive, (exposed) => this.exposed.push(exposed));
    this.owned[store.index >> 5] ??= new Int32Array(this.length);
    for (const index of store.relations)
      this.relations.push({ store, index, column: store.relationAt(index) as RelationColumn });
    this.storeOf.set(type, store);
    this.stores.push(store);
    this.onStore(store);
    return store;
  }
}
