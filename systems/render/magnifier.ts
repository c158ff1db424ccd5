import { DEFAULT_COLOR, NO_COLOR } from '../../src/core/color.ts';
import { FULL_BLOCK } from '../../src/core/mosaic.ts';
import { SPACE, TAIL } from '../../src/core/shaped-text.ts';
import { Attribute } from '../../src/core/style.ts';
import type { Box } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { isShown, type ScreenArea } from '../boxes/screen-space.ts';
import { windowOf } from '../boxes/zoom.ts';
import { magnifyGlyph, middleOf } from './magnified-glyphs.ts';
import type { PaintTarget } from './paint-target.ts';

const FIRST_DRAWING = 0x2500;
const PLANES = 4;

/** A zoomed box that is being painted, at its plain size, in the top left of its window. */
interface Lens extends ScreenArea {
  readonly box: Box;
  readonly zoom: number;
  readonly columns: number;
  readonly rows: number;
  /** The cells that were there, and then those that were painted: glyph, fg, bg and attrs of each. */
  readonly cells: Uint32Array;
}

/** Magnifies the boxes that have a `Zoom`, once their subtree is painted. */
export class Magnifier {
  private readonly boxTree: BoxTree;
  private readonly target: PaintTarget;
  private readonly open: Lens[] = [];
  private readonly spares: Uint32Array[] = [];
  /** By zoom, and then by glyph. */
  private readonly squares: Map<number, Uint32Array | undefined>[] = [];
  private lastWindows: readonly ScreenArea[] = [];

  constructor(boxTree: BoxTree, target: PaintTarget) {
    this.boxTree = boxTree;
    this.target = target;
  }

  /** Whether anything showed magnified in the last frame. */
  get wasUsed(): boolean {
    return this.lastWindows.length > 0;
  }

  /** Where zoomed boxes show, and where they did at the last call. Each area is painted whole or not at all. */
  windows(): readonly ScreenArea[] {
    const { zoomed, root } = this.boxTree;
    const before = this.lastWindows;
    this.lastWindows = [...zoomed].flatMap((box) => (box.host && isShown(box, root) ? [windowOf(box.host, box)] : []));
    return [...before, ...this.lastWindows];
  }

  /** Comes before a box is painted, and gives it transparent cells to be painted on. It returns the clip for that. */
  begin(box: Box, zoom: number, { left, top, right, bottom }: ScreenArea): ScreenArea {
    const columns = Math.ceil((right - left) / zoom);
    const rows = Math.ceil((bottom - top) / zoom);
    const { stale } = this.target;
    if (columns > 0 && rows > 0 && stale.left[top] <= left && stale.right[top] >= right) {
      const length = PLANES * columns * rows;
      const spare = this.spares.pop();
      const cells = spare?.length === length ? spare : new Uint32Array(length);
      cells.fill(0);
      for (let at = 0; at < length; at += PLANES) cells[at + 1] = cells[at + 2] = NO_COLOR;
      const lens = { box, zoom, left, top, right, bottom, columns, rows, cells };
      this.swap(lens);
      this.open.push(lens);
    }
    return { left, top, right: left + columns, bottom: top + rows };
  }

  /** Comes after its subtree is. */
  end(box: Box): void {
    const lens = this.open.at(-1);
    if (lens?.box !== box) return;
    this.open.pop();
    this.swap(lens);
    for (let row = 0; row < lens.rows; row++)
      for (let column = 0; column < lens.columns; column++) this.magnifyCell(lens, column, row);
    this.spares.push(lens.cells);
  }

  /** Exchanges the cells of a lens with those of the screen. */
  private swap({ left, top, columns, rows, cells }: Lens): void {
    const { planes, width } = this.target.surface;
    for (let plane = 0; plane < PLANES; plane++) {
      const screen = planes[plane];
      for (let row = 0, at = plane; row < rows; row++) {
        const start = (top + row) * width + left;
        for (let index = start; index < start + columns; index++, at += PLANES) {
          const kept = cells[at];
          cells[at] = screen[index];
          screen[index] = kept;
        }
      }
    }
  }

  private magnifyCell({ zoom, left, top, right, bottom, columns, cells }: Lens, column: number, row: number): void {
    const at = PLANES * (row * columns + column);
    const bg = cells[at + 2];
    if (cells[at] === 0 && bg === NO_COLOR) return;
    const { surface } = this.target;
    const glyph = cells[at] || SPACE;
    const fg = cells[at + 1] === NO_COLOR ? DEFAULT_COLOR : cells[at + 1];
    const attrs = cells[at + 3];
    const square = glyph >= FIRST_DRAWING && glyph < TAIL ? this.squareOf(glyph, zoom) : undefined;
    const middle = middleOf(zoom);
    // The two halves of a wide glyph must stay side by side.
    const isHead = column + 1 < columns && cells[at + PLANES] === TAIL;
    const place = glyph === TAIL ? 0 : isHead ? zoom - 1 : middle;
    const width = Math.min(zoom, right - left - column * zoom);
    const height = Math.min(zoom, bottom - top - row * zoom);
    for (let y = 0; y < height; y++) {
      const start = (top + row * zoom + y) * surface.width + left + column * zoom;
      for (let x = 0; x < width; x++) {
        const part = square ? square[y * zoom + x] : y === middle && x === place ? glyph : SPACE;
        // A background leaves no seams between cells, as a block does in some fonts.
        if (part === FULL_BLOCK && attrs === 0 && fg < DEFAULT_COLOR) surface.blendCell(start + x, SPACE, fg, fg, 0);
        else if (part !== SPACE) surface.blendCell(start + x, part, fg, bg, attrs);
        else surface.blendCell(start + x, SPACE, fg, bg, attrs & Attribute.inverse);
      }
    }
  }

  private squareOf(glyph: number, zoom: number): Uint32Array | undefined {
    this.squares[zoom] ??= new Map();
    const squares = this.squares[zoom];
    if (!squares.has(glyph)) squares.set(glyph, magnifyGlyph(glyph, zoom));
    return squares.get(glyph);
  }
}
