import { decodeText } from 'runeframe/lowlevel';
import { viewOf } from '../unpack.ts';

const HEADER_BYTES = 128;
const FRAME_MARK = 0xf1fa;

/** Reads the numbers of an `.aseprite` file, one after the other. */
export class Cursor {
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  take(count: number): Uint8Array {
    if (!(count >= 0 && this.at + count <= this.bytes.length)) throw new Error('It is cut or damaged.');
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  skip(count: number): this {
    this.take(count);
    return this;
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.at);
  }

  byte(): number {
    return this.take(1)[0];
  }

  word(): number {
    return viewOf(this.take(2)).getUint16(0, true);
  }

  short(): number {
    return (this.word() << 16) >> 16;
  }

  long(): number {
    return viewOf(this.take(4)).getInt32(0, true);
  }

  dword(): number {
    return this.long() >>> 0;
  }

  text(): string {
    return decodeText(this.take(this.word()));
  }
}

export interface ChunkedFrame {
  readonly milliseconds: number;
  readonly chunks: readonly { readonly type: number; readonly data: Cursor }[];
}

export function chunkedFrames(bytes: Uint8Array, count: number): ChunkedFrame[] {
  const file = new Cursor(bytes).skip(HEADER_BYTES);
  return Array.from({ length: count }, () => {
    const frame = new Cursor(file.take(file.dword() - 4));
    if (frame.word() !== FRAME_MARK) throw new Error('It is damaged: a frame does not start as one.');
    const [shortCount, milliseconds, longCount] = [frame.word(), frame.word(), frame.skip(2).dword()];
    const chunks = [];
    for (let left = longCount || shortCount; left > 0; left--) {
      const data = new Cursor(frame.take(frame.dword() - 4));
      chunks.push({ type: data.word(), data });
    }
    return { milliseconds, chunks };
  });
}
