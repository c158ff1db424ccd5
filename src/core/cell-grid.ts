import {
  blendOver,
  type Color,
  DEFAULT_COLOR,
  DEFAULT_ROLES,
  NO_COLOR,
  OWN_INK,
  OWN_PAPER,
  resolveRole,
} from './color.ts';
import { codePointWidth, graphemeWidth } from './graphemes.ts';
import { InternTable } from './intern-table.ts';
import { blendPixels, FIRST_MOSAIC, overlayPixels } from './mosaic.ts';
import { CLUSTER, SPACE, TAIL } from './shaped-text.ts';
import { show } from './show.ts';
import { ATTRIBUTE_NAMES, Attribute, type AttributeName, LINK_SHIFT } from './style.ts';

const MAX_CELLS = 2 ** 24;

/** From this many cells on, a native fill or copy has made up for its call. */
export const NATIVE_SPAN = 48;

/** The four planes, or one row of each. */
export type Planes = readonly [glyph: Uint32Array, fg: Uint32Array, bg: Uint32Array, attrs: Uint32Array];

/** The four planes that lie in `words`. */
export function planesOf({ buffer, length }: Int32Array): Planes {
  const plane = (index: number): Uint32Array => new Uint32Array(buffer, index * length, length / 4);
  return [plane(0), plane(1), plane(2), plane(3)];
}

/** Whether a glyph is a box line or a block, of which most art is made. Each takes one cell. */
export function isLineOrBlock(glyph: number): boolean {
  return (glyph - 0x2500) >>> 0 < 0xa0;
}

function ownColor(color: Color): Color | undefined {
  return color === DEFAULT_COLOR || color === NO_COLOR ? undefined : color;
}

/** One cell, as a reader sees it. */
export interface Cell extends Readonly<Record<AttributeName, boolean>> {
  /** Its grapheme, or `''` where a wide one to its left covers it. */
  readonly char: string;
  /** Its colours; `undefined` is the default. */
  readonly fg: Color | undefined;
  readonly bg: Color | undefined;
  readonly link: string | undefined;
}

/**
 * Cells in typed-array planes, row by row: the cell at `x`, `y` has the index `y * width + x`.
 * A wide glyph that was partly overdrawn stays in its plane and reads as spaces. That makes each
 * cell independent of its neighbours, so any span can be repainted alone.
 */
export class CellGrid {
  readonly width: number;
  readonly height: number;
  /** Code points; 0 is an empty cell. Write only one-cell characters here directly. */
  readonly glyph: Uint32Array;
  /** Text colours, as `Color`. */
  readonly fg: Uint32Array;
  /** Backgrounds, as `Color`. */
  readonly bg: Uint32Array;
  /** Bits of `Attribute`. */
  readonly attrs: Uint32Array;
  /** @internal The four planes, one after the other. A loop over one array keeps it in a register; over four it does not. */
  readonly words: Int32Array;
  /** @internal */
  readonly planes: Planes;
  /** @internal */
  clusters: InternTable;
  /** @internal */
  links: InternTable;
  /** @internal The colours that roles stand for when something is blended over them. */
  roles = DEFAULT_ROLES;
  /** @internal Whether right-to-left text is drawn as it is stored, for a reader that orders it by itself. */
  keepsLogicalOrder = false;
  /** @internal Rises each time it is drawn on. */
  revision = 0;
  /** For each row, the revision at which it was last looked at, and whether it was solid. */
  private solidity: Float64Array | undefined = undefined;
  private readonly rowViews: (Planes | undefined)[] = [];

  constructor(width: number, height: number) {
    if (
      !(Number.isInteger(width) && Number.isInteger(height) && width >= 0 && height >= 0) ||
      width * height > MAX_CELLS
    ) {
      throw new RangeError(
        `A surface cannot be ${show(width)} by ${show(height)}. Give whole numbers from 0, for at most ${MAX_CELLS} cells.`,
      );
    }
    const cells = width * height;
    this.width = width | 0;
    this.height = height | 0;
    this.words = new Int32Array(4 * cells).fill(NO_COLOR, cells, 3 * cells);
    this.planes = planesOf(this.words);
    [this.glyph, this.fg, this.bg, this.attrs] = this.planes;
    this.clusters = new InternTable(cells, () => new Set(this.glyph.map((glyph) => glyph - CLUSTER)));
    this.links = new InternTable(cells, () => new Set(this.attrs.map((attrs) => attrs >>> LINK_SHIFT)));
  }

  /** @internal Rises whenever its cluster and link ids may have come to mean something else. */
  get idEpoch(): number {
    return this.clusters.epoch + this.links.epoch;
  }

  /** The cell at a position. */
  cell(x: number, y: number): Cell {
    if (!(x >= 0 && y >= 0 && x < this.width && y < this.height)) {
      throw new RangeError(`There is no cell at ${x}, ${y}: the size is ${this.width} by ${this.height}.`);
    }
    const row = Math.floor(y) * this.width;
    const index = row + Math.floor(x);
    const head = this.headOf(index, row);
    const covered = head + this.widthAt(head, row + this.width) > index;
    const styled = covered ? head : index;
    const attrs = this.attrs[styled];
    const flags = Object.fromEntries(ATTRIBUTE_NAMES.map((name) => [name, (attrs & Attribute[name]) !== 0]));
    return {
      char: !covered ? ' ' : head === index ? this.textOf(this.glyph[index]) : '',
      fg: ownColor(this.fg[styled]),
      bg: ownColor(this.bg[styled]),
      link: this.links.get(attrs >>> LINK_SHIFT) || undefined,
      ...(flags as Record<AttributeName, boolean>),
    };
  }

  /** Each row as text, without its trailing spaces. */
  lines(): string[] {
    return Array.from({ length: this.height }, (_, y) => {
      const end = (y + 1) * this.width;
      let line = '';
      let kept = 0;
      for (let index = y * this.width; index < end; ) {
        const width = this.widthAt(index, end);
        line += width === 0 ? ' ' : this.textOf(this.glyph[index]);
        if (width > 0 && this.glyph[index] !== SPACE) kept = line.length;
        index += width || 1;
      }
      return line.slice(0, kept);
    });
  }

  /** @internal A row as views of the planes. They are kept, so that copying rows makes no garbage. */
  row(y: number): Planes {
    this.rowViews[y] ??= this.viewRow(y * this.width, (y + 1) * this.width);
    return this.rowViews[y];
  }

  /** @internal Whether each cell of a row has a glyph of one cell and two opaque colours of its own, and no link. */
  isSolidRow(y: number): boolean {
    const { glyph, fg, bg, attrs, width } = this;
    const stamp = this.revision + 1;
    this.solidity ??= new Float64Array(this.height);
    if (Math.abs(this.solidity[y]) === stamp) return this.solidity[y] > 0;
    let at = y * width;
    for (; at < (y + 1) * width; at++) {
      const narrow = (glyph[at] - SPACE) >>> 0 < 0x5f || isLineOrBlock(glyph[at]);
      if (!narrow || fg[at] >= NO_COLOR || bg[at] >= NO_COLOR || attrs[at] >>> LINK_SHIFT !== 0) break;
    }
    this.solidity[y] = at === (y + 1) * width ? stamp : -stamp;
    return this.solidity[y] > 0;
  }

  /** @internal The grapheme that a glyph stands for. */
  textOf(glyph: number): string {
    return glyph >= CLUSTER ? this.clusters.get(glyph - CLUSTER) : String.fromCodePoint(glyph);
  }

  /** @internal The cells that the glyph at `index` covers before `end`, or 0 if it is not whole or not printable. */
  widthAt(index: number, end: number): number {
    const glyph = this.glyph[index];
    if (glyph === TAIL) return 0;
    const width = glyph < TAIL ? codePointWidth(glyph) : graphemeWidth(this.clusters.get(glyph - CLUSTER));
    if (index + width > end) return 0;
    for (let extra = 1; extra < width; extra++) if (this.glyph[index + extra] !== TAIL) return 0;
    return width;
  }

  /** @internal The start of the glyph that may cover `index`, no further left than `start`. */
  headOf(index: number, start: number): number {
    while (index > start && this.glyph[index] === TAIL) index--;
    return index;
  }

  /** @internal Sets the cells from `start` up to `end` to one glyph and style. */
  fillSpan(start: number, end: number, glyph: number, fg: Color, bg: Color, attrs: number): void {
    if (end - start >= NATIVE_SPAN) this.glyph.fill(glyph, start, end);
    else for (let index = start; index < end; index++) this.glyph[index] = glyph;
    this.styleSpan(start, end, fg, bg, attrs);
  }

  /** @internal Sets the style of the cells from `start` up to `end`. `NO_COLOR` keeps their backgrounds. */
  styleSpan(start: number, end: number, fg: Color, bg: Color, attrs: number): void {
    if (end - start >= NATIVE_SPAN) {
      this.fg.fill(fg, start, end);
      if (bg !== NO_COLOR) this.bg.fill(bg, start, end);
      this.attrs.fill(attrs, start, end);
      return;
    }
    for (let index = start; index < end; index++) {
      this.fg[index] = fg;
      if (bg !== NO_COLOR) this.bg[index] = bg;
      this.attrs[index] = attrs;
    }
  }

  /** @internal Sets one cell in colours that may be translucent. A translucent space tints the glyph that is there. */
  blendCell(index: number, glyph: number, fg: Color, bg: Color, attrs: number): void {
    const translucent = bg > NO_COLOR || (bg === NO_COLOR && fg > NO_COLOR && glyph >= FIRST_MOSAIC);
    if (translucent) this.resolveRoles(index, index + 1);
    if (translucent && blendPixels(this.words, index, glyph, fg, bg, this.roles[OWN_INK], this.roles[OWN_PAPER])) {
      this.attrs[index] = attrs;
      return;
    }
    if (bg !== NO_COLOR) this.bg[index] = bg > NO_COLOR ? blendOver(bg, this.bg[index], this.roles[OWN_PAPER]) : bg;
    if (bg > NO_COLOR && glyph === SPACE && (this.glyph[index] > SPACE || this.attrs[index] !== 0)) {
      this.fg[index] = blendOver(bg, this.fg[index] === NO_COLOR ? DEFAULT_COLOR : this.fg[index], this.roles[OWN_INK]);
      return;
    }
    this.glyph[index] = glyph;
    this.fg[index] =
      fg > NO_COLOR && this.bg[index] < NO_COLOR
        ? blendOver(fg, resolveRole(this.bg[index], this.roles), this.roles[OWN_PAPER])
        : fg;
    this.attrs[index] = attrs;
  }

  /** @internal Puts the colours of `roles` in the place of roles, from `start` up to `end`. */
  resolveRoles(start: number, end: number): void {
    const { fg, bg, roles } = this;
    for (let index = start; index < end; index++) {
      fg[index] = resolveRole(fg[index], roles);
      bg[index] = resolveRole(bg[index], roles);
    }
  }

  private viewRow(start: number, end: number): Planes {
    const { glyph, fg, bg, attrs } = this;
    return [glyph.subarray(start, end), fg.subarray(start, end), bg.subarray(start, end), attrs.subarray(start, end)];
  }
}

/** Writes a glyph of one cell that has no background. If it is made of pixels, those beneath that it does not cover stay in sight. */
export function overlayGlyph(grid: CellGrid, index: number, glyph: number, fg: Color, attrs: number): void {
  overlayPixels(grid.words, index, glyph, fg, attrs);
}
