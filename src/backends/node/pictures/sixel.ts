// Sixel. The terminal keeps no image, only its pixels in cells, and text that is written there takes their place.
import { FINALIZER, introducer, sixelEncodeIndexed } from 'sixel/lib/SixelEncoder.js';
import { isLineOrBlock } from '../../../core/cell-grid.ts';
import { DEFAULT_COLOR, PALETTE, rgbOf } from '../../../core/color.ts';
import { FULL_BLOCK } from '../../../core/mosaic.ts';
import { SPACE } from '../../../core/shaped-text.ts';
import type { Area, ShownPicture } from '../../../core/shown-picture.ts';
import type { Surface } from '../../../core/surface.ts';
import { nearestOf16, nearestOf256 } from '../../ansi/palette.ts';
import { type CellSize, forEachCell, rectanglesOf } from '../../pictures/geometry.ts';
import { BAND_PIXELS, type Band, type BandPixels, Bands } from './bands.ts';
import { type PictureOutput, type PictureProtocol, StandIns, writeAscii } from './protocol.ts';
import { toPalette } from './sixel-colors.ts';

/** xterm cuts an image at 1,000 pixels each way. */
const MAX_SIDE = 960;
/** The encoder writes so many cells afresh behind a glyph whose width terminals differ on. */
const SPILL = 8;
/** Leaves the pixels that are not set as they are: those by which the height falls short of a multiple of six. */
const CLEAR_BACKGROUND = 1;

interface Indexed {
  readonly serial: number;
  readonly width: number;
  readonly palette: number[];
  readonly indices: Uint16Array;
}

/** Cells to send, counted in their picture. */
interface Patch extends Band {
  readonly packed: Indexed;
  readonly area: Area;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

const toPixel = (rgb: number): number => (0xff000000 | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16)) >>> 0;

/** Changes whenever the encoder writes a cell again. */
function stampOf({ glyph, fg, bg, attrs, width, idEpoch }: Surface, cell: number, seed: number): number {
  let stamp = mix(mix(mix(mix(seed, glyph[cell]), fg[cell]), bg[cell]), attrs[cell]);
  for (let at = Math.max(cell - SPILL, cell - (cell % width)); at < cell; at++) {
    if (glyph[at] >= 0x7f && !isLineOrBlock(glyph[at]))
      stamp = mix(mix(mix(mix(mix(stamp, at + idEpoch), glyph[at]), fg[at]), bg[at]), attrs[at]);
  }
  return stamp || 1;
}

export class Sixel implements PictureProtocol {
  private readonly output: PictureOutput;
  private readonly colors: number;
  private readonly bands: Bands<Indexed>;
  /** For each cell of the screen, a stamp of the pixels in it, or 0. */
  private shown = new Int32Array(0);
  private serial = 0;
  showing = false;

  /** `colors` is how many an image may have. */
  constructor(output: PictureOutput, colors: number) {
    this.output = output;
    this.colors = colors;
    const variant = ({ picture: { beneath, width }, top, bottom }: Band): string =>
      String(beneath.subarray(2 * top * width, 2 * bottom * width).reduce(mix, output.paper()));
    this.bands = new Bands({ variant, pack: (pixels, band) => this.pack(pixels, band), drop() {} }, output.wake);
  }

  draw(surface: Surface, pictures: readonly ShownPicture[], cell: CellSize, cleared: boolean): void {
    const { out, encoder } = this.output;
    const { width, height } = surface;
    if (cleared || this.shown.length !== width * height) this.shown = new Int32Array(width * height);
    const before = this.shown;
    this.shown = new Int32Array(before.length);
    const patches = this.plan(surface, pictures, cell, before);
    const gone = Uint8Array.from(before, (stamp, at) => Number(stamp !== 0 && this.shown[at] === 0));
    for (const area of rectanglesOf(gone, width, 0, height)) encoder.wipe(area);
    // The encoder writes blanks over blanks where that is shorter than to skip them.
    const standIns = new StandIns(surface);
    for (const picture of pictures) {
      encoder.recheck(picture);
      forEachCell(picture, width, (_, at) => {
        if (this.shown[at] === 0 || surface.glyph[at] !== SPACE) return;
        const paper = surface.bg[at] === DEFAULT_COLOR ? this.output.paper() : surface.bg[at];
        standIns.set(at, FULL_BLOCK, paper, surface.bg[at]);
      });
    }
    encoder.encode();
    standIns.undo();
    // Under a prompt, this makes the rows that an image must have beneath it.
    if (patches.length > 0) encoder.placeCursor(0, height - 1);
    for (const patch of patches) {
      encoder.placeCursor(patch.picture.x + patch.area.x, patch.picture.y + patch.area.y);
      writeAscii(out, `\x1b7${introducer(CLEAR_BACKGROUND)}${encode(patch, cell)}${FINALIZER}\x1b8`);
    }
    this.showing = this.shown.some((stamp) => stamp !== 0);
  }

  leave(): void {
    this.bands.rest();
    this.shown.fill(0);
    this.showing = false;
  }

  /** Chooses the cells to send now, and notes in `shown` those that have pixels after that. */
  private plan(surface: Surface, pictures: readonly ShownPicture[], cell: CellSize, before: Int32Array): Patch[] {
    const patches: Patch[] = [];
    let budget = BAND_PIXELS / (cell.width * cell.height);
    for (const band of this.bands.of(pictures, cell)) {
      const { picture, top, packed } = band;
      const { width } = picture;
      // An image on the last row would scroll the screen.
      const bottom = Math.min(band.bottom, surface.height - 1 - picture.y);
      const due = new Uint8Array(Math.max(0, bottom - top) * width);
      const sends = budget > 0;
      for (let own = top * width; own < bottom * width; own++) {
        if (picture.mask[own] === 0) continue;
        const at = (picture.y + Math.floor(own / width)) * surface.width + picture.x + (own % width);
        const stamp = stampOf(surface, at, mix(mix(1, packed.serial), own));
        if (stamp !== before[at]) due[own - top * width] = 1;
        if (sends || stamp === before[at]) this.shown[at] = stamp;
      }
      if (!sends && due.includes(1)) this.output.wake();
      const [widest, tallest] = [cell.width, cell.height].map((side) => Math.max(1, Math.floor(MAX_SIDE / side)));
      for (let from = 0; sends && from < bottom - top; from += tallest) {
        for (const area of rectanglesOf(due, width, from, Math.min(bottom - top, from + tallest), widest)) {
          patches.push({ ...band, area: { ...area, y: top + area.y } });
          budget -= 2 * area.width * area.height;
        }
      }
    }
    return patches;
  }

  /** A background as the cells around a picture show it. */
  private asShown(color: number): number {
    const { colors } = this.output;
    const isCut = color < PALETTE && colors !== 'truecolor';
    return rgbOf(isCut ? PALETTE + (colors === '256' ? nearestOf256 : nearestOf16)(color) : color, this.output.paper());
  }

  /** Sixel has no alpha, so what lies beneath is mixed in. */
  private async pack({ width, height, data }: BandPixels, { picture, top, bottom }: Band): Promise<Indexed> {
    const [cellWidth, halfHeight] = [width / picture.width, height / (2 * (bottom - top))];
    const papers = picture.beneath.map((color) => this.asShown(color));
    for (let y = 0, at = 0; y < height; y++) {
      const half = 2 * top + Math.floor((y + 0.5) / halfHeight);
      for (let x = 0; x < width; x++, at += 4) {
        const clear = 1 - data[at + 3] / 255;
        if (clear === 0) continue;
        const rgb = papers[2 * ((half >> 1) * picture.width + Math.floor(x / cellWidth)) + (half & 1)];
        for (let channel = 0; channel < 3; channel++)
          data[at + channel] += Math.round((((rgb >> (16 - 8 * channel)) & 255) - data[at + channel]) * clear);
        data[at + 3] = 255;
      }
    }
    const around = toPixel(papers[2 * top * picture.width]);
    return { serial: ++this.serial, width, ...(await toPalette(new Uint32Array(data.buffer), this.colors, around)) };
  }
}

/** A patch with only the colours that it uses. */
function encode({ packed, top, area }: Patch, cell: CellSize): string {
  const [width, height] = [area.width * cell.width, area.height * cell.height];
  const indices = new Uint16Array(width * height);
  const slots = new Int16Array(packed.palette.length).fill(-1);
  const palette: number[] = [];
  for (let y = 0, to = 0; y < height; y++) {
    const start = ((area.y - top) * cell.height + y) * packed.width + area.x * cell.width;
    for (let from = start; from < start + width; from++) {
      const index = packed.indices[from];
      if (slots[index] < 0) slots[index] = palette.push(packed.palette[index]) - 1;
      indices[to++] = slots[index];
    }
  }
  // A line feed means nothing in an image, but a terminal driver would add a return to it.
  return sixelEncodeIndexed(indices, width, height, palette).replaceAll('\n', '');
}
