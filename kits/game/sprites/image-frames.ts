import { Size, type SizeLike, type Surface } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { type PixelMode, splitOf } from '../pixels/pixel-modes.ts';
import { Pixels } from '../pixels/pixels.ts';
import { checkFilter, checkImage, cut, type PictureFilter, type RgbaImage, resample } from '../pixels/rgba-image.ts';

/** How an image becomes cells. */
export interface ImageLook {
  /** The size in cells that it is scaled to. By default each of its pixels is one pixel of the mode. */
  readonly size?: SizeLike | undefined;
  /** The default is `'half'`. */
  readonly mode?: PixelMode | undefined;
  /** The default is `'area'`. */
  readonly filter?: PictureFilter | undefined;
}

/** The description of a sprite that is cut from an image. */
export interface ImageSpriteOptions extends ImageLook {
  /** A sheet of frames, which count row by row from 0. */
  readonly image: RgbaImage;
  /** The size of a frame in pixels. The default is the image's. */
  readonly frameWidth?: number | undefined;
  readonly frameHeight?: number | undefined;
  /** Which frames of the sheet it shows, in order. The default is all. */
  readonly frames?: readonly number[] | undefined;
}

/** The image that some art was cut from. */
export interface ArtSource {
  readonly mode: PixelMode;
  /** The pixels of the mode that a frame covers. */
  readonly width: number;
  readonly height: number;
  /** A frame, mirrored and then scaled to so many pixels. */
  picture(index: number, flipX: boolean, flipY: boolean, diagonal: boolean, width: number, height: number): RgbaImage;
}

/** Pictures of one size, which are drawn on demand. */
export interface Frames {
  readonly width: number;
  readonly height: number;
  readonly frameCount: number;
  readonly source?: ArtSource;
  draw(index: number, flipX: boolean, flipY: boolean, diagonal: boolean): Surface;
}

function framesAlong(name: string, frame: number, whole: number): number {
  if (Number.isInteger(frame) && frame > 0 && whole > 0 && whole % frame === 0) return whole / frame;
  throw new RangeError(
    `A sprite's ${name} is ${show(frame)}. Give a whole number that divides the image's ${whole} pixels.`,
  );
}

export function imageFrames(options: ImageSpriteOptions): Frames {
  checkImage(options.image);
  const { image, frameWidth = image.width, frameHeight = image.height, frames, size } = options;
  const { mode = 'half', filter = 'area' } = options;
  checkFilter(filter);
  const columns = framesAlong('frameWidth', frameWidth, image.width);
  const count = columns * framesAlong('frameHeight', frameHeight, image.height);
  const isFrame = (frame: number): boolean => Number.isInteger(frame) && frame >= 0 && frame < count;
  if (frames !== undefined && !(Array.isArray(frames) && frames.length > 0 && frames.every(isFrame))) {
    throw new RangeError(`A sprite's frames are ${show(frames)}. Give one or more numbers from 0 to ${count - 1}.`);
  }
  const [across, down] = splitOf(mode);
  const { width, height } = Size.from(size ?? [Math.ceil(frameWidth / across), Math.ceil(frameHeight / down)]);
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    throw new RangeError(`A sprite's size is ${show(size)}. Give whole numbers of cells, from 1.`);
  }
  const source: ArtSource = {
    mode,
    width: size === undefined ? frameWidth : across * width,
    height: size === undefined ? frameHeight : down * height,
    picture(index, flipX, flipY, diagonal, wide, high) {
      const frame = frames?.[index] ?? index;
      const place = { x: (frame % columns) * frameWidth, y: Math.floor(frame / columns) * frameHeight };
      const part = cut(image, { ...place, width: frameWidth, height: frameHeight }, flipX, flipY, diagonal);
      return part.width === wide && part.height === high ? part : resample(part, wide, high, filter);
    },
  };
  return {
    width,
    height,
    frameCount: frames?.length ?? count,
    source,
    draw(index, flipX, flipY, diagonal) {
      const pixels = new Pixels([width, height], mode);
      pixels.blit(0, 0, source.picture(index, flipX, flipY, diagonal, source.width, source.height));
      return pixels.surface;
    },
  };
}
