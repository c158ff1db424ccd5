import type { TileMap } from 'runeframe/game';
import { damaged, type Json } from './format.ts';

type AnyMap = TileMap<string | number>;

/** A value for each tile, row by row, as pairs of a count and the value that repeats. */
function runsOf({ width, height }: AnyMap, valueAt: (x: number, y: number) => string | number): Json[] {
  const runs: (string | number)[] = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = valueAt(x, y);
      if (runs.length > 0 && runs[runs.length - 1] === value) (runs[runs.length - 2] as number)++;
      else runs.push(1, value);
    }
  }
  return runs;
}

function expand(runs: Json | undefined, count: number): Json[] {
  const values: Json[] = [];
  for (let at = 0; Array.isArray(runs) && at < runs.length; at += 2) {
    for (let left = Number(runs[at]); left > 0 && values.length <= count; left--) values.push(runs[at + 1]);
  }
  if (values.length !== count) throw damaged('a tile map has the wrong number of tiles');
  return values;
}

/** All of a map that can change. */
export function contentsOf(map: AnyMap): Record<string, Json> {
  const layers = Array.from({ length: map.layerCount }, (_, layer) => ({
    tiles: runsOf(map, (x, y) => map.get(x, y, layer) ?? 0),
    flips: runsOf(map, (x, y) => map.flip(x, y, layer)),
  }));
  return { width: map.width, height: map.height, layers, lights: runsOf(map, (x, y) => map.light(x, y)) };
}

/** Fills an empty map of the saved size. */
export function fill(map: AnyMap, { layers, lights }: Record<string, Json>): void {
  const { width, height } = map;
  if (!Array.isArray(layers)) throw damaged('a tile map has no layers');
  for (const [layer, saved] of layers.entries()) {
    const { tiles, flips } = (saved ?? {}) as Record<string, Json>;
    const flipped = expand(flips, width * height);
    for (const [at, tile] of expand(tiles, width * height).entries()) {
      map.set(at % width, Math.floor(at / width), tile as string, layer, flipped[at] as number);
    }
  }
  for (const [at, light] of expand(lights, width * height).entries())
    map.setLight(at % width, Math.floor(at / width), light as number);
}

/** Makes one map the same as another of its size and tile set. */
export function copyInto(target: AnyMap, source: AnyMap): void {
  const layers = Math.max(target.layerCount, source.layerCount);
  for (let y = 0; y < target.height; y++) {
    for (let x = 0; x < target.width; x++) {
      for (let layer = 0; layer < layers; layer++)
        target.set(x, y, source.get(x, y, layer) ?? 0, layer, source.flip(x, y, layer));
      target.setLight(x, y, source.light(x, y));
    }
  }
}
