import { ChangeLog, type Interest } from './change-log.ts';
import type { Changes } from './changes.ts';
import { type ColumnStore, createColumn, type ScanListener } from './columns.ts';
import type { AnyComponent } from './component.ts';
import type { Entity } from './entity.ts';
import { grown } from './grown.ts';
import type { Revised, Stamped } from './reads.ts';
import { isRelation, RelationColumn } from './relation.ts';

const NO_BYTES = new Uint8Array(0);

/** Supplies the values of a computed component when they are asked for. */
export interface Deriver {
  /** Brings one entity's columns up to date. */
  one(entity: Entity): void;
  /** Called when the columns are first handed out. From then on they must be kept up to date. */
  all(): void;
}

/** Some entities count as having a component, with its defaults, before they are given it. That saves giving it to most. */
export interface Implied {
  covers(entity: Entity): boolean;
  /** Whether `world.components` names it for such an entity. */
  lists(entity: Entity): boolean;
  /** Called when a query or a hook names the component, or its columns are handed out. From then on they must really have it. */
  demand(): void;
}

/**
 * One component's data in one world. Its arrays grow with the world, so the engine must not keep them across a spawn.
 * Only the columns that users get are made as long as the capacity, and never move again: an allocator that recycles
 * memory has to clear all of it, so untouched pages are not always free.
 */
export class Store implements ScanListener, Stamped {
  readonly type: AnyComponent;
  /** The component as bitecs takes it without telling `onSet` observers. */
  readonly setter: { readonly component: AnyComponent };
  /** 1 for each entity that has the component. It is the mask of the columns, which hold values for any id. */
  members: Uint8Array;
  /** The columns by field name, as users get them. */
  columns: Readonly<Record<string, unknown>>;
  /** Its place among the world's stores. */
  readonly index: number;
  count = 0;
  /** Rises when an entity gains or loses the component. */
  version = 0;
  /** Whether users have had the columns. */
  exposed = false;
  /** Whether any of them may have kept the columns, to write to at any time. */
  kept = false;
  /** Whether the next scan must look at it. */
  suspect = false;
  /** Whether `world.store` gave the columns away, so that they can be written at any time. */
  handedOut = false;
  deriver: Deriver | undefined = undefined;
  implied: Implied | undefined = undefined;
  source: Revised | undefined = undefined;
  /** Told when an entity gains the component, and with its last values when one loses it. */
  onMembership: ((entity: Entity, last: object | undefined) => void) | undefined = undefined;
  /** Called once, when it first has a member, before bitecs hears of that. */
  readonly onFirstMember: (() => void)[] = [];
  /** The places of its fields that are relations. */
  readonly relations: readonly number[];
  readonly log = new ChangeLog();

  private readonly capacity: number;
  private readonly initial: readonly unknown[];
  private readonly computed: boolean;
  private readonly storage: readonly ColumnStore[];
  private readonly references: readonly number[];
  private readonly onExpose: (store: Store) => void;
  /** Whether anything wants to hear of direct writes. */
  private tracked = false;
  /** 1 for each id whose columns still hold the defaults, which most nodes then need not write again. */
  private blank: Uint8Array = NO_BYTES;
  /** Most apps never use most stores. Until its first use, it has only room to be asked who is a member. */
  private vacant = true;
  private end = 0;
  private found = false;

  /** `nobody` is all zeros, and as long as the world. */
  constructor(
    type: AnyComponent,
    index: number,
    nobody: Uint8Array,
    alive: Uint8Array,
    onExpose: (store: Store) => void,
  ) {
    const { fields } = type.shape;
    this.type = type;
    this.setter = { component: type };
    this.index = index;
    this.initial = type.shape.initial;
    this.computed = type.shape.computed;
    this.capacity = alive.length;
    this.onExpose = onExpose;
    this.members = nobody;
    this.storage = fields.map((field, at) =>
      isRelation(field) ? new RelationColumn(field, type.shape.labels[at], nobody.length, alive) : createColumn(field),
    );
    this.relations = fields.flatMap((field, at) => (isRelation(field) ? [at] : []));
    this.tracked = this.relations.length > 0;
    this.references = fields.flatMap((field, index) => (field.array ? [] : [index]));
    this.columns = this.nameColumns();
    if (this.tracked) this.occupy();
  }

  get revision(): number {
    return this.log.revision;
  }

  /** Makes room for as many ids as `nobody` has zeros. */
  grow(nobody: Uint8Array): void {
    if (this.vacant) this.members = nobody;
    else this.allocate(nobody.length);
  }

  /** From now on, marks every changed entity in `changes`. */
  watch(changes: Changes, interest: Interest): void {
    this.log.subscribe(changes, interest);
    this.track();
  }

  track(): void {
    if (this.tracked) return;
    this.tracked = true;
    if (this.exposed) this.startShadows();
  }

  stampOf(entity: Entity): number {
    this.track();
    return this.log.stampOf(entity);
  }

  /** Whether an entity's columns are known to hold the defaults. */
  isBlank(entity: Entity): boolean {
    return this.blank[entity] === 1 && !this.exposed;
  }

  relationAt(index: number): RelationColumn | undefined {
    const column = this.storage[index];
    return column instanceof RelationColumn ? column : undefined;
  }

  /** Whether an entity has it, or counts as having it. */
  has(entity: Entity): boolean {
    return this.members[entity] === 1 || (this.implied?.covers(entity) ?? false);
  }

  /** Whether an entity counts as having just these values already. */
  isImplied(entity: Entity, stored: readonly unknown[]): boolean {
    return stored === this.initial && (this.implied?.covers(entity) ?? false);
  }

  /** Whether an entity that is no member is shown to users with equal values, so that writing them changes nothing. */
  isListedWith(entity: Entity, stored: readonly unknown[]): boolean {
    return this.implied?.lists(entity) === true && stored.every((value, index) => value === this.initial[index]);
  }

  /** The entities that have it. */
  *entities(): Generator<Entity> {
    for (let entity = 1; entity < this.end; entity++) if (this.members[entity] === 1) yield entity;
  }

  /** Gives a member new values, and returns whether that changed any. */
  reset(entity: Entity, stored: readonly unknown[]): boolean {
    let changed = false;
    for (let index = 0; index < stored.length; index++) changed = this.write(entity, index, stored[index]) || changed;
    return changed;
  }

  /** Gives the component to an entity that lacks it. */
  add(entity: Entity, stored: readonly unknown[]): void {
    if (this.vacant) this.occupy();
    const { storage, initial } = this;
    const blank = stored === initial ? 1 : 0;
    if (!this.computed && ((blank & this.blank[entity]) === 0 || this.exposed)) {
      for (let index = 0; index < storage.length; index++) storage[index].write(entity, stored[index]);
      this.blank[entity] = blank;
    }
    this.log.added(entity);
    this.onMembership?.(entity, undefined);
    this.members[entity] = 1;
    this.count++;
    if (entity >= this.end) this.end = entity + 1;
    if (this.version++ === 0) for (const callback of this.onFirstMember.splice(0)) callback();
  }

  remove(entity: Entity, died: boolean): void {
    this.onMembership?.(entity, this.read(entity));
    this.members[entity] = 0;
    this.count--;
    this.version++;
    const { references, storage, initial } = this;
    if (references.length > 0 && !this.isBlank(entity))
      for (let at = 0; at < references.length; at++) storage[references[at]].write(entity, initial[references[at]]);
    this.log.removed(entity, died);
  }

  /** Writes one field of a member, and returns whether that changed it. */
  write(entity: Entity, index: number, stored: unknown, writer?: Changes): boolean {
    if (!this.storage[index].write(entity, stored)) return false;
    this.blank[entity] = 0;
    this.log.written(entity, writer);
    return true;
  }

  /** A member's values, as `world.get` gives them. */
  read(entity: Entity): Record<string, unknown> {
    this.deriver?.one(entity);
    const unset = this.implied !== undefined && this.deriver === undefined && this.members[entity] === 0;
    const { fields, names } = this.type.shape;
    const values: Record<string, unknown> = {};
    for (let index = 0; index < fields.length; index++) {
      const stored = unset ? this.initial[index] : this.storage[index].values[entity];
      const field = fields[index];
      const value = field.decode ? field.decode(stored as never) : stored;
      if (field.lossy && stored === field.initial)
        Object.defineProperty(values, names[index], { value, writable: true, configurable: true });
      else values[names[index]] = value;
    }
    return values;
  }

  /** Those of a member's values that are not the defaults. */
  readSet(entity: Entity): Record<string, unknown> {
    const { fields, names, initial } = this.type.shape;
    const values: Record<string, unknown> = {};
    for (let index = 0; index < fields.length && this.members[entity] === 1; index++) {
      const stored = this.storage[index].values[entity];
      if (stored !== initial[index]) values[names[index]] = fields[index].decode?.(stored as never) ?? stored;
    }
    return values;
  }

  /** Notes that user code has the columns and may write to them. */
  expose(keeps = true): void {
    this.kept ||= keeps;
    this.suspect = this.tracked;
    if (this.exposed) return;
    this.exposed = true;
    for (const column of this.storage) column.pin(this.capacity);
    if (this.vacant) this.occupy();
    this.columns = this.nameColumns();
    this.implied?.demand();
    this.deriver?.all();
    this.onExpose(this);
    if (this.tracked) this.startShadows();
  }

  /** Finds direct writes to the columns, and returns whether there were any. */
  scan(): boolean {
    this.suspect = false;
    this.found = false;
    for (const column of this.storage) column.scan(this.end, this);
    return this.found;
  }

  noteChanges(entities: Int32Array, count: number): void {
    this.found = true;
    this.log.writtenAll(entities, count);
  }

  private occupy(): void {
    const { length } = this.members;
    this.vacant = false;
    this.members = NO_BYTES;
    this.allocate(length);
  }

  private allocate(length: number): void {
    this.members = grown(this.members, length);
    this.blank = grown(this.blank, length);
    for (const column of this.storage) column.grow(length);
    if (!this.exposed) this.columns = this.nameColumns();
  }

  private startShadows(): void {
    for (const column of this.storage) column.startShadow(this.members.length);
    this.suspect = true;
  }

  private nameColumns(): Store['columns'] {
    const { names } = this.type.shape;
    return Object.freeze(Object.fromEntries(names.map((name, index) => [name, this.storage[index].values])));
  }
}
