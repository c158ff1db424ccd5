import { Color, type Surface } from 'runeframe';
import type { TileId } from './tile-kinds.ts';
import { FULL_LIGHT, type TileMap } from './tile-map.ts';

const UPPER_HALF = 0x2580;
const LOWER_HALF = 0x2584;
const FULL_BLOCK = 0x2588;
/** Stands for the terminal's own text colour, which cannot be dimmed without knowing it. */
const USUAL_INK = 0xe5e5e5;

function shade(color: Color, light: Color): Color {
  const rgb = color <= FULL_LIGHT ? color : Color.toRgb(color, USUAL_INK);
  const red = ((rgb >> 16) * (light >> 16)) / 255;
  const green = (((rgb >> 8) & 255) * ((light >> 8) & 255)) / 255;
  const blue = ((rgb & 255) * (light & 255)) / 255;
  return (red << 16) | (green << 8) | blue;
}

/** Draws the part of a map that lies under a surface, at a cost that depends only on the surface's size. */
export class TilePainter {
  readonly map: TileMap<TileId>;

  constructor(map: TileMap<TileId>) {
    this.map = map;
  }

  /** `left` and `top` are the cell of the map at the surface's top left. */
  paint(surface: Surface, left: number, top: number): void {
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
      return;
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
          if (!look.portable) surface.blit([x, y], look.surface);
          else if (look.opacity < 1) blend(surface, x, y, look.surface, look.opacity);
          else copy(surface, x, y, look.surface);
        }
        if (light !== FULL_LIGHT) this.dim(surface, x, y, light);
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
          if (!look.portable || look.opacity < 1 || cell.glyph.length !== 1) {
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

  private dim({ width, height, fg, bg }: Surface, x: number, y: number, light: Color): void {
    const right = Math.min(width, x + this.map.tileWidth);
    const bottom = Math.min(height, y + this.map.tileHeight);
    for (let row = Math.max(0, y); row < bottom; row++) {
      for (let cell = row * width + Math.max(0, x); cell < row * width + right; cell++) {
        fg[cell] = shade(fg[cell], light);
        if (bg[cell] < Color.default) bg[cell] = shade(bg[cell], light);
      }
    }
  }
}

function isOtherHalf(over: number, under: number): boolean {
  return (over === LOWER_HALF && under === UPPER_HALF) || (over === UPPER_HALF && under === LOWER_HALF);
}

/** The colour of a cell's upper or lower half. */
function halfOf({ glyph, fg, bg }: Surface, cell: number, half: number): Color {
  return glyph[cell] === half || glyph[cell] === FULL_BLOCK ? fg[cell] : bg[cell];
}

function mix(under: Color, over: Color, opacity: number): Color {
  if (over === Color.none) return under;
  return Color.mix(under === Color.none ? 0 : under, over, opacity);
}

/** Lays a translucent look over what is there: pixel by pixel if it is made of half blocks. */
function blend(surface: Surface, x: number, y: number, look: Surface, opacity: number): void {
  for (let row = Math.max(0, -y); row < Math.min(look.height, surface.height - y); row++) {
    for (let column = Math.max(0, -x); column < Math.min(look.width, surface.width - x); column++) {
      const from = row * look.width + column;
      const to = (y + row) * surface.width + x + column;
      const glyph = look.glyph[from];
      if (glyph === 0 || !(opacity > 0)) continue;
      const upper = mix(halfOf(surface, to, UPPER_HALF), halfOf(look, from, UPPER_HALF), opacity);
      const lower = mix(halfOf(surface, to, LOWER_HALF), halfOf(look, from, LOWER_HALF), opacity);
      const isPixels =
        (glyph === UPPER_HALF || glyph === LOWER_HALF || glyph === FULL_BLOCK) && look.fg[from] !== Color.none;
      const shown = !isPixels ? glyph : upper === Color.none ? LOWER_HALF : UPPER_HALF;
      const ink = look.fg[from] === Color.none ? USUAL_INK : look.fg[from];
      surface.fg[to] = !isPixels ? mix(surface.bg[to], ink, opacity) : shown === UPPER_HALF ? upper : lower;
      surface.bg[to] = isPixels && shown === LOWER_HALF ? Color.none : lower;
      surface.glyph[to] = shown;
      surface.attrs[to] = look.attrs[from];
    }
  }
}

/** `blit`, without its cost per call. */
function copy(surface: Surface, x: number, y: number, look: Surface): void {
  const right = Math.min(look.width, surface.width - x);
  const bottom = Math.min(look.height, surface.height - y);
  for (let row = y < 0 ? -y : 0; row < bottom; row++) {
    for (let column = x < 0 ? -x : 0; column < right; column++) {
      const from = row * look.width + column;
      const to = (y + row) * surface.width + x + column;
      if (look.bg[from] !== Color.none) surface.bg[to] = look.bg[from];
      else if (look.glyph[from] === 0) continue;
      // The pixel that stays in sight was the glyph's, and is now the background's.
      else if (isOtherHalf(look.glyph[from], surface.glyph[to])) surface.bg[to] = surface.fg[to];
      surface.glyph[to] = look.glyph[from];
      surface.fg[to] = look.fg[from];
      surface.attrs[to] = look.attrs[from];
    }
  }
}
