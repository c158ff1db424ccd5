import { decodeText, show } from 'runeframe/lowlevel';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** XML holds numbers as text. */
export const toNumber = (value: unknown): number =>
  typeof value === 'number' ? value : typeof value === 'string' && value.trim() !== '' ? Number(value) : Number.NaN;

/** An object from a file, whose fields are checked as they are read. One with no fallback is required. */
export class Fields {
  readonly raw: Readonly<Record<string, unknown>>;
  /** What it is, for messages: `'a layer'`. */
  private readonly what: string;

  static fromJson(bytes: Uint8Array, what: string): Fields {
    let parsed: unknown;
    try {
      parsed = JSON.parse(decodeText(bytes));
    } catch (error) {
      throw new Error(`It is cut, damaged or not JSON (${(error as Error).message}).`);
    }
    return new Fields(parsed, what);
  }

  constructor(raw: unknown, what: string) {
    if (!isRecord(raw)) throw new Error(`It has ${show(raw)} in the place of ${what}.`);
    this.raw = raw;
    this.what = what;
  }

  has(name: string): boolean {
    return this.raw[name] !== undefined && this.raw[name] !== null;
  }

  number(name: string, fallback?: number): number {
    const value = toNumber(this.raw[name] ?? fallback);
    return Number.isFinite(value) ? value : this.refuse(name, 'a number');
  }

  whole(name: string, least: number, fallback?: number): number {
    const value = toNumber(this.raw[name] ?? fallback);
    if (Number.isSafeInteger(value) && value >= least) return value;
    return this.refuse(name, least === -Infinity ? 'a whole number' : `a whole number from ${least}`);
  }

  text(name: string, fallback?: string): string {
    const value = this.raw[name] ?? fallback;
    return typeof value === 'string' ? value : this.refuse(name, 'text');
  }

  flag(name: string, fallback?: boolean): boolean {
    const value = this.raw[name] ?? fallback;
    if (value === true || value === 1 || value === '1' || value === 'true') return true;
    if (value === false || value === 0 || value === '0' || value === 'false') return false;
    return this.refuse(name, 'true or false');
  }

  pair(name: string): readonly [number, number] {
    const value = this.raw[name];
    return Array.isArray(value) && value.length === 2 && Number.isFinite(value[0]) && Number.isFinite(value[1])
      ? (value as [number, number])
      : this.refuse(name, 'two numbers');
  }

  array(name: string, fallback?: readonly unknown[]): readonly unknown[] {
    const value = this.raw[name] ?? fallback;
    return Array.isArray(value) ? value : this.refuse(name, 'a list');
  }

  object(name: string, fallback?: object): Fields {
    const value = this.raw[name] ?? fallback;
    return isRecord(value) ? new Fields(value, `"${name}"`) : this.refuse(name, 'an object');
  }

  list(name: string, what: string, fallback?: readonly unknown[]): Fields[] {
    return this.array(name, fallback).map((item) => new Fields(item, what));
  }

  refuse(name: string, wanted: string): never {
    const found = this.has(name) ? show(this.raw[name]) : 'missing';
    throw new Error(`"${name}" of ${this.what} is ${found}. It must be ${wanted}.`);
  }
}
