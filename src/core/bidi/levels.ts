import bidiFactory, { type Bidi } from 'bidi-js';

/** Which way a paragraph reads. */
export type Direction = 'ltr' | 'rtl';

/** Whether any right-to-left text has been shaped. Until then no backend has to look for it. */
export const rightToLeftUse = { seen: false };

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** The algorithm is quadratic on some texts, so a paragraph is taken so many characters at a time. */
const PIECE = 2048;

let library: Bidi | undefined;

function bidi(): Bidi {
  library ??= (bidiFactory as unknown as () => Bidi)();
  return library;
}

/** Whether a code point lies in a block of a script that is written from the right. */
export function isRightToLeft(codePoint: number): boolean {
  return (
    codePoint >= 0x590 &&
    (codePoint < 0x900 || (codePoint >= 0xfb1d && RIGHT_TO_LEFT.test(String.fromCodePoint(codePoint))))
  );
}

/** Whether some text has such a code point. */
export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/** One code unit that is ordered as a code point is. The library takes each half of a surrogate pair for a Latin letter. */
export function standIn(codePoint: number): string {
  const char = String.fromCodePoint(codePoint);
  return codePoint <= 0xffff ? char : isRightToLeft(codePoint) ? 'א' : /\p{L}/u.test(char) ? 'a' : '!';
}

/** The direction of a paragraph: that of its first letter. */
export function directionOf(paragraph: string): Direction {
  const start = paragraph.slice(0, PIECE);
  if (!hasRightToLeft(start)) return 'ltr';
  return levelsOf(Array.from(start, (char) => standIn(char.codePointAt(0) as number)).join('')).direction;
}

/** The embedding level of each of some stand-ins. Those at an odd one run from the right. */
export function levelsOf(text: string, given?: Direction): { levels: Uint8Array; direction: Direction } {
  const levels = new Uint8Array(text.length);
  let direction = given;
  for (let start = 0; start < text.length; start += PIECE) {
    const piece = bidi().getEmbeddingLevels(text.slice(start, start + PIECE), direction);
    direction ??= piece.paragraphs[0].level & 1 ? 'rtl' : 'ltr';
    levels.set(piece.levels, start);
  }
  return { levels, direction: direction ?? 'ltr' };
}

/** The indices of one row's characters, from the left. */
export function orderOf(text: string, levels: Uint8Array, direction: Direction): number[] {
  const paragraphs = [{ start: 0, end: text.length - 1, level: direction === 'rtl' ? 1 : 0 }];
  return bidi().getReorderedIndices(text, { levels, paragraphs });
}

/** A bracket that faces the other way, or the same code point. */
export function mirrored(codePoint: number): number {
  return (
    (codePoint <= 0xffff && bidi().getMirroredCharacter(String.fromCharCode(codePoint))?.charCodeAt(0)) || codePoint
  );
}
