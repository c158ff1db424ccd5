import type { Changes } from './changes.ts';
import { type ColumnStore, createColumn, type ScanListener } from './columns.ts';
import type { AnyComponent } from './component.ts';
import type { Entity } from './entity.ts';
import { grown } from './grown.ts';

/** Supplies the values of a computed component when they are asked for. */
export interface Deriver {
  /** Brings one entity's columns up to date. */
  one(entity: Entity): void;
  /** Called when the columns are first handed out. From then on they must be kept up to date. */
  all(): void;
}

/**
 * One component's data in one world. Its arrays grow with the world, so the engine must not keep them across a spawn.
 * Only the columns that users get are made as long as the capacity, and never move again: an allocator that recycles
 * memory has to clear all of it, so untouched pages are not always free.
 */
export class Store implements ScanListener {
  readonly type: AnyComponent;
  /** 1 for each entity that has the component. */
  members: Uint8Array;
  /** The columns by field name, as users get them. */
  columns: Readonly<Record<string, unknown>>;
  count = 0;
  /** Rises when an entity gains or loses the component. */
  version = 0;
  /** Whether bitecs is told of members. That costs 0.7 µs each, so it waits for a query that needs it. */
  mirrored = false;
  /** Whether users have had the columns. */
  exposed = false;
  /** Whether the next scan must look at it. */
  suspect = false;
  /** Whether `world.store` gave the columns away, so that they can be written at any time. */
  handedOut = false;
  deriver: Deriver | undefined = undefined;

  private readonly capacity: number;
  private readonly storage: readonly ColumnStore[];
  private readonly references: readonly number[];
  private changes: Changes | undefined = undefined;
  private memberBits = 0;
  private writeBits = 0;
  private end = 0;
  private found = false;

  constructor(type: AnyComponent, length: number, capacity: number) {
    const { fields } = type.shape;
    this.type = type;
    this.capacity = capacity;
    this.members = new Uint8Array(length);
    this.storage = fields.map((field) => createColumn(field, length));
    this.references = fields.flatMap((field, index) => (field.array ? [] : [index]));
    this.columns = this.nameColumns();
  }

  /** Makes room for the ids below `length`. */
  grow(length: number): void {
    this.members = grown(this.members, length);
    for (const column of this.storage) column.grow(length);
    if (!this.exposed) this.columns = this.nameColumns();
  }

  /** From now on, marks every changed entity in `changes` with `bits`, or with `writeBits` if only a field changed. */
  watch(changes: Changes, bits: number, writeBits = bits): void {
    this.changes = changes;
    this.memberBits = bits;
    this.writeBits = writeBits;
  }

  /** Gives an entity the component, or resets it. Returns whether it is new. */
  add(entity: Entity, stored: readonly unknown[]): boolean {
    const { storage } = this;
    if (!this.type.shape.computed)
      for (let index = 0; index < storage.length; index++) storage[index].write(entity, stored[index]);
    this.changes?.mark(entity, this.memberBits);
    if (this.members[entity] === 1) return false;
    this.members[entity] = 1;
    this.count++;
    this.version++;
    if (entity >= this.end) this.end = entity + 1;
    return true;
  }

  remove(entity: Entity): void {
    this.members[entity] = 0;
    this.count--;
    this.version++;
    for (const index of this.references) this.storage[index].write(entity, this.type.shape.initial[index]);
    this.changes?.mark(entity, this.memberBits);
  }

  /** Writes one field of a member, and returns whether that changed it. */
  write(entity: Entity, index: number, stored: unknown): boolean {
    if (!this.storage[index].write(entity, stored)) return false;
    this.changes?.mark(entity, this.writeBits);
    return true;
  }

  /** A member's values, as `world.get` gives them. */
  read(entity: Entity): Record<string, unknown> {
    this.deriver?.one(entity);
    const { fields, names } = this.type.shape;
    const values: Record<string, unknown> = {};
    for (let index = 0; index < fields.length; index++) {
      const stored = this.storage[index].values[entity];
      const field = fields[index];
      values[names[index]] = field.decode ? field.decode(stored as never) : stored;
    }
    return values;
  }

  /** Notes that user code has the columns and may write to them. */
  expose(): void {
    this.suspect = this.changes !== undefined;
    if (this.exposed) return;
    this.exposed = true;
    for (const column of this.storage) column.pin(this.capacity);
    this.columns = this.nameColumns();
    this.deriver?.all();
    if (this.suspect) for (const column of this.storage) column.startShadow(this.members.length);
  }

  /** Finds direct writes to the columns, and returns whether there were any. */
  scan(): boolean {
    this.suspect = false;
    this.found = false;
    for (const column of this.storage) column.scan(this.end, this);
    return this.found;
  }

  noteChange(entity: Entity): void {
    if (this.members[entity] === 0) return;
    this.found = true;
    this.changes?.mark(entity, this.writeBits);
  }

  private nameColumns(): Store['columns'] {
    const { names } = this.type.shape;
    return Object.freeze(Object.fromEntries(names.map((name, index) => [name, this.storage[index].values])));
  }
}
