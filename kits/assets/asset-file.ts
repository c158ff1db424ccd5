import { blame, platform, printable, show } from 'runeframe/lowlevel';
import { checkLimit, LIMITS } from './limits.ts';

/** A file: its path, its URL or its bytes. */
export type AssetSource = string | URL | Uint8Array | ArrayBuffer;

/** The options of a loader whose files refer to others. */
export interface LoadOptions {
  /** The path or URL that the file's references count from. The default is its own; bytes have none. */
  readonly base?: string | URL | undefined;
}

const isUrl = (text: string): boolean => /^(?:https?|file):\/\/|^(?:data|blob):/i.test(text);
const isAbsolute = (path: string): boolean => /^(?:\/|[a-z]:\/)/i.test(path);
const slashed = (path: string): string => path.replaceAll('\\', '/');

/** Without `.` and `..`, so that two references to one file are equal. */
function tidy(path: string): string {
  const kept: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && kept.length > 0 && kept.at(-1) !== '..' && kept.at(-1) !== '') kept.pop();
    else if (part !== '.') kept.push(part);
  }
  return kept.join('/');
}

function nameOf(place: string | URL): string {
  if (typeof place === 'string') return place;
  if (place.protocol === 'data:') return 'a data URL';
  try {
    return decodeURIComponent(place.pathname);
  } catch {
    return place.pathname;
  }
}

const placeOf = (file: string | URL): string | URL =>
  file instanceof URL || isUrl(file) ? new URL(file) : slashed(file);

/** A file that may refer to others. */
export class AssetFile {
  /** For messages. */
  readonly name: string;
  /** Where it lies. */
  readonly place: string | URL | undefined;
  private readonly source: string | URL | Uint8Array;

  constructor(source: AssetSource, { base }: LoadOptions = {}) {
    if (typeof source === 'string' || source instanceof URL) {
      this.source = placeOf(source);
      this.place = base === undefined ? this.source : placeOf(base);
      this.name = printable(nameOf(this.source));
    } else if (ArrayBuffer.isView(source) || source instanceof ArrayBuffer) {
      this.source =
        source instanceof ArrayBuffer
          ? new Uint8Array(source)
          : new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
      this.place = base === undefined ? undefined : placeOf(base);
      this.name = this.place === undefined ? 'the given bytes' : printable(nameOf(this.place));
    } else throw new TypeError(`A loader got ${show(source)}. Give it a path, a URL or bytes.`);
  }

  /** The file that a path in this one names. It is always a path: a map cannot send its reader to another host. */
  beside(reference: string): AssetFile {
    const { place } = this;
    const path = slashed(reference).replace(/\/{2,}/g, '/');
    if (place === undefined || (place instanceof URL && !place.pathname.startsWith('/'))) {
      throw new Error(
        `It refers to ${show(reference)}, but has no place of its own. Give its path or URL as { base }.`,
      );
    }
    if (place instanceof URL) {
      const encoded = path.split('/').map(encodeURIComponent).join('/');
      return new AssetFile(new URL(encoded.replace(/^([a-z])%3A\//i, '/$1:/'), place));
    }
    const joined = tidy(isAbsolute(path) ? path : place.slice(0, place.lastIndexOf('/') + 1) + path);
    return new AssetFile(isUrl(joined) ? `./${joined}` : joined);
  }

  /** Reads and decodes it. Whatever goes wrong names the file. */
  async read<Result>(decode: (bytes: Uint8Array) => Result | Promise<Result>): Promise<Result> {
    try {
      const bytes =
        this.source instanceof Uint8Array
          ? this.source
          : await platform.loadFile(this.source, LIMITS['bytes in a file']);
      if (bytes.length === 0) throw new Error('It is empty.');
      checkLimit(bytes.length, 'bytes in a file');
      return await decode(bytes);
    } catch (error) {
      const blamed = blame(`Cannot load ${this.name}`, error);
      // Parsers quote the file, which must not reach a terminal as escape sequences.
      const clean = printable(blamed.message.replace(/\s+/g, ' '));
      if (clean === blamed.message) throw blamed;
      throw new Error(clean);
    }
  }
}

/** Loads each file once, however often it is referred to. A failure is not kept. */
export function once<Result>(load: (file: AssetFile) => Promise<Result>): (file: AssetFile) => Promise<Result> {
  const loaded = new Map<string, Promise<Result>>();
  return (file) => {
    const key = String(file.place);
    if (!loaded.has(key)) {
      const result = load(file);
      result.catch(() => loaded.delete(key));
      loaded.set(key, result);
    }
    return loaded.get(key) as Promise<Result>;
  };
}
