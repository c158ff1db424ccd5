import { bool, defineComponent, f32, f64, i32, obj, u32 } from 'runeframe';

/** Cells per second. Each fixed step adds it to the entity's `Position`. */
export const Velocity = defineComponent('Velocity', { x: f32, y: f32 });

/**
 * A box from the entity's `Position`, 1 by 1 unless told otherwise. `layer` (default 1) has the bits of what it is, and
 * `mask` (default 0) those of what it wants to be told of. With `swept`, it touches all that it passed in a step.
 * `known` is the kit's: it tells a new entity from an old one with its id.
 */
export const Collider = defineComponent(
  'Collider',
  { width: f64, height: f64, layer: u32, mask: u32, swept: bool, known: bool },
  { width: 1, height: 1, layer: 1 },
);

/**
 * A collider as the last step found it, from which a game that was loaded tells what enters and exits. `contacts` counts what
 * it touched. `rooms` is one list that all share: the sizes of the spatial hash, which decide the order of contacts.
 */
export const Collided = defineComponent('Collided', {
  x: f64,
  y: f64,
  width: f64,
  height: f64,
  travelX: f64,
  travelY: f64,
  layer: u32,
  mask: u32,
  contacts: i32,
  rooms: obj<readonly number[]>(),
});

/**
 * Makes the solid tiles of the parent's map stop an entity's `Collider`, and its `Velocity` on that axis. `hitX` and `hitY`
 * give the direction in which it was stopped in the last step, or 0: under gravity, `hitY` is 1 on the ground.
 */
export const TileBody = defineComponent('TileBody', { hitX: i32, hitY: i32 });
