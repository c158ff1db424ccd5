// "0;" to "999;", each packed so that it is written with one 32-bit store.
const DIGITS = Int32Array.from({ length: 1000 }, (_, value) => pack(`${value};`));
// A table, because branches on colour channels cannot be predicted.
const LENGTHS = Uint8Array.from(DIGITS, (_, value) => (value < 10 ? 2 : value < 100 ? 3 : 4));

/** Up to four ASCII characters as one little-endian word. */
export function pack(text: string): number {
  let word = 0;
  for (let at = 0; at < text.length; at++) word |= text.charCodeAt(at) << (8 * at);
  return word;
}

/** Up to seven ASCII characters as the bits of one double, which is written with one store. */
export function packLong(text: string): number {
  return new Float64Array(Int32Array.of(pack(text.slice(0, 4)), pack(text.slice(4))).buffer)[0];
}

/** Writes a number below 1,000 and a semicolon at `at`, and returns the offset behind them. */
export function putParameter(view: DataView, at: number, value: number): number {
  view.setInt32(at, DIGITS[value], true);
  return (at + LENGTHS[value]) | 0;
}

/** Writes a colour's three parameters, and returns the offset behind them. */
export function putRgb(view: DataView, at: number, rgb: number): number {
  const afterRed = putParameter(view, at, (rgb >> 16) & 255);
  return putParameter(view, putParameter(view, afterRed, (rgb >> 8) & 255), rgb & 255);
}

/** A growing buffer of terminal output. Only `text` checks for room: before anything else, call `reserve`. */
export class ByteWriter {
  bytes: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  /** @internal */
  view = new DataView(this.bytes.buffer);
  length = 0;
  private reserved = 0;

  /** Makes room for `more` bytes, on top of any that `text` writes meanwhile. */
  reserve(more: number): void {
    this.reserved = more;
    this.grow(more);
  }

  private grow(more: number): void {
    const needed = this.length + more;
    if (needed > this.bytes.length) this.moveTo(new Uint8Array(Math.max(2 * this.bytes.length, needed + 1024)));
  }

  /** @internal Goes on in other storage, which must be large enough. */
  moveTo(bytes: Uint8Array<ArrayBuffer>): void {
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Writes any string as UTF-8. Half of a surrogate pair becomes U+FFFD. */
  text(text: string): void {
    this.grow(3 * text.length + this.reserved);
    for (let at = 0; at < text.length; at++) {
      const codePoint = text.codePointAt(at) ?? 0;
      if (codePoint > 0xffff) at++;
      this.codePoint(codePoint >= 0xd800 && codePoint < 0xe000 ? 0xfffd : codePoint);
    }
  }

  codePoint(codePoint: number): void {
    const { bytes } = this;
    if (codePoint < 0x80) {
      bytes[this.length++] = codePoint;
      return;
    }
    const trailing = codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
    bytes[this.length++] = (0xf80 >> trailing) | (codePoint >> (6 * trailing));
    for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6)
      bytes[this.length++] = 0x80 | ((codePoint >> shift) & 63);
  }

  /** Starts a control sequence. */
  csi(): void {
    this.view.setInt16(this.length, 0x5b1b, true);
    this.length += 2;
  }

  /** Writes a number and a semicolon. */
  parameter(value: number): void {
    if (value < 1000) this.length = putParameter(this.view, this.length, value);
    else for (const char of `${value};`) this.bytes[this.length++] = char.charCodeAt(0);
  }

  /** Turns the last semicolon into the sequence's final byte. */
  finish(final: number): void {
    this.bytes[this.length - 1] = final;
  }

  /** Writes a control sequence whose one parameter defaults to 1. */
  counted(count: number, final: number): void {
    this.csi();
    if (count === 1) this.length++;
    else this.parameter(count);
    this.finish(final);
  }
}
