import type { Content } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { clamp } from '../common.ts';
import {
  isContent,
  type Place,
  type Stretch,
  type TextViewLine,
  type TextViewLines,
  type TextViewWrap,
  toLine,
  WrappedLine,
} from './text-lines.ts';

/** One row of the text, with the line that it is part of. */
export interface TextRow extends Stretch {
  readonly line: number;
  /** Which of its line's rows it is. */
  readonly index: number;
  readonly wrapped: WrappedLine;
}

const MAX_CACHED = 1000;

function linesOf(content: Content): readonly Content[] {
  const lines = typeof content === 'object' ? content.lines() : String(content).split(/\r?\n/);
  // A file ends in a line break, and has no empty line after it.
  if (lines.length > 1 && String(lines[lines.length - 1]) === '') lines.pop();
  return lines;
}

function sameLine(a: TextViewLine, b: TextViewLine): boolean {
  const sameText = a.content === b.content && a.prefix === b.prefix && a.indent === b.indent;
  return sameText && a.wrap === b.wrap && a.figure === b.figure;
}

/** A text as rows of some width. It wraps only the lines that it is asked about, so its length costs nothing. */
export class TextPages {
  private given: unknown = undefined;
  private lines: TextViewLines = [];
  private width = 1;
  private wrap: TextViewWrap = 'word';
  private readonly wrapped = new Map<number, WrappedLine>();

  /** The number of lines. An empty text has one. */
  get count(): number {
    return Math.max(1, this.lines.length);
  }

  get isEmpty(): boolean {
    return this.lines.length === 0 || this.given === '';
  }

  /** The place after the last character. */
  get end(): Place {
    return { line: this.count - 1, offset: this.line(this.count - 1).plain.length };
  }

  load(content: Content | TextViewLines): void {
    if (content === this.given && content !== undefined) return;
    if (!isContent(content) && (typeof content?.at !== 'function' || !(content.length >= 0)))
      throw new TypeError(`The prop "content" is ${show(content)}. Give a string, runes(…) or an array of lines.`);
    this.given = content;
    this.lines = isContent(content) ? linesOf(content) : content;
  }

  fit(width: number, wrap: TextViewWrap): void {
    if (width !== this.width || wrap !== this.wrap) this.wrapped.clear();
    this.width = width;
    this.wrap = wrap;
  }

  /** A line as it was given. */
  source(index: number): TextViewLine {
    return toLine(this.lines.length === 0 ? '' : this.lines.at(index, this.width), index);
  }

  line(index: number): WrappedLine {
    const source = this.source(index);
    const known = this.wrapped.get(index);
    if (known !== undefined && sameLine(known.source, source)) return known;
    if (this.wrapped.size >= MAX_CACHED) {
      for (const line of [...this.wrapped.keys()].slice(0, MAX_CACHED / 2)) this.wrapped.delete(line);
    }
    const made = new WrappedLine({ ...source }, this.width, this.wrap);
    this.wrapped.set(index, made);
    return made;
  }

  /** The nearest place that the text has. */
  within(place: Place): Place {
    if (place.line >= this.count) return this.end;
    return { line: place.line, offset: Math.min(place.offset, this.line(place.line).plain.length) };
  }

  rowOf(place: Place): TextRow {
    const { line, offset } = this.within(place);
    const wrapped = this.line(line);
    const index = wrapped.rowAt(offset);
    return { line, index, wrapped, ...wrapped.rows[index] };
  }

  /** The start of the row that lies so many rows from a place, or of the first or the last. */
  step(from: Place, rows: number): Place {
    let { line, index, wrapped } = this.rowOf(from);
    index += rows;
    while (index < 0 && line > 0) {
      wrapped = this.line(--line);
      index += wrapped.rows.length;
    }
    while (index >= wrapped.rows.length && line < this.count - 1) {
      index -= wrapped.rows.length;
      wrapped = this.line(++line);
    }
    return { line, offset: wrapped.rows[clamp(index, 0, wrapped.rows.length - 1)].start };
  }

  /** Up to `count` rows, from the one that a place lies on. */
  rowsFrom(top: Place, count: number): TextRow[] {
    const rows: TextRow[] = [];
    let { line, index } = this.rowOf(top);
    for (; line < this.count && rows.length < count; line++, index = 0) {
      const wrapped = this.line(line);
      for (; index < wrapped.rows.length && rows.length < count; index++)
        rows.push({ line, index, wrapped, ...wrapped.rows[index] });
    }
    return rows;
  }

  /** The text between two places, without the controls that never showed. */
  textBetween(from: Place, to: Place): string {
    const parts: string[] = [];
    for (let line = from.line; line <= to.line; line++) {
      if (line > from.line && line < to.line) {
        parts.push(String(this.source(line).content));
      } else {
        const wrapped = this.line(line);
        const end = line === to.line ? to.offset : wrapped.plain.length;
        parts.push(wrapped.textBetween(line === from.line ? from.offset : 0, end));
      }
    }
    return parts.join('\n').replace(/[^\P{Cc}\n\t]/gu, '');
  }
}
