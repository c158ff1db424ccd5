import type { Brush } from '../../src/core/brush.ts';
import { type Color, NO_COLOR } from '../../src/core/color.ts';
import { FIRST_MOSAIC, hidesPixels, overlayPixels } from '../../src/core/mosaic.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { grown, NO_NUMBERS } from '../../src/ecs/grown.ts';
import type { Box, Group } from '../boxes/box.ts';
import type { ScreenArea } from '../boxes/screen-space.ts';
import type { FigureLayer } from '../figures/figure-layer.ts';
import { ATTRIBUTES, FIELDS, type FigureTable, INK, X, Y } from '../figures/figure-table.ts';
import type { Stamp } from '../figures/stamps.ts';
import type { PaintTarget } from './paint-target.ts';

/** Fewer figures in a row hide too little of each other to pay for finding out. */
const FEW = 8;
const SAMPLES = 16;
/** A stroke is up to 32 cells of one row of a figure: its entity, the index of its first cell on the screen and in the stamp, and a bit for each cell to paint. */
const STROKE = 4;

/**
 * Paints the figures that have no box. Where they pile up, or only some cells are stale, it first finds from the front the cells of
 * each that nothing hides, with a bit for each covered cell of the screen.
 * Then it paints just those from the back, since a pixel depends on what lies beneath it.
 */
export class FigurePainter {
  private readonly table: FigureTable;
  private readonly target: PaintTarget;
  /** For each row, a word for every 32 columns, with one more at each end. */
  private covered = NO_NUMBERS;
  private stride = 0;
  private strokes = NO_NUMBERS;

  constructor(table: FigureTable, target: PaintTarget) {
    this.table = table;
    this.target = target;
  }

  /** Paints the figures that were found and lie beneath a box, or without one all that are left. */
  paint(brush: Brush, group: Group, layer: FigureLayer, over?: Box): void {
    const { found, count, painted: start } = layer;
    let end = over === undefined ? count : start;
    while (over !== undefined && end < count && layer.precedes(found[end], over.entity, over.z)) end++;
    if (end === start) return;
    layer.painted = end;
    if (end - start < FEW) {
      for (let index = start; index < end; index++) this.blit(brush, group, found[index]);
    } else if (this.isAllStale(group.painted) && !this.arePiled(group.painted, found, start, end)) {
      this.paintWhole(brush, group, found, start, end);
    } else {
      this.uncover(group);
      this.paintStrokes(brush, group, this.findStrokes(group, found, start, end));
    }
  }

  private isAllStale({ left, top, right, bottom }: ScreenArea): boolean {
    const { stale } = this.target;
    for (let y = top; y < bottom; y++) if (stale.left[y] > left || stale.right[y] < right) return false;
    return true;
  }

  /** Whether they hide so much of each other that to find out what pays, to judge by a few of them. */
  private arePiled({ left, top, right, bottom }: ScreenArea, found: Int32Array, start: number, end: number): boolean {
    const step = Math.ceil((end - start) / SAMPLES);
    let solid = 0;
    for (let index = start; index < end; index += step) solid += (this.table.stamps[found[index]] as Stamp).solid;
    return solid * step > (right - left) * (bottom - top);
  }

  private paintWhole(brush: Brush, group: Group, found: Int32Array, start: number, end: number): void {
    const { numbers, stamps } = this.table;
    const { words, width } = this.target.surface;
    const { left, top, right, bottom } = group.painted;
    const originX = group.painted.originX + group.box.edges.border;
    const originY = group.painted.originY + group.box.edges.border;
    for (let index = start; index < end; index++) {
      const entity = found[index];
      const at = FIELDS * entity;
      const stamp = stamps[entity] as Stamp;
      const ink = inkOf(numbers, at, group);
      if (stamp.revision !== stamp.surface.revision) stamp.refresh();
      if (!stamp.plain || ink > NO_COLOR) {
        this.blit(brush, group, entity);
        continue;
      }
      const inherited = attributesOf(numbers, at, group);
      const x = (originX + numbers[at + X]) | 0;
      const y = (originY + numbers[at + Y]) | 0;
      const { inked } = stamp;
      for (let cell = 0; cell < inked.length; cell += 6) {
        const column = (x + inked[cell]) | 0;
        const row = (y + inked[cell + 1]) | 0;
        if (column >= left && column < right && row >= top && row < bottom)
          paintCell(words, (Math.imul(row, width) + column) | 0, inked, cell + 2, ink, inherited);
      }
    }
  }

  private blit(brush: Brush, group: Group, entity: Entity): void {
    const { numbers, stamps } = this.table;
    const { border } = group.box.edges;
    const at = FIELDS * entity;
    brush.clip(group.painted.left, group.painted.top, group.painted.right, group.painted.bottom);
    brush.pen.fg = inkOf(numbers, at, group);
    brush.pen.attrs = attributesOf(numbers, at, group);
    const { surface } = stamps[entity] as Stamp;
    brush.blit(
      group.painted.originX + border + numbers[at + X],
      group.painted.originY + border + numbers[at + Y],
      surface,
    );
  }

  /** Counts every cell as covered, but for the stale ones inside the group's clip. */
  private uncover(group: Group): void {
    const { stale } = this.target;
    const stride = (stale.width >> 5) + 3;
    const covered = grown(this.covered, stride * stale.height);
    this.stride = stride;
    this.covered = covered;
    for (let y = group.painted.top; y < group.painted.bottom; y++) {
      const from = Math.max(group.painted.left, stale.left[y]);
      const to = Math.min(group.painted.right, stale.right[y]);
      for (let word = 0; word < stride; word++) {
        const x = 32 * (word - 1);
        const open = from < to && from < x + 32 && to > x;
        const before = from > x ? ~(-1 << (from - x)) : 0;
        covered[y * stride + word] = open ? before | (to < x + 32 ? -1 << (to - x) : 0) : -1;
      }
    }
  }

  /** Returns how many numbers of `strokes` it filled. A figure that only the brush can paint is one stroke with no cells. */
  private findStrokes(group: Group, found: Int32Array, start: number, end: number): number {
    const { numbers, stamps } = this.table;
    const { covered, stride } = this;
    const { width: screenWidth } = this.target.stale;
    const { top, bottom } = group.painted;
    const originX = group.painted.originX + group.box.edges.border;
    const originY = group.painted.originY + group.box.edges.border;
    let { strokes } = this;
    let size = 0;
    for (let index = end - 1; index >= start; index--) {
      const entity = found[index];
      const at = FIELDS * entity;
      const stamp = stamps[entity] as Stamp;
      const { strips, surface } = stamp;
      if (stamp.revision !== surface.revision) stamp.refresh();
      const left = (originX + numbers[at + X]) | 0;
      const y = (originY + numbers[at + Y]) | 0;
      const firstRow = Math.max(0, top - y);
      const endRow = Math.min(surface.height, bottom - y);
      const most = size + STROKE * (1 + strips * (endRow - firstRow));
      if (most > strokes.length) strokes = this.strokes = grown(strokes, 2 * most);
      if (!stamp.plain || inkOf(numbers, at, group) > NO_COLOR) {
        strokes[size] = entity;
        strokes[size + 3] = 0;
        size += STROKE;
        continue;
      }
      const { masks } = stamp;
      const shift = left & 31;
      for (let strip = 0, x = left; strip < strips && x < screenWidth; strip++, x += 32) {
        if (x <= -32) continue;
        for (let row = firstRow; row < endRow; row++) {
          const word = ((y + row) * stride + (x >> 5) + 1) | 0;
          const mask = 2 * (row * strips + strip);
          const open = masks[mask] & ~((covered[word] >>> shift) | ((covered[word + 1] << 1) << (31 - shift)));
          if (open === 0) continue;
          const solid = masks[mask + 1];
          covered[word] |= solid << shift;
          covered[word + 1] |= (solid >>> 1) >>> (31 - shift);
          strokes[size] = entity;
          strokes[size + 1] = (y + row) * screenWidth + x;
          strokes[size + 2] = row * surface.width + 32 * strip;
          strokes[size + 3] = open;
          size += STROKE;
        }
      }
    }
    return size;
  }

  private paintStrokes(brush: Brush, group: Group, size: number): void {
    const { numbers, stamps } = this.table;
    const { strokes } = this;
    const { words } = this.target.surface;
    for (let stroke = size - STROKE; stroke >= 0; stroke -= STROKE) {
      const entity = strokes[stroke];
      let open = strokes[stroke + 3];
      if (open === 0) this.blit(brush, group, entity);
      const { cells } = stamps[entity] as Stamp;
      const ink = inkOf(numbers, FIELDS * entity, group);
      const inherited = attributesOf(numbers, FIELDS * entity, group);
      const target = strokes[stroke + 1];
      const source = strokes[stroke + 2];
      for (; open !== 0; open &= open - 1) {
        const column = 31 - Math.clz32(open & -open);
        paintCell(words, (target + column) | 0, cells, (source + column) << 2, ink, inherited);
      }
    }
  }
}

/** Paints the glyph, the two colours and the attributes that lie in `cells` from `at` on. */
function paintCell(
  words: Int32Array,
  index: number,
  cells: Int32Array,
  at: number,
  ink: Color,
  inherited: number,
): void {
  const plane = words.length >> 2;
  const glyph = cells[at];
  const own = cells[at + 1];
  const fg = own === NO_COLOR ? ink : own;
  const bg = cells[at + 2];
  const attrs = cells[at + 3] | inherited;
  if (bg !== NO_COLOR) {
    words[(index + 2 * plane) | 0] = bg;
  } else if (glyph >= FIRST_MOSAIC && hidesPixels(glyph, words[index])) {
    overlayPixels(words, index, glyph, fg, attrs);
    return;
  }
  words[index] = glyph;
  words[(index + plane) | 0] = fg;
  words[(index + 3 * plane) | 0] = attrs;
}

function inkOf(numbers: Int32Array, at: number, { painted: { fg } }: Group): number {
  return numbers[at + INK] === NO_COLOR ? fg : numbers[at + INK];
}

function attributesOf(numbers: Int32Array, at: number, { painted: { attrs } }: Group): number {
  const own = numbers[at + ATTRIBUTES];
  return (attrs | (own & 0xffff)) & ~(own >> 16);
}
