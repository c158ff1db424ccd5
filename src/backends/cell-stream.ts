import type { Frame } from '../core/backend.ts';
import { Damage } from '../core/damage.ts';
import { CLUSTER } from '../core/shaped-text.ts';
import { LINK_SHIFT } from '../core/style.ts';
import { Surface } from '../core/surface.ts';
import { ByteWriter } from './ansi/byte-writer.ts';
import { type PictureNews, PictureReceiver, PictureSender } from './pictures/picture-stream.ts';

// A frame is the length of its header, the header as JSON, any piece of an image, and the cells that changed. A cell is one byte
// of flags and then a varint for each: the cells skipped before it, and those of its four words that differ from the cell sent before.
const SKIPS = 16;
const MAX_CELL_BYTES = 26;
const ATTRIBUTES = (1 << LINK_SHIFT) - 1;

interface Header extends Pick<Frame, 'cursor' | 'wantsMouse'>, PictureNews {
  readonly width: number;
  readonly height: number;
  /** The clusters and links of this frame's cells, which name them by their place in it, from 1. */
  readonly strings: string[];
}

/** Turns frames into bytes for a `CellReceiver` somewhere else. Each holds only what the one before did not. */
export class CellSender {
  private readonly cells = new ByteWriter();
  private sent = new Int32Array(0);
  private surface: Surface | undefined = undefined;
  private idEpoch = 0;
  private pictures = new PictureSender();
  /** The cells that the last frame changed. */
  cellsChanged = 0;

  /** Whether it wants another frame, to go on with an image. */
  get hasMore(): boolean {
    return this.pictures.hasMore;
  }

  /** The next frame goes to a receiver that may have none of the images. */
  startOver(): void {
    this.pictures = new PictureSender();
  }

  encode({ surface, damage, redraw, cursor, wantsMouse, pictures = [] }: Frame): Uint8Array<ArrayBuffer> {
    const { width, height, words } = surface;
    const count = width * height;
    const whole = redraw || surface !== this.surface || surface.idEpoch !== this.idEpoch;
    if (this.sent.length !== words.length) this.sent = new Int32Array(words.length);
    this.surface = surface;
    this.idEpoch = surface.idEpoch;
    const { cells, sent } = this;
    const strings = new Map<string, number>();
    const placeOf = (text: string): number => strings.get(text) ?? strings.set(text, strings.size + 1).size;
    const last = [0, 0, 0, 0];
    let next = 0;
    cells.length = 0;
    this.cellsChanged = 0;
    for (let y = whole ? 0 : damage.top; y < (whole ? height : damage.bottom); y++) {
      cells.reserve(width * MAX_CELL_BYTES);
      const end = y * width + (whole ? width : damage.right[y]);
      for (let index = y * width + (whole ? 0 : damage.left[y]); index < end; index++) {
        let differs = whole;
        for (let at = index; !differs && at < words.length; at += count) differs = words[at] !== sent[at];
        if (!differs) continue;
        const flagsAt = cells.length++;
        let flags = index > next ? SKIPS : 0;
        if (flags) this.put(index - next);
        for (let plane = 0; plane < 4; plane++) {
          let word = words[plane * count + index];
          sent[plane * count + index] = word;
          if (plane === 0 && word >= CLUSTER) word = CLUSTER + placeOf(surface.textOf(word));
          if (plane === 3 && word >>> LINK_SHIFT)
            word = (word & ATTRIBUTES) | (placeOf(surface.links.get(word >>> LINK_SHIFT)) << LINK_SHIFT);
          if (word === last[plane]) continue;
          last[plane] = word;
          flags |= 1 << plane;
          this.put(word);
        }
        cells.bytes[flagsAt] = flags;
        next = index + 1;
        this.cellsChanged++;
      }
    }
    const { news, bytes: piece } = this.pictures.encode(pictures);
    const header: Header = { width, height, cursor, wantsMouse, strings: [...strings.keys()], ...news };
    const json = new TextEncoder().encode(JSON.stringify(header));
    const bytes = new Uint8Array(4 + json.length + piece.length + cells.length);
    new DataView(bytes.buffer).setUint32(0, json.length);
    bytes.set(json, 4);
    bytes.set(piece, 4 + json.length);
    bytes.set(cells.bytes.subarray(0, cells.length), 4 + json.length + piece.length);
    return bytes;
  }

  private put(word: number): void {
    const { cells } = this;
    for (; word >>> 7; word >>>= 7) cells.bytes[cells.length++] = word | 128;
    cells.bytes[cells.length++] = word;
  }
}

/** Keeps the picture that a `CellSender` sends. */
export class CellReceiver {
  private surface = new Surface(0, 0);
  private damage = new Damage(0, 0);
  private header: Header | undefined = undefined;
  private taken = false;
  private readonly pictures = new PictureReceiver();

  receive(bytes: Uint8Array): void {
    let at = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
    const header: Header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, at)));
    const { width, height, strings } = header;
    this.pictures.receive(header, bytes.subarray(at));
    at += header.piece?.length ?? 0;
    if (this.taken) this.damage.clear();
    this.taken = false;
    this.header = header;
    if (width !== this.surface.width || height !== this.surface.height) {
      this.surface = new Surface(width, height);
      this.damage = new Damage(width, height);
    }
    const { surface, damage } = this;
    const read = (): number => {
      let word = 0;
      for (let shift = 0; ; shift += 7) {
        word |= (bytes[at] & 127) << shift;
        if (bytes[at++] < 128) return word;
      }
    };
    const last = [0, 0, 0, 0];
    for (let index = 0; at < bytes.length; index++) {
      const flags = bytes[at++];
      if (flags & SKIPS) index += read();
      for (let plane = 0; plane < 4; plane++) if (flags & (1 << plane)) last[plane] = read();
      const [glyph, fg, bg, attrs] = last;
      const link = attrs >>> LINK_SHIFT;
      surface.glyph[index] = glyph >= CLUSTER ? CLUSTER + surface.clusters.idOf(strings[glyph - CLUSTER - 1]) : glyph;
      surface.fg[index] = fg;
      surface.bg[index] = bg;
      surface.attrs[index] = link
        ? (attrs & ATTRIBUTES) | (surface.links.idOf(strings[link - 1]) << LINK_SHIFT)
        : attrs;
      const x = index % width;
      const y = (index - x) / width;
      damage.add(x, y, x + 1, y + 1);
    }
    surface.touch();
  }

  /** The picture, if one has come, with all that changed since it was last taken. */
  take(redraw: boolean): Frame | undefined {
    const { surface, damage, header } = this;
    if (this.taken) damage.clear();
    this.taken = true;
    const { pictures } = this.pictures;
    return header && { surface, damage, redraw, cursor: header.cursor, wantsMouse: header.wantsMouse, pictures };
  }
}
