import { textWidth } from 'runeframe';
import { type RowOrder, rowOrder, wrapText } from 'runeframe/lowlevel';
import type { TextBuffer } from './text-buffer.ts';
import { commonStart } from './text-change.ts';
import { drawn, offsetAt, paragraphStart, TAB_WIDTH } from './text-field.ts';

/** What a text area shows on one row. */
export interface TextRow {
  readonly start: number;
  readonly text: string;
  /** Where the next row starts. It is past the end of the text for the last one. */
  readonly next: number;
}

/** A paragraph is wrapped about this many rows at a time. */
const ROWS_AT_ONCE = 8;
/** Where a row ends can depend on this many code units of the text after it, beside those that would fill it. */
const LOOKAHEAD = 64;
const MAX_PARAGRAPHS = 256;

/** The rows of one paragraph, as far as they have been asked for. The last cell is kept for the caret, or for a space. */
class Paragraph {
  private text = '';
  /** Where each row starts. The last is where wrapping goes on, unless it is `complete`. */
  private readonly starts = [0];
  private complete = false;
  private readonly width: number;

  constructor(width: number) {
    this.width = width;
  }

  /** Takes its text, and keeps the rows that lie well before the first change. */
  update(text: string): void {
    if (text === this.text) return;
    const index = this.indexAt(commonStart(text, this.text) - LOOKAHEAD);
    this.starts.length = Math.max(1, index - 1);
    this.text = text;
    this.complete = false;
  }

  /** The row that holds an offset, or else the last. */
  rowAt(offset: number): { start: number; text: string; last: boolean } {
    const { starts } = this;
    while (!this.complete && starts[starts.length - 1] <= offset) this.wrapMore();
    const index = this.indexAt(offset);
    const start = starts[index];
    return { start, text: this.text.slice(start, starts[index + 1]), last: index === starts.length - 1 };
  }

  private indexAt(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private wrapMore(): void {
    const { starts, text, width } = this;
    const { length } = starts;
    const from = starts[length - 1];
    for (let size = width * ROWS_AT_ONCE + LOOKAHEAD; starts.length === length && !this.complete; size *= 2) {
      const rows = wrapText(text.slice(from, from + size), Math.max(0, width - 1), {
        keepSpaces: true,
        tabWidth: TAB_WIDTH,
      });
      this.complete = from + size >= text.length;
      const sure = this.complete ? rows : rows.slice(0, -1).filter(({ start }) => start < size - LOOKAHEAD);
      for (const { start } of sure.slice(1)) starts.push(from + start);
    }
  }
}

/** The rows of a text at one width. They are worked out only around the offsets that are asked for. */
export class TextRows {
  private readonly buffer: TextBuffer;
  private width = 1;
  /** By their starts. They outlast edits, so that typing in a long one wraps only the rows near the caret. */
  private readonly paragraphs = new Map<number, Paragraph>();
  private current: { chunks: unknown; start: number; next: number; paragraph: Paragraph } | undefined = undefined;

  constructor(buffer: TextBuffer) {
    this.buffer = buffer;
  }

  fit(width: number): void {
    if (width === this.width) return;
    this.width = width;
    this.paragraphs.clear();
    this.current = undefined;
  }

  /** The row that holds an offset. */
  at(offset: number): TextRow {
    const { buffer, paragraphs } = this;
    if (this.current?.chunks !== buffer.chunks || offset < this.current.start || offset >= this.current.next) {
      const { start, end, next } = buffer.paragraphAt(offset);
      const paragraph = paragraphs.get(start) ?? new Paragraph(this.width);
      if (paragraphs.size >= MAX_PARAGRAPHS) paragraphs.clear();
      paragraphs.set(start, paragraph);
      paragraph.update(buffer.slice(start, end));
      this.current = { chunks: buffer.chunks, start, next, paragraph };
    }
    const { start, next, paragraph } = this.current;
    const row = paragraph.rowAt(offset - start);
    return { start: start + row.start, text: row.text, next: row.last ? next : start + row.start + row.text.length };
  }

  /** The row so many below `row`, or above it. It stops at the ends. */
  step(row: TextRow, by: number): TextRow {
    let found = row;
    for (let left = by; left > 0 && found.next <= this.buffer.length; left--) found = this.at(found.next);
    for (let left = by; left < 0 && found.start > 0; left++) found = this.at(found.start - 1);
    return found;
  }

  /** Up to `count` rows, from `first` on. */
  from(first: TextRow, count: number): TextRow[] {
    const rows = [first];
    for (let row = first; rows.length < count && row.next <= this.buffer.length; rows.push(row))
      row = this.at(row.next);
    return rows;
  }

  /** Where a row's cells show, if it has right-to-left text. The last cell is kept for the caret. */
  orderOf(row: TextRow): RowOrder | undefined {
    return rowOrder(drawn(row.text), paragraphStart(this.buffer, row.start), this.width - 1);
  }

  /** The cell of a row that an offset lies at. */
  columnOf(row: TextRow, offset: number): number {
    return textWidth(drawn(row.text.slice(0, offset - row.start)));
  }

  /** The offset at a cell of a row. The end of a wrapped row belongs to the next, so it stops short of that. */
  offsetIn(row: TextRow, column: number): number {
    const offset = row.start + offsetAt(row.text, column, drawn);
    return offset === row.next ? offset - this.buffer.before(offset).length : offset;
  }
}
