import { Border, Bounds, defineComponent, type Entity, f32, f64, i32, type Point, type World } from 'runeframe';
import { Zoom } from 'runeframe/lowlevel';
import { TileMapContent } from '../tiles/tile-map.ts';

/** The greatest zoom. */
export const MAX_ZOOM = 16;

/**
 * Makes a tile map, or any stack with a size, a stage that slides inside its parent. `x`, `y` is the point of the stage in the
 * middle, as far as its edges allow. The target may stray `slackX`, `slackY` cells from there. `shake` is in cells, and dies down.
 * `zoom` is a whole number from 1 to 16. With `fitWidth` or `fitHeight`, it is kept at the most that shows so many cells of the stage.
 */
export const Camera = defineComponent(
  'Camera',
  { x: f64, y: f64, slackX: f32, slackY: f32, shake: f32, zoom: i32, fitWidth: f32, fitHeight: f32 },
  { zoom: 1 },
);

/** The camera of the stage around an entity follows it. */
export const CameraTarget = defineComponent('CameraTarget');

/**
 * Makes a child or a sibling of a stage a layer that slides `x` and `y` times as fast as the stage: 0 holds still, and both
 * are 1 by default. `left`, `top` is where it lies while the stage's top left shows. The camera keeps its `Position`.
 */
export const Parallax = defineComponent('Parallax', { x: f64, y: f64, left: f64, top: f64 }, { x: 1, y: 1 });

/** How far a shake has thrown a stage, and the `shake` that it had then. */
export const Shaken = defineComponent('Shaken', { x: i32, y: i32, reach: f32 });

/** A camera was asked to look at `wantedX`, `wantedY`, and the stage's edges stopped it at `x`, `y`. */
export const Stopped = defineComponent('Stopped', { x: f64, y: f64, wantedX: f64, wantedY: f64 });

/** How many cells of the screen one of an entity's own covers, along each axis. */
export function magnification(world: World, entity: Entity): number {
  let total = 1;
  for (let at: Entity | undefined = entity; at !== undefined; at = world.parent(at)) {
    if (world.has(at, Zoom)) total *= Math.max(1, Math.min(MAX_ZOOM, world.get(at, Zoom).scale));
  }
  return total;
}

/** The cell of a stage that a cell of the screen shows. */
export function screenToWorld(world: World, stage: Entity, point: Point): Point {
  const { x, y } = world.get(stage, Bounds);
  const zoom = magnification(world, stage);
  if (zoom === 1) return { x: point.x - x, y: point.y - y };
  return { x: Math.floor((point.x - x) / zoom), y: Math.floor((point.y - y) / zoom) };
}

/** The cell of the screen where a point of a stage lies, even if it is out of sight. Zoomed in, it is the top left one. */
export function worldToScreen(world: World, stage: Entity, point: Point): Point {
  const { x, y } = world.get(stage, Bounds);
  const zoom = magnification(world, stage);
  return { x: Math.floor(point.x) * zoom + x, y: Math.floor(point.y) * zoom + y };
}

/** The column and row of the tile that lies at a cell of the screen, or `undefined` off the map. `stage` is a `tilemap()`. */
export function screenToTile(world: World, stage: Entity, point: Point): Point | undefined {
  if (world.alive(stage) && !world.has(stage, TileMapContent)) {
    throw new TypeError(`screenToTile() got entity ${stage}, which shows no map. Give it the entity of a tilemap().`);
  }
  const { map } = world.get(stage, TileMapContent);
  const cell = screenToWorld(world, stage, point);
  const border = world.has(stage, Border) ? 1 : 0;
  const x = Math.floor((cell.x - border) / map.tileWidth);
  const y = Math.floor((cell.y - border) / map.tileHeight);
  return x >= 0 && y >= 0 && x < map.width && y < map.height ? { x, y } : undefined;
}
