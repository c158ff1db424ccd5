import { CLUSTER, TAIL } from '../line-breaker.ts';
import type { Run } from '../runes.ts';
import { joined } from './arabic.ts';
import { type Direction, levelsOf, mirrored, orderOf, standIn } from './levels.ts';

const ELLIPSIS = 0x2026;

/** The marks and isolates, which say how text is ordered. Overrides and embeddings are left out: they can disguise it. */
export const ORDERING_MARKS = '\u200e\u200f\u061c\u2066\u2067\u2068\u2069';

/** Cells of text, as `ShapedText` holds them. */
export interface Cells {
  readonly cells: readonly number[];
  readonly clusters: readonly string[];
  readonly styles: readonly Run[] | undefined;
}

/** Some of those cells, and whether an ellipsis follows them. */
interface Span {
  readonly start: number;
  readonly end: number;
  readonly cut: boolean;
}

/** A row as it shows, from the left. */
export interface VisualRow extends Cells, Span {
  packed: Uint32Array | undefined;
  /** For each cell, the one of the text that it shows, and whether that runs from the right. */
  readonly sources: readonly number[];
  readonly fromRight: readonly boolean[];
}

/** What is worked out when a paragraph is first drawn. Each of its glyphs and marks has one index. */
interface Resolved {
  readonly standIns: string;
  readonly levels: Uint8Array;
  readonly direction: Direction;
  /** The first cell of each, and the end of the paragraph. A mark takes no cell. */
  readonly starts: readonly number[];
  readonly graphemes: readonly string[];
}

/** A paragraph that has right-to-left text. It is ordered as a whole, and then turned round row by row. */
export class BidiParagraph {
  private readonly text: Cells;
  private readonly span: Span;
  private readonly marks: readonly (readonly [cell: number, mark: string])[];
  private readonly rows = new WeakMap<Span, VisualRow>();
  private resolved: Resolved | undefined = undefined;

  constructor(text: Cells, span: Span, marks: BidiParagraph['marks']) {
    this.text = text;
    this.span = span;
    this.marks = marks;
  }

  get direction(): Direction {
    return this.resolve().direction;
  }

  visual(row: Span): VisualRow {
    const known = this.rows.get(row) ?? this.turn(row);
    this.rows.set(row, known);
    return known;
  }

  private resolve(): Resolved {
    if (this.resolved) return this.resolved;
    const { text, span, marks } = this;
    const starts: number[] = [];
    const graphemes: string[] = [];
    for (let at = span.start, mark = 0; at <= span.end; at++) {
      for (; marks[mark]?.[0] === at; mark++) starts[graphemes.push(marks[mark][1]) - 1] = at;
      const glyph = text.cells[at];
      if (at === span.end || glyph === TAIL) continue;
      starts[graphemes.push(glyph >= CLUSTER ? text.clusters[glyph - CLUSTER] : String.fromCodePoint(glyph)) - 1] = at;
    }
    starts.push(span.end);
    const standIns = graphemes.map((grapheme) => standIn(grapheme.codePointAt(0) as number)).join('');
    this.resolved = { standIns, ...levelsOf(standIns), starts, graphemes: joined(graphemes) };
    return this.resolved;
  }

  private turn({ start, end, cut }: Span): VisualRow {
    const { standIns, levels, direction, starts, graphemes } = this.resolve();
    const [from, to] = [firstFrom(starts, start), end === this.span.end ? graphemes.length : firstFrom(starts, end)];
    const [cells, clusters, sources, fromRight]: [number[], string[], number[], boolean[]] = [[], [], [], []];
    const add = (glyph: number, source: number, isTurned: boolean): void => {
      cells.push(glyph);
      sources.push(source);
      fromRight.push(isTurned);
    };
    if (cut && direction === 'rtl') add(ELLIPSIS, end, true);
    for (const offset of orderOf(standIns.slice(from, to), levels.subarray(from, to), direction)) {
      const index = from + offset;
      const grapheme = graphemes[index];
      const first = grapheme.codePointAt(0) as number;
      const isTurned = (levels[index] & 1) === 1;
      for (let cell = starts[index]; cell < starts[index + 1]; cell++) {
        if (cell > starts[index]) add(TAIL, cell, isTurned);
        else if (String.fromCodePoint(first) === grapheme) add(isTurned ? mirrored(first) : first, cell, isTurned);
        else add(CLUSTER + clusters.push(grapheme) - 1, cell, isTurned);
      }
    }
    if (cut && direction === 'ltr') add(ELLIPSIS, end, false);
    const { styles: all } = this.text;
    const styles = all && sources.map((source) => all[source]);
    return { cells, clusters, styles, sources, fromRight, start: 0, end: cells.length, cut: false, packed: undefined };
  }
}

/** The first index whose value is at least `cell`. */
function firstFrom(starts: readonly number[], cell: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (starts[middle] < cell) low = middle + 1;
    else high = middle;
  }
  return low;
}
