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
  readonly glyph: Uint32Array;
  readonly fg: Uint32Array;
  readonly bg: Uint32Array;
  readonly attrs: Uint32Array;
  /** The four planes, one after the other. */
  readonly words: Int32Array;
  private readonly planes: Planes;
  private readonly native: NativeCompare;

  /** Starts blank. `surface` is what it will be compared with. */
  constructor(surface: CellGrid) {
    this.width = surface.width;
    this.height = surface.height;
    this.words = new Int32Array(surface.words.length);
    this.planes = planesOf(this.words);
    [this.glyph, this.fg, this.bg, this.attrs] = this.planes;
    this.native = new NativeCompare(surface.words, this.words);
    this.blank(0, this.glyph.length);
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
    for (const { byteOffset } of this.planes)
      if (!this.native.equal(byteOffset + y * bytes, byteOffset + ownY * bytes, rows * bytes)) return false;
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
}
