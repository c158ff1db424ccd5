import { Transform, type Writable } from 'node:stream';
import { ByteWriter } from '../ansi/byte-writer.ts';

/** Up to this size a copy from Node's pool is cheaper than lending the buffer. */
const COPY_LIMIT = 4096;

/** Sends what was written to `writer` to a stream, in one write and without making garbage of large frames. */
export class FrameOutput {
  readonly writer = new ByteWriter();
  /** As it was before the app took the stream's other writes over. */
  private readonly write: Writable['write'];
  private readonly mayLend: boolean;
  private spare: Uint8Array<ArrayBuffer> | undefined = undefined;

  constructor(stream: Writable) {
    this.write = stream.write.bind(stream);
    // A Transform hands its chunk on, and so keeps it past the callback.
    this.mayLend = !(stream instanceof Transform);
  }

  /** Writes the pending bytes and returns how many they were. */
  flush(): number {
    const { writer } = this;
    const { bytes, length } = writer;
    if (length === 0) return 0;
    writer.length = 0;
    if (length < COPY_LIMIT || !this.mayLend) {
      const copy = Buffer.allocUnsafe(length);
      if (length > 64) copy.set(bytes.subarray(0, length));
      else for (let at = 0; at < length; at++) copy[at] = bytes[at];
      this.write(copy);
    } else {
      // The stream keeps the chunk until its callback.
      writer.moveTo(this.spare ?? new Uint8Array(bytes.length));
      this.spare = undefined;
      this.write(Buffer.from(bytes.buffer, 0, length), () => {
        this.spare = bytes;
      });
    }
    return length;
  }
}
