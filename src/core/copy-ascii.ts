const MAX_LENGTH = 2048;

const encoder = new TextEncoder();
const scratch = new Uint8Array(MAX_LENGTH);
/** The start of `scratch` at each length that was asked for, since a new view on every call would be garbage. */
const views = new Map<number, Uint8Array>();

/** Writes ASCII text into a plane of glyphs, from `start` on. For a long line its two native calls beat a loop. */
export function copyAscii(text: string, glyphs: Uint32Array, start: number): void {
  const count = text.length;
  let view = views.get(count);
  if (view === undefined) {
    view = count > MAX_LENGTH ? new Uint8Array(count) : scratch.subarray(0, count);
    if (count <= MAX_LENGTH) views.set(count, view);
  }
  encoder.encodeInto(text, view);
  glyphs.set(view, start);
}
