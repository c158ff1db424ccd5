import type { AnyComponent } from './component.ts';
import type { Entity } from './entity.ts';
import { LiveQuery, type QueryHost, settleQueries } from './live-query.ts';
import type { Query } from './query.ts';
import type { Store } from './store.ts';

/** What the queries need of the registry. */
export interface Queried {
  readonly alive: Uint8Array;
  store(type: AnyComponent): Store;
  /** The ids in use, those that died in this frame too. */
  ids(): Iterable<Entity>;
  /** Whether an entity is in a store, or was when it died in this frame. */
  had(entity: Entity, store: Store): boolean;
  forget(dead: Entity, store: Store): void;
}

/** The queries of one world, each made once. */
export class Queries implements QueryHost {
  readonly alive: Uint8Array;
  readonly unsettled: LiveQuery[] = [];
  private readonly registry: Queried;
  private readonly byKey = new Map<string, LiveQuery>();
  private readonly byToken = new WeakMap<Query, LiveQuery>();
  private readonly all: [Query, LiveQuery][] = [];
  /** By the index of a store, the queries that it decides about. */
  private readonly ofStore: (LiveQuery[] | undefined)[] = [];
  /** Those that died in this frame. */
  private readonly dead: Entity[] = [];
  /** Whether `orders` has been asked for since the first of them died. */
  private promised = false;

  constructor(registry: Queried) {
    this.registry = registry;
    this.alive = registry.alive;
  }

  get(token: Query): LiveQuery {
    let live = this.byToken.get(token);
    if (live) return live;
    const key = this.keyOf(token);
    live = this.byKey.get(key) ?? this.create(token);
    this.byKey.set(key, live);
    this.byToken.set(token, live);
    return live;
  }

  /** The same for two queries that ask for the same, as a view's do when it builds one on each run. */
  keyOf(token: Query): string {
    const { required, excluded, choices, watched } = token;
    const indexOf = (type: AnyComponent): number => this.registry.store(type).index;
    const lists = [required, excluded, ...choices].map((types) => types.map(indexOf));
    return `${lists.join('!')}?${watched.map(({ component, writes }) => [indexOf(component), writes])}`;
  }

  /** Each query in use, with its entities in the order that the next frame would find. */
  orders(): [Query, Entity[]][] {
    // A snapshot from a frame with deaths keeps an order that a loaded game could not have.
    for (const [, live] of this.all) live.dropSnapshot();
    this.promised = this.dead.length > 0;
    return this.all.map(([token, live]) => [token, live.orderWithout(this.dead)]);
  }

  /** Follows an entity that has joined or left a store. */
  review(entity: Entity, store: Store, lost: boolean): void {
    const queries = store.index < this.ofStore.length ? this.ofStore[store.index] : undefined;
    if (queries === undefined) return;
    for (let index = 0; index < queries.length; index++) queries[index].review(entity, lost);
  }

  died(entity: Entity): void {
    this.dead.push(entity);
  }

  endFrame(): void {
    const { dead } = this;
    if (dead.length === 0) return;
    for (const [, live] of this.all) for (let index = 0; index < dead.length; index++) live.dismiss(dead[index]);
    dead.length = 0;
    if (this.promised) for (const [, live] of this.all) live.dropSnapshot();
    this.promised = false;
    settleQueries(this);
  }

  private create(token: Query): LiveQuery {
    const { registry, ofStore } = this;
    const storesOf = (types: readonly AnyComponent[]): Store[] => types.map((type) => registry.store(type));
    const [required, excluded] = [storesOf(token.required), storesOf(token.excluded)];
    const live = new LiveQuery(this, { required, excluded, choices: token.choices.map(storesOf) });
    for (const store of new Set([...required, ...excluded])) {
      while (ofStore.length <= store.index) ofStore.push(undefined);
      if (ofStore[store.index] === undefined) for (const entity of this.dead) registry.forget(entity, store);
      ofStore[store.index] = [...(ofStore[store.index] ?? []), live];
    }
    // The dead hold their places until the frame ends, as they do in the queries that were there before.
    for (const entity of registry.ids()) {
      const has = (store: Store): boolean => registry.had(entity, store);
      if (required.every(has) && !excluded.some(has)) live.admit(entity);
    }
    this.all.push([token, live]);
    return live;
  }
}
