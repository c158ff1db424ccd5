import type { RgbaImage } from 'runeframe/game';
import type { LevelLayer, LevelTile } from './level.ts';
import { checkLimit } from './limits.ts';
import { blankImage, checkInside, copyRegion, type Region } from './regions.ts';

/** What the ids of a layer mean. */
export interface Legend {
  tile(id: number): LevelTile;
  /** The pictures of some ids, and of any others that come with them. */
  pictures(ids: ReadonlySet<number>): Promise<Map<number, RgbaImage>>;
}

/** A layer with what it takes to draw it. */
export interface SourceLayer {
  readonly layer: LevelLayer;
  readonly legend: Legend;
  /** Multiplies its colours, as `0xRRGGBB`. */
  readonly tint: number;
}

export const NO_TINT = 0xffffff;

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
