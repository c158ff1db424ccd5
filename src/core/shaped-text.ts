import { forEachGrapheme, graphemeWidth, isOverlong, isPlain, REPLACEMENT, soleCodePoint } from './graphemes.ts';
import { type Content, type Run, Runes } from './runes.ts';

/** In a glyph plane: a cell that the wide glyph to its left covers. */
export const TAIL = 0x110000;
/** In a glyph plane: added to the id of a grapheme of several code points. */
export const CLUSTER = 0x110001;
/** The glyph of a blank cell. */
export const SPACE = 32;

const TAB_STOP = 8;

/** What happens to a line that is too long: it is clipped, broken at words or anywhere, or cut with `…`. */
export type Wrap = 'none' | 'word' | 'char' | 'ellipsis';

/** A stretch of `ShapedText.cells` that is drawn on one row. */
export interface Line {
  readonly start: number;
  readonly end: number;
  /** Whether an ellipsis follows it. */
  readonly cut: boolean;
  /** Its cells in the form that is copied natively, once it has been drawn whole. */
  packed: Uint32Array | undefined;
}

/** Text measured once into cells. Tabs are expanded; controls and invisible characters are gone. */
export class ShapedText {
  readonly cells: number[] = [];
  /** What a cell's `CLUSTER + index` stands for. */
  readonly clusters: string[] = [];
  /** The style of each cell, if the content had styles. */
  readonly styles: Run[] | undefined;
  /** The rows as last wrapped, and the width of the widest. */
  lines: readonly Line[];
  width: number;

  private readonly paragraphs: Line[] = [];
  private readonly naturalWidth: number;
  private lineStart = 0;
  private wrappedBy: Wrap = 'none';
  private wrappedAt = 0;

  constructor(content: Content) {
    if (content instanceof Runes) {
      const styles: Run[] = [];
      for (const run of content.runs) {
        this.append(run.text);
        while (styles.length < this.cells.length) styles.push(run);
      }
      this.styles = styles;
    } else {
      this.append(String(content));
    }
    this.endParagraph();
    this.lines = this.paragraphs;
    this.width = this.naturalWidth = widest(this.lines);
  }

  /** Breaks or cuts the lines to fit `limit` cells. */
  wrap(mode: Wrap, limit: number): void {
    if (mode === 'none' || limit >= this.naturalWidth) {
      this.lines = this.paragraphs;
      this.width = this.naturalWidth;
      this.wrappedBy = 'none';
    } else if (mode !== this.wrappedBy || limit !== this.wrappedAt) {
      const lines: Line[] = [];
      for (const paragraph of this.paragraphs) {
        if (paragraph.end - paragraph.start <= limit) lines.push(paragraph);
        else if (mode === 'ellipsis') lines.push(this.cut(paragraph, limit));
        else this.break(paragraph, Math.max(1, limit), mode === 'word', lines);
      }
      this.lines = lines;
      this.width = widest(lines);
      this.wrappedBy = mode;
      this.wrappedAt = limit;
    }
  }

  private append(text: string): void {
    if (isPlain(text)) for (let at = 0; at < text.length; at++) this.cells.push(text.charCodeAt(at));
    else forEachGrapheme(text, (grapheme) => this.appendGrapheme(isOverlong(grapheme) ? REPLACEMENT : grapheme));
  }

  private appendGrapheme(grapheme: string): void {
    const { cells } = this;
    if (grapheme === '\n') {
      this.endParagraph();
    } else if (grapheme === '\t') {
      do cells.push(SPACE);
      while ((cells.length - this.lineStart) % TAB_STOP !== 0);
    } else {
      const width = graphemeWidth(grapheme);
      if (width === 0) return;
      const codePoint = soleCodePoint(grapheme);
      cells.push(codePoint >= 0 ? codePoint : CLUSTER + this.clusters.push(grapheme) - 1);
      for (let extra = 1; extra < width; extra++) cells.push(TAIL);
    }
  }

  private endParagraph(): void {
    this.paragraphs.push({ start: this.lineStart, end: this.cells.length, cut: false, packed: undefined });
    this.lineStart = this.cells.length;
  }

  private cut({ start }: Line, limit: number): Line {
    let end = start + Math.max(0, limit - 1);
    while (this.cells[end] === TAIL) end--;
    return { start, end, cut: limit > 0, packed: undefined };
  }

  private break(paragraph: Line, limit: number, atWords: boolean, lines: Line[]): void {
    const { cells } = this;
    let start = paragraph.start;
    while (paragraph.end - start > limit) {
      let next = start + limit;
      while (cells[next] === TAIL) next--;
      if (atWords) next = this.wordBreak(start, next);
      // A glyph wider than the limit gets a line of its own.
      if (next === start) {
        do next++;
        while (cells[next] === TAIL);
      }
      let end = next;
      if (atWords) {
        while (end > start && cells[end - 1] === SPACE) end--;
        while (next < paragraph.end && cells[next] === SPACE) next++;
      }
      lines.push({ start, end, cut: false, packed: undefined });
      start = next;
    }
    if (start < paragraph.end) lines.push({ start, end: paragraph.end, cut: false, packed: undefined });
  }

  /** The last place up to `most` where a line may break: at a space, or beside a wide glyph, as CJK text does. */
  private wordBreak(start: number, most: number): number {
    const { cells } = this;
    let first = start;
    while (first < most && cells[first] === SPACE) first++;
    for (let at = most; at > first; at--) {
      if (cells[at] === TAIL) continue;
      if (cells[at] === SPACE || cells[at - 1] === SPACE || cells[at - 1] === TAIL || cells[at + 1] === TAIL) return at;
    }
    return most;
  }
}

/** The cells that a line takes, with its ellipsis. */
export function lineWidth(line: Line): number {
  return line.end - line.start + (line.cut ? 1 : 0);
}

function widest(lines: readonly Line[]): number {
  let width = 0;
  for (const line of lines) width = Math.max(width, lineWidth(line));
  return width;
}

/** The cells that the widest line of `content` takes on screen. */
export function textWidth(content: Content): number {
  return typeof content === 'string' && isPlain(content) ? content.length : new ShapedText(content).width;
}
