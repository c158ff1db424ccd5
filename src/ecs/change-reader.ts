import { Changes } from './changes.ts';
import type { Entity } from './entity.ts';
import type { Inbox } from './inbox.ts';
import { type Matches, MatchIterator, type Query, Snapshot } from './query.ts';
import type { Registry } from './registry.ts';
import type { Store } from './store.ts';

/** One system's or view's part of the change log, as a query with `added` or `changed` injects it. */
export class ChangeReader implements Inbox, Matches {
  private readonly registry: Registry;
  private readonly changes = new Changes();
  /** The mark of each has its index as its bit. */
  private readonly watched: readonly { readonly store: Store; readonly writes: boolean }[];
  private readonly required: readonly Store[];
  private readonly excluded: readonly Store[];
  private readonly choices: readonly (readonly Store[])[];
  private snapshot = new Snapshot();
  private running = false;
  private listening = false;
  private fresh = true;

  constructor(registry: Registry, token: Query) {
    const storesOf = (types: Query['required']): Store[] => types.map((type) => registry.store(type));
    this.registry = registry;
    this.watched = token.watched.map(({ component, writes }) => ({ store: registry.store(component), writes }));
    this.required = storesOf(token.required);
    this.excluded = storesOf(token.excluded);
    this.choices = token.choices.map(storesOf);
    const stores = [this.watched.map(({ store }) => store), this.required, this.excluded, ...this.choices];
    for (const store of stores.flat()) store.implied?.demand();
  }

  get revision(): number {
    let revision = 0;
    for (const { store } of this.watched) revision += store.revision;
    return revision;
  }

  get pending(): boolean {
    const { changes } = this;
    for (let index = 0; index < changes.count; index++) if (this.matches(changes.entities[index])) return true;
    return false;
  }

  get size(): number {
    return this.current().size;
  }

  first(): Entity | undefined {
    const [entity] = this;
    return entity;
  }

  [Symbol.iterator](): Iterator<Entity> {
    return new MatchIterator(this.current(), this.registry.alive);
  }

  begin(): void {
    this.running = false;
    this.current();
    this.changes.clear();
    this.running = true;
  }

  end(): void {
    this.running = false;
  }

  listen(listening: boolean): void {
    if (listening === this.listening) return;
    const { changes } = this;
    this.listening = listening;
    for (const [index, { store, writes }] of this.watched.entries()) {
      const bit = 1 << index;
      if (listening) store.watch(changes, { added: bit, written: writes ? bit : 0, removed: 0 });
      else store.log.unsubscribe(changes);
      // To a new reader, all that is there is news.
      if (this.fresh) for (const entity of store.entities()) changes.mark(entity, bit);
    }
    if (!listening) changes.clear();
    this.fresh = false;
  }

  /** Each entity that has changed since its last run, with its marks. */
  unread(): [Entity, number][] {
    const { changes } = this;
    this.scan();
    return Array.from(changes.entities.subarray(0, changes.count), (entity) => [entity, changes.bitsOf(entity)]);
  }

  /** Marks entities as `unread` gave them. */
  refill(marks: readonly (readonly [Entity, number])[]): void {
    if (this.listening) for (const [entity, bits] of marks) this.changes.mark(entity, bits);
  }

  /** Has it know nothing of what has happened to some entities. */
  forget(entities: ReadonlySet<Entity>): void {
    this.scan();
    this.changes.drop(entities);
  }

  private scan(): void {
    for (const { store, writes } of this.watched) if (writes) this.registry.scanStore(store);
  }

  /** In a run, its batch. Outside one, as in `runIf`, what the next would get. */
  private current(): Snapshot {
    if (this.running) return this.snapshot;
    const { changes } = this;
    this.scan();
    if (this.snapshot.readers > 0) this.snapshot = new Snapshot();
    const { snapshot } = this;
    snapshot.reserve(changes.count);
    for (let index = 0; index < changes.count; index++) {
      if (this.matches(changes.entities[index])) snapshot.entities[snapshot.size++] = changes.entities[index];
    }
    return snapshot;
  }

  /** Plain loops: this runs for each changed entity, several times a frame, and closures would make garbage. */
  private matches(entity: Entity): boolean {
    const { watched, required, excluded, choices } = this;
    const bits = this.changes.bitsOf(entity);
    let at = 0;
    while (at < watched.length && !((bits >> at) & 1 && watched[at].store.members[entity] === 1)) at++;
    if (at === watched.length || countHeld(required, entity) < required.length) return false;
    for (at = 0; at < choices.length; at++) if (countHeld(choices[at], entity) === 0) return false;
    return countHeld(excluded, entity) === 0;
  }
}

function countHeld(stores: readonly Store[], entity: Entity): number {
  let count = 0;
  for (let at = 0; at < stores.length; at++) if (stores[at].members[entity] === 1) count++;
  return count;
}
