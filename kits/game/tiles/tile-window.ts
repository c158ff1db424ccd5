import { type Point, Surface } from 'runeframe';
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
  private readonly onEdit: () => void;
  private readonly slides: boolean;
  private edited = true;
  private middle: Point | undefined = undefined;
  /** How long its tiles have played. */
  private seconds = 0;

  constructor(map: TileMap<TileId>, onEdit: () => void) {
    this.painter = new TilePainter(map);
    this.slides = map.layout !== undefined && slides(map.layout);
    this.onEdit = () => {
      this.edited = true;
      onEdit();
    };
  }

  /** Whether it holds an animated tile. */
  get plays(): boolean {
    return this.painter.loose?.plays === true;
  }

  advance(seconds: number): void {
    this.seconds += seconds;
    if (this.painter.loose?.isOutdated(this.seconds)) this.onEdit();
  }

  /** Makes the surface hold these cells of the map. */
  cover(x: number, y: number, width: number, height: number): void {
    const { map } = this.painter;
    const edges = (start: number, size: number, margin: number, most: number): [number, number] => {
      const from = Math.max(0, start - margin);
      return [from, Math.max(from, Math.min(most, start + size + margin))];
    };
    const [mapWidth, mapHeight] = [map.width * map.tileWidth, map.height * map.tileHeight];
    if (this.slides) {
      const isWhole = x <= 0 && y <= 0 && x + width >= mapWidth && y + height >= mapHeight;
      const middle = isWhole ? undefined : { x: x + width / 2, y: y + height / 2 };
      this.edited ||= middle?.x !== this.middle?.x || middle?.y !== this.middle?.y;
      this.middle = middle;
    }
    // One more cell each way keeps a wide glyph whole until the clip cuts it.
    let [left, right] = edges(x, width, 1, mapWidth);
    let [top, bottom] = edges(y, height, 0, mapHeight);
    if (!this.edited) {
      const holdsColumns = left >= this.left && right <= this.left + this.surface.width;
      if (holdsColumns && top >= this.top && bottom <= this.top + this.surface.height) return;
      [left, right] = edges(x, width, MARGIN, mapWidth);
      [top, bottom] = edges(y, height, MARGIN / 2, mapHeight);
    }
    if (this.surface.width !== right - left || this.surface.height !== bottom - top)
      this.surface = new Surface(right - left, bottom - top);
    this.left = left;
    this.top = top;
    this.edited = false;
    this.painter.paint(this.surface, left, top, this.middle, this.seconds);
    map.watchers.add(this.onEdit);
  }

  close(): void {
    this.painter.map.watchers.delete(this.onEdit);
  }
}
