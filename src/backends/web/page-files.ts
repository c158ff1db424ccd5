import type { WritableFile } from '../../core/platform.ts';
import { fetchFile, statusError, supplied } from '../files.ts';
import { create } from './dom.ts';

/** A page can wait for bytes only as text, in an encoding that gives each byte a character. */
function requestFile(path: string | URL): Uint8Array {
  const request = new XMLHttpRequest();
  request.open('GET', path, false);
  request.overrideMimeType('text/plain;charset=x-user-defined');
  request.send();
  if (request.status >= 300) throw statusError(request.status);
  const text = request.responseText;
  // A BOM overrules that encoding, and the file then arrives decoded.
  if (/[^\0-\x7f\uf780-\uf7ff]/.test(text)) return new TextEncoder().encode(text);
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

export function readFile(path: string | URL, limit?: number): Uint8Array {
  return (supplied(path) ?? requestFile(path)).subarray(0, limit);
}

export async function loadFile(path: string | URL, most?: number): Promise<Uint8Array> {
  return supplied(path) ?? fetchFile(path, most);
}

/** A file that grows in memory, and that the user gets as a download when it is closed. */
export function createFile(path: string | URL): WritableFile {
  let content = new Uint8Array(4096);
  let end = 0;
  let size = 0;
  return {
    write(bytes, length, position) {
      const start = position ?? end;
      if (position === undefined) end += length;
      size = Math.max(size, start + length);
      if (size > content.length) {
        const larger = new Uint8Array(2 * size);
        larger.set(content);
        content = larger;
      }
      content.set(bytes.subarray(0, length), start);
    },
    close() {
      const href = URL.createObjectURL(new Blob([content.subarray(0, size)], { type: 'application/octet-stream' }));
      Object.assign(create('a', ''), { href, download: String(path).replace(/.*[/\\]/, '') }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  };
}
