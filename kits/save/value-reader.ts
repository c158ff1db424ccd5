import { Attribute, type EntityRef, runes, type StyleProps } from 'runeframe';
import { TileMap, type TileSet } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { damaged, isRecord, type Json, type MutableSaveData } from './format.ts';
import { copyInto, fill } from './tile-maps.ts';
import { isPlain, MAX_DEPTH, put, TYPED_ARRAYS } from './values.ts';

type Fields = Record<string, Json>;

function listOf(json: Json | undefined): Json[] {
  if (Array.isArray(json)) return json;
  throw damaged(`${show(json)} should be a list`);
}

function styleOf({ fg, bg, link, attrs }: Fields): StyleProps {
  const attributes = Object.entries(Attribute).map(([name, bit]) => [name, (Number(attrs) & bit) !== 0]);
  return { fg, bg, link: String(link), ...Object.fromEntries(attributes) };
}

/** Turns a save's JSON back into values. It changes nothing outside itself until `commit`. */
export class ValueReader {
  private readonly data: MutableSaveData;
  private readonly assets: Readonly<Record<string, unknown>>;
  private readonly shared = new Map<number, unknown>();
  /** The refs of the entities that values point at, by index. They are known once those are spawned. */
  private readonly refs = new Map<number, EntityRef | undefined>();
  private readonly edits: (() => void)[] = [];
  private depth = 0;

  constructor(data: MutableSaveData, assets: Readonly<Record<string, unknown>>) {
    this.data = data;
    this.assets = assets;
  }

  /** A value. An object gets the keys of `initial` that the save knows nothing of. `made` is told of it before it is filled. */
  read(json: Json, initial?: unknown, made?: (value: unknown) => void): unknown {
    if (typeof json !== 'object' || json === null) return json;
    if (++this.depth > 2 * MAX_DEPTH) throw damaged('a value nests without end');
    const value = Array.isArray(json)
      ? this.list(json, made)
      : json.$ === undefined
        ? this.record(json, [], initial, made)
        : this.special(json, initial, made);
    this.depth--;
    return value;
  }

  /** An index that the save gives for an entity, checked. -1 is its root. */
  index(json: Json): number {
    if (Number.isInteger(json) && (json as number) >= -1 && (json as number) < this.data.entities.length)
      return json as number;
    throw damaged(`it points at the entity ${show(json)}, which it does not hold`);
  }

  /** Binds refs to the entities that were spawned, and refills the maps among the assets. */
  commit(refOf: (index: number) => EntityRef): void {
    for (const index of this.refs.keys()) this.refs.set(index, refOf(index));
    for (const edit of this.edits) edit();
  }

  private list(json: Json[], made?: (value: unknown) => void): unknown[] {
    const items: unknown[] = [];
    made?.(items);
    for (const item of json) items.push(this.read(item));
    return items;
  }

  private record(fields: Fields, absent: Json[], initial: unknown, made?: (value: unknown) => void): object {
    const value: Record<string, unknown> = {};
    const initials = isPlain(initial) ? initial : undefined;
    made?.(value);
    for (const key of Object.keys(fields)) put(value, key, this.read(fields[key], initials?.[key]));
    for (const key in initials)
      if (!Object.hasOwn(fields, key) && !absent.includes(key)) put(value, key, initials[key]);
    return value;
  }

  private special(json: Fields, initial: unknown, made?: (value: unknown) => void): unknown {
    switch (json.$) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(json.value);
      case 'bigint':
        return BigInt(String(json.value));
      case 'asset':
        return this.asset(json.name);
      case 'shared':
        return this.sharedAt(json.index, initial);
      case 'object':
        if (!isRecord(json.fields)) throw damaged('an object has no fields');
        return this.record(json.fields, listOf(json.absent), initial, made);
      case 'ref':
        return this.ref(json.entity);
      case 'Map': {
        const map = new Map();
        made?.(map);
        const values = listOf(json.values);
        for (const [index, key] of listOf(json.keys).entries()) map.set(this.read(key), this.read(values[index]));
        return map;
      }
      case 'Set': {
        const set = new Set();
        made?.(set);
        for (const item of listOf(json.values)) set.add(this.read(item));
        return set;
      }
      case 'Date':
        return new Date(this.numbers(json.values)[0] as number);
      case 'runes': {
        const [first = runes(), ...rest] = listOf(json.runs).map((run) =>
          runes((run as Fields).text as string, styleOf(run as Fields)),
        );
        return rest.reduce((all, part) => all.add(part), first);
      }
      case 'TileMap':
        return this.tileMap(json);
      default:
        if (!Object.hasOwn(TYPED_ARRAYS, String(json.$)))
          throw damaged(`it holds a ${show(json.$)}, which is no kind of value`);
        return new TYPED_ARRAYS[json.$ as 'Float64Array'](this.numbers(json.values));
    }
  }

  private numbers(json: Json | undefined): number[] {
    const values = this.list(listOf(json));
    for (const value of values)
      if (typeof value !== 'number' && typeof value !== 'bigint') throw damaged(`${show(value)} should be a number`);
    return values as number[];
  }

  private asset(name: Json): unknown {
    if (Object.hasOwn(this.assets, String(name))) return this.assets[String(name)];
    throw new Error(
      `The save needs the asset ${show(name)}, which the game no longer lists. List it, or replace it in a migration.`,
    );
  }

  private sharedAt(index: Json, initial: unknown): unknown {
    const { shared, data } = this;
    if (typeof index !== 'number' || data.shared[index] === undefined)
      throw damaged(`the shared value ${show(index)} is missing`);
    if (!shared.has(index))
      shared.set(
        index,
        this.read(data.shared[index], initial, (value) => shared.set(index, value)),
      );
    return shared.get(index);
  }

  private ref(entity: Json): EntityRef {
    const { refs } = this;
    const index = entity === null ? undefined : this.index(entity);
    if (index !== undefined) refs.set(index, undefined);
    return {
      get entity() {
        return index === undefined ? undefined : refs.get(index)?.entity;
      },
    };
  }

  private tileMap(json: Fields): TileMap {
    const listed = json.name === undefined ? undefined : this.asset(json.name);
    const size = [json.width as number, json.height as number] as const;
    if (listed !== undefined && !(listed instanceof TileMap && listed.width === size[0] && listed.height === size[1])) {
      throw new Error(
        `The asset ${show(json.name)} is no longer a map of ${size.join(' by ')} tiles. Change the save in a migration.`,
      );
    }
    const map = new TileMap(size, (listed?.tileSet ?? this.asset(json.tileSet)) as TileSet);
    fill(map, json);
    if (listed === undefined) return map;
    this.edits.push(() => copyInto(listed, map));
    return listed;
  }
}
