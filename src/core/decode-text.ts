import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';

/** The text of a file, whichever Unicode encoding an editor or a shell saved it in. A BOM is dropped. */
export function decodeText(bytes: Uint8Array): string {
  return legacyHookDecode(bytes, 'utf-8');
}
