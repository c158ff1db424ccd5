export { type AsepriteArt, type AsepriteSlice, loadAseprite } from './aseprite/load-aseprite.ts';
export type { AssetSource, LoadOptions } from './asset-file.ts';
export { loadLdtk } from './ldtk/load-ldtk.ts';
export type {
  Level,
  LevelLayer,
  LevelObject,
  LevelProperties,
  LevelTile,
  LevelValue,
  TileLook,
  TileLooks,
  TileMapOptions,
} from './level.ts';
export { loadImage } from './png.ts';
export { loadRexPaint, type RexPaintImage, type RexPaintOptions } from './rexpaint.ts';
export { loadTiled } from './tiled/load-tiled.ts';
