import type { Place, Stretch } from './text-lines.ts';
import type { TextPages } from './text-pages.ts';

/** A stretch of a line that a search found. */
export interface Found extends Stretch {
  readonly line: number;
}

/** What finds a query, letter for letter. It ignores case unless the query has a capital. */
export function patternOf(query: string): RegExp | undefined {
  if (query === '') return undefined;
  return new RegExp(query.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'), query === query.toLowerCase() ? 'giu' : 'gu');
}

/** The matches in a line that overlap a stretch of it. */
export function matchesIn(plain: string, pattern: RegExp, { start, end }: Stretch): Stretch[] {
  const from = Math.max(0, start - pattern.source.length);
  return [...plain.slice(from, end + pattern.source.length).matchAll(pattern)]
    .map(({ index, 0: text }) => ({ start: from + index, end: from + index + text.length }))
    .filter((match) => match.end > start && match.start < end);
}

/** The first match that starts at a place or after it, or else the last one before it. It goes round the ends. */
export function findFrom(pages: TextPages, pattern: RegExp, from: Place, by: 1 | -1): Found | undefined {
  const { count } = pages;
  for (let passed = 0; passed <= count; passed++) {
    const line = (from.line + by * passed + count) % count;
    const given = String(pages.source(line).content);
    // Only a line that matches is wrapped. A tab shows as spaces, which the query may hold.
    if (given.search(pattern) < 0 && !(given.includes('\t') && pattern.source.includes(' '))) continue;
    const { plain } = pages.line(line);
    const matches = matchesIn(plain, pattern, { start: 0, end: plain.length }).filter(
      ({ start }) => passed > 0 || start >= from.offset === by > 0,
    );
    const match = matches.at(by > 0 ? 0 : -1);
    if (match) return { line, ...match };
  }
  return undefined;
}
