import type { Frame } from '../../core/backend.ts';
import { ByteWriter } from './byte-writer.ts';
import { Encoder } from './encoder.ts';

/** Encodes frames as for a true-colour terminal, where there is none. */
export class MemoryTerminal {
  private readonly writer = new ByteWriter();
  private readonly encoder = new Encoder(this.writer, { colors: 'truecolor', undercurl: false, links: true });

  /** The cells that the last frame changed. */
  get cellsChanged(): number {
    return this.encoder.cellsChanged;
  }

  /** The bytes that lead from the frame before to this one. The next call overwrites them. */
  encode(frame: Frame): Uint8Array {
    const { writer, encoder } = this;
    writer.length = 0;
    encoder.diff(frame);
    encoder.encode();
    if (frame.cursor) encoder.placeCursor(frame.cursor.x, frame.cursor.y);
    return writer.bytes.subarray(0, writer.length);
  }
}
