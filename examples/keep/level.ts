// The valley, from its Tiled map, and the ways across it.
import type { Point, Rect } from 'runeframe';
import { loadTiled } from 'runeframe/assets';
import { type DistanceMap, distanceMap } from 'runeframe/game';

const level = await loadTiled(new URL('art/valley.tmx', import.meta.url));
export const map = await level.toTileMap();

function place(name: string): Rect {
  const found = level.objects.find((object) => object.name === name);
  if (!found) throw new Error(`valley.tmx has no object named "${name}". Add a rectangle with that name.`);
  return found.rect;
}

export const FIELD = place('field');
export const CAVE = place('cave');
export const CASTLE = place('castle');
export const DOOR = place('door');

const ROAD = level.layers.findIndex(({ name }) => name === 'road');
/** So high that foes leave the road only where it is built on. */
const GRASS_COST = 20;

export const same = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
/** The cell at a tile's top left, and the point in its middle. */
export const cornerOf = ({ x, y }: Point): Point => ({ x: x * map.tileWidth, y: y * map.tileHeight });
export const middleOf = ({ x, y }: Point): Point => cornerOf({ x: x + 0.5, y: y + 0.5 });

/** The way from every tile to the castle's door, around some towers. */
export function waysAround(towers: readonly Point[]): DistanceMap {
  const taken = new Set(towers.map(({ x, y }) => y * map.width + x));
  const cost = (x: number, y: number) =>
    map.solid(x, y) || taken.has(y * map.width + x) ? Infinity : map.get(x, y, ROAD) ? 1 : GRASS_COST;
  return distanceMap({ width: map.width, height: map.height, goals: [DOOR], cost });
}
