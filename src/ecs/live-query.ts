import { type Query as BitecsQuery, commitRemovals, Not, registerQuery } from 'bitecs';
import type { Entity } from './entity.ts';
import { type Matches, MatchIterator, Snapshot } from './query.ts';
import type { Store } from './store.ts';

const NONE: readonly Entity[] = [];

/** The stores that a query asks for. */
export interface QueryStores {
  readonly required: readonly Store[];
  readonly excluded: readonly Store[];
  readonly choices: readonly (readonly Store[])[];
}

/** What the queries of one world share. */
export interface QueryHost {
  readonly ecs: object;
  readonly alive: Uint8Array;
  /** Takes in what was done through `world.ecs`. */
  catchUp(): void;
}

/** A query of bitecs, whose result is live, read into snapshots that a loop can spawn and despawn in. */
export class LiveQuery implements Matches {
  /** Each query in bitecs costs spawns and despawns something, so there is none until an entity could match. */
  matched: BitecsQuery | undefined = undefined;
  private readonly terms: unknown[];
  private readonly host: QueryHost;
  private readonly stores: readonly Store[];
  private readonly choices: readonly (readonly Store[])[];
  private snapshot = new Snapshot();
  private version = -1;

  constructor(host: QueryHost, { required, excluded, choices }: QueryStores) {
    this.terms = required.map(({ type }) => type);
    if (excluded.length > 0) this.terms.push(Not(...excluded.map(({ type }) => type)));
    this.host = host;
    // bitecs has one `Or` to a query, so the choices are applied to its result.
    this.choices = choices;
    this.stores = [...required, ...excluded, ...choices.flat()];
  }

  register(): BitecsQuery {
    this.matched = registerQuery(this.host.ecs, this.terms);
    return this.matched;
  }

  get size(): number {
    return this.current().size;
  }

  first(): Entity | undefined {
    const { entities, size } = this.current();
    return size > 0 ? entities[0] : undefined;
  }

  [Symbol.iterator](): Iterator<Entity> {
    return new MatchIterator(this.current(), this.host.alive);
  }

  /** Rises when an entity gains or loses one of its components. */
  get revision(): number {
    let revision = 0;
    for (let index = 0; index < this.stores.length; index++) revision += this.stores[index].version;
    return revision;
  }

  /** Its entities, in the order that they have once bitecs has filled the places of these with its last. */
  orderWithout(dead: readonly Entity[]): Entity[] {
    commitRemovals(this.host.ecs);
    const order: Entity[] = Array.from(this.matched?.dense ?? NONE);
    if (dead.length === 0) return order;
    const places = new Map(order.map((entity, place) => [entity, place]));
    for (const entity of dead) {
      const place = places.get(entity);
      const last = place === undefined ? entity : (order.pop() as Entity);
      if (place === undefined || last === entity) continue;
      order[place] = last;
      places.set(last, place);
    }
    return order;
  }

  /** Puts the listed entities in this order, in the places that they have among the others. */
  reorder(entities: readonly Entity[]): void {
    commitRemovals(this.host.ecs);
    const { matched } = this;
    if (matched === undefined) return;
    const listed = new Set(entities.filter((entity) => matched.has(entity)));
    const next = listed.values();
    const places = new Map(
      Array.from(matched.dense, (entity, place) => [listed.has(entity) ? next.next().value : entity, place]),
    );
    matched.sort((a, b) => (places.get(a) as number) - (places.get(b) as number));
    this.dropSnapshot();
  }

  /** Has the next read look at the matches again, even if none came or went. */
  dropSnapshot(): void {
    this.version = -1;
  }

  private current(): Snapshot {
    this.host.catchUp();
    const version = this.revision;
    if (version === this.version) return this.snapshot;
    this.version = version;
    commitRemovals(this.host.ecs);
    if (this.snapshot.readers > 0) this.snapshot = new Snapshot();
    const { snapshot } = this;
    const { alive } = this.host;
    const all = this.matched?.dense ?? NONE;
    const count = all.length;
    snapshot.reserve(count);
    const { entities } = snapshot;
    let size = 0;
    for (let index = 0; index < count; index++) {
      const entity = all[index];
      if (alive[entity] === 1) entities[size++] = entity;
    }
    for (const choice of this.choices) {
      const before = size;
      size = 0;
      for (const entity of entities.subarray(0, before))
        if (choice.some(({ members }) => members[entity] === 1)) entities[size++] = entity;
    }
    snapshot.size = size;
    return snapshot;
  }
}
