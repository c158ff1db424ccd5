import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { show } from '../../src/core/show.ts';

/** A fault in what a tool was given or found. Its message says it all, so no stack is printed. */
export class ToolError extends Error {}

const ADVICE: Readonly<Record<string, string>> = {
  ENOENT: 'Check the path, and that its folder exists.',
  ENOTDIR: 'Check the path, and that its folder exists.',
  EISDIR: 'Give the path of a file, not of a folder.',
  ENOSPC: 'Free some space on the disk.',
  ESPIPE: 'Give the path of an ordinary file.',
};

function fileError(doing: string, cause: unknown): ToolError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const advice = ADVICE[code] ?? 'Check the path and its permissions.';
  return new ToolError(`Cannot ${doing} (${message.split(',')[0]}). ${advice}`, { cause });
}

function checkPath(path: unknown, what: string): void {
  if ((typeof path === 'string' && path !== '') || path instanceof URL) return;
  throw new TypeError(`The path of the ${what} is ${show(path)}. Give a string or a file URL.`);
}

/** A text file, whichever Unicode encoding an editor or a shell saved it in. */
export function readText(path: string | URL, what: string): string {
  checkPath(path, what);
  try {
    const bytes = readFileSync(path);
    const mark = bytes.length > 1 ? bytes.readUInt16BE(0) : 0;
    if (mark === 0xfeff) bytes.subarray(0, bytes.length & ~1).swap16();
    return new TextDecoder(mark === 0xfffe || mark === 0xfeff ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    throw fileError(`read the ${what} ${path}`, error);
  }
}

/** A file that is written without a buffer, so that nothing is lost when the process dies. */
export class OutputFile {
  private readonly doing: string;
  private descriptor: number | undefined;

  constructor(path: string | URL, what: string, mode = 0o666) {
    checkPath(path, what);
    this.doing = `write the ${what} ${path}`;
    try {
      this.descriptor = openSync(path, 'w', mode);
    } catch (error) {
      throw fileError(this.doing, error);
    }
  }

  append(text: string): void {
    const bytes = Buffer.from(text);
    this.write(bytes, bytes.length);
  }

  /** Writes the first `length` bytes, at the end or at a position. A closed file takes nothing. */
  write(bytes: Uint8Array, length: number, position?: number): void {
    try {
      for (let done = 0; done < length && this.descriptor !== undefined; ) {
        done += writeSync(this.descriptor, bytes, done, length - done, position === undefined ? null : position + done);
      }
    } catch (error) {
      this.close();
      throw fileError(this.doing, error);
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
