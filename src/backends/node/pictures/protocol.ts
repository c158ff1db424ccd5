import type { Capabilities } from '../../../core/backend.ts';
import type { ShownPicture } from '../../../core/shown-picture.ts';
import type { Surface } from '../../../core/surface.ts';
import type { ByteWriter } from '../../ansi/byte-writer.ts';
import type { Encoder } from '../../ansi/encoder.ts';
import type { CellSize } from '../../pictures/geometry.ts';

/** What a protocol writes with. */
export interface PictureOutput {
  readonly out: ByteWriter;
  readonly encoder: Encoder;
  /** Those of its text. */
  readonly colors: Capabilities['colors'];
  /** The terminal's own background. */
  paper(): number;
  /** Asks for another frame, or with an error ends the app. */
  wake(error?: unknown): void;
}

/** A way to put real pixels on a terminal. */
export interface PictureProtocol {
  /** Whether the terminal shows any now. */
  readonly showing: boolean;
  /** Writes the cells, which the encoder has compared, and then the pixels. `cleared` says that the screen is erased first. */
  draw(surface: Surface, pictures: readonly ShownPicture[], cell: CellSize, cleared: boolean): void;
  /** Takes everything off the terminal that erasing its text would leave. */
  leave(): void;
}

/** `out.text`, for long text that is all ASCII. */
export function writeAscii(out: ByteWriter, text: string): void {
  out.reserve(text.length);
  out.length += Buffer.from(out.bytes.buffer).write(text, out.length, 'latin1');
}

/** Changes to a frame's cells that last only while it is encoded. */
export class StandIns {
  private readonly surface: Surface;
  private readonly saved: number[] = [];

  constructor(surface: Surface) {
    this.surface = surface;
  }

  set(cell: number, glyph: number, fg: number, bg: number): void {
    const { surface } = this;
    this.saved.push(cell, surface.glyph[cell], surface.fg[cell], surface.bg[cell]);
    surface.glyph[cell] = glyph;
    surface.fg[cell] = fg;
    surface.bg[cell] = bg;
  }

  undo(): void {
    const { surface, saved } = this;
    for (let at = 0; at < saved.length; at += 4) {
      surface.glyph[saved[at]] = saved[at + 1];
      surface.fg[saved[at]] = saved[at + 2];
      surface.bg[saved[at]] = saved[at + 3];
    }
  }
}
