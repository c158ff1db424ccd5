import type { Frame } from '../../core/backend.ts';
import { isRightToLeft, levelsOf, mirrored, orderOf, standIn } from '../../core/bidi/levels.ts';
import { Damage } from '../../core/damage.ts';
import { CLUSTER, SPACE, TAIL } from '../../core/shaped-text.ts';
import { Surface } from '../../core/surface.ts';

/** What a terminal turns round by itself, whatever it is told: each right-to-left word, or each row as a paragraph. */
export type Reordering = 'words' | 'rows';

function wordOrder(standIns: string): number[] {
  const order = Array.from(standIns, (_, index) => index);
  for (let start = 0, end = 0; start < order.length; start = Math.max(end, start + 1)) {
    for (end = start; end < order.length && isRightToLeft(standIns.charCodeAt(end)); ) end++;
    for (let at = start; at < end; at++) order[at] = start + end - 1 - at;
  }
  return order;
}

/** Turns a frame's rows round as a terminal will, so that its own turning puts them back. */
export class CounterOrder {
  private readonly reordering: Reordering;
  private source: Surface | undefined = undefined;
  private surface = new Surface(0, 0);
  private damage = new Damage(0, 0);

  constructor(reordering: Reordering) {
    this.reordering = reordering;
  }

  apply(frame: Frame): Frame {
    const { surface: source, redraw } = frame;
    const { width, height } = source;
    const isNew = source !== this.source;
    if (isNew) {
      this.source = source;
      this.surface = Object.assign(new Surface(width, height), { clusters: source.clusters, links: source.links });
      this.damage = new Damage(width, height);
    }
    const { surface, damage } = this;
    let { cursor } = frame;
    damage.clear();
    for (let y = 0; y < height; y++) {
      const hasCursor = this.reordering === 'rows' && y === cursor?.y;
      if (!isNew && !redraw && !hasCursor && frame.damage.left[y] >= frame.damage.right[y]) continue;
      const columns = this.turnRow(source, y);
      damage.add(0, y, width, y + 1);
      // Such a terminal moves the cursor with its cell.
      if (cursor && hasCursor && columns) cursor = { ...cursor, x: Math.max(0, columns.indexOf(cursor.x)) };
    }
    return { ...frame, surface, damage, cursor };
  }

  /** Copies a row, and returns the column that each cell came from, unless all are where they were. */
  private turnRow(source: Surface, y: number): number[] | undefined {
    const { width, glyph } = source;
    const row = y * width;
    const { planes } = this.surface;
    for (const [index, plane] of planes.entries()) plane.set(source.planes[index].subarray(row, row + width), row);
    const firstOf = (cell: number): number =>
      cell >= CLUSTER ? (source.textOf(cell).codePointAt(0) as number) : cell || SPACE;
    if (!glyph.subarray(row, row + width).some((cell) => cell !== TAIL && isRightToLeft(firstOf(cell))))
      return undefined;
    const starts = Array.from({ length: width }, (_, x) => x).filter((x) => x === 0 || glyph[row + x] !== TAIL);
    const standIns = starts.map((x) => (glyph[row + x] === TAIL ? ' ' : standIn(firstOf(glyph[row + x])))).join('');
    const levels = this.reordering === 'rows' ? levelsOf(standIns, 'ltr').levels : undefined;
    // A terminal that turns words only draws their glyphs elsewhere, and leaves the colours.
    const moved = levels ? planes : planes.slice(0, 1);
    const columns: number[] = [];
    for (const index of levels ? orderOf(standIns, levels, 'ltr') : wordOrder(standIns)) {
      for (let x = starts[index]; x < (starts[index + 1] ?? width); x++) {
        const to = row + columns.push(x) - 1;
        for (const [at, plane] of moved.entries()) plane[to] = source.planes[at][row + x];
        if (levels && levels[index] & 1) this.surface.glyph[to] = mirrored(glyph[row + x]);
      }
    }
    return columns;
  }
}
