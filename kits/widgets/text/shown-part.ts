import { type RowOrder, rowOrder } from 'runeframe/lowlevel';
import type { Stretch } from './text-lines.ts';
import type { TextRow } from './text-pages.ts';

/** The part of a row that shows, and the blanks that stand for a wide glyph that the left edge cuts. */
export function visiblePart(row: TextRow, left: number): Stretch & { readonly pad: number } {
  const { wrapped, end } = row;
  if (!wrapped.scrollsSideways) return { start: row.start, end, pad: 0 };
  let start = wrapped.offsetAt(row, left);
  const isCut = left > 0 && start < end && wrapped.cellsBetween(row.start, start) < left;
  if (isCut) start = wrapped.beside(start, 1);
  // Two cells more than fit, so that the node marks the cut.
  return { start, end: wrapped.offsetAt({ start, end }, wrapped.room + 2), pad: isCut ? 1 : 0 };
}

/** Where the cells of a row's text show, if it has right-to-left text. */
export function orderOf(row: TextRow, left: number): RowOrder | undefined {
  const { plain, room, scrollsSideways } = row.wrapped;
  const { start, end } = visiblePart(row, left);
  return rowOrder(plain.slice(start, end), plain.slice(0, 256), scrollsSideways ? 0 : room);
}
