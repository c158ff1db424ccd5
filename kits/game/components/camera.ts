import { Bounds, defineComponent, type Entity, f32, f64, type Point, type World } from 'runeframe';

/**
 * Makes a tile map, or any stack with a size, a stage that slides inside its parent. `x`, `y` is the point of the stage in the
 * middle, as far as its edges allow. The target may stray `slackX`, `slackY` cells from there. `shake` is in cells, and dies down.
 */
export const Camera = defineComponent('Camera', { x: f64, y: f64, slackX: f32, slackY: f32, shake: f32 });

/** The camera of an entity's parent follows it. */
export const CameraTarget = defineComponent('CameraTarget');

/** The point of a stage that a cell of the screen shows. */
export function screenToWorld(world: World, stage: Entity, point: Point): Point {
  const { x, y } = world.get(stage, Bounds);
  return { x: point.x - x, y: point.y - y };
}

/** The cell of the screen where a point of a stage lies, even if it is out of sight. */
export function worldToScreen(world: World, stage: Entity, point: Point): Point {
  const { x, y } = world.get(stage, Bounds);
  return { x: Math.floor(point.x) + x, y: Math.floor(point.y) + y };
}
