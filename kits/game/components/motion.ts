import { bool, defineComponent, f32, f64, i32, u32 } from 'runeframe';

/** Cells per second. Each fixed step adds it to the entity's `Position`. */
export const Velocity = defineComponent('Velocity', { x: f32, y: f32 });

/**
 * A box from the entity's `Position`, 1 by 1 unless told otherwise. `layer` (default 1) has the bits of what it is, and
 * `mask` (default 0) those of what it wants to be told of. `known` is the kit's: it tells a new entity from an old one with its id.
 */
export const Collider = defineComponent(
  'Collider',
  { width: f64, height: f64, layer: u32, mask: u32, known: bool },
  { width: 1, height: 1, layer: 1 },
);

/**
 * Makes the solid tiles of the parent's map stop an entity's `Collider`, and its `Velocity` on that axis. `hitX` and `hitY`
 * give the direction in which it was stopped in the last step, or 0: under gravity, `hitY` is 1 on the ground.
 */
export const TileBody = defineComponent('TileBody', { hitX: i32, hitY: i32 });
