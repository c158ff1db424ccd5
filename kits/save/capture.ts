import { Anchor, type AnyComponent, type Entity, Placement, ViewStatus } from 'runeframe';
import { Sprite, TileMapContent } from 'runeframe/game';
import { Unsaved } from 'runeframe/lowlevel';
import type { Entry } from './catalogue.ts';
import { captureTimers, captureTweens } from './clocks.ts';
import { captureEvents } from './events.ts';
import type { Json, MutableSaveData, SavedEntity } from './format.ts';
import { captureOrders } from './orders.ts';
import { Places, type SaveParts } from './parts.ts';
import { explain, labelOf, Unsavable } from './refusals.ts';
import { retypedIn } from './state-types.ts';
import { ValueWriter } from './value-writer.ts';
import { isSimple } from './values.ts';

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
    } else if (world.has(entity, Unsaved) && !world.has(entity, ViewStatus)) continue;
    const children = world.children(entity);
    for (let index = children.length - 1; index >= 0; index--) open.push(children[index]);
  }
  return found;
}

function captureEntity(
  { world, tools, catalogue }: SaveParts,
  entity: Entity,
  writer: ValueWriter,
): SavedEntity['components'] {
  const fieldsOf = ({ component, builtIn, relations }: Entry): Record<string, Json> => {
    const values: Record<string, unknown> = builtIn ? tools.ownValues(entity, component) : world.get(entity, component);
    if (component === (Anchor as AnyComponent) && typeof values.target === 'number') {
      values.target = world.alive(values.target) ? world.ref(values.target) : '';
    }
    // The values are a copy, and most of them are JSON as they stand.
    const fields = values as Record<string, Json>;
    for (const field in values) {
      try {
        const value = values[field];
        if (relations.includes(field)) fields[field] = value === undefined ? null : writer.indexOf(value as Entity);
        else if (!isSimple(value)) writer.writeWhole(fields, field, value);
      } catch (error) {
        if (error instanceof Unsavable) error.path ||= `.${field}`;
        throw error;
      }
    }
    return fields;
  };
  const components: SavedEntity['components'] = {};
  for (const component of tools.componentsOf(entity)) {
    // A sprite is lent its box again if it needs one.
    if (catalogue.isTransient(component) || (component === (Placement as AnyComponent) && world.has(entity, Sprite)))
      continue;
    try {
      const entry = catalogue.demand(component);
      components[entry.name] = fieldsOf(entry);
    } catch (error) {
      if (error instanceof Unsavable && error.path !== '' && component !== (Sprite as AnyComponent))
        error.message += `, or list ${component.name} as transient`;
      throw explain(`${labelOf(world, entity)}, ${component.name}`, error);
    }
  }
  return components;
}

/** The game makes its root again, but not what has become of that one's tiles. */
function captureRootMap(
  { world, catalogue }: SaveParts,
  root: Entity,
  writer: ValueWriter,
): Pick<MutableSaveData, 'rootMap'> {
  if (!world.has(root, TileMapContent) || catalogue.isTransient(TileMapContent as AnyComponent)) return {};
  try {
    return { rootMap: writer.maps.writeTiles(world.get(root, TileMapContent).map) };
  } catch (error) {
    throw explain("the root's map", error);
  }
}

/** The part of a save that comes from the world. Without a root it is only the state. */
export function capture(
  parts: SaveParts,
  root: Entity | undefined,
): Omit<MutableSaveData, 'format' | 'formatVersion' | 'name' | 'version'> {
  const { world, tools, states, assetNames } = parts;
  const places = root === undefined ? undefined : new Places(world, root, collect(parts, root));
  const writer = new ValueWriter(tools, assetNames, (entity) => {
    const index = places?.indexOf(entity) ?? -2;
    if (index >= -1) return index;
    throw new Unsavable(
      `points at ${labelOf(world, entity)}, which is not in the save. Put that under the root, or clear the field`,
    );
  });
  const entities = (places?.entities ?? []).map(
    (entity): SavedEntity => ({
      parent: writer.indexOf(world.parent(entity) as Entity),
      components: captureEntity(parts, entity, writer),
    }),
  );
  const state: Record<string, Json> = {};
  const retyped: string[] = [];
  try {
    for (const token of states) {
      const [value, initial] = [world.inject(token).get(), token.create()];
      writer.writeWhole(state, token.name, value, initial);
      for (const { path } of retypedIn(value, initial, token.name)) retyped.push(path);
    }
  } catch (error) {
    throw explain('the state', error);
  }
  if (places) captureTweens(parts, places, entities);
  const underWay = places && {
    sinceStep: tools.sinceStep,
    timers: captureTimers(parts, places, entities),
    events: captureEvents(parts, places, writer),
  };
  const rootMap = root !== undefined && captureRootMap(parts, root, writer);
  writer.finish();
  const orders = places ? captureOrders(parts, places) : [];
  return { random: tools.random, state, retyped, entities, shared: writer.shared, orders, ...underWay, ...rootMap };
}
