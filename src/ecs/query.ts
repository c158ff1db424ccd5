import { type World as BitecsWorld, commitRemovals, Not, registerQuery } from 'bitecs';
import { show } from '../core/show.ts';
import type { AnyComponent } from './component.ts';
import { type Entity, NONE } from './entity.ts';
import type { Store } from './store.ts';
import type { Token } from './tokens.ts';

/** The entities that match a query, in no set order. A loop visits those that matched when it began and are still alive. */
export interface Matches extends Iterable<Entity> {
  /** How many match. */
  readonly size: number;
  /** One that matches, for queries that expect a single entity. */
  first(): Entity | undefined;
}

/** Selects entities by their components. Define it once, outside systems and views. */
export interface Query extends Token<Matches> {
  readonly kind: 'query';
  /** The same query, less the entities that have any of these. */
  without(...components: readonly AnyComponent[]): Query;
  /** @internal */
  readonly required: readonly AnyComponent[];
  /** @internal */
  readonly excluded: readonly AnyComponent[];
}

function createQuery(required: readonly AnyComponent[], excluded: readonly AnyComponent[]): Query {
  for (const component of [...required, ...excluded]) {
    if (component?.kind !== 'component') {
      throw new TypeError(
        `query() got ${show(component?.name ?? component)}. Give it components from defineComponent().`,
      );
    }
  }
  const terms = [...required.map(({ name }) => name), ...excluded.map(({ name }) => `!${name}`)];
  return {
    kind: 'query',
    name: `query(${terms.join(', ')})`,
    required,
    excluded,
    without: (...more) => createQuery(required, [...excluded, ...more]),
  };
}

/** A query for the entities that have all of these components. */
export function query(...components: readonly [AnyComponent, ...AnyComponent[]]): Query {
  if (components.length === 0) throw new TypeError('query() needs at least one component.');
  return createQuery(components, []);
}

/** The matches at one moment. It is refilled in place unless a loop is still reading it. */
class Snapshot {
  readonly entities: Entity[] = [];
  size = 0;
  readers = 0;
}

/** Its own result object, so that a loop makes no garbage per entity. */
class MatchIterator implements Iterator<Entity> {
  value: Entity = NONE;
  done = false;
  private index = 0;
  private readonly snapshot: Snapshot;
  private readonly alive: Uint8Array;

  constructor(snapshot: Snapshot, alive: Uint8Array) {
    this.snapshot = snapshot;
    this.alive = alive;
    snapshot.readers++;
  }

  next(): IteratorResult<Entity> {
    const { entities, size } = this.snapshot;
    while (this.index < size && !this.done) {
      this.value = entities[this.index++];
      if (this.alive[this.value] === 1) return this as IteratorResult<Entity>;
    }
    return this.return();
  }

  return(): IteratorResult<Entity> {
    if (!this.done) this.snapshot.readers--;
    this.done = true;
    // Destructuring past the end reads no value once `done` is set.
    return this as IteratorResult<Entity>;
  }
}

/** A query registered once with bitecs, whose live and reordered results are only ever read into snapshots. */
export class LiveQuery implements Matches {
  private readonly ecs: BitecsWorld;
  private readonly alive: Uint8Array;
  private readonly stores: readonly Store[];
  private readonly live: { readonly dense: ArrayLike<number> };
  private snapshot = new Snapshot();
  private version = -1;

  constructor(ecs: BitecsWorld, alive: Uint8Array, required: readonly Store[], excluded: readonly Store[]) {
    this.ecs = ecs;
    this.alive = alive;
    this.stores = [...required, ...excluded];
    this.live = registerQuery(ecs, [...required.map(({ type }) => type), ...excluded.map(({ type }) => Not(type))]);
  }

  get size(): number {
    return this.current().size;
  }

  first(): Entity | undefined {
    const { entities, size } = this.current();
    return size > 0 ? entities[0] : undefined;
  }

  [Symbol.iterator](): Iterator<Entity> {
    return new MatchIterator(this.current(), this.alive);
  }

  /** Rises when an entity gains or loses one of its components. */
  get revision(): number {
    let revision = 0;
    for (const store of this.stores) revision += store.version;
    return revision;
  }

  private current(): Snapshot {
    const version = this.revision;
    if (version === this.version) return this.snapshot;
    this.version = version;
    commitRemovals(this.ecs);
    if (this.snapshot.readers > 0) this.snapshot = new Snapshot();
    const { snapshot, alive } = this;
    const { dense } = this.live;
    let size = 0;
    for (let index = 0; index < dense.length; index++) {
      if (alive[dense[index]] === 1) snapshot.entities[size++] = dense[index];
    }
    snapshot.size = size;
    return snapshot;
  }
}
