import type { Entity } from './entity.ts';

/** Something that counts its changes. */
export interface Revised {
  readonly revision: number;
}

/** A store, as far as reading it goes. */
export interface Stamped extends Revised {
  /** What stands for it, if its values are computed and so have no changes of their own. */
  readonly source: Revised | undefined;
  /** Starts to find direct writes. */
  track(): void;
  /** A number that changes when this entity's component does. */
  stampOf(entity: Entity): number;
}

/** The entities that were read from one store. */
interface EntityReads {
  readonly store: Stamped;
  revision: number;
  /** Pairs of an entity and its stamp. */
  readonly stamps: number[];
}

/** Most painters read nothing, and there is one for each sprite. */
const NOTHING: never[] = [];

/** What some user code read from the world, so that it runs again only when that has changed. */
export class Reads {
  private readonly byEntity: boolean;
  private sources: Revised[] = NOTHING;
  private revisions: number[] = NOTHING;
  private count = 0;
  private entities: EntityReads[] | undefined = undefined;

  /** Without `byEntity`, reading one entity's component counts as reading that of all. */
  constructor(byEntity: boolean) {
    this.byEntity = byEntity;
  }

  get empty(): boolean {
    return this.count === 0 && this.entities === undefined;
  }

  /** Whether anything has changed since it was read. */
  get outdated(): boolean {
    for (let index = 0; index < this.count; index++) {
      if (this.sources[index].revision !== this.revisions[index]) return true;
    }
    return this.entities?.some(isOutdated) ?? false;
  }

  clear(): void {
    this.count = 0;
    this.entities = undefined;
  }

  has(source: Revised): boolean {
    for (let index = 0; index < this.count; index++) if (this.sources[index] === source) return true;
    return false;
  }

  note(source: Revised): void {
    if (this.has(source)) return;
    if (this.sources === NOTHING) {
      this.sources = [];
      this.revisions = [];
    }
    this.sources[this.count] = source;
    this.revisions[this.count++] = source.revision;
  }

  noteStore(store: Stamped): void {
    if (store.source === undefined) store.track();
    this.note(store.source ?? store);
  }

  noteEntity(store: Stamped, entity: Entity): void {
    if (!this.byEntity || store.source !== undefined) {
      this.noteStore(store);
      return;
    }
    this.entities ??= [];
    let reads: EntityReads | undefined;
    // Not `find`: its closure would be garbage on every call, also on those that return early.
    for (const each of this.entities) if (each.store === store) reads = each;
    if (reads === undefined) {
      reads = { store, revision: store.revision, stamps: [] };
      this.entities.push(reads);
    }
    reads.stamps.push(entity, store.stampOf(entity));
  }

  /** Takes the changes so far as seen. */
  catchUp(): void {
    for (let index = 0; index < this.count; index++) this.revisions[index] = this.sources[index].revision;
  }
}

function isOutdated(reads: EntityReads): boolean {
  const { store, stamps } = reads;
  if (store.revision === reads.revision) return false;
  for (let at = 0; at < stamps.length; at += 2) if (store.stampOf(stamps[at]) !== stamps[at + 1]) return true;
  reads.revision = store.revision;
  return false;
}
