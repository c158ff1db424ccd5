import type { TileId } from './tile-kinds.ts';
import { FULL_LIGHT, type TileMap } from './tile-map.ts';

/** All of a map that can change. Each list goes row by row, in pairs of a count and the value that repeats. */
export type TileRuns = {
  layers: { tiles: TileId[]; flips: number[] }[];
  lights: number[];
};

function encode(values: ArrayLike<number> | undefined, length: number, blank: number): number[] {
  if (values === undefined) return length === 0 ? [] : [length, blank];
  const runs: number[] = [];
  for (let start = 0, end = 0; start < length; start = end) {
    const value = values[start];
    while (end < length && values[end] === value) end++;
    runs.push(end - start, value);
  }
  return runs;
}

function eachRun<Value>(
  runs: readonly (Value | number)[],
  visit: (value: Value, start: number, end: number) => void,
): void {
  for (let at = 0, start = 0; at < runs.length; at += 2) {
    const end = start + (runs[at] as number);
    visit(runs[at + 1] as Value, start, end);
    start = end;
  }
}

/** Copies the tiles, flips and lights out of a map. */
export function tileRunsOf(map: TileMap<TileId>): TileRuns {
  const length = map.width * map.height;
  const layers = map.layers.map(({ kinds, tiles, flips }) => ({
    tiles: encode(tiles, length, 0).map((value, at) => (at % 2 === 0 ? value : kinds.ids[value])),
    flips: encode(flips, length, 0),
  }));
  return { layers, lights: encode(map.lights, length, FULL_LIGHT) };
}

/** Puts what `tileRunsOf` gave in the place of all that a map of the same size holds. A new map needs no clearing. */
export function fillTileRuns(map: TileMap<TileId>, { layers, lights }: TileRuns, isNew = false): void {
  const { width } = map;
  if (!isNew) for (const [layer, { kinds }] of map.layers.entries()) map.fill(kinds.ids[0], layer);
  if (map.lights !== undefined) map.fillLight(FULL_LIGHT);
  // The first tile of each run goes through the map, which checks it and makes the arrays that the rest are filled into.
  for (const [layer, { tiles, flips }] of layers.entries()) {
    eachRun<TileId>(tiles, (tile, start, end) => {
      map.set(start % width, Math.floor(start / width), tile, layer);
      const { tiles: kinds } = map.layers[layer];
      if (kinds[start] !== 0) kinds.fill(kinds[start], start, end);
    });
    eachRun<number>(flips, (flip, start, end) => {
      const [x, y] = [start % width, Math.floor(start / width)];
      map.set(x, y, map.get(x, y, layer) as TileId, layer, flip);
      map.layers[layer].flips?.fill(flip, start, end);
    });
  }
  eachRun<number>(lights, (light, start, end) => {
    map.setLight(start % width, Math.floor(start / width), light);
    map.lights?.fill(map.lights[start], start, end);
  });
}
