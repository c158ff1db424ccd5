import type { Readable, Writable } from 'node:stream';

/** Where a terminal's keys come from. */
export type TerminalInput = Readable & {
  isTTY?: boolean;
  isRaw?: boolean;
  fd?: number | undefined;
  setRawMode?(raw: boolean): unknown;
};

/** Where a terminal's frames go. */
export type TerminalOutput = Writable & { isTTY?: boolean; columns?: number; rows?: number; fd?: number };

/** A larger terminal is used only up to this size. */
export const MAX_SIZE = { width: 2048, height: 1024 } as const;

/** How many bytes of printed lines may wait in an output that nobody reads. */
export const MAX_UNREAD_BYTES = 32 * 2 ** 20;

/** The errors that say only that the other end has gone. */
const GONE = new Set(['EPIPE', 'EIO', 'ECONNRESET', 'ERR_STREAM_DESTROYED', 'ERR_STREAM_WRITE_AFTER_END']);
const NOTHING = new Uint8Array(0);

/** Whether an app on this stream speaks for the process, and so handles its signals and its console. */
export function isProcessOutput({ fd }: TerminalOutput): boolean {
  return fd === 1 || fd === 2;
}

/** The size to draw at. A terminal that reports none, or 0, counts as 80 by 24. */
export function sizeOf({ columns = 0, rows = 0 }: TerminalOutput): { width: number; height: number } {
  return {
    width: columns >= 1 ? Math.min(Math.floor(columns), MAX_SIZE.width) : 80,
    height: rows >= 1 ? Math.min(Math.floor(rows), MAX_SIZE.height) : 24,
  };
}

/** Calls back when the stream has written, or failed to write, all that it holds. */
export function whenWritten(output: TerminalOutput, callback: () => void): void {
  if (output.writable) output.write(NOTHING, callback);
  else setImmediate(callback);
}

/**
 * Calls `onEnd` when either stream ends, with the error if it is more than a hang-up. `orderly` says that only the input
 * has, at its proper end. It returns a function that stops it.
 */
export function watchStreams(
  input: TerminalInput | undefined,
  output: TerminalOutput,
  onEnd: (error: unknown, orderly: boolean) => void,
): () => void {
  const onClose = (): void => onEnd(undefined, input?.readableEnded === true && output.writable);
  const onError = (error: NodeJS.ErrnoException): void => onEnd(GONE.has(error?.code ?? '') ? undefined : error, false);
  input?.on('end', onClose).on('close', onClose).on('error', onError);
  output.on('close', onClose).on('error', onError);
  if (output.destroyed || input?.readableEnded || input?.destroyed) queueMicrotask(onClose);
  return () => {
    input?.off('end', onClose).off('close', onClose).off('error', onError);
    output.off('close', onClose);
    const forget = (): unknown => output.off('error', onError);
    // The last write can still fail, and an error without a listener would end the process.
    if (output.writableLength > 0 || output.errored) whenWritten(output, () => setImmediate(forget));
    else forget();
  };
}
