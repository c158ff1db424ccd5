import { addComponent, addEntity, createWorld, removeComponent, removeEntity } from 'bitecs';
import { show } from '../core/show.ts';
import { BitecsBridge, type Bridged } from './bitecs-bridge.ts';
import type { AnyComponent, ComponentValue } from './component.ts';
import { type Entity, NONE } from './entity.ts';
import { grown } from './grown.ts';
import { IdPool } from './id-pool.ts';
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

/** Entities, their stores and their tree, with no checks on its arguments: `World` makes those. */
export class Registry implements Bridged, Queried {
  readonly ecs = createWorld();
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

  private readonly capacity: number;
  private readonly storeOf = new Map<AnyComponent, Store>();
  /** In front of that map, since a spawn asks for several stores. */
  private readonly recentStores = new Array<Store | undefined>(RECENT_STORES).fill(undefined);
  private readonly pool = new IdPool(this.ecs);
  /** The ids that are freed when the frame ends. */
  private readonly dying: Entity[] = [];
  /** For every 32 stores, the bits of those that each entity is in, or was in when it died. */
  private readonly owned: Int32Array[] = [];
  private readonly exposed: Store[] = [];
  /** The members of every store that has never had one. */
  private nobody = new Uint8Array(0);
  private bridge: BitecsBridge | undefined = undefined;
  private onEdit: () => void = () => {};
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

  /** A new entity under `parent`, behind its child `after`. */
  create(components: readonly ComponentValue[], parent: Entity, after: Entity): Entity {
    this.checkRoom();
    if (this.bridge !== undefined) this.bridge.creating = true;
    const entity: Entity = this.bridge === undefined ? this.pool.take() : addEntity(this.ecs);
    if (this.isReserved(entity)) this.pool.introduce([entity]);
    this.enliven(entity);
    for (let index = 0; index < components.length; index++) {
      const store = this.store(components[index].type);
      if (store.members[entity] === 1) store.reset(entity, components[index].stored);
      else this.join(entity, store, components[index].stored);
    }
    if (parent !== NONE) this.attach(entity, parent, after);
    // Last, so that an observer finds the entity whole.
    for (let index = 0; this.bridge !== undefined && index < components.length; index++)
      this.tell(entity, this.store(components[index].type));
    return entity;
  }

  adopt(entity: Entity): void {
    this.checkRoom();
    this.enliven(entity);
    this.attach(entity, ROOT, this.tree.last[ROOT]);
  }

  isReserved(entity: Entity): boolean {
    return entity <= RESERVED;
  }

  /** Despawns an entity with its subtree, and then those that must follow them. */
  destroy(root: Entity): void {
    const { tree, dying } = this;
    this.destroying++;
    try {
      if (this.bridge === undefined) {
        const start = dying.length;
        this.detach(root);
        for (let at = root; at !== NONE; at = tree.following(at, root, true)) dying.push(at);
        for (let index = start; index < dying.length; index++) this.bury(dying[index]);
      } else {
        // Through bitecs and children first, so that its observers find each entity whole.
        const subtree: Entity[] = [];
        for (let at = root; at !== NONE; at = tree.following(at, root, true)) subtree.push(at);
        for (const entity of subtree.reverse()) removeEntity(this.ecs, entity);
      }
      if (this.destroying === 1) this.destroyDoomed();
    } finally {
      this.destroying--;
    }
  }

  dropEntity(entity: Entity): void {
    const { tree } = this;
    this.destroying++;
    try {
      while (tree.first[entity] !== NONE) this.destroy(tree.first[entity]);
      this.detach(entity);
      this.bury(entity);
      if (this.destroying === 1) this.destroyDoomed();
    } finally {
      this.destroying--;
    }
    if (this.destroying === 0) this.onEdit();
  }

  /** Moves an entity under `parent`, behind its child `after`. */
  move(entity: Entity, parent: Entity, after: Entity): void {
    if (after === entity) return;
    this.detach(entity);
    this.attach(entity, parent, after);
  }

  /** Gives an entity a component, or new values for all of it. */
  add(entity: Entity, store: Store, stored: readonly unknown[]): void {
    if (store.members[entity] === 0) this.join(entity, store, stored);
    else if (!store.reset(entity, stored)) return;
    this.markChanged();
    this.tell(entity, store);
  }

  remove(entity: Entity, store: Store): void {
    if (store.members[entity] !== 1) return;
    if (this.bridge !== undefined) removeComponent(this.ecs, entity, store.type);
    this.leave(entity, store);
  }

  dropComponent(entity: Entity, store: Store): void {
    this.leave(entity, store);
    this.onEdit();
  }

  /** Tells the observers in bitecs that an entity's values were written. */
  announce(entity: Entity, store: Store): void {
    this.bridge?.announce(entity, store);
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

  ids(): Entity[] {
    return this.pool.inUse();
  }

  had(entity: Entity, { index }: Store): boolean {
    return (this.owned[index >> 5][entity] & (1 << index)) !== 0;
  }

  forget(entity: Entity, { index }: Store): void {
    this.owned[index >> 5][entity] &= ~(1 << index);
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

  /** Tells bitecs of everything from now on, and follows what is done through it. `onEdit` is called after each such edit. */
  open(onEdit: () => void): void {
    if (this.bridge !== undefined) return;
    this.pool.introduce(this.pool.inUse());
    for (const store of this.stores) for (const entity of store.entities()) addComponent(this.ecs, entity, store.type);
    const bridge = new BitecsBridge(this, onEdit);
    this.bridge = bridge;
    this.onEdit = onEdit;
    for (const entity of this.dying.splice(0)) bridge.retire(entity);
  }

  /**
   * Finds direct writes: in the columns that systems have been given since the last scan, also in those that
   * `world.store` gave away, or in all that anything may have kept.
   */
  scan(reach: 'given' | 'handedOut' | 'all'): void {
    for (let index = 0; index < this.exposed.length; index++) {
      const store = this.exposed[index];
      if (reach === 'all' || (reach === 'handedOut' && store.handedOut)) store.expose();
      if (store.suspect && store.scan()) this.markChanged();
    }
  }

  /** Finds direct writes in one store, whoever has its columns. */
  scanStore(store: Store): void {
    if (store.exposed && store.scan()) this.markChanged();
  }

  /** Notes the columns that `world.store` gave away, since any code may have kept them. */
  noteHandedOut(reads: Reads): void {
    for (const store of this.exposed) if (store.handedOut) reads.noteStore(store);
  }

  /** Frees the ids of the entities that died in this frame. */
  endFrame(): void {
    this.onEndFrame();
    this.queries.endFrame();
    this.bridge?.endFrame();
    const { dying, pool } = this;
    for (let index = 0; index < dying.length; index++) pool.free(dying[index]);
    if (dying.length > 0) dying.length = 0;
  }

  /** Throws unless so many more entities fit. */
  checkRoom(more = 1): void {
    if (this.count + this.dying.length + (this.bridge?.heldCount ?? 0) + more <= this.capacity) return;
    throw new RangeError(
      `The world is full: its capacity is ${this.capacity} entities, counting those despawned in this frame. ` +
        `Despawn some, or raise the option: createApp(root, { capacity: ${this.capacity * 2} }).`,
    );
  }

  private enliven(entity: Entity): void {
    while (entity >= this.length) this.grow();
    for (let word = 0; word < this.owned.length; word++) this.owned[word][entity] = 0;
    this.alive[entity] = 1;
    this.count++;
  }

  private join(entity: Entity, store: Store, stored: readonly unknown[]): void {
    store.add(entity, stored);
    this.owned[store.index >> 5][entity] |= 1 << store.index;
    this.queries.review(entity, store, false);
  }

  private leave(entity: Entity, store: Store): void {
    if (store.members[entity] !== 1) return;
    store.remove(entity, false);
    this.forget(entity, store);
    this.queries.review(entity, store, true);
    this.markChanged();
  }

  /** Tells bitecs of a member, unless an observer has taken it away meanwhile. */
  private tell(entity: Entity, store: Store): void {
    if (this.bridge === undefined || store.members[entity] === 0) return;
    addComponent(this.ecs, entity, store.type);
    this.bridge.announce(entity, store);
  }

  private bury(entity: Entity): void {
    const { tree, listeners, relations } = this;
    this.alive[entity] = 0;
    this.generation[entity]++;
    this.count--;
    this.queries.died(entity);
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
    return store;
  }
}
