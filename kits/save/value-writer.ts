import type { Entity, EntityRef } from 'runeframe';
import { TileMap } from 'runeframe/game';
import { type SnapshotTools, show } from 'runeframe/lowlevel';
import type { Json } from './format.ts';
import { contentsOf } from './tile-maps.ts';
import { isPlain, MAX_DEPTH, put, TYPED_ARRAYS } from './values.ts';

type Holder = Record<string, Json> | Json[];

/** Where an object was first written, and its index among the shared ones once a second place holds it. */
interface Sighting {
  readonly holder: Holder;
  readonly key: string | number;
  shared: number;
}

/** Something that a save cannot hold. Each container around it adds its key to `path`. */
export class Unsavable extends Error {
  path = '';
}

function isRef(value: object): value is EntityRef {
  return Object.getOwnPropertyDescriptor(value, 'entity')?.get !== undefined;
}

/** Turns values into JSON. An object that two places hold is written once, so that they share it again when loaded. */
export class ValueWriter {
  readonly shared: Json[] = [];
  private readonly tools: SnapshotTools;
  private readonly assetNames: ReadonlyMap<unknown, string>;
  private readonly indexOf: (entity: Entity) => number;
  private readonly seen = new Map<object, Sighting>();
  /** The places to point at the shared list, once all is written. */
  private readonly moves: Sighting[] = [];
  private depth = 0;

  /** `indexOf` gives an entity's place in the save, or throws. */
  constructor(tools: SnapshotTools, assetNames: ReadonlyMap<unknown, string>, indexOf: (entity: Entity) => number) {
    this.tools = tools;
    this.assetNames = assetNames;
    this.indexOf = indexOf;
  }

  /** Writes a value into its holder. The keys of `initial` that an object lacks are noted, so that loading does not add them. */
  write(holder: Holder, key: string | number, value: unknown, initial?: unknown): void {
    const isSimple =
      typeof value === 'string' ||
      typeof value === 'boolean' ||
      value === null ||
      (Number.isFinite(value) && !Object.is(value, -0));
    try {
      put(
        holder as Record<string, Json>,
        key as string,
        isSimple ? (value as Json) : this.encode(holder, key, value, initial),
      );
    } catch (error) {
      if (error instanceof Unsavable && error.path.length < 200)
        error.path = `${typeof key === 'number' ? `[${key}]` : `.${key}`}${error.path}`;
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
      if (sighting.shared < 0) sighting.shared = this.moves.push(sighting) - 1;
      return { $: 'shared', index: sighting.shared };
    }
    this.seen.set(value, { holder, key, shared: -1 });
    if (++this.depth > MAX_DEPTH) throw new Unsavable(`nests over ${MAX_DEPTH} deep. Keep it as a list`);
    const json = this.encodeObject(value, initial);
    this.depth--;
    return json;
  }

  private encodeObject(value: object, initial: unknown): Json {
    if (Array.isArray(value)) return this.list(value);
    if (isPlain(value)) {
      if (!isRef(value)) return this.record(value, initial);
      return { $: 'ref', entity: value.entity === undefined ? null : this.indexOf(value.entity) };
    }
    if (value instanceof Map)
      return { $: 'Map', keys: this.list([...value.keys()]), values: this.list([...value.values()]) };
    if (value instanceof Set) return { $: 'Set', values: this.list([...value]) };
    if (value instanceof Date) return { $: 'Date', values: this.list([value.getTime()]) };
    if (value instanceof TileMap) return this.tileMap(value);
    const runs = this.tools.runsOf(value);
    if (runs !== undefined) return { $: 'runes', runs: runs.map((run) => ({ ...run })) };
    const kind = Object.entries(TYPED_ARRAYS).find(([, type]) => value instanceof type)?.[0];
    if (kind !== undefined) return { $: kind, values: this.list(value as ArrayLike<unknown>) };
    throw new Unsavable(
      `is a ${value.constructor?.name ?? 'class instance'}, which is not plain data. Keep its data in plain objects, or give it a name in the save's assets`,
    );
  }

  private list(items: ArrayLike<unknown>): Json[] {
    const json: Json[] = [];
    for (let index = 0; index < items.length; index++) this.write(json, index, items[index]);
    return json;
  }

  private record(value: Record<string, unknown>, initial: unknown): Json {
    const fields: Record<string, Json> = {};
    const initials = isPlain(initial) ? initial : undefined;
    for (const key of Object.keys(value)) this.write(fields, key, value[key], initials?.[key]);
    const absent =
      initials === undefined ? undefined : Object.keys(initials).filter((key) => !Object.hasOwn(value, key));
    return absent?.length || Object.hasOwn(fields, '$') ? { $: 'object', fields, absent: absent ?? [] } : fields;
  }

  private tileMap(map: TileMap<string | number>): Json {
    const name = this.assetNames.get(map);
    const tileSet = this.assetNames.get(map.tileSet);
    if (name !== undefined) return { $: 'TileMap', name, ...contentsOf(map) };
    if (tileSet !== undefined) return { $: 'TileMap', tileSet, ...contentsOf(map) };
    throw new Unsavable("is a TileMap. Give its tile set, or the map itself, a name in the save's assets");
  }
}
