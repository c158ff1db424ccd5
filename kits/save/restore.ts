import type { AnyComponent, Component, ComponentValue, Entity } from 'runeframe';
import { blame, show } from 'runeframe/lowlevel';
import type { SaveParts } from './capture.ts';
import type { Entry } from './catalogue.ts';
import type { MutableSaveData, SavedEntity } from './format.ts';
import { ValueReader } from './value-reader.ts';

/** The relations of one field, from the index of each entity to that of its target. */
interface Links {
  readonly component: Component;
  readonly field: string;
  readonly targets: Map<number, number>;
}

/** Format 1 has these, with no fields, on every sprite. */
const BOX_PARTS = ['CanvasContent', 'Placement', 'Bounds', 'Sizing', 'Style'].map((name) => `engine:${name}`);
const isEmpty = (fields: object): boolean => Object.keys(fields).length === 0;

/** A save, checked and turned into values, that has yet to touch the world. */
class Plan {
  readonly reader: ValueReader;
  readonly links = new Map<string, Links>();
  private readonly parts: SaveParts;

  constructor(parts: SaveParts, data: MutableSaveData) {
    this.parts = parts;
    this.reader = new ValueReader(data, parts.assets);
  }

  componentsOf({ components }: SavedEntity, index: number): ComponentValue[] {
    const list: ComponentValue[] = [];
    for (const name in components) {
      if ('game:Sprite' in components && BOX_PARTS.includes(name) && isEmpty(components[name])) continue;
      const entry = this.parts.catalogue.byName.get(name);
      if (entry === undefined)
        throw new Error(
          `The save holds the component ${show(name)}, which the game no longer lists. List it, or remove it in a migration.`,
        );
      try {
        list.push(entry.component(this.valuesOf(entry, components, index) as never));
      } catch (error) {
        throw blame(`Cannot load ${name} of the save's entity ${index}`, error);
      }
    }
    return list;
  }

  private valuesOf(entry: Entry, components: SavedEntity['components'], index: number): object {
    const { component, name, relations } = entry;
    const fields = components[name];
    const values: Record<string, unknown> = {};
    for (const field in fields) {
      if (!Object.hasOwn(component.schema, field))
        throw new Error(`It has no field ${show(field)} any more. Remove that in a migration.`);
      if (!relations.includes(field)) values[field] = this.reader.read(fields[field]);
      else if (fields[field] !== null) this.linksOf(entry, field).targets.set(index, this.reader.index(fields[field]));
    }
    return values;
  }

  private linksOf({ component, name }: Entry, field: string): Links {
    const key = `${name}.${field}`;
    const links = this.links.get(key) ?? { component, field, targets: new Map() };
    this.links.set(key, links);
    return links;
  }
}

/** Puts a checked save of the present version into the world: all of it, or if anything is wrong, nothing. */
export function restore(parts: SaveParts, data: MutableSaveData, parent: Entity): Entity[] {
  const { world, tools, catalogue, states } = parts;
  const plan = new Plan(parts, data);
  const lists = data.entities.map((saved, index) => plan.componentsOf(saved, index));
  const unknown = Object.keys(data.state).find((name) => !states.some((token) => token.name === name));
  if (unknown !== undefined)
    throw new Error(
      `The save holds the state ${show(unknown)}, which the game no longer lists. List it, or remove it in a migration.`,
    );
  const values = states.map(({ name, create }) =>
    Object.hasOwn(data.state, name) ? plan.reader.read(data.state[name], create()) : create(),
  );
  const parentRef = world.ref(parent);

  const made: Entity[] = [];
  const entityAt = (index: number): Entity => (index < 0 ? parent : made[index]);
  const link = ({ component, field, targets }: Links, index: number): void => {
    const target = targets.get(index);
    if (target !== undefined) world.set(made[index], component, { [field]: entityAt(target) });
  };
  const listed = (names: readonly string[]): AnyComponent[] =>
    names.flatMap((name) => catalogue.byName.get(name)?.component ?? []);
  tools.edit(lists.length, () => {
    for (const [index, list] of lists.entries()) made.push(world.spawn(list, entityAt(data.entities[index].parent)));
    for (const order of data.orders) {
      if ('relation' in order) {
        const links = plan.links.get(order.relation.join('.'));
        if (links !== undefined) for (const index of order.entities) link(links, index);
      } else if (
        order.query.length > 0 &&
        [order.query, order.without, order.any].flat(2).every((name) => catalogue.byName.has(name))
      ) {
        tools.reorder({
          required: listed(order.query),
          excluded: listed(order.without),
          choices: order.any.map(listed),
          entities: order.entities.map(entityAt),
        });
      }
    }
    for (const links of plan.links.values()) for (const index of links.targets.keys()) link(links, index);
    plan.reader.commit((index) => (index < 0 ? parentRef : world.ref(made[index])));
    for (const [index, token] of states.entries()) world.inject(token).set(values[index]);
  });
  return made.filter((_, index) => data.entities[index].parent < 0);
}
