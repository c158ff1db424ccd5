import { show } from '../core/show.ts';
import type { AnyComponent } from './component.ts';
import { type Entity, NONE } from './entity.ts';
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
  /** The same query, less the entities that have none of these. */
  any(...components: readonly AnyComponent[]): Query;
  /** Only the entities that gained one of these since this system or view last ran. */
  added(...components: readonly AnyComponent[]): Query;
  /** Only the entities that gained one of these, or had it written, since this system or view last ran. */
  changed(...components: readonly AnyComponent[]): Query;
  /** @internal */
  readonly required: readonly AnyComponent[];
  /** @internal */
  readonly excluded: readonly AnyComponent[];
  /** @internal */
  readonly choices: readonly (readonly AnyComponent[])[];
  /** @internal */
  readonly watched: readonly { readonly component: AnyComponent; readonly writes: boolean }[];
}

/** The token of `removed`. */
export interface Removed extends Token<Matches> {
  readonly kind: 'removed';
  /** @internal */
  readonly component: AnyComponent;
}

type Terms = Pick<Query, 'required' | 'excluded' | 'choices' | 'watched'>;

const MAX_WATCHED = 31;

function checked(method: string, components: readonly AnyComponent[], least = 1): readonly AnyComponent[] {
  if (components.length < least) throw new TypeError(`${method}() needs at least one component.`);
  for (const component of components) {
    if (component?.kind === 'component') continue;
    throw new TypeError(
      `${method}() got ${show(component?.name ?? component)}. Give it components from defineComponent().`,
    );
  }
  return components;
}

function createQuery(terms: Terms): Query {
  const { required, excluded, choices, watched } = terms;
  const watching = (method: string, more: readonly AnyComponent[], writes: boolean): Query => {
    const computed = checked(method, more).find(({ shape }) => writes && shape.computed);
    if (computed)
      throw new TypeError(
        `${computed.name} is computed on demand, so changed() cannot follow it. Follow Placement, or use ctx.watch.`,
      );
    if (watched.length + more.length > MAX_WATCHED)
      throw new RangeError(`A query follows at most ${MAX_WATCHED} components. Split it.`);
    return createQuery({ ...terms, watched: [...watched, ...more.map((component) => ({ component, writes }))] });
  };
  const words = [
    ...required.map(({ name }) => name),
    ...excluded.map(({ name }) => `!${name}`),
    ...choices.map((choice) => choice.map(({ name }) => name).join('|')),
    ...watched.map(({ component, writes }) => `${writes ? 'changed' : 'added'} ${component.name}`),
  ];
  return {
    ...terms,
    kind: 'query',
    name: `query(${words.join(', ')})`,
    without: (...more) => createQuery({ ...terms, excluded: [...excluded, ...checked('query', more, 0)] }),
    any: (...more) => createQuery({ ...terms, choices: [...choices, checked('any', more)] }),
    added: (...more) => watching('added', more, false),
    changed: (...more) => watching('changed', more, true),
  };
}

/** The entities that lost a component, or were despawned with it, since this system or view last ran. They may be dead. */
export function removed(component: AnyComponent): Removed {
  checked('removed', [component]);
  return { kind: 'removed', name: `removed(${component.name})`, component };
}

/** A query for the entities that have all of these components. */
export function query(...components: readonly [AnyComponent, ...AnyComponent[]]): Query {
  return createQuery({ required: checked('query', components), excluded: [], choices: [], watched: [] });
}

/** The matches at one moment. It is refilled in place unless a loop is still reading it. */
export class Snapshot {
  entities = new Int32Array(0);
  size = 0;
  readers = 0;

  /** Empties it, with room for so many. */
  reserve(count: number): void {
    if (count > this.entities.length) this.entities = new Int32Array(count + (count >> 1));
    this.size = 0;
  }
}

/** A loop over a snapshot. It is small, and its results are new objects, so that V8 can inline it and allocate nothing. */
export class MatchIterator implements Iterator<Entity> {
  private index = 0;
  private open = true;
  private readonly size: number;
  private readonly entities: Int32Array;
  private readonly snapshot: Snapshot;
  private readonly alive: Uint8Array;

  constructor(snapshot: Snapshot, alive: Uint8Array) {
    this.size = snapshot.size;
    this.entities = snapshot.entities;
    this.snapshot = snapshot;
    this.alive = alive;
    snapshot.readers++;
  }

  next(): IteratorResult<Entity> {
    const { entities, size, alive } = this;
    let { index } = this;
    while (index < size && alive[entities[index]] === 0) index++;
    const done = index >= size;
    this.index = index + 1;
    if (done) this.close();
    return { value: done ? NONE : entities[index], done } as IteratorResult<Entity>;
  }

  return(): IteratorResult<Entity> {
    this.index = this.size;
    this.close();
    return { value: undefined, done: true };
  }

  private close(): void {
    if (this.open) this.snapshot.readers--;
    this.open = false;
  }
}
