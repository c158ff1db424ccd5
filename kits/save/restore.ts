import type { AnyComponent, Component, ComponentValue, Entity } from 'runeframe';
import { TileMap, TileMapContent } from 'runeframe/game';
import { blame, show } from 'runeframe/lowlevel';
import type { Entry } from './catalogue.ts';
import { ClockPlan } from './clocks.ts';
import { planEvents } from './events.ts';
import { damaged, type MutableSaveData, type SavedEntity } from './format.ts';
import { restoreChanges, restoreOrders } from './orders.ts';
import { Places, type SaveParts } from './parts.ts';
import { retypedIn } from './state-types.ts';
import type { SavedTiles } from './tile-maps.ts';
import { ValueReader } from './value-reader.ts';

/** The relations of one field, from the index of each entity to that of its target. */
interface Links {
  readonly component: Component;
  readonly field: string;
  readonly targets: Map<number, number>;
}

/** A sprite that has these, with no fields, was only lent them. */
const BOX_PARTS = ['CanvasContent', 'Placement', 'Bounds', 'Sizing', 'Style'].map((name) => `engine:${name}`);
const isEmpty = (fields: object): boolean => Object.keys(fields).length === 0;

/** A save of the present version, checked and turned into values, that has yet to touch the world. */
export class Plan {
  private readonly parts: SaveParts;
  private readonly data: MutableSaveData;
  private readonly reader: ValueReader;
  private readonly links = new Map<string, Links>();
  private readonly lists: readonly ComponentValue[][];
  private readonly values: readonly unknown[];
  private readonly clocks: ClockPlan;
  private readonly rootMap: SavedTiles | undefined;
  private readonly sendEvents: (places: Places) => void;

  constructor(parts: SaveParts, data: MutableSaveData) {
    this.parts = parts;
    this.data = data;
    parts.tools.checkRoom(data.entities.length);
    this.reader = new ValueReader(data, parts.assets);
    this.lists = data.entities.map((saved, index) => this.componentsOf(saved, index));
    this.values = this.readState();
    this.rootMap = data.rootMap && this.reader.maps.readTiles(data.rootMap);
    this.clocks = new ClockPlan(parts, data, this.reader);
    this.sendEvents = planEvents(parts, data.events ?? [], this.reader);
  }

  /** Sets the state, and nothing else. */
  applyState(): void {
    const { world, states } = this.parts;
    this.reader.maps.commit();
    for (const [index, token] of states.entries()) world.inject(token).set(this.values[index]);
  }

  /** Puts it into the world: all of it, or if a hook throws, nothing. It returns the entities right under `parent`. */
  apply(parent: Entity): Entity[] {
    const { parts, data, reader, clocks } = this;
    const { world, tools, states } = parts;
    const before = { random: tools.random, values: states.map((token) => world.inject(token).get()) };
    if (this.rootMap && world.has(parent, TileMapContent))
      reader.maps.refill(world.get(parent, TileMapContent).map, this.rootMap);
    let places = new Places(world, parent, []);
    const spawn = (): readonly Entity[] => {
      const made: Entity[] = [];
      for (const [index, list] of this.lists.entries())
        made.push(world.spawn(list, made[data.entities[index].parent] ?? parent));
      places = new Places(world, parent, made);
      reader.bind((index) => world.ref(places.at(index)));
      this.link(places);
      clocks.start(places);
      restoreOrders(parts, data.orders, places);
      return made;
    };
    try {
      tools.load(this.lists.length, spawn, () => {
        this.applyState();
        tools.random = data.random;
      });
    } catch (error) {
      clocks.cancel();
      reader.maps.undo();
      tools.random = before.random;
      for (const [index, token] of states.entries()) world.inject(token).set(before.values[index]);
      throw error;
    }
    restoreChanges(parts, data.orders, places);
    this.sendEvents(places);
    if (data.sinceStep !== undefined) tools.sinceStep = data.sinceStep;
    tools.afterSetUp(() => clocks.merge());
    return places.entities.filter((_, index) => data.entities[index].parent < 0);
  }

  private link(places: Places): void {
    const link = ({ component, field, targets }: Links, index: number): void => {
      const target = targets.get(index);
      if (target !== undefined) this.parts.world.set(places.at(index), component, { [field]: places.at(target) });
    };
    for (const order of this.data.orders) {
      const links = 'relation' in order ? this.links.get(order.relation.join('.')) : undefined;
      if (links !== undefined) for (const index of order.entities) link(links, index);
    }
    for (const links of this.links.values()) for (const index of links.targets.keys()) link(links, index);
  }

  private readState(): unknown[] {
    const { state, retyped } = this.data;
    const { states } = this.parts;
    const unknown = Object.keys(state).find((name) => !states.some((token) => token.name === name));
    if (unknown !== undefined)
      throw new Error(
        `The save holds the state ${show(unknown)}, which the game no longer lists. List it, or remove it in a migration.`,
      );
    const intended = new Set(retyped);
    return states.map(({ name, create }) => {
      const initial = create();
      if (!Object.hasOwn(state, name)) return initial;
      const value = this.reader.read(state[name], initial);
      const wrong = retyped && retypedIn(value, initial, name).find(({ path }) => !intended.has(path));
      if (!wrong) return value;
      throw new Error(
        `The save has ${show(wrong.found)} for ${wrong.path}, where the game has a ${wrong.expected}. It is damaged, or needs a migration.`,
      );
    });
  }

  private componentsOf({ components }: SavedEntity, index: number): ComponentValue[] {
    const { catalogue } = this.parts;
    const list: ComponentValue[] = [];
    for (const name in components) {
      if ('game:Sprite' in components && BOX_PARTS.includes(name) && isEmpty(components[name])) continue;
      const entry = catalogue.required(name);
      if (catalogue.isTransient(entry.component)) continue;
      try {
        list.push(entry.component(this.valuesOf(entry, components[name], index) as never));
      } catch (error) {
        throw blame(`Cannot load ${name} of the save's entity ${index}`, error);
      }
    }
    return list;
  }

  private valuesOf(entry: Entry, fields: SavedEntity['components'][string], index: number): object {
    const { component, relations } = entry;
    const values: Record<string, unknown> = {};
    for (const field in fields) {
      if (!Object.hasOwn(component.schema, field))
        throw new Error(`It has no field ${show(field)} any more. Remove that in a migration.`);
      if (!relations.includes(field)) values[field] = this.reader.read(fields[field]);
      else if (fields[field] !== null) this.linksOf(entry, field).targets.set(index, this.reader.index(fields[field]));
    }
    this.parts.tools.checkValues(component, values);
    if (component === (TileMapContent as AnyComponent) && !(values.map instanceof TileMap))
      throw damaged(`${show(values.map)} should be a tile map`);
    return values;
  }

  private linksOf({ component, name }: Entry, field: string): Links {
    const key = `${name}.${field}`;
    const links = this.links.get(key) ?? { component, field, targets: new Map() };
    this.links.set(key, links);
    return links;
  }
}
