import { graphemes, textWidth } from 'runeframe';
import type { TextBuffer } from './text-buffer.ts';
import { drawn, offsetAt } from './text-field.ts';

/** What a text area shows on one row. */
export interface TextRow {
  readonly start: number;
  readonly text: string;
  /** Where the next row starts. It is past the end of the text for the last one. */
  readonly next: number;
}

/** Breaks a paragraph after spaces where it can. The last cell is kept for the caret, or for a space. */
function wrap(text: string, width: number): string[] {
  if (textWidth(drawn(text)) < width) return [text];
  const rows: string[] = [];
  let start = 0;
  let at = 0;
  let used = 0;
  let afterSpace = 0;
  let usedToSpace = 0;
  for (const grapheme of graphemes(text)) {
    const cells = textWidth(grapheme === '\t' ? drawn(grapheme) : grapheme);
    while (at > start && used + cells > (grapheme === ' ' ? width : width - 1)) {
      const end = afterSpace > start ? afterSpace : at;
      rows.push(text.slice(start, end));
      used = end === at ? 0 : used - usedToSpace;
      start = end;
    }
    at += grapheme.length;
    used += cells;
    if (grapheme === ' ') {
      afterSpace = at;
      usedToSpace = used;
    }
  }
  return [...rows, text.slice(start)];
}

/** The rows of a text at one width. They are worked out only around the offsets that are asked for. */
export class TextRows {
  private readonly buffer: TextBuffer;
  private readonly width: number;
  private paragraph: readonly TextRow[] = [];

  constructor(buffer: TextBuffer, width: number) {
    this.buffer = buffer;
    this.width = width;
  }

  /** The row that holds an offset. */
  at(offset: number): TextRow {
    const holds = (row: TextRow): boolean => row.start <= offset && offset < row.next;
    const known = this.paragraph.find(holds);
    if (known) return known;
    const { start, end, next } = this.buffer.paragraphAt(offset);
    let at = start;
    this.paragraph = wrap(this.buffer.slice(start, end), this.width).map((text, index, all) => {
      at += text.length;
      return { start: at - text.length, text, next: index === all.length - 1 ? next : at };
    });
    return this.paragraph.find(holds) ?? this.paragraph[0];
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
