import type { Frame } from '../../core/backend.ts';
import { CellGrid } from '../../core/cell-grid.ts';
import { DEFAULT_COLOR } from '../../core/color.ts';
import { Damage } from '../../core/damage.ts';
import { codePointWidth, hasAgreedWidth } from '../../core/graphemes.ts';
import { CLUSTER, SPACE, TAIL } from '../../core/shaped-text.ts';
import type { Area } from '../../core/shown-picture.ts';
import type { ByteWriter } from './byte-writer.ts';
import { CellLoop, FAR_BEHIND, MIN_ERASE } from './cell-loop.ts';
import { MIN_SCROLL_ROWS, type RowShift, ScrollFinder } from './scroll-finder.ts';
import { ShownCells, UNKNOWN } from './shown-cells.ts';
import { type OutputProfile, TerminalPen } from './terminal-pen.ts';

// The final bytes of the control sequences used here.
const CURSOR_FORWARD = 0x43;
const CURSOR_COLUMN = 0x47;
const CURSOR_POSITION = 0x48;
const ERASE_LINE = 0x4b;
const INSERT_LINES = 0x4c;
const DELETE_LINES = 0x4d;
const ERASE_CELLS = 0x58;
const SCROLL_REGION = 0x72;

/** A move, every attribute, two colours and a character. Clusters and links make their own room. */
const MAX_CELL_BYTES = 96;

/** From this many cells on, a row is first compared natively, until so many have differed in one frame. */
const MIN_COMPARED_SPAN = 64;
const MAX_MISSES = 8;

/** The cursor's column when it is not known. */
const LOST = -9;

/** Rows that are only a part of the screen. They are reached by their own moves, and never scrolled. */
export interface Region {
  /** How many rows exist. A move below them makes more. */
  readonly rows: number;
  moveToRow(y: number): void;
  /** Erases it, and leaves the cursor on its first cell. */
  clear(): void;
}

/** Turns frames into the bytes that bring a terminal from the last one to the next. It does no I/O and expects autowrap off. */
export class Encoder {
  private readonly out: ByteWriter;
  private readonly pen: TerminalPen;
  private readonly loop: CellLoop;
  private readonly region: Region | undefined;
  private surface: CellGrid | undefined = undefined;
  private shown = new ShownCells(new CellGrid(0, 0));
  private finder = new ScrollFinder(this.shown);
  private changed = new Damage(0, 0);
  private idEpoch = 0;
  private mustClear = false;
  private rowShift: RowShift | undefined = undefined;
  private cursorX = LOST;
  private cursorY = LOST;

  constructor(out: ByteWriter, profile: OutputProfile, region?: Region) {
    this.out = out;
    this.region = region;
    this.pen = new TerminalPen(out, profile);
    this.loop = new CellLoop(out, this.pen);
  }

  /** The cells that the last `encode` sent. */
  get cellsChanged(): number {
    return this.loop.cells;
  }

  /** Works out which rows scrolled and where the others differ. `encode` must follow. Rows that hold images must not scroll. */
  diff({ surface, damage, redraw }: Pick<Frame, 'surface' | 'damage' | 'redraw'>, mayScroll = true): void {
    const { idEpoch } = surface;
    this.mustClear = redraw || surface !== this.surface;
    this.rowShift = undefined;
    if (this.mustClear) {
      this.startOver(surface);
    } else if (idEpoch !== this.idEpoch) {
      this.shown.forgetIds();
      this.changed.addAll();
    } else {
      this.changed.merge(damage);
      if (mayScroll && !this.region && damage.bottom - damage.top >= MIN_SCROLL_ROWS)
        this.rowShift = this.finder.find(surface, damage);
      if (this.rowShift) this.applyShift(this.rowShift);
    }
    this.idEpoch = idEpoch;
  }

  /** Whether `encode` will erase the screen first. */
  get clears(): boolean {
    return this.mustClear;
  }

  /** After `diff`: has `encode` compare these cells too. */
  recheck({ x, y, width, height }: Area): void {
    this.changed.add(x, y, x + width, y + height);
  }

  /** After `diff`: erases cells with any image in them, and has `encode` write them again. */
  wipe(area: Area): void {
    const { x, y, width, height } = area;
    for (let row = y; row < y + height; row++) {
      this.placeCursor(x, row);
      this.out.counted(width, ERASE_CELLS);
      this.shown.glyph.fill(UNKNOWN, row * this.shown.width + x, row * this.shown.width + x + width);
    }
    this.recheck(area);
  }

  /** Writes what `diff` found. */
  encode(): void {
    const { changed, surface, out } = this;
    this.loop.cells = 0;
    if (surface === undefined) return;
    out.reserve(MAX_CELL_BYTES);
    if (this.mustClear) this.clearScreen();
    if (this.rowShift) this.shiftRows(this.rowShift);
    for (let y = changed.top, misses = 0; y < changed.bottom; y++) {
      const span = changed.right[y] - changed.left[y];
      // What is painted again often comes out the same.
      if (span >= MIN_COMPARED_SPAN && misses < MAX_MISSES) {
        if (this.shown.sameRows(y, y, 1)) continue;
        misses++;
      }
      if (span > 0) this.encodeRow(surface, y, changed.left[y], changed.right[y]);
    }
    changed.clear();
    this.pen.closeLink();
  }

  /** Leaves the cursor on a cell. */
  placeCursor(x: number, y: number): void {
    this.out.reserve(MAX_CELL_BYTES);
    if (x !== this.cursorX || y !== this.cursorY) this.moveTo(x, y);
  }

  private startOver(surface: CellGrid): void {
    const { width, height } = surface;
    if (surface === this.surface) {
      this.shown.blank(0, width * height);
    } else {
      this.shown = new ShownCells(surface);
      this.finder = new ScrollFinder(this.shown);
      this.changed = new Damage(width, height);
    }
    this.surface = surface;
    this.changed.addAll();
  }

  private applyShift({ top, bottom, shift }: RowShift): void {
    const { changed, shown } = this;
    shown.scroll(top, bottom, shift);
    changed.add(0, top, shown.width, bottom);
    for (let y = top; y < bottom; y++) if (this.finder.settled[y] === 1) changed.clearRow(y);
  }

  private clearScreen(): void {
    this.pen.reset();
    if (this.region) this.region.clear();
    // Erasing below from the top, unlike erasing the display, never saves the screen to scrollback.
    else this.out.text('\x1b[H\x1b[J');
    this.cursorX = this.cursorY = 0;
  }

  /** Inserts or deletes lines, which the Linux console has, unlike the scroll sequences. */
  private shiftRows({ top, bottom, shift }: RowShift): void {
    const { out, pen } = this;
    const needsRegion = bottom < this.shown.height;
    // Some terminals fill new lines with the current background and some do not.
    if (pen.bg < DEFAULT_COLOR || pen.attrs !== 0) pen.reset();
    if (needsRegion) {
      out.csi();
      out.parameter(top + 1);
      out.parameter(bottom);
      out.finish(SCROLL_REGION);
    }
    this.cursorX = this.cursorY = LOST;
    this.moveTo(0, top);
    out.counted(Math.abs(shift), shift > 0 ? DELETE_LINES : INSERT_LINES);
    if (needsRegion) {
      out.counted(1, SCROLL_REGION);
      this.cursorX = this.cursorY = LOST;
    }
  }

  private encodeRow(surface: CellGrid, y: number, from: number, to: number): void {
    const { shown, loop } = this;
    const { glyph: glyphs, width } = surface;
    const row = y * width;
    const rowEnd = row + width;
    // A change to one cell of a wide glyph changes how its other cells read.
    let index = row + from;
    let end = row + to;
    while (index > row && (glyphs[index] === TAIL || shown.glyph[index] === TAIL)) index--;
    while (end < rowEnd && (glyphs[end] === TAIL || shown.glyph[end] === TAIL)) end++;
    this.out.reserve((rowEnd - index) * MAX_CELL_BYTES);
    loop.blanksEnd = 0;
    while (index < end) {
      loop.cursor = y === this.cursorY && this.cursorX !== LOST ? row + this.cursorX : FAR_BEHIND;
      index = loop.run(surface, shown, index, end);
      if (loop.cursor >= 0) this.cursorX = loop.cursor - row;
      if (index < end) index = this.encodeCell(surface, y, index);
      // A glyph may have spilled over the cell behind the span.
      if (index >= end && index < rowEnd && shown.glyph[index] === UNKNOWN) end = index + 1;
    }
    // On the last column the cursor stays where it is.
    if (this.cursorX >= width) this.cursorX = LOST;
  }

  /** Writes any one cell, if it changed, and returns the index of the next to look at. */
  private encodeCell(surface: CellGrid, y: number, index: number): number {
    const { out, pen, shown, loop } = this;
    const x = index - y * surface.width;
    const rowEnd = (y + 1) * surface.width;
    const span = surface.widthAt(index, rowEnd);
    const glyph = span === 0 && surface.glyph[index] >= SPACE ? SPACE : surface.glyph[index];
    const fg = surface.fg[index];
    const bg = surface.bg[index];
    const attrs = surface.attrs[index];
    const next = index + Math.max(1, span);
    // A blank shows no foreground, so it needs neither a write nor a pen for one.
    const isBlank = glyph <= SPACE && attrs === 0;
    const inked = isBlank || fg === shown.fg[index];
    shown.fg[index] = fg;
    if (inked && glyph === shown.glyph[index] && bg === shown.bg[index] && attrs === shown.attrs[index]) return next;
    shown.glyph[index] = glyph;
    shown.bg[index] = bg;
    shown.attrs[index] = attrs;
    loop.cells++;

    // The space between two words is shorter written again than moved over.
    if (x === this.cursorX + 1 && y === this.cursorY && this.showsSpace(index - 1)) out.bytes[out.length++] = SPACE;
    else if (x !== this.cursorX || y !== this.cursorY) this.moveTo(x, y);
    this.cursorX = x;
    const ink = isBlank ? pen.fg : fg;
    if (ink !== pen.fg || bg !== pen.bg || attrs !== pen.attrs) pen.change(ink, bg, attrs, surface.links);
    if (isBlank && bg === DEFAULT_COLOR && index >= loop.blanksEnd) {
      loop.blanksEnd = endOfBlanks(surface, index, rowEnd);
      if (this.erase(index, loop.blanksEnd, rowEnd)) return loop.blanksEnd;
    }
    if (glyph < 0x7f) {
      out.bytes[out.length++] = Math.max(SPACE, glyph);
      this.cursorX = x + 1;
    } else {
      this.putGlyph(surface, index, x, span);
    }
    return next;
  }

  /** Whether the pen would leave a cell as it is by writing a space. */
  private showsSpace(index: number): boolean {
    const { shown, pen } = this;
    return shown.glyph[index] === SPACE && shown.bg[index] === pen.bg && (shown.attrs[index] | pen.attrs) === 0;
  }

  /** Writes a glyph beyond ASCII. If terminals differ on its width, the cells that it may cover are written afresh. */
  private putGlyph(surface: CellGrid, index: number, x: number, span: number): void {
    const { out, shown } = this;
    const glyph = surface.glyph[index];
    for (let tail = index + 1; tail < index + span; tail++) {
      shown.glyph[tail] = TAIL;
      shown.fg[tail] = surface.fg[tail];
      shown.bg[tail] = surface.bg[tail];
      shown.attrs[tail] = surface.attrs[tail];
    }
    if (glyph < CLUSTER && hasAgreedWidth(glyph)) {
      out.codePoint(glyph);
      this.cursorX = x + span;
      return;
    }
    // If it is drawn narrower than measured, the rest of its cells must not keep what they showed.
    if (span > 1) {
      out.text(' '.repeat(span));
      out.counted(x + 1, CURSOR_COLUMN);
    }
    const text = surface.textOf(glyph);
    out.text(text);
    this.cursorX = LOST;
    const reach = Math.min(Math.max(span + 1, widestDrawing(text)), shown.width - x);
    shown.glyph.fill(UNKNOWN, index + span, index + reach);
  }

  /** Erases a run of blanks, unless too few of its cells need it. The first is already recorded as shown. */
  private erase(start: number, end: number, rowEnd: number): boolean {
    const { shown } = this;
    let last = end - 1;
    while (last > start && shown.glyph[last] === SPACE && shown.bg[last] === DEFAULT_COLOR && shown.attrs[last] === 0)
      last--;
    if (last - start < (end === rowEnd ? 3 : MIN_ERASE - 1)) return false;
    if (end === rowEnd) this.out.counted(1, ERASE_LINE);
    else this.out.counted(last + 1 - start, ERASE_CELLS);
    shown.blank(start, last + 1);
    this.loop.cells += last - start;
    return true;
  }

  private moveTo(x: number, y: number): void {
    const { out } = this;
    if (y === this.cursorY) {
      if (this.cursorX !== LOST && x > this.cursorX) out.counted(x - this.cursorX, CURSOR_FORWARD);
      else out.counted(x + 1, CURSOR_COLUMN);
    } else if (this.region) {
      // A new row may be filled with the current background.
      if (y >= this.region.rows) this.pen.reset();
      this.region.moveToRow(y);
      out.counted(x + 1, CURSOR_COLUMN);
    } else if (x === 0) {
      out.counted(y + 1, CURSOR_POSITION);
    } else {
      out.csi();
      out.parameter(y + 1);
      out.parameter(x + 1);
      out.finish(CURSOR_POSITION);
    }
    this.cursorX = x;
    this.cursorY = y;
  }
}

/** The cells that a grapheme takes on a terminal that draws each of its code points apart. */
function widestDrawing(grapheme: string): number {
  let cells = 0;
  for (const char of grapheme) cells += char.length > 1 ? 2 : Math.max(1, codePointWidth(char.charCodeAt(0)));
  return cells;
}

/** Where the run of unstyled blanks that starts at `index` ends. */
function endOfBlanks({ glyph, bg, attrs }: CellGrid, index: number, rowEnd: number): number {
  let end = index + 1;
  while (end < rowEnd && glyph[end] === SPACE && bg[end] === DEFAULT_COLOR && attrs[end] === 0) end++;
  return end;
}
