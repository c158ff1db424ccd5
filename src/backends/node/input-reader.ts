import { readSync } from 'node:fs';
import type { Decoder } from '../ansi/decoder.ts';
import type { TerminalInput } from './streams.ts';

/** After this much silence, half a sequence is dropped. */
const SEQUENCE_WAIT_MS = 500;
/** After this much silence, a paste that was never closed is delivered. */
const PASTE_WAIT_MS = 3000;
const POLL_MS = 2;

/** Feeds a stream in raw mode to a decoder, and keeps the decoder's time. */
export class InputReader {
  private readonly stream: TerminalInput;
  private readonly decoder: Decoder;
  private readonly escapeMs: number;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private reads = 0;
  private isOpen = false;
  private wasRaw = false;
  private afterRead: (() => void) | undefined = undefined;

  constructor(stream: TerminalInput, decoder: Decoder, escapeMs: number) {
    this.stream = stream;
    this.decoder = decoder;
    this.escapeMs = escapeMs;
  }

  /** Starts to read. */
  open(): void {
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
    this.decoder.flush();
    this.stream.off('data', this.onData).pause();
    if (!this.stream.destroyed) this.stream.setRawMode?.(this.wasRaw);
    this.afterRead?.();
  }

  /** Goes on reading until `isDone`, for at most `ms`. */
  readUntil(isDone: () => boolean, ms: number): Promise<void> {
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

  private readonly onData = (chunk: Uint8Array | string): void => {
    clearTimeout(this.timer);
    const read = ++this.reads;
    this.decoder.write(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    this.afterRead?.();
    const { pending } = this.decoder;
    if (!pending || !this.isOpen) return;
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
