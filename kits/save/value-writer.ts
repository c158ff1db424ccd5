import type { Entity } from 'runeframe';
import { type SpriteArt, TileMap } from 'runeframe/game';
import { type SnapshotTools, show } from 'runeframe/lowlevel';
import type { Json } from './format.ts';
import { Unsavable } from './refusals.ts';
import { MapWriter } from './tile-maps.ts';
import { isPlain, isSimple, put, TYPED_ARRAYS } from './values.ts';

type Holder = Record<string, Json> | Json[];

/** Where an object was first written, and its index among the shared ones once a second place holds it. */
interface Sighting {
  readonly holder: Holder;
  readonly key: string | number;
  shared: number;
}

/** An object deeper than this goes to the shared list, so that no chain is too long for the stack or for JSON. */
const MAX_NESTING = 64;

const KINDS = new Map<unknown, string>(
  Object.entries({ Array, Map, Set, Date, ...TYPED_ARRAYS }).map(([name, type]) => [type.prototype, name]),
);

/** Whether an object is all that `world.ref` gives: a getter of an entity, and nothing else. */
function isRef(value: Record<string, unknown>): boolean {
  if (Object.getOwnPropertyDescriptor(value, 'entity')?.get === undefined) return false;
  return Reflect.ownKeys(value).length === 1 && (value.entity === undefined || Number.isInteger(value.entity));
}

/** Throws if a list, a map or the like has been given properties. */
function checkBare(value: object, kind: string): void {
  // Indices come first, so the last key tells.
  const last = Object.getOwnPropertySymbols(value)[0] ?? Object.keys(value).at(-1);
  if (last === undefined || ('length' in value && /^\d+$/.test(String(last)))) return;
  throw new Unsavable(`has the property ${show(last)}, which a saved ${kind} cannot hold. Keep both in a plain object`);
}

/** Turns values into JSON. An object that two places hold is written once, so that they share it again when loaded. */
export class ValueWriter {
  readonly shared: Json[] = [];
  /** An entity's place in the save. It throws for one that has none. */
  readonly indexOf: (entity: Entity) => number;
  readonly maps: MapWriter;
  private readonly tools: SnapshotTools;
  private readonly assetNames: ReadonlyMap<unknown, string>;
  private readonly seen = new Map<object, Sighting>();
  /** The places to point at the shared list, once all is written. */
  private readonly moves: Sighting[] = [];
  /** The objects that lay too deep, with their indices in the shared list. */
  private readonly deferred: [value: object, index: number][] = [];
  private depth = 0;

  constructor(tools: SnapshotTools, assetNames: ReadonlyMap<unknown, string>, indexOf: (entity: Entity) => number) {
    this.tools = tools;
    this.assetNames = assetNames;
    this.indexOf = indexOf;
    this.maps = new MapWriter(assetNames);
  }

  /** Writes a value into its holder. The keys of `initial` that an object lacks are noted, so that loading does not add them. */
  writeWhole(holder: Holder, key: string, value: unknown, initial?: unknown): void {
    this.write(holder, key, value, initial);
    try {
      for (let next = this.deferred.pop(); next; next = this.deferred.pop())
        this.shared[next[1]] = this.encodeObject(next[0], undefined);
    } catch (error) {
      if (error instanceof Unsavable) error.path = `.${key}…${error.path}`;
      throw error;
    }
  }

  /** Moves the objects that several places hold to the shared list. */
  finish(): void {
    for (const { holder, key, shared } of this.moves) {
      this.shared[shared] = (holder as Record<string, Json>)[key];
      put(holder as Record<string, Json>, key as string, { $: 'shared', index: shared });
    }
  }

  private write(holder: Holder, key: string | number, value: unknown, initial?: unknown): void {
    try {
      put(
        holder as Record<string, Json>,
        key as string,
        isSimple(value) ? (value as Json) : this.encode(holder, key, value, initial),
      );
    } catch (error) {
      if (error instanceof Unsavable && error.path.length < 200)
        error.path = `${typeof key === 'number' ? `[${key}]` : `.${key}`}${error.path}`;
      throw error;
    }
  }

  private encode(holder: Holder, key: string | number, value: unknown, initial: unknown): Json {
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'number') return { $: 'number', value: Object.is(value, -0) ? '-0' : String(value) };
    if (typeof value === 'bigint') return { $: 'bigint', value: String(value) };
    const name = this.assetNames.get(value);
    if (name !== undefined && !(value instanceof TileMap)) return { $: 'asset', name };
    if (typeof value !== 'object' || value === null)
      throw new Unsavable(`is ${show(value)}, which is not data. Give it a name in the save's assets`);
    const sighting = this.seen.get(value);
    if (sighting !== undefined) {
      if (sighting.shared < 0) {
        sighting.shared = this.shared.push(null) - 1;
        this.moves.push(sighting);
      }
      return { $: 'shared', index: sighting.shared };
    }
    const shared = this.depth < MAX_NESTING ? -1 : this.shared.push(null) - 1;
    this.seen.set(value, { holder, key, shared });
    if (shared >= 0) {
      this.deferred.push([value, shared]);
      return { $: 'shared', index: shared };
    }
    this.depth++;
    const json = this.encodeObject(value, initial);
    this.depth--;
    return json;
  }

  private encodeObject(value: object, initial: unknown): Json {
    if (typeof (value as Partial<SpriteArt>).surface === 'function')
      throw new Unsavable("is a sprite's art. Give it a name in the save's assets");
    if (isPlain(value)) {
      if (!isRef(value)) return this.record(value, initial);
      return { $: 'ref', entity: value.entity === undefined ? null : this.indexOf(value.entity as Entity) };
    }
    const kind = KINDS.get(Object.getPrototypeOf(value));
    if (kind !== undefined) return this.collection(value, kind);
    if (value instanceof TileMap && (value.constructor === TileMap || this.assetNames.has(value)))
      return this.maps.write(value);
    const runs = this.tools.runsOf(value);
    if (runs !== undefined) return { $: 'runes', runs: runs.map((run) => ({ ...run })) };
    throw new Unsavable(
      `is a ${value.constructor?.name || 'class instance'}, which is not plain data. Keep its data in plain objects, or give it a name in the save's assets`,
    );
  }

  private collection(value: object, kind: string): Json {
    checkBare(value, kind);
    if (Array.isArray(value)) return this.list(value);
    if (value instanceof Map)
      return { $: kind, keys: this.list([...value.keys()]), values: this.list([...value.values()]) };
    const items = value instanceof Set ? [...value] : value instanceof Date ? [value.getTime()] : value;
    return { $: kind, values: this.list(items as ArrayLike<unknown>) };
  }

  private list(items: ArrayLike<unknown>): Json[] {
    const json: Json[] = [];
    for (let index = 0; index < items.length; index++) this.write(json, index, items[index]);
    return json;
  }

  private record(value: Record<string, unknown>, initial: unknown): Json {
    const fields: Record<string, Json> = {};
    const initials = isPlain(initial) ? initial : undefined;
    for (const key of Reflect.ownKeys(value)) {
      const property = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
      if (typeof key === 'symbol' || !property.enumerable || !('value' in property)) {
        const what = 'value' in property ? 'hidden property' : 'getter or setter';
        throw new Unsavable(`has the ${what} ${show(key)}, which is not plain data. Make that an ordinary property`);
      }
      this.write(fields, key, property.value, initials?.[key]);
    }
    const absent = initials === undefined ? [] : Object.keys(initials).filter((key) => !Object.hasOwn(value, key));
    if (Object.getPrototypeOf(value) === null) return { $: 'object', fields, absent, bare: true };
    return absent.length > 0 || Object.hasOwn(fields, '$') ? { $: 'object', fields, absent } : fields;
  }
}
