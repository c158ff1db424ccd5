export { loadTileMap, parseTileMap } from './components/map-files.ts';
export { PixelCanvas, type PixelCanvasProps } from './components/pixel-canvas.ts';
export { type PixelMode, Pixels, type RgbaImage } from './components/pixels.ts';
export { Sprite, sprite } from './components/sprite.ts';
export { defineSprite, type SpriteArt, type SpriteOptions } from './components/sprite-art.ts';
export { type Tile, TileMap, TileMapContent, type TileSet, tilemap } from './components/tile-map.ts';
