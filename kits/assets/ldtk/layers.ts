import type { TileNudge } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { Fields } from '../fields.ts';
import type { LevelLayer } from '../level.ts';
import { budget } from '../limits.ts';
import type { Legend, SourceLayer } from '../sheet.ts';
import type { Definitions } from './definitions.ts';

/** Cells of some size in pixels. */
export interface CellGrid {
  readonly width: number;
  readonly height: number;
  readonly tileSize: number;
}

type Plane = Pick<LevelLayer, 'tiles' | 'flips'>;
type NudgedPlane = Plane & { readonly nudges: Map<number, TileNudge> | undefined };

/** A tile as the editor has placed it, with its top left in pixels. */
interface PlacedTile {
  readonly x: number;
  readonly y: number;
  readonly id: number;
  readonly flip: number;
  readonly opacity: number;
}

/** Tiles of one size, in the order in which they are drawn. */
interface Scatter {
  readonly size: number;
  readonly count: number;
  /** They are made only while they are read, so that the collector never has to move them. */
  at(index: number): PlacedTile;
  /** Where that order starts among those of the level's layers. */
  readonly firstOrder: number;
}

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

function isOnGrid({ size, count, at }: Scatter, { tileSize }: CellGrid): boolean {
  for (let index = 0; index < count; index++) {
    const { x, y, opacity } = at(index);
    if (x % tileSize !== 0 || y % tileSize !== 0 || opacity !== 1 || size !== tileSize) return false;
  }
  return true;
}

/** A cell may hold several tiles. Each goes into the lowest plane that has room in the cell beneath its middle. */
function stacksOf(scatter: Scatter, grid: CellGrid, spend: Spend): NudgedPlane[] {
  const { size, count, firstOrder } = scatter;
  const { width, height, tileSize } = grid;
  const plain = isOnGrid(scatter, grid);
  const newPlane = (): NudgedPlane => ({ ...emptyPlane(grid, spend), nudges: plain ? undefined : new Map() });
  const cellOf = (start: number, cells: number): number =>
    Math.max(0, Math.min(cells - 1, Math.floor((start + size / 2) / tileSize)));
  const planes = [newPlane()];
  const depths = new Uint32Array(width * height);
  for (let index = 0; index < count; index++) {
    const { x, y, id, flip, opacity } = scatter.at(index);
    // A rule's stamp may reach over the edge.
    if (id === 0 || x <= -size || y <= -size || x >= width * tileSize || y >= height * tileSize) continue;
    const column = cellOf(x, width);
    const row = cellOf(y, height);
    const at = row * width + column;
    const depth = depths[at]++;
    planes[depth] ??= newPlane();
    planes[depth].tiles[at] = id;
    planes[depth].flips[at] = flip;
    // A picture stands on the bottom of its place.
    planes[depth].nudges?.set(at, {
      x: x - column * tileSize,
      y: y + size - (row + 1) * tileSize,
      opacity,
      order: firstOrder + index,
    });
  }
  return planes;
}

const isSame = (a: CellGrid, b: CellGrid): boolean =>
  a.tileSize === b.tileSize && a.width === b.width && a.height === b.height;

/** A plane on the level's grid. Each cell takes the first tile that lies in it. */
function sampled(plane: Plane, own: CellGrid, grid: CellGrid, spend: Spend): Plane & Pick<LevelLayer, 'ownGrid'> {
  if (isSame(own, grid)) return plane;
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
export function readLayers(
  layer: Fields,
  grid: CellGrid,
  definitions: Definitions,
  spend: Spend,
  firstOrder: number,
): SourceLayer[] {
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
  // A layer that shrinks with its parallax does so towards the middle of the view.
  const scale = definition?.flag('parallaxScaling', false) ? Math.max(0.01, shared.parallax.x) : undefined;
  const inset = (axis: 'x' | 'y', cells: number): number =>
    (shared.offset[axis] + (cells / 2) * (1 - shared.parallax[axis])) * grid.tileSize;
  const plane =
    scale === undefined ? undefined : { scale, offset: { x: inset('x', grid.width), y: inset('y', grid.height) } };
  /** The first of some planes of another grid is drawn for all of them. */
  const sourcesOf = (
    kind: LevelLayer['kind'],
    legend: Legend,
    planes: readonly NudgedPlane[],
    scatter: Scatter,
  ): SourceLayer[] => {
    const source = (cells: Plane, nudges: NudgedPlane['nudges']): SourceLayer => ({
      layer: { ...shared, kind, ...cells },
      legend,
      plane,
      nudges,
    });
    const unsampled = (): SourceLayer[] =>
      stacksOf(scatter, grid, budget('tiles')).map(({ nudges, ...cells }) => source(cells, nudges));
    return planes.map(({ nudges, ...cells }, depth) =>
      isSame(own, grid)
        ? source(cells, nudges)
        : { ...source(sampled(cells, own, grid, spend), undefined), unsampled: depth === 0 ? unsampled : () => [] },
    );
  };
  const found: SourceLayer[] = [];
  const hasValues = layer.text('__type') === 'IntGrid';
  if (hasValues) {
    const values = valuesOf(layer, own, spend);
    const at = (index: number): PlacedTile => ({
      x: (index % own.width) * own.tileSize,
      y: Math.floor(index / own.width) * own.tileSize,
      id: values.tiles[index],
      flip: 0,
      opacity: 1,
    });
    const scatter = { size: own.tileSize, count: values.tiles.length, at, firstOrder };
    found.push(...sourcesOf('values', definitions.values(layer), [{ ...values, nudges: undefined }], scatter));
  }
  const tiles = layer.array('autoLayerTiles', []).concat(layer.array('gridTiles', []));
  if (hasValues && tiles.length === 0) return found;
  const uid = layer.number('__tilesetDefUid', -1);
  const size = definitions.tileSize(uid) ?? own.tileSize;
  const [left, top] = ['tilePivotX', 'tilePivotY'].map(
    (name) => (definition?.number(name, 0) ?? 0) * (own.tileSize - size),
  );
  const at = (index: number): PlacedTile => {
    const tile = new Fields(tiles[index], 'a tile');
    const [x, y] = tile.pair('px');
    const opacity = Math.max(0, Math.min(1, tile.number('a', 1)));
    return { x: x + left, y: y + top, id: tile.whole('t', 0) + 1, flip: tile.whole('f', 0, 0) & 3, opacity };
  };
  const scatter = { size, count: tiles.length, at, firstOrder };
  return [...found, ...sourcesOf('tiles', definitions.tiles(uid), stacksOf(scatter, own, spend), scatter)];
}
