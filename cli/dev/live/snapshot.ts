import { type Callable, idOf, stable } from './stable.ts';

const MAX_OBJECTS = 200_000;
const MAX_DEPTH = 500;

/** A plain object or an array. */
export type Container = Record<string, unknown>;

export function isContainer(value: unknown): value is Container {
  return Array.isArray(value) || (Object(value) === value && Object.getPrototypeOf(value) === Object.prototype);
}

/** A hash of what a value holds at one moment. Two runs of a program that make equal values give equal prints. */
export class Snapshot {
  readonly print: string;
  /** The functions in its plain objects and arrays. Each run makes them anew, and what they have captured is hidden. */
  readonly functions: { readonly holder: Container; readonly key: string; readonly fn: Callable }[] = [];
  /** Whether it holds something that cannot be compared. */
  opaque = false;
  private readonly seen = new Map<object, number>();
  private readonly bySource: boolean;
  private low = 0;
  private high = 0;

  /** With `bySource`, the source of each function counts as a part of the value. */
  constructor(value: unknown, bySource = false) {
    this.bySource = bySource;
    this.add(value, 0, !bySource);
    this.seen.clear();
    this.print = `${this.low} ${this.high}`;
  }

  /** Whether it is all data, and the same as another. */
  sameData(other: Snapshot): boolean {
    return this.print === other.print && !this.opaque && this.functions.length === 0;
  }

  private mix(number: number): void {
    this.low = Math.imul(this.low ^ number, 0x01000193) + 1;
    this.high = Math.imul((this.high << 5) ^ (this.high >>> 27) ^ number, 0x2c1b3c6d);
  }

  private text(text: string): void {
    for (let index = 0; index < text.length; index++) this.mix(text.charCodeAt(index));
    this.mix(~text.length);
  }

  private add(value: unknown, depth: number, swappable: boolean): void {
    if (Object(value) !== value) {
      this.text(typeof value + String(value));
      return;
    }
    const object = value as Container;
    const isComponent = typeof value === 'function' && object.kind === 'component';
    const id = idOf(isComponent ? stable(object) : object);
    if (id !== undefined) this.text(`#${id}`);
    else if (this.seen.has(object)) this.text(`^${this.seen.get(object)}`);
    else if (typeof value === 'function') {
      this.opaque ||= depth === 0 && !this.bySource;
      this.text(String(value));
    } else if (this.seen.size > MAX_OBJECTS || depth > MAX_DEPTH) this.opaque = true;
    else {
      this.seen.set(object, this.seen.size);
      this.addParts(object, depth + 1, swappable && isContainer(object));
    }
  }

  private addParts(object: object, depth: number, swappable: boolean): void {
    const kind = Object.getPrototypeOf(object)?.constructor;
    this.text(String(kind?.name));
    if (ArrayBuffer.isView(object) || object instanceof ArrayBuffer) {
      const view = ArrayBuffer.isView(object) ? object : new DataView(object);
      const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
      for (let index = 0; index < bytes.length; index++) this.mix(bytes[index]);
    } else if (object instanceof Map || object instanceof Set) {
      for (const entry of object.entries()) for (const part of entry) this.add(part, depth, false);
    } else if (object instanceof Date || object instanceof RegExp || object instanceof URL) {
      this.text(String(object.valueOf()));
    } else {
      this.opaque ||= object instanceof Promise || (!isContainer(object) && hasPrivateFields(kind));
      for (const key of Object.keys(object)) {
        const { value, get } = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
        const isFresh = typeof value === 'function' && value.kind !== 'component' && idOf(value) === undefined;
        this.text(key);
        if (isFresh && swappable && !Object.isFrozen(object))
          this.functions.push({ holder: object as Container, key, fn: value });
        else this.add(get ?? value, depth, swappable);
      }
    }
    this.mix(-1);
  }
}

const privacy = new WeakMap<object, boolean>();

/** Whether a class has `#fields`, which nothing outside it can read. */
export function hasPrivateFields(kind: object | undefined): boolean {
  if (!kind) return false;
  if (!privacy.has(kind)) privacy.set(kind, /\bthis\.#/.test(String(kind)));
  return privacy.get(kind) === true;
}

/** A print in which functions count by their source. */
export function printOf(value: unknown): string {
  return new Snapshot(value, true).print;
}
