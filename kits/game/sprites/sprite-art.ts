import { Color, type ColorLike, graphemes, Surface, textWidth } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { type ArtSource, type Frames, type ImageSpriteOptions, imageFrames } from './image-frames.ts';

/** How a sprite's frames follow each other. */
export interface SpriteTiming {
  /** Frames per second. With the default, 0, the frame changes only when you set it. */
  readonly fps?: number | undefined;
  /** The seconds that each frame lasts, in the place of `fps`. */
  readonly durations?: readonly number[] | undefined;
  /** How often it plays before it rests on its last frame. By default it never ends. */
  readonly repeat?: number | undefined;
}

/** The description of a sprite that is made of text. */
export interface SpriteOptions extends SpriteTiming {
  /** The pictures, each a list of rows. A space is transparent. */
  readonly frames: readonly (readonly string[])[];
  /** The colour of each character. One that is left out takes the entity's `fg`. */
  readonly palette?: Readonly<Record<string, ColorLike>> | undefined;
  /** Draws each character as a square of its colour, two rows to a cell. A dot is transparent too. */
  readonly pixels?: boolean | undefined;
}

/** Pictures of one size, for sprites and tiles. Any number of entities and apps can share it. */
export interface SpriteArt {
  /** Its size in cells. */
  readonly width: number;
  readonly height: number;
  readonly frameCount: number;
  readonly fps: number;
  /** The seconds that each frame lasts, if they differ. `fps` is then their average. */
  readonly durations?: readonly number[] | undefined;
  readonly repeat?: number | undefined;
  /** @internal Set if it was cut from an image. */
  readonly source?: ArtSource | undefined;
  /** One picture. `frame` floors and wraps around. `diagonal` swaps the axes of an image before it is flipped. */
  surface(frame?: number, flipX?: boolean, flipY?: boolean, diagonal?: boolean): Surface;
}

function swaps(pairs: string): ReadonlyMap<string, string> {
  return new Map([...pairs].map((char, index) => [char, pairs[index ^ 1]]));
}

const MIRRORED_X = swaps('()[]{}<>/\\▌▐▖▗▘▝▙▟▛▜▚▞◀▶◢◣◤◥┌┐└┘├┤╭╮╰╯╱╲←→');
const MIRRORED_Y = swaps('/\\^v▀▄▖▘▗▝▙▛▟▜▚▞▲▼◢◥◣◤┌└┐┘┬┴╭╰╮╯╱╲↑↓');

type Rows = readonly (readonly string[])[];
type Palette = ReadonlyMap<string, Color>;

function drawGlyphs(surface: Surface, rows: Rows, palette: Palette, flipX: boolean, flipY: boolean): void {
  for (const [y, row] of rows.entries()) {
    let x = 0;
    for (const char of row) {
      const width = textWidth(char);
      const across = (flipX && MIRRORED_X.get(char)) || char;
      const shown = (flipY && MIRRORED_Y.get(across)) || across;
      const place = [flipX ? surface.width - x - width : x, flipY ? surface.height - 1 - y : y] as const;
      if (char !== ' ') surface.write(place, shown, { fg: palette.get(char) });
      x += width;
    }
  }
}

function drawPixels(surface: Surface, rows: Rows, palette: Palette, flipX: boolean, flipY: boolean): void {
  const { width, height } = surface;
  const pixel = (x: number, y: number): Color | undefined =>
    palette.get(rows[flipY ? 2 * height - 1 - y : y]?.[flipX ? width - 1 - x : x]);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const top = pixel(x, 2 * y);
      const bottom = pixel(x, 2 * y + 1);
      // A full block, so that the shape survives where there is no colour.
      if (top !== undefined) surface.write([x, y], top === bottom ? '█' : '▀', { fg: top, bg: bottom });
      else if (bottom !== undefined) surface.write([x, y], '▄', { fg: bottom });
    }
  }
}

function checkPixels(frames: readonly Rows[], palette: Palette): void {
  for (const [frame, rows] of frames.entries()) {
    for (const [y, row] of rows.entries()) {
      const x = row.findIndex((char) => char !== ' ' && char !== '.' && !palette.has(char));
      if (x < 0) continue;
      throw new Error(
        `Frame ${frame + 1} of a sprite has ${show(row[x])} in row ${y + 1}, column ${x + 1}. Give it a colour in the palette.`,
      );
    }
  }
}

function textFrames({ frames, palette = {}, pixels = false }: SpriteOptions): Frames {
  if (!Array.isArray(frames) || frames.length === 0 || !frames.every(Array.isArray)) {
    throw new TypeError(`A sprite's frames are ${show(frames)}. Give one or more lists of rows: [['<o>', '/ \\\\']].`);
  }
  const colors = new Map(Object.entries(palette).map(([char, color]) => [char, Color.from(color)]));
  const pictures = frames.map((rows: string[]) =>
    rows.flatMap((row) => row.split(/\r?\n/)).map((row) => graphemes(row)),
  );
  if (pixels) checkPixels(pictures, colors);
  const width = pictures.flat().reduce((most, row) => Math.max(most, pixels ? row.length : textWidth(row.join(''))), 0);
  const height = Math.ceil(pictures.reduce((most, rows) => Math.max(most, rows.length), 0) / (pixels ? 2 : 1));
  return {
    width,
    height,
    frameCount: pictures.length,
    draw(index, flipX, flipY) {
      const surface = new Surface(width, height);
      (pixels ? drawPixels : drawGlyphs)(surface, pictures[index], colors, flipX, flipY);
      return surface;
    },
  };
}

function timingOf({ fps = 0, durations, repeat }: SpriteTiming, frameCount: number): SpriteTiming & { fps: number } {
  if (!(fps >= 0 && fps < Infinity)) throw new RangeError(`A sprite's fps is ${show(fps)}. Give a number from 0.`);
  if (repeat !== undefined && !(Number.isInteger(repeat) && repeat > 0)) {
    throw new RangeError(`A sprite's repeat is ${show(repeat)}. Give a whole number from 1, or leave it out.`);
  }
  if (durations === undefined) return { fps, repeat };
  if (durations.length !== frameCount || !durations.every((seconds) => seconds > 0 && seconds < Infinity)) {
    throw new RangeError(`A sprite's durations are ${show(durations)}. Give ${frameCount}, in seconds above 0.`);
  }
  return { fps: frameCount / durations.reduce((sum, seconds) => sum + seconds), durations: [...durations], repeat };
}

/**
 * Makes art from text, `defineSprite({ frames: [['<o>', '/ \\']], palette: { o: 'red' } })`, or from an image,
 * `defineSprite({ image, frameWidth: 8 })`.
 */
export function defineSprite(options: SpriteOptions | (ImageSpriteOptions & SpriteTiming)): SpriteArt {
  const { width, height, frameCount, source, draw } = 'image' in options ? imageFrames(options) : textFrames(options);
  const drawn: Surface[] = [];
  return {
    width,
    height,
    frameCount,
    source,
    ...timingOf(options, frameCount),
    surface(frame = 0, flipX = false, flipY = false, diagonal = false) {
      const whole = Math.floor(frame);
      // The remainder of a double is slow.
      const index =
        (whole >>> 0 === whole ? (whole >>> 0) % frameCount : ((whole % frameCount) + frameCount) % frameCount) || 0;
      const slot = 8 * index + (flipX ? 1 : 0) + (flipY ? 2 : 0) + (diagonal ? 4 : 0);
      drawn[slot] ??= draw(index, flipX, flipY, diagonal);
      return drawn[slot];
    },
  };
}
