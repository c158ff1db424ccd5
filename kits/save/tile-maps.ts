import { fillTileRuns, TileMap, type TileRuns, type TileSet, tileRunsOf } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { damaged, isRecord, type Json } from './format.ts';
import { Unsavable } from './refusals.ts';

type AnyMap = TileMap<string | number>;

/** The checked tiles of one map. */
export interface SavedTiles {
  readonly width: number;
  readonly height: number;
  readonly runs: TileRuns;
}

/** A few bytes can claim a vast map, so a save has at most so many tiles in one layer, and in all its layers. */
const MAX_AREA = 2 ** 27;
const MAX_TILES = 2 ** 28;

/** Counts the tiles of one save. */
class TileBudget {
  private spent = 0;

  /** Whether a map still fits. */
  take(area: number, layers: number): boolean {
    this.spent += area * layers;
    return area <= MAX_AREA && this.spent <= MAX_TILES;
  }
}

const LIMITS = `a save holds ${MAX_AREA} tiles in a layer, and ${MAX_TILES} in all`;

/** Writes the tile maps of one save. */
export class MapWriter {
  private readonly budget = new TileBudget();
  private readonly assetNames: ReadonlyMap<unknown, string>;

  constructor(assetNames: ReadonlyMap<unknown, string>) {
    this.assetNames = assetNames;
  }

  write(map: AnyMap): Json {
    const [name, tileSet] = [this.assetNames.get(map), this.assetNames.get(map.tileSet)];
    const source: Record<string, Json> | undefined =
      name !== undefined ? { name } : tileSet !== undefined ? { tileSet } : undefined;
    if (source === undefined)
      throw new Unsavable("is a TileMap. Give its tile set, or the map itself, a name in the save's assets");
    return { $: 'TileMap', ...source, ...this.writeTiles(map) };
  }

  /** Only what a map holds, for one that the game makes again. */
  writeTiles(map: AnyMap): Record<string, Json> {
    const { width, height } = map;
    if (!this.budget.take(width * height, map.layerCount))
      throw new Unsavable(`is too large: ${LIMITS}. Use smaller maps`);
    return { width, height, ...tileRunsOf(map) };
  }
}

function checkRuns(runs: Json | undefined, area: number, types: readonly string[]): void {
  let total = Array.isArray(runs) ? 0 : Number.NaN;
  for (let at = 0; Array.isArray(runs) && at < runs.length; at += 2) {
    const count = runs[at] as number;
    total += Number.isInteger(count) && count > 0 && types.includes(typeof runs[at + 1]) ? count : Number.NaN;
  }
  if (total !== area) throw damaged('a tile map has the wrong number of tiles');
}

/** Reads the tile maps of one save. Those among the assets are refilled only by `commit`. */
export class MapReader {
  private readonly budget = new TileBudget();
  private readonly refills: [AnyMap, TileRuns][] = [];
  private replaced: [AnyMap, TileRuns][] = [];
  private readonly asset: (name: Json) => unknown;

  constructor(asset: (name: Json) => unknown) {
    this.asset = asset;
  }

  /** Checks what `writeTiles` wrote. */
  readTiles(json: Record<string, Json>): SavedTiles {
    const { layers, lights } = json;
    const [width, height] = [json.width as number, json.height as number];
    if (![width, height].every((side) => Number.isInteger(side) && side >= 0)) throw damaged('a tile map has no size');
    if (!Array.isArray(layers) || !layers.every(isRecord)) throw damaged('a tile map has no layers');
    if (!this.budget.take(width * height, Math.max(1, layers.length)))
      throw damaged(`it claims a map of ${width} by ${height}, but ${LIMITS}`);
    for (const { tiles, flips } of layers) {
      checkRuns(tiles, width * height, ['string', 'number']);
      checkRuns(flips, width * height, ['number']);
    }
    checkRuns(lights, width * height, ['number']);
    return { width, height, runs: { layers, lights } as TileRuns };
  }

  read(json: Record<string, Json>): AnyMap {
    const { name, tileSet } = json;
    const { width, height, runs } = this.readTiles(json);
    const listed = name === undefined ? undefined : this.asset(name);
    if (listed !== undefined && !(listed instanceof TileMap && listed.width === width && listed.height === height)) {
      throw new Error(
        `The asset ${show(name)} is no longer a map of ${width} by ${height} tiles. Change the save in a migration.`,
      );
    }
    const map: AnyMap = new TileMap([width, height], (listed?.tileSet ?? this.asset(tileSet)) as TileSet);
    fillTileRuns(map, runs, true);
    if (listed !== undefined) this.refills.push([listed, runs]);
    return listed ?? map;
  }

  /** Has `commit` put tiles into a map, if it has their size. */
  refill(map: AnyMap, { width, height, runs }: SavedTiles): void {
    if (map.width === width && map.height === height) this.refills.push([map, runs]);
  }

  commit(): void {
    this.replaced = this.refills.map(([map]) => [map, tileRunsOf(map)]);
    for (const [map, runs] of this.refills) fillTileRuns(map, runs);
  }

  undo(): void {
    for (const [map, runs] of this.replaced) fillTileRuns(map, runs);
  }
}
