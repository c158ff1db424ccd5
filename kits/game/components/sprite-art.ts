import { Color, type ColorLike, graphemes, Surface, textWidth } from 'runeframe';
import { show } from 'runeframe/lowlevel';

/** The description of a sprite. */
export interface SpriteOptions {
  /** The pictures, each a list of rows. A space is transparent. */
  readonly frames: readonly (readonly string[])[];
  /** The colour of each character. One that is left out takes the entity's `fg`. */
  readonly palette?: Readonly<Record<string, ColorLike>>;
  /** Draws each character as a square of its colour, two rows to a cell. A dot is transparent too. */
  readonly pixels?: boolean;
  /** Frames per second. With the default, 0, the frame changes only when you set it. */
  readonly fps?: number;
}

/** Pictures of one size, for sprites and tiles. Any number of entities and apps can share it. */
export interface SpriteArt {
  /** Its size in cells. */
  readonly width: number;
  readonly height: number;
  readonly frameCount: number;
  readonly fps: number;
  /** One picture. `frame` floors and wraps around. */
  surface(frame?: number, flipX?: boolean, flipY?: boolean): Surface;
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

/** Makes art from text: `defineSprite({ frames: [['<o>', '/ \\']], palette: { o: 'red' } })`. */
export function defineSprite({ frames, palette = {}, pixels = false, fps = 0 }: SpriteOptions): SpriteArt {
  if (!Array.isArray(frames) || frames.length === 0 || !frames.every(Array.isArray)) {
    throw new TypeError(`A sprite's frames are ${show(frames)}. Give one or more lists of rows: [['<o>', '/ \\\\']].`);
  }
  if (!(fps >= 0 && fps < Infinity)) throw new RangeError(`A sprite's fps is ${show(fps)}. Give a number from 0.`);
  const colors = new Map(Object.entries(palette).map(([char, color]) => [char, Color.from(color)]));
  const pictures = frames.map((rows: string[]) =>
    rows.flatMap((row) => row.split(/\r?\n/)).map((row) => graphemes(row)),
  );
  if (pixels) checkPixels(pictures, colors);
  const width = pictures.flat().reduce((most, row) => Math.max(most, pixels ? row.length : textWidth(row.join(''))), 0);
  const height = Math.ceil(pictures.reduce((most, rows) => Math.max(most, rows.length), 0) / (pixels ? 2 : 1));
  const frameCount = pictures.length;
  const drawn: Surface[] = [];
  return {
    width,
    height,
    frameCount,
    fps,
    surface(frame = 0, flipX = false, flipY = false) {
      const index = ((Math.floor(frame) % frameCount) + frameCount) % frameCount || 0;
      const slot = 4 * index + (flipX ? 1 : 0) + (flipY ? 2 : 0);
      if (drawn[slot] === undefined) {
        drawn[slot] = new Surface(width, height);
        (pixels ? drawPixels : drawGlyphs)(drawn[slot], pictures[index], colors, flipX, flipY);
      }
      return drawn[slot];
    },
  };
}
