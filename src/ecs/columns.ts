import type { Entity } from './entity.ts';
import type { Field, NumberArray } from './fields.ts';

/** Told each entity whose value a scan found changed. */
export interface ScanListener {
  noteChange(entity: Entity): void;
}

/** The storage of one field, with the shadow copy that reveals direct writes. */
export interface ColumnStore {
  readonly values: NumberArray | unknown[];
  /** Stores a value and returns whether it differs from the one before. */
  write(entity: Entity, value: unknown): boolean;
  /** Starts keeping a shadow copy. Entities from `end` up were never written. */
  startShadow(end: number): void;
  /** Reports the entities below `end` that were written directly since the last scan. */
  scan(end: number, listener: ScanListener): void;
}

// Blocks of this many 32-bit words are first compared natively, which is ten times faster than a loop.
const BLOCK = 2048;

interface NativeBytes {
  compare(other: Uint8Array, otherStart: number, otherEnd: number, start: number, end: number): number;
}

const nativeBuffer = (globalThis as { Buffer?: { from(buffer: ArrayBufferLike): Uint8Array & NativeBytes } }).Buffer;

/** A column's bytes beside a copy of them. Comparing words treats every number type, and NaN, alike. */
class Shadow {
  readonly values: NumberArray;
  private readonly liveWords: Int32Array;
  private readonly words: Int32Array;
  private readonly liveBytes: (Uint8Array & NativeBytes) | undefined;
  private readonly bytes: Uint8Array;
  private readonly bytesPerValue: number;

  constructor(live: NumberArray, copy: NumberArray) {
    this.values = copy;
    this.liveWords = new Int32Array(live.buffer);
    this.words = new Int32Array(copy.buffer);
    this.liveBytes = nativeBuffer?.from(live.buffer);
    this.bytes = new Uint8Array(copy.buffer);
    this.bytesPerValue = live.BYTES_PER_ELEMENT;
  }

  scan(end: number, listener: ScanListener): void {
    const count = (end * this.bytesPerValue + 3) >> 2;
    if (count > BLOCK && this.equal(0, count)) return;
    for (let start = 0; start < count; start += BLOCK) {
      const stop = Math.min(count, start + BLOCK);
      if (stop - start < 128 || !this.equal(start, stop)) this.scanWords(start, stop, listener);
    }
  }

  private equal(start: number, end: number): boolean {
    return this.liveBytes?.compare(this.bytes, start * 4, end * 4, start * 4, end * 4) === 0;
  }

  private scanWords(start: number, end: number, listener: ScanListener): void {
    const { liveWords, words, bytesPerValue } = this;
    for (let word = start; word < end; word++) {
      const differing = liveWords[word] ^ words[word];
      if (differing === 0) continue;
      if (bytesPerValue === 1) this.scanBytes(word, listener);
      else listener.noteChange(bytesPerValue === 8 ? word >> 1 : word);
      words[word] = liveWords[word];
    }
  }

  private scanBytes(word: number, listener: ScanListener): void {
    const live = new Uint8Array(this.liveWords.buffer, word * 4, 4);
    for (let byte = 0; byte < 4; byte++) {
      if (live[byte] !== this.bytes[word * 4 + byte]) listener.noteChange(word * 4 + byte);
    }
  }
}

class NumberColumn implements ColumnStore {
  readonly values: NumberArray;
  private readonly array: new (
    length: number,
  ) => NumberArray;
  private shadow: Shadow | undefined = undefined;

  constructor(array: new (length: number) => NumberArray, length: number) {
    this.array = array;
    this.values = new array(length);
  }

  write(entity: Entity, value: unknown): boolean {
    const { values } = this;
    const before = values[entity];
    // Not writing an equal value leaves the pages of unused fields untouched.
    if (before === value) return false;
    values[entity] = value as number;
    if (this.shadow !== undefined) this.shadow.values[entity] = value as number;
    return true;
  }

  startShadow(end: number): void {
    const copy = new this.array(this.values.length);
    copy.set(this.values.subarray(0, end));
    this.shadow = new Shadow(this.values, copy);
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

  startShadow(): void {
    this.shadow = this.values.slice();
  }

  scan(_end: number, listener: ScanListener): void {
    const { values, shadow } = this;
    if (shadow === undefined) return;
    for (let entity = 0; entity < shadow.length; entity++) {
      if (values[entity] === shadow[entity] || Object.is(values[entity], shadow[entity])) continue;
      shadow[entity] = values[entity];
      listener.noteChange(entity);
    }
  }
}

/** Allocates the column of a field. `length` is a multiple of 4. */
export function createColumn(field: Field, length: number): ColumnStore {
  return field.array ? new NumberColumn(field.array, length) : new ReferenceColumn(field);
}
