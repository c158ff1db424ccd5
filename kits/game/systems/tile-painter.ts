import { Color, type Surface } from 'runeframe';
import { FULL_LIGHT, type TileMap } from '../components/tile-map.ts';

const LAST_CODE_POINT = 0x10ffff;
const ATTRIBUTE_BITS = 0xff;
/** Stands for the terminal's own text colour, which cannot be dimmed without knowing it. */
const USUAL_INK = 0xe5e5e5;

/** Whether its cells mean the same on any surface. Wide glyphs, clusters and links do not. */
function isPortable({ glyph, attrs }: Surface): boolean {
  return glyph.every((code) => code <= LAST_CODE_POINT) && attrs.every((bits) => bits <= ATTRIBUTE_BITS);
}

function shade(color: Color, light: Color): Color {
  const rgb = color <= FULL_LIGHT ? color : Color.toRgb(color, USUAL_INK);
  const red = ((rgb >> 16) * (light >> 16)) / 255;
  const green = (((rgb >> 8) & 255) * ((light >> 8) & 255)) / 255;
  const blue = ((rgb & 255) * (light & 255)) / 255;
  return (red << 16) | (green << 8) | blue;
}

/** Draws the part of a map that lies under a surface, at a cost that depends only on the surface's size. */
export class TilePainter {
  readonly map: TileMap;
  private readonly portable: readonly boolean[];

  constructor(map: TileMap) {
    this.map = map;
    this.portable = map.looks.map(isPortable);
  }

  /** `left` and `top` are the cell of the map at the surface's top left. */
  paint(surface: Surface, left: number, top: number): void {
    const { width, height, tileWidth, tileHeight, layers, looks, lights } = this.map;
    const firstColumn = Math.floor(left / tileWidth);
    const endColumn = Math.min(width, Math.ceil((left + surface.width) / tileWidth));
    const endRow = Math.min(height, Math.ceil((top + surface.height) / tileHeight));
    surface.clear();
    for (let row = Math.floor(top / tileHeight); row < endRow; row++) {
      for (let column = firstColumn; column < endColumn; column++) {
        const index = row * width + column;
        const light = lights === undefined ? FULL_LIGHT : lights[index];
        if (light === 0) continue;
        const x = column * tileWidth - left;
        const y = row * tileHeight - top;
        for (let layer = 0; layer < layers.length; layer++) {
          const kind = layers[layer][index];
          if (this.portable[kind]) copy(surface, x, y, looks[kind]);
          else surface.blit([x, y], looks[kind]);
        }
        if (light !== FULL_LIGHT) this.dim(surface, x, y, light);
      }
    }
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
      surface.glyph[to] = look.glyph[from];
      surface.fg[to] = look.fg[from];
      surface.attrs[to] = look.attrs[from];
    }
  }
}
