import { blame, show } from 'runeframe/lowlevel';
import { AssetFile, type AssetSource, type LoadOptions } from '../asset-file.ts';
import type { Fields } from '../fields.ts';
import type { Level, LevelLayer, LevelObject } from '../level.ts';
import { makeLevel } from '../level-map.ts';
import { budget, checkLimit } from '../limits.ts';
import type { Region } from '../regions.ts';
import { backdropsOf } from './backdrops.ts';
import { readDocument } from './document.ts';
import { type FlatLayer, flatten } from './layer-tree.ts';
import { boundsOf, type MapGrid, ObjectReader } from './objects.ts';
import { colorOf, propertiesOf } from './properties.ts';
import { flipOf, idOf, readGids } from './tile-data.ts';
import { TileSets } from './tile-sets.ts';

const ORDERS = ['right-down', 'right-up', 'left-down', 'left-up'] as const;

/** A rectangle of tiles: a chunk of an infinite map's layer, or the whole of another's. */
interface Patch extends Region {
  readonly holder: Fields;
}

function patchesOf({ fields }: FlatLayer, map: Fields): Patch[] {
  const chunks = fields.list('chunks', 'a chunk', []);
  // An empty layer of an infinite map has neither chunks nor tiles.
  const isEmpty = map.flag('infinite', false) && (!fields.has('data') || !/\S/.test(String(fields.raw.data)));
  return (chunks.length > 0 || isEmpty ? chunks : [fields]).map((holder) => ({
    holder,
    x: holder.whole('x', -Infinity, 0),
    y: holder.whole('y', -Infinity, 0),
    width: holder.whole('width', 1, map.whole('width', 0)),
    height: holder.whole('height', 1, map.whole('height', 0)),
  }));
}

/** The map's own size, or all that its patches cover if that is more, or if it is infinite. */
function extentOf(map: Fields, patches: readonly Patch[]): Region {
  const infinite = map.flag('infinite', false);
  const stated = {
    x: 0,
    y: 0,
    width: map.whole('width', infinite ? 0 : 1),
    height: map.whole('height', infinite ? 0 : 1),
  };
  const rects = infinite && patches.length > 0 ? patches : [stated, ...patches];
  return boundsOf(
    rects.flatMap(({ x, y, width, height }) => [
      { x, y },
      { x: x + width, y: y + height },
    ]),
  );
}

function readLayer(layer: FlatLayer, patches: readonly Patch[], extent: Region, grid: MapGrid): LevelLayer {
  const { fields, name, visible, opacity, parallax, properties } = layer;
  const tiles = new Uint32Array(extent.width * extent.height);
  const flips = new Uint8Array(tiles.length);
  try {
    for (const { holder, x, y, width, height } of patches) {
      const gids = readGids(fields, holder, width * height);
      for (let row = 0, from = 0; row < height; row++) {
        let to = (y + row - extent.y) * extent.width + x - extent.x;
        for (let column = 0; column < width; column++, from++, to++) {
          tiles[to] = idOf(gids[from]);
          if (tiles[to] !== 0) flips[to] = flipOf(gids[from]);
        }
      }
    }
  } catch (error) {
    throw blame(`The layer ${show(name)}`, error);
  }
  const offset = { x: layer.offset.x / grid.tileWidth, y: layer.offset.y / grid.tileHeight };
  return { name, kind: 'tiles', tiles, flips, visible, opacity, offset, parallax, properties };
}

async function readMap(map: Fields, file: AssetFile): Promise<Level> {
  const orientation = map.text('orientation', 'orthogonal');
  if (orientation !== 'orthogonal') {
    throw new Error(
      `The map is ${show(orientation)}, and cells can show only an orthogonal one. Change its orientation.`,
    );
  }
  const flat = flatten(map);
  const tileLayers = flat.filter(({ type }) => type === 'tilelayer');
  const patches = tileLayers.map((layer) => patchesOf(layer, map));
  const { x, y, width, height } = extentOf(map, patches.flat());
  checkLimit(width * height * Math.max(1, tileLayers.length), 'tiles');
  // Chunks may lie on top of each other, so they are counted too.
  const spend = budget('tiles');
  for (const patch of patches.flat()) spend(patch.width * patch.height);
  const grid = { tileWidth: map.whole('tilewidth', 1), tileHeight: map.whole('tileheight', 1), origin: { x, y } };
  const sets = new TileSets({ width: grid.tileWidth, height: grid.tileHeight });
  await sets.addAll(map, file);
  await sets.readShapes((fields, home, corner, stretch) => {
    const origin = { x: -corner.x / grid.tileWidth, y: -corner.y / grid.tileHeight };
    const own = { tileWidth: grid.tileWidth / stretch.x, tileHeight: grid.tileHeight / stretch.y, origin };
    const group = { fields, name: '', type: 'objectgroup', properties: {}, offset: { x: 0, y: 0 }, visible: true };
    return new ObjectReader(home, sets, own).read(group);
  });
  const layers = tileLayers.map((layer, index) => ({
    layer: readLayer(layer, patches[index], { x, y, width, height }, grid),
    legend: sets,
    tint: layer.tint,
  }));
  const reader = new ObjectReader(file, sets, grid);
  const objects: LevelObject[][] = [];
  for (const layer of flat) objects.push(layer.type === 'tilelayer' ? [] : await reader.read(layer));
  const name = file.place === undefined ? '' : file.name.slice(file.name.lastIndexOf('/') + 1).replace(/\.[^.]*$/, '');
  const background = colorOf(map, 'backgroundcolor');
  const level = { name, width, height, ...grid, background, properties: propertiesOf(map), objects: objects.flat() };
  const scenery = {
    layers,
    backdrops: backdropsOf(flat, objects, sets, file, grid),
    order: ORDERS.find((order) => order === map.raw.renderorder),
    parallaxOrigin: {
      x: map.number('parallaxoriginx', 0) - x * grid.tileWidth,
      y: map.number('parallaxoriginy', 0) - y * grid.tileHeight,
    },
  };
  return makeLevel(level, scenery, file.name, sets);
}

/** Reads an orthogonal map of Tiled, as XML or JSON, with its tile sets and templates. Its images are not read yet. */
export async function loadTiled(file: AssetSource, options?: LoadOptions): Promise<Level> {
  const source = new AssetFile(file, options);
  return source.read((bytes) => readMap(readDocument(bytes, 'map'), source));
}
