import type { Content } from '../../src/core/runes.ts';

/** No more is kept of one text. */
const MAX_LENGTH = 4000;
/** Controls, marks of direction, and what lines, bars and pixels are drawn with. */
const UNSPOKEN = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069\u2500-\u25ff\u{1fb00}-\u{1fbff}]/gu;

/** Text as it is read out: without drawing, padding and blank lines. */
export function wordsOf(content: Content | undefined): string {
  return String(content ?? '')
    .slice(0, MAX_LENGTH)
    .replace(UNSPOKEN, ' ')
    .replace(/[^\S\n]+/g, ' ')
    .replace(/ ?\n\s*/g, '\n')
    .trim();
}

/** Whether text says something, and is not only a mark, a rule or a spinner. */
export function saysSomething(text: string): boolean {
  return /[\p{L}\p{N}\p{Emoji_Presentation}]/u.test(text);
}

/** Whether text that floats or is drawn is more than the letter that stands for a creature. */
export function hasWord(text: string): boolean {
  return /[\p{L}\p{M}]{2}|[\p{N}\p{Ideographic}]/u.test(text);
}
