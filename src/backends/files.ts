// What the platforms share about files.
import type { FileSupplier } from '../core/platform.ts';
import { show } from '../core/show.ts';

const suppliers: FileSupplier[] = [];

export function supplyFiles(supplier: FileSupplier): () => void {
  const own: FileSupplier = (path) => supplier(path);
  suppliers.unshift(own);
  return () => {
    if (suppliers.includes(own)) suppliers.splice(suppliers.indexOf(own), 1);
  };
}

/** A file's bytes, if a supplier has them. */
export function supplied(path: string | URL): Uint8Array | undefined {
  for (const supplier of suppliers) {
    const bytes = supplier(path);
    if (bytes) return bytes;
  }
  return undefined;
}

/** The error for an HTTP status. It has the code of a missing file where that is what the status means. */
export function statusError(status: number): Error {
  return Object.assign(new Error(`the server answered with status ${status}`), status === 404 && { code: 'ENOENT' });
}

export function checkFileSize(size: number, most: number): void {
  if (size > most) throw new RangeError(`It has more than the limit of ${most} bytes. Split it, or make it smaller.`);
}

export async function fetchFile(path: string | URL, most = Infinity): Promise<Uint8Array> {
  const response = await fetch(path);
  if (!response.ok) throw statusError(response.status);
  const size = Number(response.headers.get('content-length'));
  if (size > most) await response.body?.cancel();
  checkFileSize(size, most);
  const bytes = new Uint8Array(await response.arrayBuffer());
  // A server need not tell the size, and may tell the compressed one.
  checkFileSize(bytes.length, most);
  return bytes;
}

/** Short enough for any file system, with room for an ending. */
const LONGEST_NAME = 200;

/**
 * A name as one part of a path, which no other name shares even where case is ignored: `Slot 1` is `^slot%201`.
 * Every platform refuses the same names, so that a game which saves in one saves in all.
 */
export function encodeName(name: string, what: string): string {
  if (typeof name !== 'string' || name === '' || /\p{Cs}/u.test(name)) {
    throw new TypeError(`The ${what} is ${show(name)}. Give a text that is not empty and has only whole characters.`);
  }
  const hex = (letter: string): string => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = name
    .replace(/[^a-z0-9_-]/gu, (letter) =>
      /[A-Z]/.test(letter) ? `^${letter.toLowerCase()}` : encodeURIComponent(letter).replace(/^[^%]$/, hex),
    )
    // Windows takes these for devices, with any ending.
    .replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d)$)./, hex);
  if (encoded.length > LONGEST_NAME) throw new RangeError(`The ${what} ${show(name)} is too long. Give a shorter one.`);
  return encoded;
}

/** The name that `encodeName` turned into this, if any. */
export function decodeName(encoded: string): string | undefined {
  try {
    const name = decodeURIComponent(encoded.replace(/\^([a-z])/g, (_, letter: string) => letter.toUpperCase()));
    return encodeName(name, 'name') === encoded ? name : undefined;
  } catch {
    return undefined;
  }
}
