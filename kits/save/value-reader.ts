import { Attribute, type EntityRef, runes, type StyleProps } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { damaged, isRecord, type Json, type MutableSaveData } from './format.ts';
import { MapReader } from './tile-maps.ts';
import { isPlain, put, TYPED_ARRAYS } from './values.ts';

type Fields = Record<string, Json>;

function listOf(json: Json | undefined): Json[] {
  if (Array.isArray(json)) return json;
  throw damaged(`${show(json)} should be a list`);
}

function styleOf({ fg, bg, link, attrs }: Fields): StyleProps {
  const attributes = Object.entries(Attribute).map(([name, bit]) => [name, (Number(attrs) & bit) !== 0]);
  return { fg, bg, link: String(link), ...Object.fromEntries(attributes) };
}

/** Turns a save's JSON back into values, and changes nothing outside itself. A container is made first and filled later, so any depth will do. */
export class ValueReader {
  readonly maps = new MapReader((name) => this.asset(name));
  private readonly data: MutableSaveData;
  private readonly assets: Readonly<Record<string, unknown>>;
  private readonly shared = new Map<number, unknown>();
  /** The refs of the entities that values point at, by index. They are known once those are spawned. */
  private readonly refs = new Map<number, EntityRef | undefined>();
  private readonly unfilled: (() => void)[] = [];

  constructor(data: MutableSaveData, assets: Readonly<Record<string, unknown>>) {
    this.data = data;
    this.assets = assets;
  }

  /** A value. An object gets the keys of `initial` that the save knows nothing of. */
  read(json: Json, initial?: unknown): unknown {
    const value = this.make(json, initial);
    for (let fill = this.unfilled.pop(); fill; fill = this.unfilled.pop()) fill();
    return value;
  }

  /** An index that the save gives for an entity, checked. -1 is its root. */
  index(json: Json): number {
    if (Number.isInteger(json) && (json as number) >= -1 && (json as number) < this.data.entities.length)
      return json as number;
    throw damaged(`it points at the entity ${show(json)}, which it does not hold`);
  }

  asset(name: Json): unknown {
    if (Object.hasOwn(this.assets, String(name))) return this.assets[String(name)];
    throw new Error(
      `The save needs the asset ${show(name)}, which the game no longer lists. List it, or replace it in a migration.`,
    );
  }

  /** Binds refs to the entities that were spawned. */
  bind(refOf: (index: number) => EntityRef): void {
    for (const index of this.refs.keys()) this.refs.set(index, refOf(index));
  }

  private make(json: Json, initial?: unknown): unknown {
    if (typeof json !== 'object' || json === null) return json;
    if (Array.isArray(json)) {
      return this.later([] as unknown[], (items) => {
        for (const item of json) items.push(this.make(item));
      });
    }
    return json.$ === undefined ? this.record({}, json, [], initial) : this.special(json, initial);
  }

  private later<Container>(container: Container, fill: (container: Container) => void): Container {
    this.unfilled.push(() => fill(container));
    return container;
  }

  private record(empty: Record<string, unknown>, fields: Fields, absent: Json[], initial: unknown): object {
    const initials = isPlain(initial) ? initial : undefined;
    return this.later(empty, (value) => {
      for (const key of Object.keys(fields)) put(value, key, this.make(fields[key], initials?.[key]));
      for (const key in initials)
        if (!Object.hasOwn(fields, key) && !absent.includes(key)) put(value, key, initials[key]);
    });
  }

  private special(json: Fields, initial: unknown): unknown {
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
        return this.record(json.bare ? Object.create(null) : {}, json.fields, listOf(json.absent), initial);
      case 'ref':
        return this.ref(json.entity);
      case 'Map':
        return this.later(new Map(), (map) => {
          const [keys, values] = [listOf(json.keys), listOf(json.values)];
          if (keys.length !== values.length) throw damaged('a map has more keys than values, or fewer');
          for (const [index, key] of keys.entries()) map.set(this.make(key), this.make(values[index]));
        });
      case 'Set':
        return this.later(new Set(), (set) => {
          for (const item of listOf(json.values)) set.add(this.make(item));
        });
      case 'Date':
        return new Date(this.numbers(json.values)[0] as number);
      case 'runes': {
        const [first = runes(), ...rest] = listOf(json.runs).map((run) =>
          runes((run as Fields).text as string, styleOf(run as Fields)),
        );
        return rest.reduce((all, part) => all.add(part), first);
      }
      case 'TileMap':
        return this.maps.read(json);
      default:
        if (!Object.hasOwn(TYPED_ARRAYS, String(json.$)))
          throw damaged(`it holds a ${show(json.$)}, which is no kind of value`);
        return new TYPED_ARRAYS[json.$ as 'Float64Array'](this.numbers(json.values));
    }
  }

  private numbers(json: Json | undefined): number[] {
    return listOf(json).map((item) => {
      if (typeof item === 'number') return item;
      if (isRecord(item) && (item.$ === 'number' || item.$ === 'bigint')) return this.make(item) as number;
      throw damaged(`${show(item)} should be a number`);
    });
  }

  private sharedAt(index: Json, initial: unknown): unknown {
    const { shared, data } = this;
    const json = typeof index === 'number' ? data.shared[index] : undefined;
    if (json === undefined || (isRecord(json) && json.$ === 'shared'))
      throw damaged(`the shared value ${show(index)} is missing`);
    if (!shared.has(index as number)) shared.set(index as number, this.make(json, initial));
    return shared.get(index as number);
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
}
