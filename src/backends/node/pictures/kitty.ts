// The kitty graphics protocol. Each band is an image that the terminal keeps, so to move or clip one sends no pixels.
import { randomInt } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import { DEFAULT_COLOR } from '../../../core/color.ts';
import { SPACE } from '../../../core/shaped-text.ts';
import type { Area, ShownPicture } from '../../../core/shown-picture.ts';
import type { Surface } from '../../../core/surface.ts';
import { type CellSize, rectanglesOf } from '../../pictures/geometry.ts';
import { type BandPixels, Bands } from './bands.ts';
import { type PictureOutput, type PictureProtocol, StandIns, writeAscii } from './protocol.ts';

const CHUNK_BYTES = 4096;
/** A frame sends no further image once it has sent so many bytes of them. */
const FRAME_BYTES = 2 ** 16;
const UPPER_HALF = 0x2580;
const LOWER_HALF = 0x2584;

interface KittyImage {
  readonly id: number;
  readonly width: number;
  readonly height: number;
  readonly base64: string;
}

const command = (keys: string, payload = ''): string => `\x1b_G${keys},q=2${payload && ';'}${payload}\x1b\\`;

export class Kitty implements PictureProtocol {
  private readonly output: PictureOutput;
  private readonly bands: Bands<KittyImage>;
  /** The images that the terminal has. */
  private readonly sent = new Set<number>();
  /** The keys that name each placement, by where it lies and what it shows. */
  private placed = new Map<string, string>();
  /** The cells that were written with what is beneath a picture, in the place of its blocks. */
  private covered: readonly Area[] = [];
  /** Other programs may have left images on the same screen. */
  private lastId = randomInt(2 ** 24, 2 ** 30);

  constructor(output: PictureOutput) {
    this.output = output;
    this.bands = new Bands(
      { variant: () => '', pack: (pixels) => this.pack(pixels), drop: ({ id }) => this.free(id) },
      output.wake,
    );
  }

  get showing(): boolean {
    return this.placed.size > 0;
  }

  draw(surface: Surface, pictures: readonly ShownPicture[], cell: CellSize, cleared: boolean): void {
    const { out, encoder } = this.output;
    const standIns = new StandIns(surface);
    const wanted = new Map<string, { id: number; area: Area; keys: string }>();
    const start = out.length;
    for (const { picture, top, bottom, packed } of this.bands.of(pictures, cell)) {
      if (!this.sent.has(packed.id) && out.length - start >= FRAME_BYTES) {
        this.output.wake();
        continue;
      }
      this.send(packed);
      for (const { x, y, width, height } of rectanglesOf(picture.mask, picture.width, top, bottom)) {
        const area = { x: picture.x + x, y: picture.y + y, width, height };
        const source = `x=${x * cell.width},y=${(y - top) * cell.height},w=${width * cell.width},h=${height * cell.height}`;
        const keys = `${source},c=${width},r=${height}`;
        wanted.set(`${packed.id} ${area.x} ${area.y} ${keys}`, { id: packed.id, area, keys });
        uncover(standIns, surface.width, picture, area);
      }
    }
    const covered = [...wanted.values()].map(({ area }) => area);
    for (const area of [...this.covered, ...covered]) encoder.recheck(area);
    this.covered = covered;
    // Terminals differ on whether erasing text removes images.
    for (const [key, names] of this.placed) {
      if (wanted.has(key) && !cleared) continue;
      out.text(command(`a=d,d=i,${names}`));
      this.placed.delete(key);
    }
    encoder.encode();
    standIns.undo();
    for (const [key, { id, area, keys }] of wanted) {
      if (this.placed.has(key)) continue;
      const names = `i=${id},p=${++this.lastId}`;
      this.placed.set(key, names);
      encoder.placeCursor(area.x, area.y);
      out.text(command(`a=p,${names},${keys},C=1`));
    }
  }

  leave(): void {
    this.bands.rest();
    for (const id of this.sent) this.free(id);
    this.placed.clear();
    this.covered = [];
  }

  private async pack({ width, height, data }: BandPixels): Promise<KittyImage> {
    const base64 = (await promisify(deflate)(data)).toString('base64');
    return { id: ++this.lastId, width, height, base64 };
  }

  private send({ id, width, height, base64 }: KittyImage): void {
    if (this.sent.has(id)) return;
    this.sent.add(id);
    for (let at = 0; at < base64.length; at += CHUNK_BYTES) {
      const more = `m=${Number(at + CHUNK_BYTES < base64.length)}`;
      const keys = at === 0 ? `a=t,i=${id},f=32,o=z,s=${width},v=${height},${more}` : more;
      writeAscii(this.output.out, command(keys, base64.slice(at, at + CHUNK_BYTES)));
    }
  }

  /** Only the capital frees its pixels too. */
  private free(id: number): void {
    if (this.sent.delete(id)) this.output.out.text(command(`a=d,d=I,i=${id}`));
  }
}

/** Puts what lies beneath a picture in the place of its blocks, which would show through its clear pixels. */
function uncover(standIns: StandIns, screenWidth: number, picture: ShownPicture, area: Area): void {
  for (let y = area.y; y < area.y + area.height; y++) {
    for (let x = area.x; x < area.x + area.width; x++) {
      const own = 2 * ((y - picture.y) * picture.width + x - picture.x);
      const upper = picture.beneath[own];
      const lower = picture.beneath[own + 1];
      if (upper === DEFAULT_COLOR && lower !== upper) standIns.set(y * screenWidth + x, LOWER_HALF, lower, upper);
      else standIns.set(y * screenWidth + x, upper === lower ? SPACE : UPPER_HALF, upper, lower);
    }
  }
}
