import type { Point } from 'runeframe';
import type { RgbaImage, SpriteTiming, TileBackdrop, TileLayout, TileNudge, TilePlane } from 'runeframe/game';
import type { LevelLayer, LevelObject, LevelTile } from './level.ts';
import { checkLimit } from './limits.ts';
import { blankImage, checkInside, copyRegion, type Region } from './regions.ts';

/** How a tile shows. Its lengths are in pixels. */
export interface TilePicture extends Pick<SpriteTiming, 'durations' | 'repeat'> {
  /** With `durations`, so many frames, one below the other. */
  readonly image: RgbaImage;
  /** It stands on the bottom left of its place. */
  readonly size: Pick<Region, 'width' | 'height'>;
  readonly offset?: Point | undefined;
}

/** What the ids of a layer mean. */
export interface Legend {
  tile(id: number): LevelTile;
  /** The pictures of some ids, and of any others that come with them. */
  pictures(ids: ReadonlySet<number>): Promise<Map<number, TilePicture>>;
}

/** A layer with what it takes to draw it. */
export interface SourceLayer {
  readonly layer: LevelLayer;
  readonly legend: Legend;
  /** Multiplies its colours, as `0xRRGGBB`. */
  readonly tint?: number | undefined;
  /** Where its pictures lie, in pixels, if its offset does not say it all. */
  readonly plane?: TilePlane | undefined;
  readonly nudges?: ReadonlyMap<number, TileNudge> | undefined;
  /** The layers that show its pictures in its place, if it is only a sample of another grid. */
  unsampled?(): readonly SourceLayer[];
}

/** An image among the layers. Its lengths are in pixels. */
export interface SourceBackdrop extends Omit<TileBackdrop, 'look' | 'size'> {
  readonly name: string;
  readonly visible: boolean;
  readonly tint?: number | undefined;
  /** Set if it shows an object, and not a whole layer. */
  readonly object?: LevelObject;
  picture(): Promise<TilePicture>;
}

/** All that it takes to draw a level. */
export interface Scenery extends Pick<TileLayout, 'order' | 'parallaxOrigin'> {
  readonly layers: readonly SourceLayer[];
  readonly backdrops: readonly SourceBackdrop[];
}

/** How tiles lie in an image, in pixels. */
export interface SheetLayout {
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly margin: number;
  readonly spacing: number;
  /** 0 stands for as many as fit. */
  readonly columns: number;
}

const fitting = (room: number, tile: number, { margin, spacing }: SheetLayout): number =>
  Math.max(1, Math.floor((room - margin + spacing) / (tile + spacing)));

export function crop(image: RgbaImage, region: Region, what: string): RgbaImage {
  checkInside(image, region, what);
  return copyRegion(image, region, blankImage(region.width, region.height));
}

export function sheetTile(image: RgbaImage, layout: SheetLayout, index: number, name: string): RgbaImage {
  const { tileWidth: width, tileHeight: height, margin, spacing } = layout;
  const columns = layout.columns || fitting(image.width, width, layout);
  const x = margin + (index % columns) * (width + spacing);
  const y = margin + Math.floor(index / columns) * (height + spacing);
  return crop(image, { x, y, width, height }, `Tile ${index} of ${name}`);
}

/** The index of every tile that is whole in the image. */
export function sheetIndexes(image: RgbaImage, layout: SheetLayout): number[] {
  if (layout.margin + layout.tileWidth > image.width || layout.margin + layout.tileHeight > image.height) return [];
  const across = fitting(image.width, layout.tileWidth, layout);
  const columns = layout.columns || across;
  const whole = Math.min(across, columns);
  const length = whole * fitting(image.height, layout.tileHeight, layout);
  checkLimit(length, 'frames');
  return Array.from({ length }, (_, at) => Math.floor(at / whole) * columns + (at % whole));
}
