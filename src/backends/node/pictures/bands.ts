// Pictures are scaled and packed between frames, a band of rows at a time, and only the bands that show.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ShownPicture } from '../../../core/shown-picture.ts';
import { type CellSize, fitted, lookOf } from '../../pictures/geometry.ts';

/** About so many pixels make a band, and a frame sends one band or little more. */
export const BAND_PIXELS = 2 ** 15;
/** So many pixels are read or made in one turn of the event loop. */
const TURN_PIXELS = 2 ** 14;
/** Past this, bands that do not show are dropped, the longest unused first. */
const KEPT_PIXELS = 2 ** 24;

/** Some whole rows of a picture's cells, in pixels. */
export interface BandPixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** The rows of a picture from `top` up to `bottom`. */
export interface Band {
  readonly picture: ShownPicture;
  readonly top: number;
  readonly bottom: number;
}

/** How a protocol prepares bands. */
export interface Packer<Packed> {
  /** What a band depends on, beside its pixels. */
  variant(band: Band): string;
  pack(pixels: BandPixels, band: Band): Promise<Packed>;
  drop(packed: Packed): void;
}

async function render({ picture, top, bottom }: Band, cell: CellSize): Promise<BandPixels> {
  const { part, place } = fitted(picture, cell);
  const [width, height] = [picture.width * cell.width, (bottom - top) * cell.height];
  const data = new Uint8Array(4 * width * height);
  const step = part.height / place.height;
  const rows = Math.max(1, Math.floor(TURN_PIXELS / (Math.max(place.width, part.width) * Math.max(1, step))));
  const end = Math.min(place.y + place.height, bottom * cell.height);
  for (let y = Math.max(place.y, top * cell.height); y < end; y += rows) {
    await nextTurn();
    const count = Math.min(rows, end - y);
    const strip = picture.scale?.(
      { ...part, y: part.y + (y - place.y) * step, height: count * step },
      place.width,
      count,
    );
    const bytes = strip?.data as Uint8ClampedArray;
    for (let row = 0, length = 4 * place.width; row < count; row++)
      data.set(bytes.subarray(row * length, (row + 1) * length), 4 * ((y + row - top * cell.height) * width + place.x));
  }
  await nextTurn();
  return { width, height, data };
}

/** Makes the bands that frames ask for, one after the other, and keeps them. */
export class Bands<Packed> {
  private readonly packer: Packer<Packed>;
  private readonly onDone: (error?: unknown) => void;
  /** The longest unused first. */
  private readonly made = new Map<string, { readonly packed: Packed; readonly pixels: number }>();
  private waiting = new Map<string, Band & { readonly cell: CellSize }>();
  private keptPixels = 0;
  private working = false;

  /** `onDone` is called for each band that has become ready. */
  constructor(packer: Packer<Packed>, onDone: (error?: unknown) => void) {
    this.packer = packer;
    this.onDone = onDone;
  }

  /** The bands of these pictures that show and are ready. It starts on the others. */
  of(pictures: readonly ShownPicture[], cell: CellSize): (Band & { readonly packed: Packed })[] {
    const { made } = this;
    const ready = [];
    const used = new Set<string>();
    this.waiting = new Map();
    for (const picture of pictures) {
      const { width, height, mask } = picture;
      const rows = Math.max(1, Math.floor(BAND_PIXELS / (width * cell.width * cell.height)));
      const look = lookOf(picture, cell);
      for (let top = 0; top < height; top += rows) {
        const band = { picture, top, bottom: Math.min(height, top + rows) };
        if (!mask.subarray(top * width, band.bottom * width).includes(1)) continue;
        const key = `${look} ${top} ${this.packer.variant(band)}`;
        const found = made.get(key);
        used.add(key);
        if (found === undefined) this.waiting.set(key, { ...band, cell });
        else if (made.delete(key) && made.set(key, found)) ready.push({ ...band, packed: found.packed });
      }
    }
    for (const [key, { packed, pixels }] of made) {
      if (this.keptPixels <= KEPT_PIXELS || used.has(key)) break;
      made.delete(key);
      this.keptPixels -= pixels;
      this.packer.drop(packed);
    }
    if (!this.working && this.waiting.size > 0) this.work().catch(this.onDone);
    return ready;
  }

  /** Starts no more. */
  rest(): void {
    this.waiting.clear();
  }

  private async work(): Promise<void> {
    this.working = true;
    while (this.waiting.size > 0) {
      const [[key, band]] = this.waiting;
      const pixels = await render(band, band.cell);
      const count = pixels.width * pixels.height;
      this.made.set(key, { packed: await this.packer.pack(pixels, band), pixels: count });
      this.keptPixels += count;
      if (this.waiting.delete(key)) this.onDone();
    }
    this.working = false;
  }
}
