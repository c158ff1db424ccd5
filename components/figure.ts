import { show } from '../src/core/show.ts';
import type { Surface } from '../src/core/surface.ts';
import type { AnyComponent, Columns, Component, InitialValues, Schema } from '../src/ecs/component.ts';
import type { Entity } from '../src/ecs/entity.ts';
import { NodeSpec } from '../src/ecs/node-spec.ts';
import { NODE_PROPS, readProps } from './prop-reader.ts';
import type { NodeProps } from './props.ts';

/** Picks the surface that an entity shows, from its component's columns. */
export type PictureOf = (columns: never, entity: Entity) => Surface;

/** The components that make figures. */
export const figureKinds = new WeakMap<AnyComponent, PictureOf>();

const NOTHING: readonly never[] = [];

/**
 * Makes each entity with a component a figure: it shows a surface and takes its size. Its parent draws it, so it has no
 * box and costs no layout while it only floats. `pictureOf` runs when the entity's values change, and must read nothing
 * else. Call this where the component is defined. It returns a function that makes such a node.
 */
export function defineFigure<S extends Schema>(
  component: Component<S>,
  pictureOf: (columns: Columns<S>, entity: Entity) => Surface,
): (values: InitialValues<S>[0], props?: NodeProps) => NodeSpec {
  if (component?.kind !== 'component')
    throw new TypeError(`defineFigure() got ${show(component)}. Give it a component from defineComponent() first.`);
  if (typeof pictureOf !== 'function')
    throw new TypeError(`defineFigure(${component.name}) got ${show(pictureOf)}. Give it a function.`);
  figureKinds.set(component, pictureOf);
  const kind = component.name.toLowerCase();
  return (values, props = {}) => {
    const own = { type: component, stored: component.shape.encodeAll(values) };
    return new NodeSpec('figure', props?.key, readProps([own], props, NODE_PROPS, kind), NOTHING, NOTHING);
  };
}
