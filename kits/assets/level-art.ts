import type { SizeLike } from 'runeframe';
import { defineSprite, Pixels, type RgbaImage, type SpriteArt, type Tile, type TileBackdrop } from 'runeframe/game';
import { blame, show } from 'runeframe/lowlevel';
import type { Level, TileMapOptions } from './level.ts';
import type { SourceBackdrop, TilePicture } from './sheet.ts';

const ORIGIN = { x: 0, y: 0 };

/** As Tiled does it, which fills in the translucent part of a pixel with the tint. */
function tinted(image: RgbaImage, tint: number | undefined): RgbaImage {
  if (tint === undefined) return image;
  const data = Uint8ClampedArray.from(image.data);
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3] / 255;
    for (let channel = 0; channel < 3; channel++)
      data[at + channel] = ((tint >> (16 - 8 * channel)) & 255) * ((data[at + channel] / 255) * alpha + 1 - alpha);
  }
  return { ...image, data };
}

type Grid = Pick<Level, 'tileWidth' | 'tileHeight'>;

/** Makes the looks of a level from its pictures. */
export class LevelArt {
  readonly tileSize: SizeLike;
  readonly isSquare: boolean;
  private readonly grid: Grid;
  private readonly options: TileMapOptions;

  constructor(grid: Grid, options: TileMapOptions) {
    const { width: across, height: down } = new Pixels(1, options.mode);
    this.tileSize = options.tileSize ?? [Math.ceil(grid.tileWidth / across), Math.ceil(grid.tileHeight / down)];
    this.isSquare = grid.tileWidth === grid.tileHeight;
    this.grid = grid;
    this.options = options;
  }

  /** One that just fills its place is left plain, which is quicker to draw. If it `turns`, it may stick out all the same. */
  tile(picture: TilePicture, tint: number | undefined, turns: boolean): Tile {
    const { size, offset } = picture;
    const look = this.art(picture, tint);
    const fills = size.width === this.grid.tileWidth && size.height === this.grid.tileHeight;
    return fills && !turns && !offset?.x && !offset?.y ? { look } : { look, offset, size: [size.width, size.height] };
  }

  async backdrop(source: SourceBackdrop, beneath: number): Promise<TileBackdrop> {
    const { name, visible, tint, object, picture: read, ...placed } = source;
    try {
      const picture = await read();
      const { offset: place = ORIGIN } = placed;
      const { offset: shift = ORIGIN } = picture;
      const offset = { x: place.x + shift.x, y: place.y + shift.y };
      return {
        ...placed,
        offset,
        beneath,
        look: this.art(picture, tint),
        size: [picture.size.width, picture.size.height],
      };
    } catch (error) {
      throw blame(`The image ${show(name)}, which { layers } can leave out`, error);
    }
  }

  private art({ image, durations, repeat }: TilePicture, tint: number | undefined): SpriteArt {
    const { mode, filter } = this.options;
    const frameHeight = image.height / (durations?.length ?? 1);
    return defineSprite({
      image: tinted(image, tint),
      frameHeight,
      durations,
      repeat,
      size: this.tileSize,
      mode,
      filter,
    });
  }
}
