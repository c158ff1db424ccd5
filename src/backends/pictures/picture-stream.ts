// Pictures in a stream of frames. An image goes once, a piece with each frame, and its picture is listed when it is whole.
import type { Bitmap, ShownPicture } from '../../core/shown-picture.ts';
import { Resting } from './resting.ts';

const PIECE_BYTES = 2 ** 15;
/** A larger image stays blocks. */
const MAX_PIXELS = 2 ** 22;
/** Past this, the receiver drops images that do not show, the oldest first. */
const KEPT_PIXELS = 2 ** 23;
const NO_BYTES = new Uint8Array(0);

/** Each value, and how often it comes in a row. */
type Runs = readonly number[];

interface Listed extends Omit<ShownPicture, 'image' | 'mask' | 'beneath' | 'scale'> {
  readonly mask: Runs;
  readonly beneath: Runs;
}

/** What a frame's header says of pictures. Each part is there only if it is news. */
export interface PictureNews {
  dropped?: string[];
  piece?: { id: string; width: number; height: number; offset: number; length: number };
  shown?: readonly Listed[];
}

function toRuns(values: Iterable<number>): Runs {
  const runs: number[] = [];
  for (const value of values) {
    if (runs.at(-2) === value) runs[runs.length - 1]++;
    else runs.push(value, 1);
  }
  return runs;
}

function fromRuns<Values extends Uint8Array | Uint32Array>(runs: Runs, values: Values): Values {
  for (let at = 0, to = 0; at < runs.length; to += runs[at + 1], at += 2) values.fill(runs[at], to, to + runs[at + 1]);
  return values;
}

export class PictureSender {
  /** Whether another frame would have more to say of the same pictures. */
  hasMore = false;
  /** The bytes that were sent of each image. */
  private readonly sent = new Map<string, number>();
  private readonly resting = new Resting();
  private listed: string | undefined = undefined;

  encode(all: readonly ShownPicture[]): { news: PictureNews; bytes: Uint8Array } {
    const { sent } = this;
    const news: PictureNews = {};
    const small = all.filter(({ image }) => image.width * image.height <= MAX_PIXELS);
    const pictures = this.resting.filter(small, ({ imageId }) => imageId);
    const isWhole = ({ imageId, image }: ShownPicture): boolean => sent.get(imageId) === image.data.length;
    const next = pictures.find((picture) => !isWhole(picture));
    let bytes = NO_BYTES;
    if (next !== undefined) {
      const { width, height, data } = next.image;
      const offset = sent.get(next.imageId) ?? 0;
      bytes = new Uint8Array(Math.min(PIECE_BYTES, data.length - offset)).map((_, at) => data[offset + at]);
      sent.set(next.imageId, offset + bytes.length);
      news.piece = { id: next.imageId, width, height, offset, length: bytes.length };
      news.dropped = this.drop(new Set(pictures.map(({ imageId }) => imageId)), next.image);
    }
    const shown = pictures
      .filter(isWhole)
      .map(({ image, scale, mask, beneath, ...rest }) => ({ ...rest, mask: toRuns(mask), beneath: toRuns(beneath) }));
    const listed = JSON.stringify(shown);
    if (listed !== this.listed) news.shown = shown;
    this.listed = listed;
    this.hasMore = shown.length < small.length;
    return { news, bytes };
  }

  private drop(needed: ReadonlySet<string>, { data }: Bitmap): string[] {
    let kept = [...this.sent.values()].reduce((sum, bytes) => sum + bytes, data.length);
    const dropped = [];
    for (const [id, bytes] of this.sent) {
      if (needed.has(id) || (kept <= 4 * KEPT_PIXELS && this.sent.size <= 64)) continue;
      kept -= bytes;
      this.sent.delete(id);
      dropped.push(id);
    }
    return dropped;
  }
}

export class PictureReceiver {
  pictures: readonly ShownPicture[] = [];
  private readonly images = new Map<string, Bitmap & { readonly data: Uint8Array }>();

  /** `bytes` start with the piece, if there is one. */
  receive({ dropped = [], piece, shown }: PictureNews, bytes: Uint8Array): void {
    const { images } = this;
    for (const id of dropped) images.delete(id);
    if (piece !== undefined) {
      const { id, width, height, offset, length } = piece;
      if (!images.has(id)) images.set(id, { width, height, data: new Uint8Array(4 * width * height) });
      images.get(id)?.data.set(bytes.subarray(0, length), offset);
    }
    if (shown === undefined) return;
    this.pictures = shown.map((listed) => ({
      ...listed,
      image: images.get(listed.imageId) as Bitmap,
      mask: fromRuns(listed.mask, new Uint8Array(listed.width * listed.height)),
      beneath: fromRuns(listed.beneath, new Uint32Array(2 * listed.width * listed.height)),
    }));
  }
}
