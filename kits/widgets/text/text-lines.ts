import { type Content, graphemes, type NodeSpec, runes, textWidth } from 'runeframe';
import { show, wrapText } from 'runeframe/lowlevel';
import { clamp } from '../common.ts';

/** What a `TextView` does with a line that is too long. With `'none'` it scrolls sideways. */
export type TextViewWrap = 'word' | 'char' | 'none';

/** A line of a `TextView` that has more to it than its text. */
export interface TextViewLine {
  readonly content: Content;
  /** Shown before its first row, as a bullet is. It is not searched or copied. */
  readonly prefix?: Content | undefined;
  /** Shown before its other rows, in the same width. The default is blank. */
  readonly indent?: Content | undefined;
  /** In the place of the view's own `wrap`. */
  readonly wrap?: TextViewWrap | undefined;
  /** A node of so many rows, such as a picture, below its text. Without text it takes the first row too. */
  readonly figure?: { readonly rows: number; readonly node: NodeSpec } | undefined;
}

/** The lines of a `TextView`: an array, or anything that makes a line when it is asked for one. */
export interface TextViewLines {
  readonly length: number;
  /** `width` is the cells that the line has, its prefix included. */
  at(index: number, width: number): Content | TextViewLine | undefined;
}

/** A place in the text. The offset counts code units of the line as it shows, with its tabs as spaces. */
export interface Place {
  readonly line: number;
  readonly offset: number;
}

/** The part of a line that is on one row. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** Below 0 if `a` comes first, and 0 if they are the same. */
export function comparePlaces(a: Place, b: Place): number {
  return a.line - b.line || a.offset - b.offset;
}

const TAB_STOP = 8;
const ASCII = /^[ -~\n]*$/;
const RUNES = runes().constructor;
/** Graphemes are found in pieces of this many code units, so that a long line is read only as far as it shows. */
const PIECE = 512;

/** Whether a value is text, plain or styled. */
export function isContent(value: unknown): value is Content {
  return typeof value === 'string' || typeof value === 'number' || value instanceof RUNES;
}

/** A part of some content, with its styles. */
export function sliceOf(content: Content, start: number, end: number): Content {
  return (typeof content === 'number' ? String(content) : content).slice(start, end);
}

/** Any item of `TextViewLines` in its full form. */
export function toLine(item: unknown, index: number): TextViewLine {
  if (isContent(item)) return { content: item };
  if (isContent((item as TextViewLine | undefined)?.content)) return item as TextViewLine;
  throw new TypeError(`Line ${index} is ${show(item)}. Give a string, runes(…) or { content, prefix }.`);
}

/** One line, broken into rows for a width. */
export class WrappedLine {
  readonly source: TextViewLine;
  /** The content with its tabs as spaces, so that any part of it can be drawn alone. */
  readonly content: Content;
  readonly plain: string;
  readonly rows: readonly Stretch[];
  /** The cells of its prefix, and those that are left for its text. */
  readonly margin: number;
  readonly room: number;
  readonly scrollsSideways: boolean;

  private readonly tabs: Stretch[] = [];
  private readonly ascii: boolean;
  private widest: number | undefined = undefined;

  constructor(source: TextViewLine, width: number, usualWrap: TextViewWrap) {
    const wrap = source.wrap ?? usualWrap;
    this.source = source;
    const own = this.expandTabs(source.content);
    const blanks = source.figure ? Math.max(0, source.figure.rows - Number(String(own) === '')) : 0;
    this.content = blanks > 0 ? runes(own).add('\n'.repeat(blanks)) : own;
    this.plain = String(this.content);
    this.ascii = ASCII.test(this.plain);
    // A deep prefix in a narrow box gives way, or there would be no room for the text.
    this.margin = Math.min(textWidth(source.prefix ?? ''), Math.floor(width * 0.75));
    this.room = Math.max(1, width - this.margin);
    this.scrollsSideways = wrap === 'none';
    this.rows = wrap === 'none' ? this.paragraphs() : wrapText(this.plain, this.room, { wrap });
  }

  /** The cells by which its widest row overflows. */
  get overflow(): number {
    if (!this.scrollsSideways) return 0;
    this.widest ??= this.rows.reduce((most, { start, end }) => Math.max(most, this.cellsBetween(start, end)), 0);
    return Math.max(0, this.widest - this.room);
  }

  /** The index of the row that an offset lies on. */
  rowAt(offset: number): number {
    let [low, high] = [0, this.rows.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.rows[middle].start <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  cellsBetween(start: number, end: number): number {
    return this.ascii ? end - start : textWidth(this.plain.slice(start, end));
  }

  /** Where the grapheme that covers a cell of a stretch starts. A cell past its end gives that. */
  offsetAt({ start, end }: Stretch, column: number): number {
    if (this.ascii) return clamp(start + column, start, end);
    let offset = start;
    let left = column;
    while (offset < end) {
      const found = graphemes(this.plain.slice(offset, Math.min(end, offset + PIECE)));
      // The end of a piece may lie inside a grapheme.
      if (offset + PIECE < end && found.length > 2) found.length -= 2;
      for (const grapheme of found) {
        left -= textWidth(grapheme);
        if (left < 0) return offset;
        offset += grapheme.length;
      }
    }
    return end;
  }

  /** The offset one grapheme or one tab further on, or back. */
  beside(offset: number, by: 1 | -1): number {
    const tab = this.tabs.find(({ start, end }) =>
      by > 0 ? start <= offset && offset < end : start < offset && offset <= end,
    );
    if (tab) return by > 0 ? tab.end : tab.start;
    if (by > 0) return offset + (graphemes(this.plain.slice(offset, offset + PIECE))[0]?.length ?? 0);
    return offset - (graphemes(this.plain.slice(Math.max(0, offset - PIECE), offset)).at(-1)?.length ?? 0);
  }

  /** The text between two offsets as it was given, with its tabs. */
  textBetween(start: number, end: number): string {
    const given = (offset: number): number =>
      this.tabs.reduce((at, tab) => at - Math.max(0, Math.min(offset, tab.end) - tab.start - 1), offset);
    return String(this.source.content).slice(given(start), given(end));
  }

  private paragraphs(): Stretch[] {
    let start = 0;
    return this.plain.split('\n').map(({ length }) => {
      start += length + 1;
      return { start: start - length - 1, end: start - 1 };
    });
  }

  private expandTabs(content: Content): Content {
    const plain = String(content);
    if (!plain.includes('\t')) return content;
    const parts: Content[] = [];
    let [from, length, column] = [0, 0, 0];
    for (let at = plain.indexOf('\t'); at >= 0; at = plain.indexOf('\t', from)) {
      const before = plain.slice(from, at);
      const lastBreak = before.lastIndexOf('\n');
      column = (lastBreak < 0 ? column : 0) + textWidth(before.slice(lastBreak + 1));
      const spaces = TAB_STOP - (column % TAB_STOP);
      parts.push(sliceOf(content, from, at), ' '.repeat(spaces));
      this.tabs.push({ start: length + before.length, end: length + before.length + spaces });
      [from, length, column] = [at + 1, length + before.length + spaces, column + spaces];
    }
    parts.push(sliceOf(content, from, plain.length));
    if (typeof content === 'string') return parts.join('');
    // In batches, because a call takes only so many arguments.
    let joined = runes();
    for (let at = 0; at < parts.length; at += 10_000) joined = joined.add(...parts.slice(at, at + 10_000));
    return joined;
  }
}
