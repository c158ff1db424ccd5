import { Anchor, type AnyComponent, type Entity, Name, Placement, type State, type World } from 'runeframe';
import { Sprite } from 'runeframe/game';
import { type SnapshotTools, Unsaved } from 'runeframe/lowlevel';
import type { Catalogue, Entry } from './catalogue.ts';
import type { Json, MutableSaveData, SavedEntity, SavedOrder } from './format.ts';
import { Unsavable, ValueWriter } from './value-writer.ts';

/** What capturing and restoring work with. */
export interface SaveParts {
  readonly world: World;
  readonly tools: SnapshotTools;
  readonly catalogue: Catalogue;
  readonly states: readonly State<unknown>[];
  readonly assets: Readonly<Record<string, unknown>>;
}

function labelOf(world: World, entity: Entity): string {
  return world.has(entity, Name) ? `entity ${entity} ("${world.get(entity, Name).value}")` : `entity ${entity}`;
}

function explain(subject: string, error: unknown): unknown {
  return error instanceof Unsavable ? new Error(`Cannot save ${subject}${error.path}: it ${error.message}.`) : error;
}

/** The entities under `root` that nothing makes again, each after its parent. */
function collect({ world, tools }: SaveParts, root: Entity): Entity[] {
  const found: Entity[] = [];
  const isRemade = (entity: Entity): boolean => tools.isDescribed(entity) || world.has(entity, Unsaved);
  const open = world.children(root).reverse();
  for (let entity = open.pop(); entity !== undefined; entity = open.pop()) {
    const parent = world.parent(entity) ?? root;
    if (!isRemade(entity)) {
      if (parent !== root && isRemade(parent)) {
        throw new Error(
          `Cannot save ${labelOf(world, entity)}: a view made its parent, ${labelOf(world, parent)}, and so that is not saved. Give capture() that parent as its root.`,
        );
      }
      found.push(entity);
    }
    const children = world.children(entity);
    for (let index = children.length - 1; index >= 0; index--) open.push(children[index]);
  }
  return found;
}

/** The orders that a game's course may depend on, and that spawning the entities again would not bring back. */
function ordersOf({ world, tools, catalogue }: SaveParts, indices: ReadonlyMap<Entity, number>): SavedOrder[] {
  const orders: SavedOrder[] = [];
  const saved = (entities: readonly Entity[]): number[] =>
    entities.map((entity) => indices.get(entity) ?? -1).filter((index) => index >= 0);
  const namesOf = (components: readonly AnyComponent[]): string[] =>
    components.map((component) => catalogue.byComponent.get(component)?.name ?? '');
  for (const { required, excluded, choices, entities } of tools.orders()) {
    const order = {
      query: namesOf(required),
      without: namesOf(excluded),
      any: choices.map(namesOf),
      entities: saved(entities),
    };
    if (order.entities.length > 1 && ![order.query, order.without, order.any].flat(2).includes('')) orders.push(order);
  }
  for (const { component, name, relations } of catalogue.byName.values()) {
    for (const field of relations) {
      const entities = saved(
        [...indices.keys()].flatMap((target) => world.referrers(target, component, field as never)),
      );
      if (entities.length > 1) orders.push({ relation: [name, field], entities });
    }
  }
  return orders;
}

/** The part of a save that comes from the world. */
export function capture(
  parts: SaveParts,
  root: Entity | undefined,
): Pick<MutableSaveData, 'random' | 'state' | 'entities' | 'shared' | 'orders'> {
  const { world, tools, catalogue, states, assets } = parts;
  const all = root === undefined ? [] : collect(parts, root);
  const indices = new Map<Entity, number>(root === undefined ? [] : [[root, -1]]);
  for (const [index, entity] of all.entries()) indices.set(entity, index);
  const indexOf = (entity: Entity): number => {
    const index = indices.get(entity);
    if (index !== undefined) return index;
    throw new Unsavable(
      `points at ${labelOf(world, entity)}, which is not in the save. Put that under the root, or clear the field`,
    );
  };
  const writer = new ValueWriter(tools, new Map(Object.entries(assets).map(([name, asset]) => [asset, name])), indexOf);

  const fieldsOf = (entity: Entity, { component, builtIn, relations }: Entry): Record<string, Json> => {
    const fields: Record<string, Json> = {};
    const values: Record<string, unknown> = builtIn ? tools.ownValues(entity, component) : world.get(entity, component);
    if (component === (Anchor as AnyComponent) && typeof values.target === 'number') {
      values.target = world.alive(values.target) ? world.ref(values.target) : '';
    }
    for (const field in values) {
      try {
        if (!relations.includes(field)) writer.write(fields, field, values[field]);
        else fields[field] = values[field] === undefined ? null : indexOf(values[field] as Entity);
      } catch (error) {
        if (error instanceof Unsavable) error.path ||= `.${field}`;
        throw explain(`${labelOf(world, entity)}, ${component.name}`, error);
      }
    }
    return fields;
  };
  const entities = all.map((entity): SavedEntity => {
    const components: SavedEntity['components'] = {};
    for (const component of world.components(entity)) {
      const entry = catalogue.byComponent.get(component);
      // A sprite is lent its box again if it needs one.
      if (component === (Placement as AnyComponent) && world.has(entity, Sprite)) continue;
      if (entry !== undefined) components[entry.name] = fieldsOf(entity, entry);
    }
    return { parent: indexOf(world.parent(entity) as Entity), components };
  });

  const state: Record<string, Json> = {};
  try {
    for (const token of states) writer.write(state, token.name, world.inject(token).get(), token.create());
  } catch (error) {
    throw explain('the state', error);
  }
  writer.finish();
  return {
    random: tools.random,
    state,
    entities,
    shared: writer.shared,
    orders: root === undefined ? [] : ordersOf(parts, indices),
  };
}
