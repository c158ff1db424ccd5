import { readSync } from 'node:fs';
import type { BackendHost } from '../../core/backend.ts';
import type { Decoder } from '../ansi/decoder.ts';
import type { TerminalInput } from './streams.ts';

/** After this much silence, half a sequence is dropped. */
const SEQUENCE_WAIT_MS = 500;
/** After this much silence, a paste that was never closed is delivered. */
const PASTE_WAIT_MS = 3000;
const POLL_MS = 2;
/** So many bytes are decoded between two looks at the app's queue. A paste's do not count. */
const PIECE_BYTES = 1024;
/** After so many, the rest of the process gets a turn. */
const BYTES_PER_TURN = 32 * 1024;

/** Feeds a stream in raw mode to a decoder, and keeps the decoder's time. It reads no faster than the app works. */
export class InputReader {
  /** Whether the stream is paused with bytes in it, behind which the terminal's replies wait too. */
  held = false;

  private readonly stream: TerminalInput;
  private readonly host: BackendHost;
  private readonly decoder: Decoder;
  private readonly escapeMs: number;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private reads = 0;
  private bytesInTurn = 0;
  /** Whether events are thrown away, so that the app's queue does not matter. */
  private skimming = false;
  private isOpen = false;
  private wasRaw = false;
  private afterRead: (() => void) | undefined = undefined;

  constructor(stream: TerminalInput, decoder: Decoder, escapeMs: number, host: BackendHost) {
    this.host = host;
    this.stream = stream;
    this.decoder = decoder;
    this.escapeMs = escapeMs;
  }

  /** Starts to read. */
  open(): void {
    this.skimming = false;
    if (this.isOpen) return;
    this.isOpen = true;
    this.wasRaw = this.stream.isRaw === true;
    this.stream.setRawMode?.(true);
    this.stream.on('data', this.onData).resume();
  }

  /** Leaves the stream to whoever reads it next. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.reads++;
    clearTimeout(this.timer);
    // The rest of a sequence that a pause cut is still in the stream.
    if (!this.held) this.decoder.flush();
    this.held = false;
    this.stream.off('data', this.onData).pause();
    if (!this.stream.destroyed) this.stream.setRawMode?.(this.wasRaw);
    this.afterRead?.();
  }

  /** Goes on reading until `isDone`, for at most `ms`. */
  readUntil(isDone: () => boolean, ms: number): Promise<void> {
    this.skimming = true;
    this.goOn();
    if (!this.isOpen) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(limit);
        this.afterRead = undefined;
        resolve();
      };
      const limit = setTimeout(finish, ms);
      this.afterRead = () => {
        if (!this.isOpen || isDone()) finish();
      };
    });
  }

  /** The same without the event loop, for a process that is about to end or stop. */
  readUntilSync(isDone: () => boolean, ms: number): void {
    const { fd, isTTY } = this.stream;
    // Elsewhere the read could block for ever.
    if (!this.isOpen || fd === undefined || !isTTY || process.platform === 'win32') return;
    const bytes = new Uint8Array(4096);
    const never = new Int32Array(new SharedArrayBuffer(4));
    for (const end = performance.now() + ms; !isDone() && performance.now() < end; ) {
      try {
        const length = readSync(fd, bytes);
        if (length === 0) return;
        this.decoder.write(bytes.subarray(0, length));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
        Atomics.wait(never, 0, 0, POLL_MS);
      }
    }
  }

  private readonly goOn = (): void => {
    if (!this.held) return;
    this.held = false;
    this.bytesInTurn = 0;
    this.stream.resume();
  };

  /** Decodes as much as there is room for, and gives the rest back to the stream. */
  private decode(bytes: Uint8Array): void {
    const { host, stream } = this;
    for (let at = 0; at < bytes.length; ) {
      const congested = !this.skimming && host.congested?.() === true;
      // A stream with an encoding takes back only whole characters.
      const canCut = !stream.readableEncoding || (bytes[at] & 0xc0) !== 0x80;
      if (canCut && (congested || this.bytesInTurn >= BYTES_PER_TURN)) {
        const rest = Buffer.from(bytes.buffer, bytes.byteOffset + at, bytes.length - at);
        this.held = true;
        stream.pause().unshift(stream.readableEncoding ? rest.toString() : rest, stream.readableEncoding ?? undefined);
        if (congested && host.whenDrained) host.whenDrained(this.goOn);
        else setImmediate(this.goOn);
        return;
      }
      const limit = canCut ? PIECE_BYTES : 1;
      const wasPasting = this.decoder.pending === 'paste';
      const end = this.decoder.write(bytes, at, limit);
      if (!wasPasting) this.bytesInTurn += Math.min(limit, end - at);
      at = end;
    }
  }

  private readonly onData = (chunk: Uint8Array | string): void => {
    clearTimeout(this.timer);
    const read = ++this.reads;
    this.decode(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    this.afterRead?.();
    const { pending } = this.decoder;
    if (!pending || !this.isOpen || this.held) return;
    const flush = (): void => {
      if (read === this.reads) this.decoder.flush();
    };
    // After a long frame the timer is due before the bytes that came meanwhile are read, so they get one more turn.
    this.timer = setTimeout(
      () => setImmediate(flush),
      pending === 'key' ? this.escapeMs : pending === 'paste' ? PASTE_WAIT_MS : SEQUENCE_WAIT_MS,
    );
  };
}
