/** The text of a file, whichever Unicode encoding an editor or a shell saved it in. A BOM is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark !== 0xfeff) return new TextDecoder(mark === 0xfffe ? 'utf-16le' : 'utf-8').decode(bytes);
  // Not every runtime decodes big-endian UTF-16.
  return new TextDecoder('utf-16le').decode(Uint8Array.from(bytes, (_, index) => bytes[index ^ 1]));
}
