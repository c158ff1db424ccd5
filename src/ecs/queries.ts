import { type Query as BitecsQuery, commitRemovals, removeComponent } from 'bitecs';
import type { AnyComponent } from './component.ts';
import type { Entity } from './entity.ts';
import { LiveQuery, type QueryHost } from './live-query.ts';
import type { Query } from './query.ts';
import type { Store } from './store.ts';

/** What the queries need of the registry. */
export interface Queried extends QueryHost {
  /** Those that died in this frame, which bitecs has until it ends. */
  readonly dying: readonly Entity[];
  store(type: AnyComponent): Store;
}

/** The queries of one world, each made once. */
export class Queries {
  readonly all: [Query, LiveQuery][] = [];
  /** Told of each query that bitecs is given. */
  onRegister: (matched: BitecsQuery) => void = () => {};
  private readonly registry: Queried;
  private readonly byKey = new Map<string, LiveQuery>();
  private readonly byToken = new WeakMap<Query, LiveQuery>();
  /** The stores that a query has named. */
  private readonly named = new Set<Store>();
  /** Whether `orders` has been asked for since the first death of this frame. */
  private promised = false;

  constructor(registry: Queried) {
    this.registry = registry;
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
    const { dying } = this.registry;
    this.promised = dying.length > 0;
    return this.all.map(([token, live]) => [token, live.orderWithout(dying)]);
  }

  /** Comes after the dead have been removed from bitecs. */
  buried(): void {
    commitRemovals(this.registry.ecs);
    if (this.promised) for (const [, live] of this.all) live.dropSnapshot();
    this.promised = false;
  }

  private create(token: Query): LiveQuery {
    const { registry, named } = this;
    const storesOf = (types: readonly AnyComponent[]): Store[] => types.map((type) => registry.store(type));
    const [required, excluded, ...choices] = [token.required, token.excluded, ...token.choices].map(storesOf);
    for (const store of [required, excluded, choices].flat(2)) store.implied?.demand();
    for (const store of [...required, ...excluded]) {
      // A component's first query starts without the dead. Recordings depend on the order that follows from it.
      if (!named.has(store)) for (const entity of registry.dying) removeComponent(registry.ecs, entity, store.type);
      named.add(store);
    }
    const live = new LiveQuery(registry, { required, excluded, choices });
    this.all.push([token, live]);
    this.registerWhenNeeded(live, required);
    return live;
  }

  private registerWhenNeeded(live: LiveQuery, required: readonly Store[]): void {
    const unused = required.find(({ version }) => version === 0);
    if (unused === undefined) this.onRegister(live.register());
    else unused.onFirstMember.push(() => this.registerWhenNeeded(live, required));
  }
}
