import { type Point, Size, type SizeLike } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import type { SpriteArt } from '../sprites/sprite-art.ts';
import type { TileId, TileTable } from './tile-kinds.ts';

/** Where a layer or a backdrop of a map lies. */
export interface TilePlane {
  readonly offset?: Point | undefined;
  /** How fast it slides with the map: 0 holds still, and the default is 1. */
  readonly parallax?: Point | undefined;
  /** Shrinks or enlarges it about its top left. */
  readonly scale?: number | undefined;
}

/** How the tile at one place differs from others of its kind. */
export interface TileNudge extends Point {
  readonly opacity: number;
  /** Among neighbouring layers that have nudges, a higher one is drawn later, whatever its layer and its place. */
  readonly order: number;
}

/** One layer of a `TileLayout`. */
export interface TileLayerLayout<Id extends TileId = number> extends TilePlane {
  readonly tiles: TileTable<Id>;
  /** By `y * width + x`. */
  readonly nudges?: ReadonlyMap<number, TileNudge> | undefined;
}

/** A picture among the layers of a map. */
export interface TileBackdrop extends TilePlane {
  /** Art from an image, and the size that it is drawn in. */
  readonly look: SpriteArt;
  readonly size: SizeLike;
  /** The layer that it lies just beneath. Past the last, it lies over all. */
  readonly beneath: number;
  readonly opacity?: number | undefined;
  readonly repeatX?: boolean | undefined;
  readonly repeatY?: boolean | undefined;
}

/** The kinds of tile of a map whose layers do not all lie on its grid. */
export interface TileLayout<Id extends TileId = number> {
  readonly layers: readonly TileLayerLayout<Id>[];
  readonly backdrops?: readonly TileBackdrop[] | undefined;
  /** The size of a tile in cells. The default is that of the largest look. */
  readonly tileSize?: SizeLike | undefined;
  /** The size of a tile in the units of all other lengths here and in its tiles, such as an editor's pixels. The default is cells. */
  readonly grid?: SizeLike | undefined;
  /** With this point in the middle of the view, parallax moves nothing. The default is the top left. */
  readonly parallaxOrigin?: Point | undefined;
  /** The way in which overlapping tiles are drawn: along each row, and from row to row. */
  readonly order?: 'right-down' | 'right-up' | 'left-down' | 'left-up' | undefined;
}

export const isLayout = <Id extends TileId>(tiles: object | TileLayout<Id>): tiles is TileLayout<Id> =>
  Array.isArray((tiles as TileLayout<Id>).layers);

const planesOf = ({ layers, backdrops = [] }: TileLayout<TileId>): TilePlane[] => [...layers, ...backdrops];

/** Whether what it shows depends on where the view is. */
export const slides = (layout: TileLayout<TileId>): boolean =>
  planesOf(layout).some(({ parallax }) => parallax !== undefined && (parallax.x !== 1 || parallax.y !== 1));

/** Whether all its layers lie on the grid. */
export const isPlain = (layout: TileLayout<TileId>): boolean =>
  !slides(layout) &&
  !layout.backdrops?.length &&
  layout.layers.every(({ offset, scale = 1, nudges }) => !offset?.x && !offset?.y && scale === 1 && !nudges?.size);

export function checkLayout<Id extends TileId>(layout: TileLayout<Id>): TileLayout<Id> {
  const { tileSize = 1, grid = 1 } = layout;
  const [cells, units] = [Size.from(tileSize), Size.from(grid)];
  if (![cells.width, cells.height].every((side) => Number.isInteger(side) && side > 0))
    throw new RangeError(`A map's tileSize is ${show(tileSize)}. Give whole numbers of cells, from 1.`);
  if (!(units.width > 0 && units.height > 0))
    throw new RangeError(`A map's grid is ${show(grid)}. Give sizes above 0.`);
  for (const { offset = { x: 0, y: 0 }, parallax = offset, scale = 1 } of planesOf(layout)) {
    if (Number.isFinite(offset.x + offset.y + parallax.x + parallax.y + scale) && scale > 0) continue;
    throw new RangeError(
      `A layer of a map has ${show({ offset, parallax, scale })}. Give finite numbers as { x, y }, and a scale above 0.`,
    );
  }
  return layout;
}
