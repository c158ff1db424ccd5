import { clamp } from '../common.ts';
import { orderOf } from './shown-part.ts';
import { comparePlaces, type Place, type TextViewWrap } from './text-lines.ts';
import { TextPages, type TextRow } from './text-pages.ts';
import { type Found, findFrom, matchesIn, patternOf } from './text-search.ts';

const START: Place = { line: 0, offset: 0 };

/** What a `TextView` shows of its text, and what is selected and found in it. */
export class TextReader {
  readonly pages = new TextPages();
  /** The start of the first row that shows. */
  top = START;
  /** The cells that are scrolled off at the left. */
  left = 0;
  height = 1;
  /** Where the selection began, or the mouse last went down. */
  anchor: Place | undefined = undefined;
  /** The moving end of the selection. While there is one, arrows move it and do not scroll. */
  caret: Place | undefined = undefined;
  pattern: RegExp | undefined = undefined;
  found: Found | undefined = undefined;
  /** Where the search began, while its field is open. */
  searchingFrom: Place | undefined = undefined;
  /** Whether the user has scrolled away from the end. */
  detached = false;

  private width = 1;
  private query = '';
  /** The column that Up and Down aim for. */
  private goal: number | undefined = undefined;

  /** The furthest that `top` goes. */
  get lastTop(): Place {
    return this.pages.step(this.pages.end, 1 - this.height);
  }

  get rows(): TextRow[] {
    return this.pages.rowsFrom(this.top, this.height);
  }

  /** The selection's ends in order, if it holds anything. */
  get selection(): readonly [from: Place, to: Place] | undefined {
    const { anchor, caret } = this;
    if (anchor === undefined || caret === undefined || comparePlaces(anchor, caret) === 0) return undefined;
    return comparePlaces(anchor, caret) < 0 ? [anchor, caret] : [caret, anchor];
  }

  /** Takes the sizes of this run, and keeps every place inside the text, which may have changed. */
  fit(width: number, height: number, wrap: TextViewWrap, follow: boolean): void {
    const { pages } = this;
    pages.fit(width, wrap);
    this.width = width;
    this.height = Math.max(1, height);
    this.anchor &&= pages.within(this.anchor);
    this.caret &&= pages.within(this.caret);
    if (this.found !== undefined && this.found.line >= pages.count) this.found = undefined;
    const { lastTop } = this;
    if ((follow && !this.detached) || comparePlaces(this.top, lastTop) > 0) this.top = lastTop;
    if (this.left > 0) this.left = Math.min(this.left, this.maxLeft() + 1);
  }

  /** Returns whether that moved it. */
  scrollTo(place: Place): boolean {
    const { lastTop, pages } = this;
    const before = pages.step(this.top, 0);
    this.detached = comparePlaces(place, lastTop) < 0;
    this.top = this.detached ? pages.step(place, 0) : lastTop;
    return comparePlaces(before, this.top) !== 0;
  }

  scrollBy(rows: number): boolean {
    if (Number.isFinite(rows)) return this.scrollTo(this.pages.step(this.top, rows));
    return this.scrollTo(rows < 0 ? START : this.lastTop);
  }

  /** Returns whether there is anything to scroll sideways. */
  scrollSideways(cells: number): boolean {
    const most = this.maxLeft();
    // A step never passes over a cell that has not shown, beside the marks at both edges.
    const step = Math.min(Math.abs(cells), Math.max(1, this.width - 2));
    this.left = clamp(this.left + Math.sign(cells) * step, 0, most);
    return most > 0;
  }

  /** The place under a cell of the text's area. One above or below it is on the row just out of sight. */
  placeAt(x: number, y: number): Place {
    const { pages } = this;
    if (y >= pages.rowsFrom(this.top, this.height + 1).length && y < this.height) return pages.end;
    const row = pages.rowOf(pages.step(this.top, clamp(y, -this.height, 2 * this.height)));
    const shown = x - row.wrapped.margin;
    const column = (orderOf(row, this.left)?.columnAt(shown) ?? shown) + (row.wrapped.scrollsSideways ? this.left : 0);
    return { line: row.line, offset: row.wrapped.offsetAt(row, Math.max(0, column)) };
  }

  /** Where a selection by keys starts: at the caret, at the match or the click if that shows, or else at the top. */
  get origin(): Place {
    const { caret, found, anchor } = this;
    const marks = [found && { line: found.line, offset: found.start }, anchor];
    return caret ?? marks.find((mark) => mark !== undefined && this.shows(mark)) ?? this.pages.step(this.top, 0);
  }

  moveCaret(place: Place, extend: boolean): void {
    this.anchor = !extend ? place : this.caret === undefined ? this.origin : this.anchor;
    this.caret = place;
    this.goal = undefined;
    this.reveal(place);
  }

  moveCaretByRows(rows: number, extend: boolean): void {
    const { pages, origin } = this;
    const from = pages.rowOf(origin);
    const goal = this.goal ?? from.wrapped.cellsBetween(from.start, Math.min(origin.offset, from.end));
    const to = pages.rowOf(pages.step(origin, rows));
    const isStuck = to.line === from.line && to.index === from.index;
    const edge = rows < 0 ? START : pages.end;
    this.moveCaret(isStuck ? edge : { line: to.line, offset: to.wrapped.offsetAt(to, goal) }, extend);
    this.goal = goal;
  }

  deselect(): void {
    this.anchor = this.caret = this.goal = undefined;
  }

  /** Takes the query of this run, and goes to its first match if it is new. Returns whether it was. */
  search(query: string): boolean {
    if (query === this.query) {
      // The text may have grown a match since.
      this.found ??= this.firstInView();
      return false;
    }
    this.query = query;
    this.pattern = patternOf(query);
    if (this.searchingFrom) this.scrollTo(this.searchingFrom);
    this.show(this.pattern && findFrom(this.pages, this.pattern, this.pages.within(this.top), 1));
    return true;
  }

  /** Goes to the next match or the one before, counting from the current one if that shows. */
  findAgain(by: 1 | -1): void {
    const { found, pattern, pages } = this;
    const current = found && { line: found.line, offset: by > 0 ? found.end : found.start };
    const from = current && this.shows({ line: found.line, offset: found.start }) ? current : pages.within(this.top);
    this.show(pattern && findFrom(pages, pattern, from, by));
  }

  private firstInView(): Found | undefined {
    const { pattern } = this;
    if (pattern === undefined) return undefined;
    return this.rows.flatMap((row) =>
      matchesIn(row.wrapped.plain, pattern, row).map((match) => ({ line: row.line, ...match })),
    )[0];
  }

  private show(found: Found | undefined): void {
    this.found = found;
    if (found === undefined) return;
    const start = { line: found.line, offset: found.start };
    this.deselect();
    if (!this.shows(start)) this.scrollTo(this.pages.step(start, -Math.floor(this.height / 3)));
    this.reveal({ line: found.line, offset: found.end });
    this.reveal(start);
  }

  private shows(place: Place): boolean {
    const row = this.pages.step(place, 0);
    const first = this.pages.step(this.top, 0);
    return comparePlaces(row, first) >= 0 && comparePlaces(row, this.pages.step(first, this.height - 1)) <= 0;
  }

  /** Scrolls as little as shows a place. */
  private reveal(place: Place): void {
    if (!this.shows(place))
      this.scrollTo(comparePlaces(place, this.top) < 0 ? place : this.pages.step(place, 1 - this.height));
    const { wrapped, start, end } = this.pages.rowOf(place);
    if (!wrapped.scrollsSideways) return;
    const column = wrapped.cellsBetween(start, Math.min(place.offset, end));
    // The last cell of a row that is cut holds its mark.
    this.left = clamp(this.left, Math.max(0, column - Math.max(0, wrapped.room - 2)), column);
  }

  private maxLeft(): number {
    return this.rows.reduce((most, { wrapped }) => Math.max(most, wrapped.overflow), 0);
  }
}
