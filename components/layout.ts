import { defineComponent, defineComputed } from '../src/ecs/component.ts';
import type { Entity, EntityRef } from '../src/ecs/entity.ts';
import { bool, i32, obj, oneOf, reject } from '../src/ecs/fields.ts';
import { amount, length, limit, offset, scalar } from './length.ts';

/** Takes an entity out of its parent's flow and places it there. Fractions floor; `'center'` and `'end'` read back as -∞ and +∞. */
export const Position = defineComponent('Position', { x: offset, y: offset });

/** Among siblings, a higher `z` paints later. */
export const Layer = defineComponent('Layer', { z: scalar });

/** The size that an entity asks for, border and padding included. Every node has it. */
export const Sizing = defineComponent('Sizing', {
  width: length,
  height: length,
  minWidth: limit,
  minHeight: limit,
  maxWidth: limit,
  maxHeight: limit,
  grow: amount,
  shrink: amount,
});

/** Cells kept free inside an entity's border. */
export const Padding = defineComponent('Padding', { top: amount, right: amount, bottom: amount, left: amount });

/** How an entity lines its children up. Without it they are stacked from the top left. */
export const Stack = defineComponent('Stack', {
  direction: oneOf('vertical', 'horizontal'),
  gap: amount,
  align: oneOf('left', 'top', 'center', 'right', 'bottom'),
  justify: oneOf('start', 'center', 'end', 'between'),
  wrap: bool,
});

/** How far a stack's children are scrolled. What shows is kept inside the content, so `Infinity` follows its end. */
export const Scroll = defineComponent('Scroll', { x: scalar, y: scalar });

/** An entity with this tag takes no space, is not drawn and gets no input. Nor does its subtree. */
export const Hidden = defineComponent('Hidden');

/**
 * An entity's size, which layout writes, and its place, which alignment writes. The place counts from its parent's top
 * left, before scrolling. Render and the mouse go by it. Every node has it, but for a figure that needs no box.
 */
export const Placement = defineComponent('Placement', { x: i32, y: i32, width: i32, height: i32 });

/**
 * Shows an entity with its subtree `scale` times as large, by whole steps up to 16, about the top left of what its parent
 * shows. Layout does not know of it. `Bounds`, anchors and the mouse do.
 */
export const Zoom = defineComponent('Zoom', { scale: i32 }, { scale: 1 });

/** An entity with this tag is clipped inside its parent's padding, and not only inside its border. A camera's stage gets it. */
export const Inset = defineComponent('Inset');

/** What a node is anchored to: an entity, a ref to one, or the `name` of one. */
export type AnchorTarget = Entity | EntityRef | string;

/** Where an anchored node lies: beside its target, or `'over'` it. */
export type Side = 'bottom' | 'top' | 'left' | 'right' | 'over';

const target: ReturnType<typeof obj<AnchorTarget>> = {
  ...obj<AnchorTarget>(),
  encode: (input, label) =>
    typeof input === 'string' || Number.isInteger(input) || (input instanceof Object && 'entity' in input)
      ? input
      : reject(label, input, 'an entity, a ref to one, or its name'),
};

/** Places an entity beside another, above everything and outside any clip. It shows only while its target does. */
export const Anchor = defineComponent('Anchor', {
  target,
  side: oneOf<Side>('bottom', 'top', 'left', 'right', 'over'),
});

/** Where an entity ended up, in screen cells and before clipping. It is all 0 while hidden. Every node has it. */
export const Bounds = defineComputed('Bounds', { x: i32, y: i32, width: i32, height: i32 });
