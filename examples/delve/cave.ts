// The caves: growing one, and what can be seen and walked in it.
import { Map as Generators, RNG } from 'rot-js';
import { type Point, type Random, runes } from 'runeframe';
import { fieldOfView, TileMap } from 'runeframe/game';

export const WIDTH = 56;
export const HEIGHT = 36;
const TORCH = 7.5;
const REMEMBERED = 0.22;

// A tile is two cells wide, which makes it square.
export const TILES = {
  '#': { look: runes('▒▒').fg(0x7d8ba0).bg(0x4a5568), solid: true },
  '.': { look: runes('· ').fg(0x9a9480).bg(0x34302c) },
  '>': { look: runes('> ').fg(0xffffff).bg(0x7a5cc8).bold() },
};

export const indexOf = ({ x, y }: Point): number => y * WIDTH + x;

/** A cave in which every open tile can be reached, and those tiles from west to east. */
export function growCave(random: Random): { map: TileMap; open: Point[] } {
  const map = new TileMap([WIDTH, HEIGHT], TILES);
  const open: Point[] = [];
  map.fill('#');
  // rot-js has one generator for the process, so it is seeded from the game's, and a recording replays.
  RNG.setSeed(random.int(1, 2 ** 30));
  const cells = new Generators.Cellular(WIDTH - 2, HEIGHT - 2).randomize(0.5);
  for (let generation = 0; generation < 4; generation++) cells.create();
  cells.connect((x, y, value) => value === 1 && open.push({ x: x + 1, y: y + 1 }), 1);
  for (const { x, y } of open) map.set(x, y, '.');
  return { map, open: open.sort((a, b) => a.x - b.x || a.y - b.y) };
}

/** Lights what a torch here shows. What it showed before stays dim. */
export function look(map: TileMap, origin: Point, before: Float32Array): Float32Array {
  const light = before.map((seen) => Math.min(seen, REMEMBERED));
  fieldOfView({ origin, radius: TORCH, opaque: (x, y) => map.solid(x, y) }, (x, y) => {
    if (x >= 0 && x < WIDTH) light[indexOf({ x, y })] = 1 - (0.45 * Math.hypot(x - origin.x, y - origin.y)) / TORCH;
  });
  return light;
}

export const isLit = (light: Float32Array, place: Point): boolean => (light[indexOf(place)] ?? 0) > 2 * REMEMBERED;

/** The map as `distanceMap` takes it. */
export function gridOf(map: TileMap) {
  const cost = (x: number, y: number) => (map.solid(x, y) ? Infinity : 1);
  return { width: WIDTH, height: HEIGHT, cost, diagonal: true, cutCorners: false };
}
