import type { Entity } from './entity.ts';
import { EntitySet } from './entity-set.ts';
import { type Matches, MatchIterator, Snapshot } from './query.ts';
import type { Store } from './store.ts';

/** The stores that a query asks for. */
export interface QueryStores {
  readonly required: readonly Store[];
  readonly excluded: readonly Store[];
  readonly choices: readonly (readonly Store[])[];
}

/** What the queries of one world share. */
export interface QueryHost {
  readonly alive: Uint8Array;
  /** The queries that entities are leaving. */
  readonly unsettled: LiveQuery[];
}

/** Takes the entities that are leaving out of every query. */
export function settleQueries({ unsettled }: QueryHost): void {
  for (let query = unsettled.pop(); query !== undefined; query = unsettled.pop()) query.settle();
}

/**
 * A query in one world. Recordings depend on its order, so the rules stay: a new match goes last, and one that no longer
 * matches keeps its place until any query is next read, or until the frame ends if it died.
 */
export class LiveQuery implements Matches {
  private readonly required: readonly Store[];
  private readonly excluded: readonly Store[];
  private readonly host: QueryHost;
  private readonly stores: readonly Store[];
  private readonly choices: readonly (readonly Store[])[];
  private readonly matched = new EntitySet();
  private readonly leaving = new EntitySet();
  private queued = false;
  private snapshot = new Snapshot();
  private version = -1;

  constructor(host: QueryHost, { required, excluded, choices }: QueryStores) {
    this.host = host;
    this.required = required;
    this.excluded = excluded;
    this.choices = choices;
    this.stores = [...required, ...excluded, ...choices.flat()];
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

  /** Follows an entity that has gained or lost one of its components. */
  review(entity: Entity, lost: boolean): void {
    const { required, excluded, leaving } = this;
    let matches = true;
    for (let at = 0; matches && at < required.length; at++) matches = required[at].members[entity] === 1;
    for (let at = 0; matches && at < excluded.length; at++) matches = excluded[at].members[entity] === 0;
    if ((matches || lost) && leaving.has(entity)) leaving.remove(entity);
    if (matches) this.admit(entity);
    else this.dismiss(entity);
  }

  admit(entity: Entity): void {
    if (!this.matched.has(entity)) this.matched.add(entity);
  }

  dismiss(entity: Entity): void {
    if (!this.matched.has(entity) || this.leaving.has(entity)) return;
    this.leaving.add(entity);
    if (!this.queued) this.host.unsettled.push(this);
    this.queued = true;
  }

  settle(): void {
    const { matched, leaving } = this;
    for (let index = 0; index < leaving.size; index++) matched.remove(leaving.entities[index]);
    leaving.clear();
    this.queued = false;
  }

  /** Its entities, in the order that they have once those that died in this frame are taken out. */
  orderWithout(dead: readonly Entity[]): Entity[] {
    settleQueries(this.host);
    const copy = new EntitySet();
    for (const entity of this.matched.entities.subarray(0, this.matched.size)) copy.add(entity);
    for (const entity of dead) if (copy.has(entity)) copy.remove(entity);
    return Array.from(copy.entities.subarray(0, copy.size));
  }

  /** Puts the listed entities in this order, in the places that they have among the others. */
  reorder(entities: readonly Entity[]): void {
    settleQueries(this.host);
    const { matched } = this;
    const listed = new Set(entities.filter((entity) => matched.has(entity)));
    const next = listed.values();
    for (let place = 0; place < matched.size; place++)
      if (listed.has(matched.entities[place])) matched.put(next.next().value as Entity, place);
    this.dropSnapshot();
  }

  /** Has the next read look at the matches again, even if none came or went. */
  dropSnapshot(): void {
    this.version = -1;
  }

  private current(): Snapshot {
    const version = this.revision;
    if (version === this.version) return this.snapshot;
    this.version = version;
    settleQueries(this.host);
    if (this.snapshot.readers > 0) this.snapshot = new Snapshot();
    const { snapshot } = this;
    const { alive } = this.host;
    const { entities: all, size: count } = this.matched;
    snapshot.reserve(count);
    const { entities } = snapshot;
    let size = 0;
    for (let index = 0; index < count; index++) if (alive[all[index]] === 1) entities[size++] = all[index];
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
