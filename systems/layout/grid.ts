import type { LayoutBox } from '../../components/extensions.ts';
import { type Grid, GridCell } from '../../components/grid.ts';
import { Sizing } from '../../components/layout.ts';
import type { Length } from '../../components/length.ts';
import type { SizeLike } from '../../src/core/geometry.ts';
import type { Values } from '../../src/ecs/component.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { sizeTracks } from './grid-tracks.ts';

/** A child, and the tracks that it covers. */
interface Item {
  readonly child: Entity;
  column: number;
  row: number;
  readonly columnSpan: number;
  readonly rowSpan: number;
}

const ANYWHERE = { column: -1, row: -1, columnSpan: 1, rowSpan: 1 };
const MAX_AREA = 2 ** 22;

/** Gives a place to each item that lacks one, row by row, as CSS does. */
function placeItems(items: readonly Item[], listedColumns: number): void {
  if (items.reduce((area, item) => area + item.columnSpan * item.rowSpan, 0) > MAX_AREA) {
    throw new RangeError(`Its children cover over ${MAX_AREA} places. Give them smaller spans.`);
  }
  const taken: Set<number>[] = [];
  const isFree = ({ columnSpan, rowSpan }: Item, column: number, row: number): boolean => {
    for (let y = row; y < row + rowSpan; y++)
      for (let x = column; x < column + columnSpan; x++) if (taken[y]?.has(x)) return false;
    return true;
  };
  const put = (item: Item, column: number, row: number): void => {
    item.column = column;
    item.row = row;
    for (let y = row; y < row + item.rowSpan; y++) {
      taken[y] ??= new Set();
      for (let x = column; x < column + item.columnSpan; x++) taken[y].add(x);
    }
  };
  for (const item of items) if (item.column >= 0 && item.row >= 0) put(item, item.column, item.row);
  const rowCursors: number[] = [];
  for (const item of items) {
    if (item.column >= 0 || item.row < 0) continue;
    let column = rowCursors[item.row] ?? 0;
    while (!isFree(item, column, item.row)) column++;
    put(item, column, item.row);
    rowCursors[item.row] = column + item.columnSpan;
  }
  const columns = items.reduce(
    (most, item) => Math.max(most, Math.max(0, item.column) + item.columnSpan),
    listedColumns,
  );
  let [column, row] = [0, 0];
  for (const item of items) {
    if (item.row >= 0) continue;
    if (item.column >= 0) {
      if (item.column < column) row++;
      column = item.column;
    }
    while (column + item.columnSpan > columns || !isFree(item, column, row)) {
      if (item.column >= 0) row++;
      else if (++column + item.columnSpan > columns) [column, row] = [0, row + 1];
    }
    put(item, column, row);
    column += item.columnSpan;
  }
}

function stretches(length: Length | undefined): boolean {
  return length === undefined || length === 'auto' || length === 'fill';
}

/** The layout of `Grid`. It uses only what `defineLayout` gives any layout. */
export function layOutGrid(box: LayoutBox, grid: Values<typeof Grid.schema>): SizeLike {
  const { world } = box;
  const items = box.children.map((child): Item => {
    const { column, row, columnSpan, rowSpan } = world.has(child, GridCell) ? world.get(child, GridCell) : ANYWHERE;
    return { child, column, row, columnSpan: Math.max(1, columnSpan), rowSpan: Math.max(1, rowSpan) };
  });
  placeItems(items, grid.columns.length);
  const sizingOf = ({ child }: Item): Partial<Values<typeof Sizing.schema>> =>
    world.has(child, Sizing) ? world.get(child, Sizing) : {};

  const columns = sizeTracks(
    { tracks: grid.columns, gap: Math.floor(grid.columnGap), room: box.width, hugs: box.hugsWidth, endless: false },
    items.map((item) => ({ start: item.column, span: item.columnSpan, size: () => box.measure(item.child).width })),
  );
  const widthOf = (item: Item): number => columns.extent(item.column, item.columnSpan);
  const rows = sizeTracks(
    {
      tracks: grid.rows,
      gap: Math.floor(grid.rowGap),
      room: box.height,
      hugs: box.hugsHeight,
      endless: box.hugsHeight,
    },
    items.map((item) => ({
      start: item.row,
      span: item.rowSpan,
      size: () => box.measure(item.child, [widthOf(item), box.height]).height,
    })),
  );
  for (const item of items) {
    const cell = [widthOf(item), rows.extent(item.row, item.rowSpan)] as const;
    const { width, height } = sizingOf(item);
    const own = stretches(width) && stretches(height) ? undefined : box.measure(item.child, cell);
    box.place(
      item.child,
      [columns.starts[item.column], rows.starts[item.row]],
      [own && !stretches(width) ? own.width : cell[0], own && !stretches(height) ? own.height : cell[1]],
    );
  }
  return [columns.total, rows.total];
}
