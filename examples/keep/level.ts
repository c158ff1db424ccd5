// The valley, from its Tiled map, and the ways across it.
import type { Point, Rect } from 'runeframe';
import { loadTiled } from 'runeframe/assets';
import { type DistanceMap, distanceMap } from 'runeframe/game';

const level = await loadTiled(new URL('art/valley.tmx', import.meta.url));

/** Its tiles are 6 cells by 3. Those of the layer "obstacles" are solid. */
export const map = await level.toTileMap();

function place(name: string): Rect {
  const found = level.objects.find((object) => object.name === name);
  if (!found) throw new Error(`valley.tmx has no object named "${name}". Add a rectangle with that name.`);
  return found.rect;
}

/** The tiles that the game is played on. The forest around them fills a larger screen. */
export const FIELD = place('field');
/** The tile that foes start on. */
export const CAVE = place('cave');
/** The tiles under the castle. */
export const CASTLE = place('castle');
/** The tile that foes head for. */
export const DOOR = place('door');

const ROAD = level.layers.findIndex(({ name }) => name === 'road');
/** So high that foes leave the road only where it is built on. */
const GRASS_COST = 20;

/** Whether two tiles are one. */
export const same = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
/** The cell at a tile's top left. */
export const cornerOf = ({ x, y }: Point): Point => ({ x: x * map.tileWidth, y: y * map.tileHeight });
/** The point in a tile's middle. */
export const middleOf = ({ x, y }: Point): Point => cornerOf({ x: x + 0.5, y: y + 0.5 });
/** The field's middle and its size, in cells. */
export const MIDDLE = cornerOf({ x: FIELD.x + FIELD.width / 2, y: FIELD.y + FIELD.height / 2 });
export const SIZE = cornerOf({ x: FIELD.width, y: FIELD.height });
/** Where a tower's sprite goes. It is a row taller than its tile, and hides what stands behind it. */
export const siteOf = ({ x, y }: Point) => ({ x: x * map.tileWidth, y: y * map.tileHeight - 1, z: y });
/** The `z` of what flies over all towers. */
export const SKY = map.height;

/** The way from every tile to the castle's door, around some towers. */
export function waysAround(towers: readonly Point[]): DistanceMap {
  const taken = new Set(towers.map(({ x, y }) => y * map.width + x));
  const cost = (x: number, y: number) =>
    map.solid(x, y) || taken.has(y * map.width + x) ? Infinity : map.get(x, y, ROAD) ? 1 : GRASS_COST;
  return distanceMap({ width: map.width, height: map.height, goals: [DOOR], cost });
}
