import type { EffectContext, LayoutBox, PaintOptions, PaintPen } from '../components/extensions.ts';
import type { AppPlugin } from '../src/app/app.ts';
import type { SizeLike } from '../src/core/geometry.ts';
import { show } from '../src/core/show.ts';
import type { Surface } from '../src/core/surface.ts';
import type { AnyComponent, ReadableComponent, Schema, Values } from '../src/ecs/component.ts';
import type { Entity } from '../src/ecs/entity.ts';
import type { World } from '../src/ecs/world.ts';
import type { Extension } from './boxes/extras.ts';
import { ENGINE } from './engine.ts';

const EXTENSIONS = new WeakMap<AppPlugin, Extension>();

function plugin(maker: string, component: AnyComponent, run: unknown, extension: Extension): AppPlugin {
  if (component?.kind !== 'component') {
    throw new TypeError(`${maker}() got ${show(component)}. Give it a component from defineComponent() first.`);
  }
  if (typeof run !== 'function')
    throw new TypeError(`${maker}(${component.name}) got ${show(run)}. Give it a function.`);
  const made: AppPlugin = ({ world }) => install(world, extension);
  EXTENSIONS.set(made, extension);
  return made;
}

function install(world: World, extension: Extension): void {
  const { extensions, figures } = world.inject(ENGINE).boxTree;
  if (extensions.has(extension)) return;
  extensions.add(extension);
  figures.extend(world.registry.store(extension.component));
}

/** Adds a layout, a painter or an effect to a world, unless it has that. With it a view needs no plugin. */
export function useExtension(world: World, plugin: AppPlugin): void {
  const extension = EXTENSIONS.get(plugin);
  if (extension === undefined)
    throw new TypeError(
      `useExtension() got ${show(plugin)}. Give it a defineLayout(), definePaint() or defineEffect().`,
    );
  install(world, extension);
}

/**
 * A plugin that lays out the children of every entity with a component. The function returns the size of its content;
 * the entity's own `Sizing` has the last word.
 */
export function defineLayout<S extends Schema>(
  component: ReadableComponent<S, unknown>,
  layOut: (box: LayoutBox, values: Values<S>, entity: Entity) => SizeLike,
): AppPlugin {
  return plugin('defineLayout', component, layOut, { kind: 'layout', component, run: layOut });
}

/** A plugin that draws every entity with a component: over its background, under its children, clipped and in `z` order. */
export function definePaint<S extends Schema>(
  component: ReadableComponent<S, unknown>,
  paint: (pen: PaintPen, values: Values<S>, entity: Entity) => void,
  { measure }: PaintOptions<Values<S>> = {},
): AppPlugin {
  return plugin('definePaint', component, paint, { kind: 'painter', component, run: paint, measure });
}

/**
 * A plugin that changes the cells of every entity with a component, once its subtree is painted. They are fresh each
 * time, so it never compounds. A cell that it makes transparent shows what lies beneath the entity.
 */
export function defineEffect<S extends Schema>(
  component: ReadableComponent<S, unknown>,
  apply: (cells: Surface, values: Values<S>, entity: Entity, context: EffectContext) => void,
): AppPlugin {
  return plugin('defineEffect', component, apply, { kind: 'effect', component, run: apply });
}

/**
 * The children that layout gives an entity, in order. Hidden ones are left out, and a view that has no size, place or
 * look of its own is replaced by what it returned. From the first call on, every figure has a box, and is listed too.
 */
export function layoutChildren(world: World, entity: Entity): Entity[] {
  const { boxTree } = world.inject(ENGINE);
  boxTree.figures.lendToAll();
  boxTree.sync();
  const found: Entity[] = [];
  const open = world.children(entity).reverse();
  for (let child = open.pop(); child !== undefined; child = open.pop()) {
    const box = boxTree.boxes[child];
    if (box === undefined || box.hidden) continue;
    if (box.loose && !box.view?.drew) for (const inner of world.children(child).reverse()) open.push(inner);
    else found.push(child);
  }
  return found;
}
