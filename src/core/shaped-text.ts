import { isRightToLeft, rightToLeftUse } from './bidi/levels.ts';
import { BidiParagraph, ORDERING_MARKS } from './bidi/paragraph.ts';
import { forEachGrapheme, graphemeWidth, isOverlong, isPlain, REPLACEMENT, soleCodePoint } from './graphemes.ts';
import { CLUSTER, LineBreaker, SPACE, TAIL } from './line-breaker.ts';
import { type Content, type Run, Runes } from './runes.ts';
import { show } from './show.ts';

export { CLUSTER, SPACE, TAIL };

const TAB_STOP = 8;
/** The code points between which `ORDERING_MARKS` lie. */
const FIRST_MARK = 0x61c;
const LAST_MARK = 0x2069;
const EM_SPACE = 0x2003;
/** Layout may try a text at a few widths in one frame. It keeps its rows for this many. */
const MAX_WRAPPINGS = 4;
/** Invisible characters that allow a break, such as the zero-width space, and those that forbid one. */
const ALLOWS_BREAK = '\u200b\u00ad\v\f\u0085\u2028\u2029';
const FORBIDS_BREAK = '\u2060\ufeff';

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
  /** Its paragraph, if that has right-to-left text. */
  order: BidiParagraph | undefined;
}

/** The rows of the first paragraphs of a text, in one mode and at one width. */
interface Wrapping {
  readonly mode: Wrap;
  readonly limit: number;
  readonly lines: Line[];
  /** How many paragraphs it covers, and how many of its rows lie before the last of them. */
  paragraphs: number;
  linesBeforeLast: number;
  widthBeforeLast: number;
  width: number;
}

/** How `ShapedText` differs for `wrapText`. */
interface Shaping {
  /** Gets the offset in the text of each cell. */
  readonly offsets: number[];
  readonly tabWidth: number | undefined;
}

/** Text measured once into cells. Tabs are expanded; controls and invisible characters are gone. */
export class ShapedText {
  readonly cells: number[] = [];
  /** What a cell's `CLUSTER + index` stands for. */
  readonly clusters: string[] = [];
  /** The style of each cell, if the content had styles. A grapheme has that of its start. */
  readonly styles: Run[] | undefined;
  hints: Map<number, boolean> | undefined = undefined;
  /** The rows as last wrapped, and the width of the widest. */
  lines: readonly Line[];
  width = 0;

  private readonly paragraphs: Line[] = [];
  private readonly shaping: Shaping | undefined;
  private content: string | Runes;
  private wrappings: Wrapping[] | undefined = undefined;
  private naturalWidth = 0;
  /** What it held before its last paragraph: code units, cells, clusters and the greatest width. */
  private lastOffset = 0;
  private lineStart = 0;
  private lastClusters = 0;
  private widthBeforeLast = 0;

  constructor(content: Content, shaping?: Shaping) {
    this.content = content instanceof Runes ? content : String(content);
    this.styles = content instanceof Runes ? [] : undefined;
    this.shaping = shaping;
    this.lines = this.paragraphs;
    this.shapeRest();
  }

  /** This text showing other content. If that differs only from the last paragraph on, the rest is not shaped again. */
  changedTo(content: Content): ShapedText {
    const next = content instanceof Runes ? content : String(content);
    if (this.lastOffset === 0 || !sameStart(this.content, next, this.lastOffset)) return new ShapedText(next);
    const { lineStart, paragraphs, hints } = this;
    if (hints) for (let at = lineStart; at <= this.cells.length; at++) hints.delete(at);
    this.content = next;
    this.cells.length = lineStart;
    this.clusters.length = this.lastClusters;
    if (this.styles) this.styles.length = lineStart;
    for (const wrapping of this.wrappings ?? []) {
      if (wrapping.paragraphs < paragraphs.length) continue;
      wrapping.paragraphs--;
      wrapping.lines.length = wrapping.linesBeforeLast;
      wrapping.width = wrapping.widthBeforeLast;
    }
    paragraphs.pop();
    this.naturalWidth = this.widthBeforeLast;
    this.shapeRest();
    return this;
  }

  /** Breaks or cuts the lines to fit `limit` cells. */
  wrap(mode: Wrap, limit: number): void {
    if (mode === 'none' || limit >= this.naturalWidth) {
      this.lines = this.paragraphs;
      this.width = this.naturalWidth;
      return;
    }
    const wrapping = this.wrappingFor(mode, limit);
    const { lines } = wrapping;
    while (wrapping.paragraphs < this.paragraphs.length) {
      const paragraph = this.paragraphs[wrapping.paragraphs++];
      wrapping.linesBeforeLast = lines.length;
      wrapping.widthBeforeLast = wrapping.width;
      if (paragraph.end - paragraph.start <= limit) lines.push(paragraph);
      else if (mode === 'ellipsis') lines.push(this.cut(paragraph, limit));
      else {
        new LineBreaker(this, paragraph).run(Math.max(1, limit), mode === 'word', false, (start, end) => {
          lines.push({ start, end, cut: false, packed: undefined, order: paragraph.order });
        });
      }
      for (let row = wrapping.linesBeforeLast; row < lines.length; row++)
        wrapping.width = Math.max(wrapping.width, lineWidth(lines[row]));
    }
    this.lines = lines;
    this.width = wrapping.width;
  }

  private wrappingFor(mode: Wrap, limit: number): Wrapping {
    this.wrappings ??= [];
    const known = this.wrappings.find((wrapping) => wrapping.mode === mode && wrapping.limit === limit);
    if (known) return known;
    const wrapping = { mode, limit, lines: [], paragraphs: 0, linesBeforeLast: 0, widthBeforeLast: 0, width: 0 };
    if (this.wrappings.push(wrapping) > MAX_WRAPPINGS) this.wrappings.shift();
    return wrapping;
  }

  /** Shapes the content from `lastOffset` on. Styles play no part in finding graphemes, so one may end inside one. */
  private shapeRest(): void {
    const { content, cells, styles } = this;
    const runs = content instanceof Runes ? runsFrom(content, this.lastOffset) : undefined;
    const text = runs ? runs.reduce((all, run) => all + run.text, '') : String(content).slice(this.lastOffset);
    const offsets = this.shaping?.offsets;
    const base = this.lastOffset;
    let run = -1;
    let runEnd = 0;
    const note = (offset: number, upTo: number): void => {
      if (offsets) while (offsets.length < upTo) offsets.push(offset);
      if (!runs || !styles) return;
      while (runEnd <= offset) runEnd += runs[++run].text.length;
      while (styles.length < upTo) styles.push(runs[run]);
    };
    for (let start = 0; start <= text.length; ) {
      const found = text.indexOf('\n', start);
      const paragraph = text.slice(start, found < 0 ? text.length : found);
      this.lastOffset = base + start;
      this.lineStart = cells.length;
      this.lastClusters = this.clusters.length;
      this.widthBeforeLast = this.naturalWidth;
      let marks: [cell: number, mark: string][] | undefined;
      if (isPlain(paragraph)) {
        for (let at = 0; at < paragraph.length; at++) cells.push(paragraph.charCodeAt(at));
        if (runs || offsets) for (let at = 0; at < paragraph.length; at++) note(start + at, this.lineStart + at + 1);
      } else {
        let offset = start;
        forEachGrapheme(paragraph, (grapheme) => {
          const first = grapheme.codePointAt(0) as number;
          if (isRightToLeft(first)) marks ??= [];
          if (first >= FIRST_MARK && first <= LAST_MARK && ORDERING_MARKS.includes(grapheme)) {
            marks ??= [];
            marks.push([cells.length, grapheme]);
          }
          this.append(isOverlong(grapheme) ? REPLACEMENT : grapheme);
          note(offset, cells.length);
          offset += grapheme.length;
        });
      }
      const line: Line = { start: this.lineStart, end: cells.length, cut: false, packed: undefined, order: undefined };
      if (marks !== undefined) {
        line.order = new BidiParagraph(this, line, marks);
        rightToLeftUse.seen = true;
      }
      this.paragraphs.push(line);
      this.naturalWidth = Math.max(this.naturalWidth, cells.length - this.lineStart);
      start += paragraph.length + 1;
    }
    this.lines = this.paragraphs;
    this.width = this.naturalWidth;
  }

  private append(grapheme: string): void {
    const { cells } = this;
    if (grapheme === '\t') {
      const fixed = this.shaping?.tabWidth;
      const width = fixed ?? TAB_STOP - ((cells.length - this.lineStart) % TAB_STOP);
      // One of a fixed width is a wide glyph, so that no row ends inside it.
      for (let cell = 0; cell < width; cell++) cells.push(fixed === undefined ? SPACE : cell === 0 ? EM_SPACE : TAIL);
      return;
    }
    const width = graphemeWidth(grapheme);
    if (width > 0) {
      const codePoint = soleCodePoint(grapheme);
      cells.push(codePoint >= 0 ? codePoint : CLUSTER + this.clusters.push(grapheme) - 1);
      for (let extra = 1; extra < width; extra++) cells.push(TAIL);
    } else if (ALLOWS_BREAK.includes(grapheme) || FORBIDS_BREAK.includes(grapheme)) {
      this.hints ??= new Map();
      this.hints.set(cells.length, ALLOWS_BREAK.includes(grapheme));
    }
  }

  private cut({ start, order }: Line, limit: number): Line {
    let end = start + Math.max(0, limit - 1);
    while (this.cells[end] === TAIL) end--;
    return { start, end, cut: limit > 0, packed: undefined, order };
  }
}

/** The runs of some text from an offset on. */
function runsFrom({ runs }: Runes, offset: number): readonly Run[] {
  if (offset === 0) return runs;
  let index = 0;
  let left = offset;
  while (index < runs.length && runs[index].text.length <= left) left -= runs[index++].text.length;
  return runs.slice(index).map((run, at) => (at > 0 ? run : { ...run, text: run.text.slice(left) }));
}

/** Whether the first `length` code units of two contents are the same, in the same runs and styles. */
function sameStart(a: string | Runes, b: string | Runes, length: number): boolean {
  if (typeof a === 'string' || typeof b === 'string')
    return typeof a === 'string' && typeof b === 'string' && a.slice(0, length) === b.slice(0, length);
  for (let index = 0, left = length; left > 0; left -= a.runs[index++].text.length) {
    const old = a.runs[index];
    const run = b.runs[index];
    if (old === run) continue;
    if (run?.fg !== old.fg || run.bg !== old.bg || run.attrs !== old.attrs || run.link !== old.link) return false;
    if (run.text.slice(0, left) !== old.text.slice(0, left)) return false;
  }
  return true;
}

/** The cells that a line takes, with its ellipsis. */
export function lineWidth(line: Line): number {
  return line.end - line.start + (line.cut ? 1 : 0);
}

/** The cells that the widest line of `content` takes on screen. */
export function textWidth(content: Content): number {
  return typeof content === 'string' && isPlain(content) ? content.length : new ShapedText(content).width;
}

/** The options of `wrapText`. */
export interface WrapOptions {
  /** The default is `'word'`. */
  readonly wrap?: 'word' | 'char' | undefined;
  /** The cells that each tab takes. By default a tab reaches the next multiple of 8. */
  readonly tabWidth?: number | undefined;
  /** For an editor: the rows leave nothing out but line feeds, and one space may hang past the width. */
  readonly keepSpaces?: boolean | undefined;
}

/** The rows that a text node of this width breaks text into. Each runs from `start` up to `end`, in UTF-16 code units. */
export function wrapText(
  text: string,
  width: number,
  { wrap = 'word', tabWidth, keepSpaces = false }: WrapOptions = {},
): { start: number; end: number }[] {
  if (typeof text !== 'string') throw new TypeError(`wrapText() got ${show(text)}. Give it a string.`);
  if (!(width >= 0)) throw new RangeError(`wrapText() got the width ${show(width)}. Give a number of cells from 0.`);
  if (tabWidth !== undefined && !(tabWidth >= 0 && tabWidth <= 256))
    throw new RangeError(`tabWidth is ${show(tabWidth)}. Give a number of cells from 0 to 256.`);
  const limit = Math.max(1, Math.floor(width));
  if (text.length <= limit && isPlain(text)) return [{ start: 0, end: text.length }];
  const offsets: number[] = [];
  const shaped = new ShapedText(text, { offsets, tabWidth });
  const rows: { start: number; end: number }[] = [];
  let from = 0;
  for (const paragraph of shaped.lines) {
    const found = text.indexOf('\n', from);
    const to = found < 0 ? text.length : found;
    const offsetOf = (cell: number): number =>
      cell === paragraph.start ? from : cell === paragraph.end ? to : offsets[cell];
    if (paragraph.start === paragraph.end) rows.push({ start: from, end: to });
    new LineBreaker(shaped, paragraph).run(limit, wrap === 'word', keepSpaces, (start, end) => {
      rows.push({ start: offsetOf(start), end: offsetOf(end) });
    });
    from = to + 1;
  }
  return rows;
}
