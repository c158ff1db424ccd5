/** A string, or text that is kept in pieces. */
interface Sliceable {
  readonly length: number;
  slice(from: number, to: number): string;
}

/** `Intl.Segmenter` is quadratic on Node 20, so it sees this many code units at a time. */
const WINDOW = 128;

let segmenter: Intl.Segmenter | undefined;

function wordsOf(text: string): Intl.Segments {
  // The locale is fixed, so that a recording replays the same anywhere.
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  return segmenter.segment(text);
}

/** The start and the end of the word at an offset, or of what lies between two words there. */
export function wordAt(buffer: Sliceable, offset: number): [from: number, to: number] {
  const at = Math.max(0, Math.min(offset, buffer.length - 1));
  const start = Math.max(0, at - WINDOW);
  const part = wordsOf(buffer.slice(start, Math.min(buffer.length, at + WINDOW))).containing(at - start);
  return part ? [start + part.index, start + part.index + part.segment.length] : [offset, offset];
}

/** The start of the word before an offset, or the end of the one after it. */
export function wordEdge(buffer: Sliceable, from: number, direction: 1 | -1): number {
  const limit = direction < 0 ? 0 : buffer.length;
  let offset = from;
  let inWord = false;
  while (offset !== limit) {
    let far = direction < 0 ? Math.max(0, offset - WINDOW) : Math.min(limit, offset + WINDOW);
    if (/^[\udc00-\udfff]/.test(buffer.slice(far, far + 1))) far += direction;
    far = Math.max(0, far);
    const parts = [...wordsOf(buffer.slice(Math.min(offset, far), Math.max(offset, far)))];
    // The part at the far end may be cut short, so the next window starts with it, unless it fills this one.
    if (direction < 0) parts.reverse();
    if (far !== limit && parts.length > 1) parts.pop();
    for (const { segment, isWordLike } of parts) {
      if (inWord && !isWordLike) return offset;
      offset += direction * segment.length;
      if (isWordLike && offset !== far) return offset;
      inWord = isWordLike === true;
    }
  }
  return offset;
}
