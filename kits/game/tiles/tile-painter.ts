import { Color, type Point, type Surface } from 'runeframe';
import { alphaOf } from 'runeframe/lowlevel';
import { LoosePainter } from './loose-painter.ts';
import { layLook } from './tile-canvas.ts';
import { type TileId, USUAL_INK } from './tile-kinds.ts';
import { FULL_LIGHT, type TileMap } from './tile-map.ts';

function shade(color: Color, light: Color): Color {
  const rgb = color <= FULL_LIGHT ? color : Color.toRgb(color, USUAL_INK);
  const red = ((rgb >> 16) * (light >> 16)) / 255;
  const green = (((rgb >> 8) & 255) * ((light >> 8) & 255)) / 255;
  const blue = ((rgb & 255) * (light & 255)) / 255;
  const lit = (red << 16) | (green << 8) | blue;
  return color > Color.none ? Color.alpha(lit, alphaOf(color)) : lit;
}

/** Draws the part of a map that lies under a surface, at a cost that depends only on the surface's size. */
export class TilePainter {
  readonly map: TileMap<TileId>;
  /** Set once the map has shown something that cannot be drawn tile by tile. */
  loose: LoosePainter | undefined = undefined;

  constructor(map: TileMap<TileId>) {
    this.map = map;
  }

  /** `left` and `top` are the cell of the map at the surface's top left. `middle` is the one that parallax goes by. */
  paint(surface: Surface, left: number, top: number, middle: Point | undefined, seconds: number): void {
    if (this.loose === undefined && !this.map.loose && this.paintTiles(surface, left, top)) return;
    this.loose ??= new LoosePainter(this.map);
    this.loose.paint(surface, left, top, middle, seconds);
    if (this.map.lights !== undefined) this.light(surface, left, top);
  }

  /** Returns false at a translucent tile, which is blended more exactly pixel by pixel. */
  private paintTiles(surface: Surface, left: number, top: number): boolean {
    const { width, height, tileWidth, tileHeight, layers, lights } = this.map;
    const firstColumn = Math.floor(left / tileWidth);
    const endColumn = Math.min(width, Math.ceil((left + surface.width) / tileWidth));
    const endRow = Math.min(height, Math.ceil((top + surface.height) / tileHeight));
    surface.clear();
    if (
      tileWidth === 1 &&
      tileHeight === 1 &&
      layers.length === 1 &&
      lights === undefined &&
      this.paintCells(surface, left, top)
    )
      return true;
    for (let row = Math.floor(top / tileHeight); row < endRow; row++) {
      for (let column = firstColumn; column < endColumn; column++) {
        const index = row * width + column;
        const light = lights === undefined ? FULL_LIGHT : lights[index];
        if (light === 0) continue;
        const x = column * tileWidth - left;
        const y = row * tileHeight - top;
        for (let layer = 0; layer < layers.length; layer++) {
          const { kinds, tiles, flips } = layers[layer];
          const look = kinds.look(tiles[index], flips === undefined ? 0 : flips[index]);
          if (look.translucent) return false;
          layLook(surface, x, y, look);
        }
        if (light !== FULL_LIGHT) this.dim(surface, x, y, light);
      }
    }
    return true;
  }

  private light(surface: Surface, left: number, top: number): void {
    const { map } = this;
    const { tileWidth, tileHeight } = map;
    for (let row = Math.floor(top / tileHeight); row * tileHeight < top + surface.height; row++) {
      for (let column = Math.floor(left / tileWidth); column * tileWidth < left + surface.width; column++) {
        const light = map.light(column, row);
        if (light !== FULL_LIGHT) this.dim(surface, column * tileWidth - left, row * tileHeight - top, light);
      }
    }
  }

  /** One unlit layer of one-cell tiles, which lies over nothing. Returns false, with the surface clear, if a tile is not that simple. */
  private paintCells(surface: Surface, left: number, top: number): boolean {
    const { width, height, layers } = this.map;
    const { kinds, tiles, flips } = layers[0];
    const { glyph: glyphs, fg: inks, bg: papers, attrs: marks } = surface;
    const endColumn = Math.min(width, left + surface.width);
    let kind = -1;
    let flip = 0;
    let glyph = 0;
    let fg = 0;
    let bg = 0;
    let attrs = 0;
    for (let row = top; row < Math.min(height, top + surface.height); row++) {
      for (let column = left, to = (row - top) * surface.width; column < endColumn; column++, to++) {
        const index = row * width + column;
        if (tiles[index] !== kind || (flips !== undefined && flips[index] !== flip)) {
          kind = tiles[index];
          flip = flips === undefined ? 0 : flips[index];
          const look = kinds.look(kind, flip);
          const cell = look.surface;
          if (!look.portable || look.translucent || cell.glyph.length !== 1) {
            surface.clear();
            return false;
          }
          glyph = cell.glyph[0];
          fg = cell.fg[0];
          bg = cell.bg[0];
          attrs = cell.attrs[0];
        }
        glyphs[to] = glyph;
        inks[to] = fg;
        papers[to] = bg;
        marks[to] = attrs;
      }
    }
    return true;
  }

  private dim({ width, height, glyph, fg, bg }: Surface, x: number, y: number, light: Color): void {
    const right = Math.min(width, x + this.map.tileWidth);
    const bottom = Math.min(height, y + this.map.tileHeight);
    for (let row = Math.max(0, y); row < bottom; row++) {
      for (let cell = row * width + Math.max(0, x); cell < row * width + right; cell++) {
        if (light === 0) {
          glyph[cell] = 0;
          fg[cell] = bg[cell] = Color.none;
          continue;
        }
        fg[cell] = shade(fg[cell], light);
        if (bg[cell] < Color.default || bg[cell] > Color.none) bg[cell] = shade(bg[cell], light);
      }
    }
  }
}
