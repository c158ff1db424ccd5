import { defineComponent } from '../../../src/ecs/component.ts';
import { bool, f32, f64, i32, u32 } from '../../../src/ecs/fields.ts';

/** Cells per second. Each fixed step adds it to the entity's `Position`. */
export const Velocity = defineComponent('Velocity', { x: f32, y: f32 });

const size: typeof f64 = { ...f64, initial: 1 };
const layer: typeof u32 = { ...u32, initial: 1 };

/**
 * A box from the entity's `Position`, 1 by 1 unless told otherwise. `layer` (default 1) has the bits of what it is, and
 * `mask` (default 0) those of what it wants to be told of. `known` is the kit's: it tells a new entity from an old one with its id.
 */
export const Collider = defineComponent('Collider', { width: size, height: size, layer, mask: u32, known: bool });

/**
 * Makes the solid tiles of the parent's map stop an entity's `Collider`, and its `Velocity` on that axis. `hitX` and `hitY`
 * give the direction in which it was stopped in the last step, or 0: under gravity, `hitY` is 1 on the ground.
 */
export const TileBody = defineComponent('TileBody', { hitX: i32, hitY: i32 });
