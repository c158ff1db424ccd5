import * as engine from 'runeframe';
import {
  CanvasContent,
  type Entity,
  Hidden,
  Name,
  Placement,
  Stack,
  TextContent,
  ViewStatus,
  type World,
} from 'runeframe';
import { brief } from './values.ts';

const EXPORTED: ReadonlySet<unknown> = new Set(Object.values(engine));
/** The components that the engine and the widgets keep to themselves. */
const PRIVATE = /^(ViewContent$|WidgetPart$|engine:|widgets:)/;

/** Whether the app or a kit defined a component, and not the engine. */
export function isOwn(component: { readonly name: string }): boolean {
  return !EXPORTED.has(component) && !PRIVATE.test(component.name);
}

/** What an entity is, if it is more than its own components. */
function kindOf(world: World, entity: Entity): string | undefined {
  if (entity === world.root) return 'screen';
  if (world.has(entity, ViewStatus)) return `<${world.get(entity, ViewStatus).name}>`;
  if (world.has(entity, TextContent)) return brief(String(world.get(entity, TextContent).content));
  if (world.has(entity, CanvasContent)) return 'canvas';
  if (world.has(entity, Stack)) return 'stack';
  return undefined;
}

/** An entity in a few words, the app's own components first. */
export function labelOf(world: World, entity: Entity): string {
  const own = world
    .components(entity)
    .filter(isOwn)
    .map(({ name }) => name)
    .join('+');
  return [
    own,
    kindOf(world, entity) ?? (own ? '' : world.has(entity, Placement) ? 'rect' : 'data'),
    world.has(entity, Name) && `#${world.get(entity, Name).value}`,
    world.has(entity, Hidden) && '(hidden)',
  ]
    .filter(Boolean)
    .join(' ');
}

/** Whether each word of a filter is in an entity's label, or in the name of one of its components. */
export function matches(world: World, entity: Entity, filter: string): boolean {
  const known = [labelOf(world, entity), ...world.components(entity).map(({ name }) => name)].join(' ').toLowerCase();
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => known.includes(word));
}
