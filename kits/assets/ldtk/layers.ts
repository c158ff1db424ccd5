import { show } from 'runeframe/lowlevel';
import { Fields } from '../fields.ts';
import type { LevelLayer } from '../level.ts';
import { NO_TINT, type SourceLayer } from '../sheet.ts';
import type { Definitions } from './definitions.ts';

/** Cells of some size in pixels. */
export interface CellGrid {
  readonly width: number;
  readonly height: number;
  readonly tileSize: number;
}

type Plane = Pick<LevelLayer, 'tiles' | 'flips'>;
type Spend = (tiles: number) => void;

function emptyPlane({ width, height }: CellGrid, spend: Spend): Plane {
  spend(width * height);
  return { tiles: new Uint32Array(width * height), flips: new Uint8Array(width * height) };
}

function valuesOf(layer: Fields, grid: CellGrid, spend: Spend): Plane {
  const values = layer.array('intGridCsv');
  if (values.length !== grid.width * grid.height) {
    throw new Error(`It has ${values.length} values, and its size calls for ${grid.width * grid.height}.`);
  }
  const plane = emptyPlane(grid, spend);
  for (let at = 0; at < values.length; at++) {
    plane.tiles[at] = typeof values[at] === 'number' ? (values[at] as number) : 0;
    if (plane.tiles[at] !== values[at]) throw new Error(`It has ${show(values[at])} in the place of a value.`);
  }
  return plane;
}

/** A cell may hold several tiles. Each goes into the lowest plane that has room for it. */
function stacksOf(tiles: readonly unknown[], grid: CellGrid, spend: Spend): Plane[] {
  const planes = [emptyPlane(grid, spend)];
  const depths = new Uint32Array(grid.width * grid.height);
  for (let index = 0; index < tiles.length; index++) {
    // Each is wrapped only while it is read, so that the collector never has to move the wrappers.
    const tile = new Fields(tiles[index], 'a tile');
    const place = tile.pair('px');
    const x = Math.round(place[0] / grid.tileSize);
    const y = Math.round(place[1] / grid.tileSize);
    // A rule's stamp may reach over the edge.
    if (x < 0 || y < 0 || x >= grid.width || y >= grid.height) continue;
    const at = y * grid.width + x;
    const depth = depths[at]++;
    planes[depth] ??= emptyPlane(grid, spend);
    planes[depth].tiles[at] = tile.whole('t', 0) + 1;
    planes[depth].flips[at] = tile.whole('f', 0, 0) & 3;
  }
  return planes;
}

/** A plane on the level's grid. Each cell takes the first tile that lies in it. */
function sampled(plane: Plane, own: CellGrid, grid: CellGrid, spend: Spend): Plane & Pick<LevelLayer, 'ownGrid'> {
  if (own.tileSize === grid.tileSize && own.width === grid.width && own.height === grid.height) return plane;
  const { tiles, flips } = emptyPlane(grid, spend);
  const ratio = grid.tileSize / own.tileSize;
  for (let at = 0; at < tiles.length; at++) {
    const [x, y] = [at % grid.width, Math.floor(at / grid.width)];
    for (let row = Math.floor(y * ratio); row < Math.min(own.height, (y + 1) * ratio); row++) {
      for (
        let column = Math.floor(x * ratio);
        column < Math.min(own.width, (x + 1) * ratio) && tiles[at] === 0;
        column++
      ) {
        tiles[at] = plane.tiles[row * own.width + column];
        flips[at] = plane.flips[row * own.width + column];
      }
    }
  }
  return { tiles, flips, ownGrid: { ...own, tiles: plane.tiles } };
}

/** What one layer of LDtk becomes: its values, if it is an IntGrid, and then as many layers as its tiles are deep. */
export function readLayers(layer: Fields, grid: CellGrid, definitions: Definitions, spend: Spend): SourceLayer[] {
  const own = {
    width: layer.whole('__cWid', 0),
    height: layer.whole('__cHei', 0),
    tileSize: layer.whole('__gridSize', 1),
  };
  const definition = definitions.layer(layer);
  const shared = {
    name: layer.text('__identifier'),
    visible: layer.flag('visible', true),
    opacity: Math.max(0, Math.min(1, layer.number('__opacity', 1))),
    offset: {
      x: layer.number('__pxTotalOffsetX', 0) / grid.tileSize,
      y: layer.number('__pxTotalOffsetY', 0) / grid.tileSize,
    },
    // LDtk counts how much a layer stays behind, and Tiled how much it keeps up.
    parallax: {
      x: 1 - (definition?.number('parallaxFactorX', 0) ?? 0),
      y: 1 - (definition?.number('parallaxFactorY', 0) ?? 0),
    },
    properties: {},
  };
  const found: SourceLayer[] = [];
  const hasValues = layer.text('__type') === 'IntGrid';
  if (hasValues) {
    const plane = sampled(valuesOf(layer, own, spend), own, grid, spend);
    found.push({ layer: { ...shared, kind: 'values', ...plane }, legend: definitions.values(layer), tint: NO_TINT });
  }
  const tiles = layer.array('autoLayerTiles', []).concat(layer.array('gridTiles', []));
  if (hasValues && tiles.length === 0) return found;
  const legend = definitions.tiles(layer.number('__tilesetDefUid', -1));
  for (const plane of stacksOf(tiles, own, spend)) {
    found.push({ layer: { ...shared, kind: 'tiles', ...sampled(plane, own, grid, spend) }, legend, tint: NO_TINT });
  }
  return found;
}
