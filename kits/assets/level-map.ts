import {
  defineSprite,
  Pixels,
  type RgbaImage,
  type SpriteArt,
  type Tile,
  TileMap,
  type TileTable,
} from 'runeframe/game';
import { blame, show } from 'runeframe/lowlevel';
import type { Level, LevelLayer, LevelTile, TileLook, TileLooks, TileMapOptions } from './level.ts';
import { checkLimit } from './limits.ts';
import { type Legend, NO_TINT, type SourceLayer } from './sheet.ts';

type LevelData = Omit<Level, 'layers' | 'tile' | 'toTileMap'>;

function usedIds(layers: readonly SourceLayer[]): Set<number> {
  const ids = new Set<number>();
  for (const {
    layer: { tiles },
  } of layers) {
    for (let at = 0, last = 0; at < tiles.length; last = tiles[at++]) if (tiles[at] !== last) ids.add(tiles[at]);
  }
  ids.delete(0);
  return ids;
}

function tinted(image: RgbaImage, tint: number): RgbaImage {
  if (tint === NO_TINT) return image;
  const factors = [tint >> 16, (tint >> 8) & 255, tint & 255, 255];
  return { ...image, data: Uint8ClampedArray.from(image.data, (value, at) => (value * factors[at & 3]) / 255) };
}

function toTile(look: TileLook | undefined): Tile {
  if (look === undefined) return {};
  const isTile = typeof look === 'object' && Object.getPrototypeOf(look) === Object.prototype && !('surface' in look);
  return isTile ? (look as Tile) : { look: look as NonNullable<Tile['look']> };
}

/** The looks of the ids that some layers share. */
interface Wardrobe {
  readonly ids: Iterable<number>;
  lookOf(tile: LevelTile, layer: LevelLayer): TileLook | undefined;
}

function givenLooks(looks: TileLooks, used: ReadonlySet<number>): Wardrobe {
  if (typeof looks === 'function') return { ids: used, lookOf: looks };
  const entries: [number | string, TileLook][] = looks instanceof Map ? [...looks] : Object.entries(looks);
  const byName = new Map(entries.map(([key, look]) => [String(key), look]));
  const numbers = [...byName.keys()].filter((key) => /^\d+$/.test(key)).map(Number);
  return { ids: new Set([...used, ...numbers]), lookOf: ({ id, type }) => byName.get(String(id)) ?? byName.get(type) };
}

async function pictureLooks(
  level: LevelData,
  { legend, tint }: SourceLayer,
  used: ReadonlySet<number>,
  options: TileMapOptions,
): Promise<Wardrobe> {
  const { mode = 'half', filter } = options;
  const { width: across, height: down } = new Pixels(1, mode);
  const size = options.tileSize ?? [Math.ceil(level.tileWidth / across), Math.ceil(level.tileHeight / down)];
  const arts = new Map<number, SpriteArt>();
  for (const [id, image] of await legend.pictures(used))
    arts.set(id, defineSprite({ image: tinted(image, tint), size, mode, filter }));
  return { ids: new Set([...used, ...arts.keys()]), lookOf: ({ id }) => arts.get(id) };
}

function tableOf(
  { layer, legend }: SourceLayer,
  { ids, lookOf }: Wardrobe,
  shows: boolean,
  { solid }: TileMapOptions,
): TileTable {
  const table = new Map<number, Tile>();
  for (const id of ids) {
    const tile = legend.tile(id);
    const { look, solid: said, opacity = layer.opacity } = toTile(lookOf(tile, layer));
    const isSolid = said ?? solid?.(tile, layer) ?? (tile.properties.solid ?? layer.properties.solid) === true;
    table.set(id, shows && look !== undefined ? { look, opacity, solid: isSolid } : { solid: isSolid });
  }
  return table;
}

function chosen(
  all: readonly SourceLayer[],
  looks: TileLooks | undefined,
  { layers: names }: TileMapOptions,
): readonly SourceLayer[] {
  if (names === undefined) {
    // One table cannot name both IntGrid values and tiles, whose numbers overlap.
    const values = all.filter(({ layer }) => layer.kind === 'values');
    return typeof looks === 'object' && values.length > 0 ? values : all;
  }
  const known = all.map(({ layer }) => layer.name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return all.filter(({ layer }) => names.includes(layer.name));
  throw new Error(`It has no layer ${show(unknown)}. Give some of: ${[...new Set(known)].map(show).join(', ')}.`);
}

async function tablesOf(
  level: LevelData,
  layers: readonly SourceLayer[],
  looks: TileLooks | undefined,
  options: TileMapOptions,
): Promise<TileTable[]> {
  const hasTiles = layers.some(({ layer }) => layer.kind === 'tiles' && layer.tiles.some((id) => id !== 0));
  const shows = ({ layer }: SourceLayer): boolean =>
    layer.visible && (looks !== undefined || layer.kind === 'tiles' || !hasTiles);
  const wardrobes = new Map<Legend, Map<number, Wardrobe>>();
  const tables: TileTable[] = [];
  let kinds = 0;
  for (const source of layers) {
    const { layer, legend, tint } = source;
    const kin = layers.filter((other) => other.legend === legend);
    const byTint = wardrobes.get(legend) ?? new Map<number, Wardrobe>();
    wardrobes.set(legend, byTint);
    let wardrobe = byTint.get(tint);
    if (looks === undefined && !shows(source)) wardrobe = { ids: usedIds([source]), lookOf: () => undefined };
    else if (looks === undefined && layer.kind === 'tiles' && layer.ownGrid?.tiles.some((id) => id !== 0)) {
      throw new Error(`The layer ${show(layer.name)} has a grid of another size. Leave it out of { layers }.`);
    } else if (wardrobe === undefined) {
      wardrobe =
        looks === undefined
          ? await pictureLooks(level, source, usedIds(kin.filter(shows)), options)
          : givenLooks(looks, usedIds(kin));
      byTint.set(tint, wardrobe);
    }
    tables.push(tableOf(source, wardrobe, shows(source), options));
    kinds += tables[tables.length - 1].size;
    checkLimit(kinds, 'kinds of tile');
  }
  return tables;
}

/** Gives what a reader found the methods of a level. `file` names it in messages. */
export function makeLevel(level: LevelData, sources: readonly SourceLayer[], file: string, common?: Legend): Level {
  const { width, height } = level;
  return {
    ...level,
    layers: sources.map(({ layer }) => layer),
    tile(id, layer = sources[0]?.layer) {
      const legend = common ?? sources.find((source) => source.layer === layer)?.legend;
      return legend?.tile(id) ?? { id, type: '', properties: {} };
    },
    async toTileMap(looks, options = {}) {
      try {
        const layers = chosen(sources, looks, options);
        checkLimit(layers.length, 'layers');
        const map = new TileMap([width, height], await tablesOf(level, layers, looks, options));
        for (const [
          index,
          {
            layer: { tiles, flips },
          },
        ] of layers.entries()) {
          for (let y = 0, at = 0; y < height; y++) {
            for (let x = 0; x < width; x++, at++) if (tiles[at] !== 0) map.set(x, y, tiles[at], index, flips[at]);
          }
        }
        return map;
      } catch (error) {
        throw blame(`Cannot draw ${file}`, error);
      }
    },
  };
}
