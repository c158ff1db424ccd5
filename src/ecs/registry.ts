import { addComponent, addEntity, commitRemovals, createWorld, removeComponent, removeEntity } from 'bitecs';
import { show } from '../core/show.ts';
import type { AnyComponent, ComponentValue } from './component.ts';
import { type Entity, NONE } from './entity.ts';
import { grown } from './grown.ts';
import { LiveQuery, type Query } from './query.ts';
import type { Reads } from './reads.ts';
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
const FIRST_LENGTH = 256;

/** Entities, their stores and their tree, with no checks on its arguments: `World` makes those. */
export class Registry {
  readonly ecs = createWorld();
  /** Every id so far is below this. */
  length = 0;
  /** It is as long as ids can get, and never moves. */
  readonly alive: Uint8Array;
  /** Rises each time an id dies. bitecs's own versioning loses live entities. */
  generation = new Uint32Array(0);
  readonly tree = new Tree();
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
  /** Called when `changed` turns true. */
  onChange: () => void = () => {};

  private readonly capacity: number;
  private readonly storeOf = new Map<AnyComponent, Store>();
  private readonly queries = new Map<string, LiveQuery>();
  private readonly queryOf = new WeakMap<Query, LiveQuery>();
  /** bitecs reuses an id at once, so it hears of deaths only when the frame ends. */
  private readonly dying: Entity[] = [];
  /** For every 32 stores, the bits of those that each entity is in. */
  private readonly owned: Int32Array[] = [];
  private readonly exposed: Store[] = [];
  private mirrorsAll = false;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.alive = new Uint8Array(capacity + RESERVED + 1);
  }

  readonly markChanged = (): void => {
    if (this.changed) return;
    this.changed = true;
    this.onChange();
  };

  /** A new entity under `parent`, behind its child `after`. */
  create(components: readonly ComponentValue[], parent: Entity, after: Entity): Entity {
    if (this.count + this.dying.length >= this.capacity) {
      throw new RangeError(
        `The world is full: its capacity is ${this.capacity} entities, counting those despawned in this frame. ` +
          `Despawn some, or raise the option: createApp(root, { capacity: ${this.capacity * 2} }).`,
      );
    }
    const entity: Entity = addEntity(this.ecs);
    if (entity >= this.length) this.grow();
    this.alive[entity] = 1;
    this.count++;
    for (const { type, stored } of components) this.add(entity, this.store(type), stored);
    if (parent !== NONE) this.attach(entity, parent, after);
    return entity;
  }

  /** Despawns an entity with its subtree. */
  destroy(root: Entity): void {
    const { tree, dying } = this;
    this.detach(root);
    const start = dying.length;
    for (let at = root; at !== NONE; at = tree.following(at, root, true)) dying.push(at);
    for (let index = start; index < dying.length; index++) {
      const entity = dying[index];
      this.alive[entity] = 0;
      this.generation[entity]++;
      this.count--;
      tree.parent[entity] = tree.first[entity] = tree.last[entity] = NONE;
      for (const listener of this.listeners) listener.despawned(entity);
      this.strip(entity);
    }
  }

  /** Moves an entity under `parent`, behind its child `after`. */
  move(entity: Entity, parent: Entity, after: Entity): void {
    if (after === entity) return;
    this.detach(entity);
    this.attach(entity, parent, after);
  }

  add(entity: Entity, store: Store, stored: readonly unknown[]): void {
    if (store.members[entity] === 1) {
      if (store.reset(entity, stored)) this.markChanged();
      return;
    }
    store.add(entity, stored);
    this.owned[store.index >> 5][entity] |= 1 << store.index;
    if (store.mirrored) addComponent(this.ecs, entity, store.type);
    this.markChanged();
  }

  remove(entity: Entity, store: Store): void {
    if (store.members[entity] !== 1) return;
    store.remove(entity, false);
    this.owned[store.index >> 5][entity] &= ~(1 << store.index);
    if (store.mirrored) removeComponent(this.ecs, entity, store.type);
    this.markChanged();
  }

  /** Writes one field of an entity that has the component. */
  write(entity: Entity, store: Store, index: number, stored: unknown): void {
    if (store.write(entity, index, stored)) this.markChanged();
  }

  /** A component's store, allocated at first use. */
  store(type: AnyComponent): Store {
    return this.storeOf.get(type) ?? this.createStore(type);
  }

  query(token: Query): LiveQuery {
    let live = this.queryOf.get(token);
    if (live) return live;
    const required = token.required.map((type) => this.mirror(this.store(type)));
    const excluded = token.excluded.map((type) => this.mirror(this.store(type)));
    // A view may build the same query on every run.
    const key = [required, excluded].map((stores) => stores.map((store) => this.stores.indexOf(store))).join('!');
    live = this.queries.get(key) ?? new LiveQuery(this.ecs, this.alive, required, excluded);
    this.queries.set(key, live);
    this.queryOf.set(token, live);
    return live;
  }

  /** Tells bitecs of every component from now on. */
  mirrorAll(): void {
    this.mirrorsAll = true;
    for (const store of this.stores) this.mirror(store);
  }

  /** Finds direct writes in the stores that systems injected, and with `handedOut` in those that `world.store` gave away. */
  scan(handedOut: boolean): void {
    for (let index = 0; index < this.exposed.length; index++) {
      const store = this.exposed[index];
      if (handedOut && store.handedOut) store.expose();
      if (store.suspect && store.scan()) this.markChanged();
    }
  }

  /** Notes the columns that `world.store` gave away, since any code may have kept them. */
  noteHandedOut(reads: Reads): void {
    for (const store of this.exposed) if (store.handedOut) reads.noteStore(store);
  }

  /** Frees the ids of the entities that died in this frame. */
  endFrame(): void {
    if (this.dying.length === 0) return;
    for (const entity of this.dying) removeEntity(this.ecs, entity);
    this.dying.length = 0;
    commitRemovals(this.ecs);
  }

  /** Takes every component from an entity that has died. */
  private strip(entity: Entity): void {
    const { owned, stores } = this;
    for (let word = 0; word < owned.length; word++) {
      for (let bits = owned[word][entity]; bits !== 0; bits &= bits - 1) {
        stores[32 * word + 31 - Math.clz32(bits & -bits)].remove(entity, true);
      }
      owned[word][entity] = 0;
    }
  }

  private grow(): void {
    this.length = Math.min(this.alive.length, Math.max(FIRST_LENGTH, 2 * this.length));
    this.generation = grown(this.generation, this.length);
    this.tree.grow(this.length);
    for (const [index, bits] of this.owned.entries()) this.owned[index] = grown(bits, this.length);
    for (const store of this.stores) store.grow(this.length);
  }

  private attach(entity: Entity, parent: Entity, after: Entity): void {
    this.tree.link(entity, parent, after);
    this.structure.revision++;
    for (const listener of this.listeners) listener.attached(entity);
    this.markChanged();
  }

  private detach(entity: Entity): void {
    for (const listener of this.listeners) listener.detaching(entity);
    this.tree.unlink(entity);
    this.structure.revision++;
    this.markChanged();
  }

  private createStore(type: AnyComponent): Store {
    if (type?.kind !== 'component') {
      throw new TypeError(`${show(type?.name ?? type)} is not a component. Make one with defineComponent().`);
    }
    const store = new Store(type, this.stores.length, this.length, this.alive.length, (exposed) =>
      this.exposed.push(exposed),
    );
    this.owned[store.index >> 5] ??= new Int32Array(this.length);
    store.mirrored = this.mirrorsAll;
    this.storeOf.set(type, store);
    this.stores.push(store);
    return store;
  }

  private mirror(store: Store): Store {
    if (store.mirrored) return store;
    store.mirrored = true;
    for (const entity of store.entities()) addComponent(this.ecs, entity, store.type);
    return store;
  }
}
