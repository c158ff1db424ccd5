import { type Tile, TileFlip, type TileLayerLayout, TileMap, type TileTable } from 'runeframe/game';
import { blame, show } from 'runeframe/lowlevel';
import type { Level, LevelLayer, LevelTile, TileLook, TileLooks, TileMapOptions } from './level.ts';
import { LevelArt } from './level-art.ts';
import { checkLimit } from './limits.ts';
import type { Legend, Scenery, SourceLayer } from './sheet.ts';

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
  art: LevelArt,
  { legend, tint }: SourceLayer,
  kin: readonly SourceLayer[],
): Promise<Wardrobe> {
  const used = usedIds(kin);
  const turns = !art.isSquare && kin.some(({ layer }) => layer.flips.some((flip) => flip & TileFlip.diagonal));
  const tiles = new Map<number, Tile>();
  for (const [id, picture] of await legend.pictures(used)) tiles.set(id, art.tile(picture, tint, turns));
  return { ids: new Set([...used, ...tiles.keys()]), lookOf: ({ id }) => tiles.get(id) };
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
    const own = toTile(lookOf(tile, layer));
    const { look, solid: said, opacity = layer.opacity } = own;
    const isSolid = said ?? solid?.(tile, layer) ?? (tile.properties.solid ?? layer.properties.solid) === true;
    table.set(id, shows && look !== undefined ? { ...own, opacity, solid: isSolid } : { solid: isSolid });
  }
  return table;
}

function chosen(
  { layers: all, backdrops }: Scenery,
  looks: TileLooks | undefined,
  { layers: names }: TileMapOptions,
): readonly SourceLayer[] {
  if (names === undefined) {
    // One table cannot name both IntGrid values and tiles, whose numbers overlap.
    const values = all.filter(({ layer }) => layer.kind === 'values');
    return typeof looks === 'object' && values.length > 0 ? values : all;
  }
  const known = [...all.map(({ layer }) => layer.name), ...backdrops.map(({ name }) => name)];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return all.filter(({ layer }) => names.includes(layer.name));
  throw new Error(`It has no layer ${show(unknown)}. Give some of: ${[...new Set(known)].map(show).join(', ')}.`);
}

async function tablesOf(
  art: LevelArt,
  layers: readonly SourceLayer[],
  shows: (source: SourceLayer) => boolean,
  looks: TileLooks | undefined,
  options: TileMapOptions,
): Promise<TileTable[]> {
  const wardrobes = new Map<Legend, Map<number | undefined, Wardrobe>>();
  const tables: TileTable[] = [];
  let kinds = 0;
  for (const source of layers) {
    const { legend, tint } = source;
    const kin = layers.filter((other) => other.legend === legend);
    const byTint = wardrobes.get(legend) ?? new Map<number | undefined, Wardrobe>();
    wardrobes.set(legend, byTint);
    let wardrobe = byTint.get(tint);
    if (looks === undefined && !shows(source)) wardrobe = { ids: usedIds([source]), lookOf: () => undefined };
    else if (wardrobe === undefined) {
      wardrobe =
        looks === undefined ? await pictureLooks(art, source, kin.filter(shows)) : givenLooks(looks, usedIds(kin));
      byTint.set(tint, wardrobe);
    }
    tables.push(tableOf(source, wardrobe, shows(source), options));
    kinds += tables[tables.length - 1].size;
    checkLimit(kinds, 'kinds of tile');
  }
  return tables;
}

async function mapOf(
  level: LevelData,
  scenery: Scenery,
  looks: TileLooks | undefined,
  options: TileMapOptions,
): Promise<TileMap<number>> {
  const { width, height, tileWidth, tileHeight } = level;
  const pictured = looks === undefined;
  const taken = chosen(scenery, looks, options);
  const hasTiles = taken.some(({ layer }) => layer.kind === 'tiles' && layer.tiles.some((id) => id !== 0));
  const shows = ({ layer }: SourceLayer): boolean =>
    layer.visible && (!pictured || layer.kind === 'tiles' || !hasTiles);
  const layers = taken.flatMap((source) => (pictured && shows(source) && source.unsampled?.()) || [source]);
  checkLimit(layers.length, 'layers');
  const art = new LevelArt(level, options);
  const tables = await tablesOf(art, layers, shows, looks, options);
  const layoutOf = (source: SourceLayer, index: number): TileLayerLayout => {
    const { offset, parallax } = source.layer;
    const placed = { tiles: tables[index], offset: { x: offset.x * tileWidth, y: offset.y * tileHeight } };
    if (!shows(source)) return placed;
    return pictured ? { ...placed, parallax, ...source.plane, nudges: source.nudges } : { ...placed, parallax };
  };
  const backdrops = [];
  for (const backdrop of pictured ? scenery.backdrops : []) {
    if (!backdrop.visible || options.layers?.includes(backdrop.name) === false) continue;
    const { objects = false } = options;
    if (backdrop.object && !(typeof objects === 'function' ? objects(backdrop.object) : objects)) continue;
    const beneath = scenery.layers.slice(0, backdrop.beneath).filter((source) => taken.includes(source)).length;
    backdrops.push(await art.backdrop(backdrop, beneath));
  }
  const map = new TileMap([width, height], {
    layers: layers.map(layoutOf),
    backdrops,
    grid: [tileWidth, tileHeight],
    tileSize: pictured ? art.tileSize : undefined,
    order: scenery.order,
    parallaxOrigin: scenery.parallaxOrigin,
  });
  for (const [index, { layer }] of layers.entries()) {
    const { tiles, flips } = layer;
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at++) if (tiles[at] !== 0) map.set(x, y, tiles[at], index, flips[at]);
    }
  }
  return map;
}

/** Gives what a reader found the methods of a level. `file` names it in messages. */
export function makeLevel(level: LevelData, scenery: Scenery, file: string, common?: Legend): Level {
  const sources = scenery.layers;
  return {
    ...level,
    layers: sources.map(({ layer }) => layer),
    tile(id, layer = sources[0]?.layer) {
      const legend = common ?? sources.find((source) => source.layer === layer)?.legend;
      return legend?.tile(id) ?? { id, type: '', properties: {} };
    },
    async toTileMap(looks, options = {}) {
      try {
        return await mapOf(level, scenery, looks, options);
      } catch (error) {
        throw blame(`Cannot draw ${file}`, error);
      }
    },
  };
}
