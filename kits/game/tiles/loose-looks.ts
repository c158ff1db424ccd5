import { Size, textWidth } from 'runeframe';
import { type PixelMode, splitOf } from '../pixels/pixel-modes.ts';
import type { RgbaImage } from '../pixels/rgba-image.ts';
import type { ArtSource } from '../sprites/image-frames.ts';
import { isArt, type Look, lookOf, type Tile, type TileId } from './tile-kinds.ts';
import { TileFlip, type TileMap } from './tile-map.ts';

const MAX_PIXELS = 2 ** 26;
/** Absorbs the error of scaling, so that a whole number stays one. */
const SLACK = 1e-6;

/** A rectangle in cells, from the top left of a tile's place. */
export interface Reach {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** One kind of tile in one flip, with each frame drawn when it first shows. */
export interface LooseLook extends Reach {
  readonly tile: Tile;
  /** Set if it is drawn in pixels, and not in cells. */
  picture?(frame: number): RgbaImage;
  cells(frame: number, opacity: number): Look;
}

export const sourceOf = ({ look }: Tile): ArtSource | undefined => (isArt(look) ? look.source : undefined);

/** Where the looks of one layer lie, and their pictures in its scale. */
export class LooseLooks {
  /** The cells in one unit of the layout. */
  readonly unitX: number;
  readonly unitY: number;
  private readonly map: TileMap<TileId>;
  private readonly tiles: readonly Tile[];
  private readonly mode: PixelMode;
  private readonly scale: number;
  private readonly made = new Map<number, LooseLook>();

  constructor(map: TileMap<TileId>, tiles: readonly Tile[], mode: PixelMode, scale: number) {
    const grid = Size.from(map.layout?.grid ?? [map.tileWidth, map.tileHeight]);
    this.unitX = map.tileWidth / grid.width;
    this.unitY = map.tileHeight / grid.height;
    this.map = map;
    this.tiles = tiles;
    this.mode = mode;
    this.scale = scale;
  }

  /** All that any look may cover. */
  reach(): Reach {
    const all = { left: 0, top: 0, right: 0, bottom: 0 };
    for (const tile of this.tiles) {
      for (const { left, top, right, bottom } of [this.reachOf(tile, false), this.reachOf(tile, true)]) {
        all.left = Math.min(all.left, left);
        all.top = Math.min(all.top, top);
        all.right = Math.max(all.right, right);
        all.bottom = Math.max(all.bottom, bottom);
      }
    }
    return all;
  }

  get(kind: number, flip: number): LooseLook {
    let look = this.made.get(8 * kind + flip);
    if (look === undefined) {
      look = this.make(this.tiles[kind], flip);
      this.made.set(8 * kind + flip, look);
    }
    return look;
  }

  private reachOf(tile: Tile, turned: boolean): Reach {
    const { unitX, unitY, scale } = this;
    const { look = '', offset = { x: 0, y: 0 }, size } = tile;
    const source = sourceOf(tile);
    let [width, height] = isArt(look) ? [look.width, look.height] : [textWidth(look), 1];
    if (source !== undefined) {
      const [across, down] = splitOf(source.mode);
      const given = size === undefined ? undefined : Size.from(size);
      width = given ? (turned ? given.height : given.width) * unitX : source.width / across;
      height = given ? (turned ? given.width : given.height) * unitY : source.height / down;
    }
    const left = offset.x * unitX;
    const top = offset.y * unitY + (size === undefined ? 0 : this.map.tileHeight - height);
    // Only pictures can be scaled.
    const growth = source?.mode === this.mode ? scale : 1;
    return {
      left: left * scale,
      top: top * scale,
      right: left * scale + width * growth,
      bottom: top * scale + height * growth,
    };
  }

  private make(tile: Tile, flip: number): LooseLook {
    const turned = (flip & TileFlip.diagonal) !== 0;
    const reach = this.reachOf(tile, turned);
    const source = sourceOf(tile);
    const looks: Look[] = [];
    const cells = (frame: number, opacity: number): Look => {
      if (opacity !== 1) return lookOf({ ...tile, opacity: (tile.opacity ?? 1) * opacity }, flip, frame);
      looks[frame] ??= lookOf(tile, flip, frame);
      return looks[frame];
    };
    if (source?.mode !== this.mode) return { ...reach, tile, cells };
    const [across, down] = splitOf(this.mode);
    // Rounded up, so that neighbours leave no seam.
    const width = Math.max(1, Math.ceil((reach.right - reach.left) * across - SLACK));
    const height = Math.max(1, Math.ceil((reach.bottom - reach.top) * down - SLACK));
    if (!(width * height <= MAX_PIXELS))
      throw new RangeError(
        `A picture in a map takes ${width} by ${height} pixels, and the limit is ${MAX_PIXELS}. Give a smaller tileSize.`,
      );
    const pictures: RgbaImage[] = [];
    const picture = (frame: number): RgbaImage => {
      pictures[frame] ??= source.picture(
        frame,
        (flip & TileFlip.x) !== 0,
        (flip & TileFlip.y) !== 0,
        turned,
        width,
        height,
      );
      return pictures[frame];
    };
    return { ...reach, tile, cells, picture };
  }
}
