import { type Point, Surface } from 'runeframe';
import { type PixelMode, splitOf } from '../pixels/pixel-modes.ts';
import { advanced, isPlaying } from '../sprites/animation.ts';
import type { SpriteArt } from '../sprites/sprite-art.ts';
import { type LooseLook, LooseLooks, type Reach, sourceOf } from './loose-looks.ts';
import { layLook, TileCanvas } from './tile-canvas.ts';
import { isArt, type TileId } from './tile-kinds.ts';
import type { TileBackdrop, TileLayerLayout, TilePlane } from './tile-layout.ts';
import type { TileMap } from './tile-map.ts';

const ORIGIN = { x: 0, y: 0 };
const WITH_THE_MAP = { x: 1, y: 1 };
/** A place halfway between two pixels must fall the same way wherever the surface starts. */
const nearest = (place: number): number => Math.floor(place + 0.5 + 1e-6);
const frameAt = (art: SpriteArt, seconds: number): number => Math.floor(advanced(art, 0, seconds + 1e-9));

/** A look whose tile's place is at `x`, `y` of the surface. */
interface Placed extends Point {
  readonly look: LooseLook;
  readonly opacity: number;
  readonly order: number;
}

interface Layer {
  readonly looks: LooseLooks;
  readonly reach: Reach;
  /** That of its tiles without a nudge. */
  readonly order: number;
}

/** Draws a map whose tiles may overlap, lie off the grid, play or be translucent: pictures to the pixel, and text to the cell. */
export class LoosePainter {
  private readonly map: TileMap<TileId>;
  private readonly mode: PixelMode;
  private readonly layers: Layer[] = [];
  private readonly backdrops: ReadonlyMap<TileBackdrop, LooseLooks>;
  /** The animated art that was last painted, each with its frame. */
  private readonly frames = new Map<SpriteArt, number>();
  private canvas: TileCanvas;

  constructor(map: TileMap<TileId>) {
    const backdrops = map.layout?.backdrops ?? [];
    const tiles = [...map.layers.flatMap(({ kinds }) => kinds.tiles), ...backdrops];
    this.map = map;
    this.mode = sourceOf(tiles.find(sourceOf) ?? {})?.mode ?? 'half';
    this.canvas = new TileCanvas(new Surface(0, 0), this.mode);
    this.backdrops = new Map(
      backdrops.map((each) => {
        const { look, size, opacity, scale = 1 } = each;
        return [each, new LooseLooks(map, [{ look, size, opacity }], this.mode, scale)];
      }),
    );
  }

  /** Whether something that it last painted has frames to come. */
  get plays(): boolean {
    for (const [art, frame] of this.frames) if (isPlaying(art, frame)) return true;
    return false;
  }

  isOutdated(seconds: number): boolean {
    for (const [art, frame] of this.frames) if (frameAt(art, seconds) !== frame) return true;
    return false;
  }

  paint(surface: Surface, left: number, top: number, middle: Point | undefined, seconds: number): void {
    const { layers, layout } = this.map;
    const held = this.canvas.pixels.surface;
    if (held.width !== surface.width || held.height !== surface.height)
      this.canvas = new TileCanvas(surface, this.mode);
    const corner = ({ offset = ORIGIN, parallax = WITH_THE_MAP }: TilePlane, { unitX, unitY }: LooseLooks): Point => {
      const { x, y } = layout?.parallaxOrigin ?? ORIGIN;
      return {
        x: offset.x * unitX + (middle ? (middle.x - x * unitX) * (1 - parallax.x) : 0) - left,
        y: offset.y * unitY + (middle ? (middle.y - y * unitY) * (1 - parallax.y) : 0) - top,
      };
    };
    surface.clear();
    this.frames.clear();
    let waiting: Placed[] = [];
    const drawWaiting = (): void => {
      this.draw(
        surface,
        waiting.sort((a, b) => a.order - b.order),
        seconds,
      );
      waiting = [];
    };
    for (let index = 0; index <= layers.length; index++) {
      for (const [backdrop, looks] of this.backdrops) {
        if (Math.min(backdrop.beneath, layers.length) !== index) continue;
        drawWaiting();
        this.draw(surface, repeats(surface, backdrop, looks.get(0, 0), corner(backdrop, looks), this.mode), seconds);
      }
      const own = layout?.layers[index];
      if (own?.nudges === undefined) drawWaiting();
      if (index === layers.length) break;
      const placed = this.place(surface, index, own, corner(own ?? {}, this.layer(index, own).looks));
      if (own?.nudges === undefined) this.draw(surface, placed, seconds);
      else waiting = waiting.concat(placed);
    }
    drawWaiting();
    this.canvas.flush(surface);
  }

  private layer(index: number, { scale = 1, nudges }: Partial<TileLayerLayout<TileId>> = {}): Layer {
    if (this.layers[index] !== undefined) return this.layers[index];
    const looks = new LooseLooks(this.map, this.map.layers[index].kinds.tiles, this.mode, scale);
    const { left, top, right, bottom } = looks.reach();
    let [across, down, order] = [0, 0, this.layers[index - 1]?.order ?? 0];
    for (const nudge of nudges?.values() ?? []) {
      across = Math.max(across, Math.abs(nudge.x) * looks.unitX * scale);
      down = Math.max(down, Math.abs(nudge.y) * looks.unitY * scale);
      order = Math.max(order, nudge.order);
    }
    const reach = { left: left - across, top: top - down, right: right + across, bottom: bottom + down };
    this.layers[index] = { looks, reach, order };
    return this.layers[index];
  }

  /** The tiles of a layer that may touch the surface, in the order of drawing. */
  private place(surface: Surface, index: number, own: TileLayerLayout<TileId> | undefined, corner: Point): Placed[] {
    const { width, height, tileWidth, tileHeight, layout } = this.map;
    const { kinds, tiles, flips } = this.map.layers[index];
    const { looks, reach, order } = this.layers[index];
    const scale = own?.scale ?? 1;
    const [stepX, stepY] = [tileWidth * scale, tileHeight * scale];
    const columns = between(-corner.x - reach.right - 1, surface.width - corner.x - reach.left + 1, stepX, width);
    const rows = between(-corner.y - reach.bottom - 1, surface.height - corner.y - reach.top + 1, stepY, height);
    if (layout?.order?.startsWith('left')) columns.reverse();
    if (layout?.order?.endsWith('up')) rows.reverse();
    const placed: Placed[] = [];
    for (const row of rows) {
      for (const column of columns) {
        const at = row * width + column;
        if (kinds.tiles[tiles[at]].look === undefined) continue;
        const look = looks.get(tiles[at], flips?.[at] ?? 0);
        const nudge = own?.nudges?.get(at);
        const x = corner.x + column * stepX + (nudge?.x ?? 0) * looks.unitX * scale;
        const y = corner.y + row * stepY + (nudge?.y ?? 0) * looks.unitY * scale;
        if (x + look.right < -1 || y + look.bottom < -1) continue;
        if (x + look.left > surface.width || y + look.top > surface.height) continue;
        placed.push({ look, x, y, opacity: nudge?.opacity ?? 1, order: nudge?.order ?? order });
      }
    }
    return placed;
  }

  /** Pictures come first, and text lies over them. */
  private draw(surface: Surface, placed: readonly Placed[], seconds: number): void {
    const { canvas } = this;
    const [across, down] = splitOf(this.mode);
    for (const { look, x, y, opacity } of placed) {
      if (look.picture === undefined) continue;
      const picture = look.picture(this.frameOf(look, seconds));
      const cover = opacity * Math.min(1, look.tile.opacity ?? 1);
      canvas.draw(nearest((x + look.left) * across), nearest((y + look.top) * down), picture, cover);
    }
    for (const { look, x, y, opacity } of placed) {
      if (look.picture !== undefined) continue;
      canvas.flush(surface);
      layLook(surface, nearest(x + look.left), nearest(y + look.top), look.cells(this.frameOf(look, seconds), opacity));
    }
  }

  private frameOf({ tile: { look } }: LooseLook, seconds: number): number {
    if (!isArt(look) || !isPlaying(look, 0)) return 0;
    const frame = this.frames.get(look) ?? frameAt(look, seconds);
    this.frames.set(look, frame);
    return frame % look.frameCount;
  }
}

/** The numbers below `count` whose multiples of `step` lie from `from` to `to`. */
function between(from: number, to: number, step: number, count: number): number[] {
  const first = Math.max(0, Math.ceil(from / step));
  return Array.from({ length: Math.min(count - 1, Math.floor(to / step)) - first + 1 }, (_, at) => first + at);
}

/** Each copy of a backdrop that touches the surface. */
function repeats(surface: Surface, backdrop: TileBackdrop, look: LooseLook, corner: Point, mode: PixelMode): Placed[] {
  const [across, down] = splitOf(mode);
  const along = (start: number, size: number, room: number, pixels: number, repeated = false): number[] => {
    if (!repeated) return start < room && start + size > 0 ? [start] : [];
    const step = Math.max(size, 1 / pixels);
    const first = start - Math.ceil(start / step) * step;
    return Array.from({ length: Math.ceil((room - first) / step) }, (_, at) => first + at * step);
  };
  const columns = along(corner.x, look.right - look.left, surface.width, across, backdrop.repeatX);
  const rows = along(corner.y, look.bottom - look.top, surface.height, down, backdrop.repeatY);
  return rows.flatMap((y) => columns.map((x) => ({ look, x, y: y - look.top, opacity: 1, order: 0 })));
}
