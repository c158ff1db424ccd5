import { graphemes, textWidth } from 'runeframe';
import { wrapText } from 'runeframe/lowlevel';

const CHUNK = 8192;
/** No grapheme that can be shown is longer. */
const REACH = 256;
/** A line longer than this is laid out in parts, so that a key never costs the whole line. */
const PART = 4096;
/** How far back the end of a part is looked for. */
const NEAR = 48;

function split(text: string): string[] {
  const count = Math.max(1, Math.round(text.length / CHUNK));
  const size = Math.ceil(text.length / count);
  return Array.from({ length: count }, (_, index) => text.slice(index * size, (index + 1) * size));
}

/** Text that is edited in chunks. Offsets are in UTF-16 code units. */
export class TextBuffer {
  /** The whole text. After an edit it is a rope, which V8 would copy if it were indexed, so only chunks are read. */
  text: string;
  /** An edit makes a new list, so an old one stays a version of the text. */
  chunks: readonly string[];

  constructor(text: string) {
    this.text = text;
    this.chunks = split(text);
  }

  get length(): number {
    return this.text.length;
  }

  slice(from: number, to: number): string {
    let found = '';
    let start = 0;
    for (const chunk of this.chunks) {
      if (start >= to) break;
      if (start + chunk.length > from) found += chunk.slice(Math.max(0, from - start), to - start);
      start += chunk.length;
    }
    return found;
  }

  replace(from: number, to: number, inserted: string): void {
    const { chunks } = this;
    let first = 0;
    let start = 0;
    while (start + chunks[first].length < from) start += chunks[first++].length;
    let last = first;
    let lastStart = start;
    while (lastStart + chunks[last].length < to) lastStart += chunks[last++].length;
    const edited = chunks[first].slice(0, from - start) + inserted + chunks[last].slice(to - lastStart);
    this.restore(chunks.slice(0, first).concat(split(edited), chunks.slice(last + 1)));
  }

  restore(chunks: readonly string[]): void {
    this.chunks = chunks;
    this.text = chunks.reduce((whole, chunk) => whole + chunk);
  }

  /** The grapheme that ends at `offset`, or `''` at the start. */
  before(offset: number): string {
    return graphemes(this.slice(offset - REACH, offset)).at(-1) ?? '';
  }

  /** The grapheme that starts at `offset`, or `''` at the end. */
  after(offset: number): string {
    return graphemes(this.slice(offset, offset + REACH))[0] ?? '';
  }

  /** Where the line that holds `offset` starts. */
  lineStart(offset: number): number {
    for (let to = offset; to > 0; to -= PART) {
      const from = Math.max(0, to - PART);
      const found = this.slice(from, to).lastIndexOf('\n');
      if (found >= 0) return from + found + 1;
    }
    return 0;
  }

  /** Where it ends, before its line break. */
  lineEnd(offset: number): number {
    for (let from = offset; from < this.length; from += PART) {
      const found = this.slice(from, from + PART).indexOf('\n');
      if (found >= 0) return this.withoutReturn(from + found);
    }
    return this.length;
  }

  /** The line around `offset`, or a part of it if it is very long. `next` is where the one after it starts. */
  paragraphAt(offset: number): { start: number; end: number; next: number } {
    // Most lines are short, and are found without joining chunks.
    const near = Math.max(0, offset - REACH);
    const [before, after] = [
      this.slice(near, offset).lastIndexOf('\n'),
      this.slice(offset, offset + REACH).indexOf('\n'),
    ];
    if (before >= 0 && after >= 0)
      return { start: near + before + 1, end: this.withoutReturn(offset + after), next: offset + after + 1 };
    const block = Math.floor(offset / PART);
    const from = Math.max(0, (block - 2) * PART);
    const back = this.slice(from, offset).lastIndexOf('\n');
    const ahead = this.slice(offset, (block + 3) * PART).indexOf('\n');
    let start = back < 0 ? 0 : from + back + 1;
    const lineEnd = ahead < 0 ? this.length : offset + ahead;
    for (let at = Math.max(1, block - 1); at <= block + 2; at++) {
      // A part ends at each multiple of PART that has no line break in the PART before it.
      const edge = at * PART;
      if (edge >= lineEnd || (back >= 0 && from + back >= edge - PART)) continue;
      const cut = this.breakBefore(edge);
      if (cut > offset) return { start, end: cut, next: cut };
      start = cut;
    }
    return { start, end: ahead < 0 ? lineEnd : this.withoutReturn(lineEnd), next: lineEnd + 1 };
  }

  private withoutReturn(lineFeed: number): number {
    return this.slice(lineFeed - 1, lineFeed) === '\r' ? lineFeed - 1 : lineFeed;
  }

  /** A place shortly before `offset` where a row may end, or else one between two graphemes. */
  private breakBefore(offset: number): number {
    const whole = /[\ud800-\udbff]/.test(this.slice(offset - 1, offset)) ? offset - 1 : offset;
    const near = this.slice(whole - NEAR, whole);
    const { start } = wrapText(near, Math.max(0, textWidth(near) - 1), { keepSpaces: true }).at(-1) ?? { start: 0 };
    return start > 0 ? whole - NEAR + start : whole - this.before(whole).length;
  }
}
