import { defineComponent, defineComputed } from '../src/ecs/component.ts';
import { i32, oneOf } from '../src/ecs/fields.ts';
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
});

/** Cells kept free inside an entity's border. */
export const Padding = defineComponent('Padding', { top: amount, right: amount, bottom: amount, left: amount });

/** How an entity lines its children up. Without it they are stacked from the top left. */
export const Stack = defineComponent('Stack', {
  direction: oneOf('vertical', 'horizontal'),
  gap: amount,
  align: oneOf('left', 'top', 'center', 'right', 'bottom'),
  justify: oneOf('start', 'center', 'end', 'between'),
});

/** How far a stack's children are scrolled. What shows is kept inside the content, so `Infinity` follows its end. */
export const Scroll = defineComponent('Scroll', { x: scalar, y: scalar });

/** An entity with this tag takes no space, is not drawn and gets no input. Nor does its subtree. */
export const Hidden = defineComponent('Hidden');

/** Where an entity ended up, in screen cells and before clipping. It is all 0 while hidden. Every node has it. */
export const Bounds = defineComputed('Bounds', { x: i32, y: i32, width: i32, height: i32 });
