/** A longer paste is refused, unless a terminal is given another limit. */
export const MAX_PASTE_BYTES = 32 * 2 ** 20;

const END = Uint8Array.from('\x1b[201~', (char) => char.charCodeAt(0));
const RETURN = 13;
const NEWLINE = 10;

/** Collects one bracketed paste, in linear time. */
export class PasteBuffer {
  /** Whether the closing bracket has come. */
  complete = false;
  private bytes = new Uint8Array(256);
  /** How many bytes have come, kept or not. */
  private received = 0;
  private matched = 0;
  private readonly maxBytes: number;

  constructor(maxBytes: number) {
    this.maxBytes = maxBytes;
  }

  /** The limit, in words. */
  get limit(): string {
    const { maxBytes } = this;
    if (maxBytes % 2 ** 20 === 0) return `${maxBytes / 2 ** 20} MiB`;
    return maxBytes % 1024 === 0 ? `${maxBytes / 1024} KiB` : `${maxBytes} bytes`;
  }

  /** Whether it is past the limit, so that its bytes are thrown away. */
  get refused(): boolean {
    return this.received - this.matched > this.maxBytes;
  }

  /** Takes bytes from `start` up to the closing bracket, and returns the offset behind the last one taken. */
  take(chunk: Uint8Array, start: number): number {
    let at = start;
    while (at < chunk.length && !this.complete) {
      if (this.matched === 0) at = chunk.indexOf(END[0], at);
      if (at < 0) {
        at = chunk.length;
        break;
      }
      const byte = chunk[at++];
      this.matched = byte === END[this.matched] ? this.matched + 1 : byte === END[0] ? 1 : 0;
      this.complete = this.matched === END.length;
    }
    this.append(chunk.subarray(start, at));
    return at;
  }

  /** The text, with `\n` for every line ending: terminals paste `\r`. It may be asked for once. */
  text(): string {
    const { bytes } = this;
    const end = this.received - this.matched;
    const first = bytes.subarray(0, end).indexOf(RETURN);
    let length = first < 0 ? end : first;
    for (let at = length; at < end; at++) {
      const byte = bytes[at];
      if (byte === RETURN && at + 1 < end && bytes[at + 1] === NEWLINE) at++;
      bytes[length++] = byte === RETURN ? NEWLINE : byte;
    }
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, length));
  }

  private append(part: Uint8Array): void {
    const offset = this.received;
    this.received += part.length;
    if (this.refused) {
      this.bytes = new Uint8Array(0);
      return;
    }
    if (this.received > this.bytes.length) {
      const grown = new Uint8Array(Math.min(2 * this.received, this.maxBytes + END.length));
      grown.set(this.bytes.subarray(0, offset));
      this.bytes = grown;
    }
    this.bytes.set(part, offset);
  }
}
