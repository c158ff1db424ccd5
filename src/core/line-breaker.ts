import { breakClass, canLeadWord, isWordy, mayBreak, needsDictionary, startsWord } from './line-breaks.ts';

/** In a glyph plane: a cell that the wide glyph to its left covers. */
export const TAIL = 0x110000;
/** In a glyph plane: added to the id of a grapheme of several code points. */
export const CLUSTER = 0x110001;
/** The glyph of a blank cell. */
export const SPACE = 32;

/** How many cells on each side of a place are read to decide on it. */
const CONTEXT = 32;

/** A stretch of cells, from `start` up to `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** Text as cells. */
export interface Cells {
  readonly cells: readonly number[];
  readonly clusters: readonly string[];
  /** Where an invisible character allows or forbids a break before a cell. */
  readonly hints: ReadonlyMap<number, boolean> | undefined;
}

/**
 * Breaks one paragraph into rows, for all that wraps text. It looks back from the edge of each row, and so mostly
 * reads one word a row.
 */
export class LineBreaker {
  private readonly text: Cells;
  private readonly cells: readonly number[];
  private readonly start: number;
  private readonly end: number;

  constructor(text: Cells, { start, end }: Stretch) {
    this.text = text;
    this.cells = text.cells;
    this.start = start;
    this.end = end;
  }

  /** Calls `visit` with each row. Spaces at a break are dropped, unless it is to `keepSpaces`: then one may hang over. */
  run(limit: number, atWords: boolean, keepSpaces: boolean, visit: (start: number, end: number) => void): void {
    const { cells } = this;
    let { start } = this;
    while (this.end - start > limit) {
      let next = start + limit;
      while (cells[next] === TAIL) next--;
      if (atWords) next = this.lastBreak(start, next, keepSpaces);
      // A glyph wider than the limit gets a line of its own.
      if (next === start) {
        do next++;
        while (cells[next] === TAIL);
      }
      let end = next;
      if (keepSpaces) {
        if (next < this.end && cells[next] === SPACE) end = ++next;
      } else if (atWords) {
        while (end > start && cells[end - 1] === SPACE) end--;
        while (next < this.end && cells[next] === SPACE) next++;
      }
      visit(start, end);
      start = next;
    }
    if (start < this.end) visit(start, this.end);
  }

  /** The last place up to `most` where a row may end, or `most` if there is none. */
  private lastBreak(start: number, most: number, keepSpaces: boolean): number {
    const { cells } = this;
    let first = start;
    while (first < most && cells[first] === SPACE) first++;
    if (cells[most] === SPACE) {
      const reach = Math.min(this.end, most + (keepSpaces ? 2 : CONTEXT));
      let word = most;
      while (word < reach && cells[word] === SPACE) word++;
      if (word === reach || first === most || this.allows(word, first)) return most;
    }
    for (let at = most; at > first; at--) {
      if (cells[at] !== TAIL && cells[at] !== SPACE && this.allows(at, first)) return at;
    }
    return most;
  }

  /** Whether a row that has a glyph at `first` may end before the glyph at `at`. */
  private allows(at: number, first: number): boolean {
    const { cells } = this;
    const hint = this.text.hints?.get(at);
    if (hint !== undefined) return hint;
    const spaced = cells[at - 1] === SPACE;
    let last = at - 1;
    while (last > first && (cells[last] === SPACE || cells[last] === TAIL)) last--;
    const before = this.classAt(last);
    const after = this.classAt(at);
    if (spaced) return mayBreak(before, this.classPastMarks(at) ?? after, true);
    if (needsDictionary(before, after)) return this.betweenWords(at);
    return mayBreak(before, after, false) && !this.followsLeadingMarks(at);
  }

  /** The class of the word that starts at `at` with marks such as `./`, if one does. */
  private classPastMarks(at: number): number | undefined {
    for (let cell = at; cell < Math.min(this.end, at + CONTEXT) && this.cells[cell] !== SPACE; cell++) {
      const kind = this.classAt(cell);
      if (!canLeadWord(kind)) return isWordy(kind) ? kind : undefined;
    }
    return undefined;
  }

  private followsLeadingMarks(at: number): boolean {
    const { cells } = this;
    for (let cell = at - 1; cell > at - CONTEXT; cell--) {
      if (cell < this.start || cells[cell] === SPACE) return true;
      if (cells[cell] === TAIL || !canLeadWord(this.classAt(cell))) break;
    }
    return false;
  }

  private betweenWords(at: number): boolean {
    const before = this.textOf(Math.max(this.start, at - CONTEXT), at);
    return startsWord(before + this.textOf(at, Math.min(this.end, at + CONTEXT)), before.length);
  }

  private textOf(from: number, to: number): string {
    const glyphs = this.cells.slice(from, to).filter((glyph) => glyph !== TAIL);
    return glyphs.map((glyph) => this.text.clusters[glyph - CLUSTER] ?? String.fromCodePoint(glyph)).join('');
  }

  private classAt(at: number): number {
    const glyph = this.cells[at];
    const codePoint = glyph < CLUSTER ? glyph : (this.text.clusters[glyph - CLUSTER].codePointAt(0) ?? 0);
    // Some clusters of narrow letters take two cells too, so only emoji count by their width.
    const emoji = glyph < CLUSTER || codePoint >= 0x2000;
    return breakClass(codePoint, emoji && this.cells[at + 1] === TAIL);
  }
}
