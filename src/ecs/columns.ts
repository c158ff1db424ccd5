import { NativeCompare } from '../core/native-compare.ts';
import type { Entity } from './entity.ts';
import type { Field, NumberArray } from './fields.ts';
import { grown } from './grown.ts';
import { type ArrayKind, sparseArray } from './sparse-arrays.ts';

/** Told the entities whose values a scan found changed, a block at a time. */
export interface ScanListener {
  /** 1 for each entity that it wants to hear of. */
  readonly members: Uint8Array;
  noteChanges(entities: Int32Array, count: number): void;
}

/** The storage of one field, with the shadow copy that reveals direct writes. */
export interface ColumnStore {
  readonly values: NumberArray | unknown[];
  /** Stores a value and returns whether it differs from the one before. */
  write(entity: Entity, value: unknown): boolean;
  /** Makes room for the ids below `length`. */
  grow(length: number): void;
  /** Moves the values for the last time, to where `capacity` fit. */
  pin(capacity: number): void;
  /** Starts keeping a shadow copy of the ids below `length`. The values must be pinned. */
  startShadow(length: number): void;
  /** Reports the entities below `end` that were written directly since the last scan. */
  scan(end: number, listener: ScanListener): void;
}

/** A column is first compared natively, in blocks of this many values. Fewer than `LOOP_LIMIT` are not worth the call. */
const BLOCK = 1024;
const LOOP_LIMIT = 128;

const FOUND = new Int32Array(BLOCK);

/** A copy of a column, as it was when it was last written through the world or scanned. */
class Shadow {
  readonly values: NumberArray;
  private readonly live: NumberArray;
  private readonly native: NativeCompare;

  constructor(live: NumberArray, copy: NumberArray) {
    this.live = live;
    this.values = copy;
    this.native = new NativeCompare(live, copy);
  }

  scan(end: number, listener: ScanListener): void {
    const { live, values } = this;
    if (end > BLOCK && this.equal(0, end)) return;
    for (let start = 0; start < end; start += BLOCK) {
      const stop = Math.min(end, start + BLOCK);
      if (stop - start >= LOOP_LIMIT && this.equal(start, stop)) continue;
      const count =
        live instanceof Float64Array
          ? scanDoubles(live, values as Float64Array, listener.members, start, stop)
          : scanNumbers(live, values, listener.members, start, stop);
      if (count > 0) listener.noteChanges(FOUND, count);
    }
  }

  private equal(start: number, end: number): boolean {
    const size = this.live.BYTES_PER_ELEMENT;
    return this.native.equal(start * size, start * size, (end - start) * size);
  }
}

/** `scanNumbers` for the one type that positions have, so that V8 compiles this loop for it alone. */
function scanDoubles(live: Float64Array, copy: Float64Array, members: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let entity = start; entity < end; entity++) {
    const value = live[entity];
    const old = copy[entity];
    if (value === old || (Number.isNaN(value) && Number.isNaN(old))) continue;
    copy[entity] = value;
    if (members[entity] === 1) FOUND[count++] = entity;
  }
  return count;
}

/** Brings a block of the copy up to date. It lists the members that differed in `FOUND`, and returns how many they are. */
function scanNumbers(live: NumberArray, copy: NumberArray, members: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let entity = start; entity < end; entity++) {
    if (live[entity] === copy[entity] || Object.is(live[entity], copy[entity])) continue;
    copy[entity] = live[entity];
    if (members[entity] === 1) FOUND[count++] = entity;
  }
  return count;
}

/** The same for plain arrays, which would slow that loop down as it would theirs. */
function scanReferences(live: unknown[], copy: unknown[], members: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let entity = start; entity < end; entity++) {
    const value = live[entity];
    if (Object.is(value, copy[entity]) || value === copy[entity]) continue;
    copy[entity] = value;
    if (members[entity] === 1) FOUND[count++] = entity;
  }
  return count;
}

class NumberColumn implements ColumnStore {
  values: NumberArray;
  private shadow: Shadow | undefined = undefined;

  constructor(values: NumberArray) {
    this.values = values;
  }

  grow(length: number): void {
    this.values = grown(this.values, length);
    this.shadow &&= new Shadow(this.values, grown(this.shadow.values, length));
  }

  pin(capacity: number): void {
    const pinned = sparseArray(this.values.constructor as ArrayKind<NumberArray>, capacity);
    pinned.set(this.values);
    this.values = pinned;
  }

  write(entity: Entity, value: unknown): boolean {
    const { values } = this;
    const before = values[entity];
    // Not writing an equal value leaves the pages of unused fields untouched.
    if (before === value) return false;
    values[entity] = value as number;
    // The column may have rounded it to what it held.
    if (values[entity] === before || (Number.isNaN(before) && Number.isNaN(values[entity]))) return false;
    if (this.shadow !== undefined) this.shadow.values[entity] = value as number;
    return true;
  }

  startShadow(length: number): void {
    this.shadow = new Shadow(this.values, this.values.slice(0, length));
  }

  scan(end: number, listener: ScanListener): void {
    this.shadow?.scan(end, listener);
  }
}

class ReferenceColumn implements ColumnStore {
  readonly values: unknown[] = [];
  private readonly field: Field;
  private shadow: unknown[] | undefined = undefined;

  constructor(field: Field) {
    this.field = field;
  }

  write(entity: Entity, value: unknown): boolean {
    const { values, shadow } = this;
    // Growing without gaps keeps the array in V8's fast form.
    while (values.length <= entity) values.push(this.field.initial);
    while (shadow !== undefined && shadow.length <= entity) shadow.push(this.field.initial);
    if (values[entity] === value) return false;
    values[entity] = value;
    if (shadow !== undefined) shadow[entity] = value;
    return true;
  }

  // A plain array grows in place.
  grow(): void {}
  pin(): void {}

  startShadow(): void {
    this.shadow = this.values.slice();
  }

  scan(_end: number, listener: ScanListener): void {
    const { values, shadow } = this;
    for (let start = 0; shadow !== undefined && start < shadow.length; start += BLOCK) {
      const count = scanReferences(values, shadow, listener.members, start, Math.min(shadow.length, start + BLOCK));
      if (count > 0) listener.noteChanges(FOUND, count);
    }
  }
}

const EMPTY = new Map<Field['array'], NumberArray>();

/** The column of a field, with no room yet. */
export function createColumn(field: Field): ColumnStore {
  const { array } = field;
  if (array === undefined) return new ReferenceColumn(field);
  if (!EMPTY.has(array)) EMPTY.set(array, new array(0));
  return new NumberColumn(EMPTY.get(array) as NumberArray);
}
