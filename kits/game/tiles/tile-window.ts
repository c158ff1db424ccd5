import { type Point, type Rect, Surface } from 'runeframe';
import type { TileId } from './tile-kinds.ts';
import { slides } from './tile-layout.ts';
import type { TileMap } from './tile-map.ts';
import { TilePainter } from './tile-painter.ts';

/** While a camera pans, so many columns more are painted on each side, and half as many rows. */
const MARGIN = 16;

/** The painted cells of the part of a map that shows, kept while the map is the same and a camera stays inside them. */
export class TileWindow {
  surface = new Surface(0, 0);
  /** The cell of the map at the surface's top left. */
  left = 0;
  top = 0;
  private readonly painter: TilePainter;
  private readonly slides: boolean;
  /** How many edits the map had had when it was painted. */
  private edits = -1;
  private middle: Point | undefined = undefined;

  constructor(map: TileMap<TileId>) {
    this.painter = new TilePainter(map);
    this.slides = map.layout !== undefined && slides(map.layout);
  }

  /** Whether it holds an animated tile. */
  get plays(): boolean {
    return this.painter.loose?.plays === true;
  }

  isOutdated(seconds: number): boolean {
    return this.painter.loose?.isOutdated(seconds) === true;
  }

  /** Makes the surface hold these cells of the map, and returns whether it had to paint. */
  cover({ x, y, width, height }: Pick<Rect, 'x' | 'y' | 'width' | 'height'>, edits: number, seconds: number): boolean {
    let edited = edits !== this.edits;
    const { map } = this.painter;
    const edges = (start: number, size: number, margin: number, most: number): [number, number] => {
      const from = Math.max(0, start - margin);
      return [from, Math.max(from, Math.min(most, start + size + margin))];
    };
    const [mapWidth, mapHeight] = [map.width * map.tileWidth, map.height * map.tileHeight];
    if (this.slides) {
      const isWhole = x <= 0 && y <= 0 && x + width >= mapWidth && y + height >= mapHeight;
      const middle = isWhole ? undefined : { x: x + width / 2, y: y + height / 2 };
      edited ||= middle?.x !== this.middle?.x || middle?.y !== this.middle?.y;
      this.middle = middle;
    }
    // One more cell each way keeps a wide glyph whole until the clip cuts it.
    let [left, right] = edges(x, width, 1, mapWidth);
    let [top, bottom] = edges(y, height, 0, mapHeight);
    if (!edited) {
      const holdsColumns = left >= this.left && right <= this.left + this.surface.width;
      if (holdsColumns && top >= this.top && bottom <= this.top + this.surface.height) return false;
      [left, right] = edges(x, width, MARGIN, mapWidth);
      [top, bottom] = edges(y, height, MARGIN / 2, mapHeight);
    }
    if (this.surface.width !== right - left || this.surface.height !== bottom - top)
      this.surface = new Surface(right - left, bottom - top);
    this.left = left;
    this.top = top;
    this.edits = edits;
    this.painter.paint(this.surface, left, top, this.middle, seconds);
    return true;
  }
}
