import { NO_COLOR } from './color.ts';
import { forEachGrapheme, graphemeWidth } from './graphemes.ts';
import type { Run } from './runes.ts';
import { emptyPen, type Pen } from './style.ts';

const TAB_STOP = 8;
/** One move, erasure or insertion reaches this many cells at most, so that a few bytes cannot ask for gigabytes. */
const REACH = 1024;

/** A grapheme, `''` where a wide one covers the cell, or `undefined` where nothing is written. */
interface Cell {
  readonly text: string | undefined;
  readonly pen: Readonly<Pen>;
}

const BLANK: Cell = { text: undefined, pen: emptyPen() };

/** Most lines are only appended to, and stay runs. One becomes cells when the cursor first needs a column in it. */
interface Row {
  runs: Run[];
  cells: Cell[] | undefined;
  /** What lies past its end. */
  rest: Cell;
}

function addRun(runs: Run[], text: string, { fg, bg, attrs, link }: Readonly<Pen>): void {
  const last = runs.at(-1);
  const continues = last?.fg === fg && last.bg === bg && last.attrs === attrs && last.link === link;
  if (continues) runs[runs.length - 1] = { text: last.text + text, fg, bg, attrs, link };
  else runs.push({ text, fg, bg, attrs, link });
}

/** What a terminal of endless width and height shows of a program's output. */
export class Scrollback {
  /** It is replaced and never changed, since cells share it. */
  pen: Readonly<Pen> = emptyPen();
  private readonly rows: Row[] = [{ runs: [], cells: undefined, rest: BLANK }];
  private y = 0;
  /** The cursor's column, or `undefined` at the end of a row that is still runs. */
  private x: number | undefined = undefined;

  get row(): number {
    return this.y;
  }

  get column(): number {
    if (this.x === undefined) this.x = this.cells().length;
    return this.x;
  }

  /** Writes text that has no controls. */
  write(text: string): void {
    if (text === '') return;
    if (this.x === undefined) addRun(this.rows[this.y].runs, text, this.pen);
    else this.x = this.put(this.cells(), this.x, text, this.pen);
  }

  /** A tab only moves the cursor, so it shows no style. */
  tab(): void {
    const { pen } = this;
    const shows = pen.bg !== NO_COLOR || pen.attrs !== 0;
    if (this.x === undefined && this.rows[this.y].rest === BLANK)
      addRun(this.rows[this.y].runs, '\t', shows ? BLANK.pen : pen);
    else this.x = this.column + TAB_STOP - (this.column % TAB_STOP);
  }

  newLine(): void {
    this.x = ++this.y < this.rows.length ? 0 : undefined;
    this.rows[this.y] ??= { runs: [], cells: undefined, rest: BLANK };
  }

  /** Moves the cursor, within the rows that there are. */
  moveTo(column: number, row: number = this.y): void {
    this.y = Math.max(0, Math.min(row, this.rows.length - 1));
    this.x = column <= REACH ? Math.max(0, column) : Math.min(column, Math.max(REACH, this.cells().length));
  }

  /** Erases from the cursor to the end of its row. */
  eraseRest(): void {
    const row = this.rows[this.y];
    if (this.x === 0) {
      row.runs = [];
      row.cells = this.x = undefined;
    } else if (this.x !== undefined) {
      this.open(this.x, this.x, this.blank()).length = this.x;
    }
    row.rest = this.blank();
  }

  /** Erases the whole row, and leaves the cursor where it is. */
  eraseRow(): void {
    const { column } = this;
    this.x = 0;
    this.eraseRest();
    if (column > 0) this.x = column;
  }

  eraseBelow(): void {
    this.eraseRest();
    for (let y = this.y + 1; y < Math.min(this.rows.length, this.y + REACH); y++)
      this.rows[y] = { runs: [], cells: undefined, rest: this.blank() };
  }

  /** Blanks the cells from `from` up to `to`, of those near the cursor. */
  erase(from: number, to: number): void {
    const start = Math.max(from, this.column - REACH);
    const end = Math.min(to, this.column + REACH);
    this.open(start, end, this.blank()).fill(this.blank(), start, end);
  }

  /** Takes cells out at the cursor, and closes the gap. */
  delete(count: number): void {
    const { column } = this;
    const end = Math.max(column, Math.min(column + count, this.cells().length));
    this.open(column, end, this.blank()).splice(column, count);
  }

  /** Opens a gap at the cursor. */
  insert(count: number): void {
    const { column } = this;
    const cells = this.open(column, column, this.blank());
    const room = Math.max(0, Math.min(count, REACH - cells.length));
    cells.splice(column, 0, ...new Array<Cell>(room).fill(this.blank()));
  }

  /** All of it as styled text. */
  toRuns(): Run[] {
    const all: Run[] = [];
    for (const [y, { runs, cells = [] }] of this.rows.entries()) {
      if (y > 0) addRun(all, '\n', all.at(-1) ?? BLANK.pen);
      for (const run of runs) addRun(all, run.text, run);
      let end = cells.length;
      while (end > 0 && cells[end - 1] === BLANK) end--;
      for (let x = 0; x < end; x++) if (cells[x].text !== '') addRun(all, cells[x].text ?? ' ', cells[x].pen);
    }
    return all;
  }

  /** An erased cell keeps the background. */
  private blank(): Cell {
    return this.pen.bg === NO_COLOR ? BLANK : { text: undefined, pen: { ...BLANK.pen, bg: this.pen.bg } };
  }

  private cells(): Cell[] {
    const row = this.rows[this.y];
    if (row.cells) return row.cells;
    const cells: Cell[] = [];
    row.cells = cells;
    for (const run of row.runs) {
      for (const [index, part] of run.text.split('\t').entries()) {
        if (index > 0) cells.push(...new Array<Cell>(TAB_STOP - (cells.length % TAB_STOP)).fill(BLANK));
        this.put(cells, cells.length, part, run);
      }
    }
    row.runs = [];
    return cells;
  }

  /** The row's cells, long enough to hold a range, and with no wide glyph across either end of it. */
  private open(from: number, to: number, blank: Cell): Cell[] {
    const cells = this.cells();
    while (cells.length < to) cells.push(this.rows[this.y].rest);
    for (const edge of [from, to]) {
      if (cells[edge]?.text !== '') continue;
      let start = edge;
      while (cells[start].text === '') cells[start--] = blank;
      cells[start] = blank;
      for (let end = edge + 1; cells[end]?.text === ''; end++) cells[end] = blank;
    }
    return cells;
  }

  /** Writes over cells, and returns the column after the text. Its start may continue the grapheme before it. */
  private put(cells: Cell[], column: number, text: string, pen: Readonly<Pen>): number {
    let start = column - 1;
    while (cells[start]?.text === '') start--;
    const before = cells[column]?.text === '' ? undefined : cells[start];
    const torn = { text: undefined, pen };
    let head = before?.text;
    let x = head === undefined ? column : start;
    forEachGrapheme((head ?? '') + text, (grapheme) => {
      const own = head === undefined ? pen : (before?.pen ?? pen);
      const width = graphemeWidth(grapheme);
      head = undefined;
      if (width === 0) return;
      this.open(x, x + width, torn)[x] = { text: grapheme, pen: own };
      for (let tail = 1; tail < width; tail++) cells[x + tail] = { text: '', pen: own };
      x += width;
    });
    return x;
  }
}
