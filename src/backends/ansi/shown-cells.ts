import { type CellGrid, type Planes, planesOf } from '../../core/cell-grid.ts';
import { DEFAULT_COLOR } from '../../core/color.ts';
import { NativeCompare } from '../../core/native-compare.ts';
import { CLUSTER, SPACE } from '../../core/shaped-text.ts';
import { ATTRIBUTE_MASK } from '../../core/style.ts';

/** A glyph that no surface holds, for a cell whose content is not known. */
export const UNKNOWN = 0x3fffffff;

/** What the terminal shows, in the planes and ids of the surface that was sent to it. */
export class ShownCells {
  readonly width: number;
  readonly height: number;
  glyph!: Uint32Array;
  fg!: Uint32Array;
  bg!: Uint32Array;
  attrs!: Uint32Array;
  private planes!: Planes;
  private natives: readonly NativeCompare[] | undefined = undefined;
  private readonly home: Planes;
  private readonly surface: CellGrid;

  /** Starts blank. `surface` is what it will be compared with. */
  constructor(surface: CellGrid) {
    const { width, height } = surface;
    this.width = width;
    this.height = height;
    this.surface = surface;
    this.home = planesOf(new Int32Array(4 * width * height));
    this.keepIn(this.home);
    this.blank(0, width * height);
  }

  /** Keeps the cells in other storage, until `moveHome`. */
  moveTo(planes: Planes): void {
    for (let plane = 0; plane < planes.length; plane++) planes[plane].set(this.planes[plane]);
    this.keepIn(planes);
  }

  moveHome(): void {
    this.moveTo(this.home);
  }

  /** Records that the cells from `start` up to `end` were erased. */
  blank(start: number, end: number): void {
    this.glyph.fill(SPACE, start, end);
    this.fg.fill(DEFAULT_COLOR, start, end);
    this.bg.fill(DEFAULT_COLOR, start, end);
    this.attrs.fill(0, start, end);
  }

  /** Records that the rows from `top` up to `bottom` moved up by `shift`, or down if it is negative. */
  scroll(top: number, bottom: number, shift: number): void {
    const start = top * this.width;
    const end = bottom * this.width;
    const distance = Math.abs(shift) * this.width;
    for (const plane of this.planes) {
      if (shift > 0) plane.copyWithin(start, start + distance, end);
      else plane.copyWithin(start + distance, start, end - distance);
    }
    if (shift > 0) this.blank(end - distance, end);
    else this.blank(start, start + distance);
  }

  /** Forgets the cells that hold ids, after the surface gave those ids new meanings. */
  forgetIds(): void {
    const { glyph, attrs } = this;
    for (let index = 0; index < glyph.length; index++) {
      if (glyph[index] >= CLUSTER || attrs[index] > ATTRIBUTE_MASK) glyph[index] = UNKNOWN;
    }
  }

  /** True if `rows` rows of the surface from `y` on are known to equal ours from `ownY` on. */
  sameRows(y: number, ownY: number, rows: number): boolean {
    const bytes = this.width * 4;
    this.natives ??= this.planes.map((plane, index) => new NativeCompare(this.surface.planes[index], plane));
    for (const native of this.natives) if (!native.equal(y * bytes, ownY * bytes, rows * bytes)) return false;
    return true;
  }

  /** In how many cells, up to `limit`, row `y` of `next` differs from our row `ownY`. */
  differences(next: CellGrid, y: number, ownY: number, limit: number): number {
    const { glyph, fg, bg, attrs, width } = this;
    const { glyph: nextGlyph, fg: nextFg, bg: nextBg, attrs: nextAttrs } = next;
    let count = 0;
    for (let a = y * width, b = ownY * width, end = a + width; a < end && count < limit; a++, b++)
      if (nextGlyph[a] !== glyph[b] || nextFg[a] !== fg[b] || nextBg[a] !== bg[b] || nextAttrs[a] !== attrs[b]) count++;
    return count;
  }

  /** The first cell from `index` on that differs from ours or is not ASCII, or else `end`. */
  skipAscii(next: CellGrid, index: number, end: number): number {
    const { glyph, fg, bg, attrs } = this;
    const { glyph: nextGlyph, fg: nextFg, bg: nextBg, attrs: nextAttrs } = next;
    for (; index < end && glyph[index] < 0x7f && nextGlyph[index] === glyph[index]; index++)
      if (nextFg[index] !== fg[index] || nextBg[index] !== bg[index] || nextAttrs[index] !== attrs[index]) break;
    return index;
  }

  /** How many cells of `next`, from `index` on and at most `count`, equal ours from `own` on. */
  matchLength(next: CellGrid, index: number, own: number, count: number): number {
    const { glyph, fg, bg, attrs } = this;
    const { glyph: nextGlyph, fg: nextFg, bg: nextBg, attrs: nextAttrs } = next;
    for (let step = 0; step < count; step++) {
      const a = index + step;
      const b = own + step;
      if (((nextGlyph[a] ^ glyph[b]) | (nextFg[a] ^ fg[b]) | (nextBg[a] ^ bg[b]) | (nextAttrs[a] ^ attrs[b])) !== 0)
        return step;
    }
    return count;
  }

  private keepIn(planes: Planes): void {
    this.planes = planes;
    [this.glyph, this.fg, this.bg, this.attrs] = planes;
    this.natives = undefined;
  }
}
