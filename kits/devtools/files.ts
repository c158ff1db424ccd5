import { decodeText, platform, show, type WritableFile } from 'runeframe/lowlevel';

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
  const { code = '', message } = cause as Error & { code?: string };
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
    return decodeText(platform.readFile(path));
  } catch (error) {
    throw fileError(`read the ${what} ${path}`, error);
  }
}

/** A file that is written without a buffer, so that nothing is lost when the process dies. */
export class OutputFile {
  private readonly doing: string;
  private readonly encoder = new TextEncoder();
  private readonly buffer = new Uint8Array(1 << 19);
  private file: WritableFile | undefined;

  constructor(path: string | URL, what: string, mode = 0o666) {
    checkPath(path, what);
    this.doing = `write the ${what} ${path}`;
    try {
      this.file = platform.createFile(path, mode);
    } catch (error) {
      throw fileError(this.doing, error);
    }
  }

  /** Writes texts one after the other. They go through one buffer, since joining long ones would copy them. */
  append(texts: string | readonly string[]): void {
    const { encoder, buffer } = this;
    let length = 0;
    for (let rest of typeof texts === 'string' ? [texts] : texts) {
      for (;;) {
        const { read, written } = encoder.encodeInto(rest, buffer.subarray(length));
        length += written;
        if (read === rest.length) break;
        this.write(buffer, length);
        length = 0;
        rest = rest.slice(read);
      }
    }
    this.write(buffer, length);
  }

  /** Writes the first `length` bytes, at the end or at a position. A closed file takes nothing. */
  write(bytes: Uint8Array, length: number, position?: number): void {
    try {
      this.file?.write(bytes, length, position);
    } catch (error) {
      this.close();
      throw fileError(this.doing, error);
    }
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }
}
