import {
  type AriaDetails,
  type Child,
  type Content,
  type GenericContext,
  hstack,
  type Length,
  type NodeKeyInput,
  type NodeProps,
  type NodeSpec,
  state,
  type TextProps,
  Theme,
  text,
  textWidth,
} from 'runeframe';
import { mutated } from 'runeframe/lowlevel';
import { checkList, isPress, oneLine, part } from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';
import { type RowsProps, selectableRows } from './rows.ts';
import { keyColumns, moreMark, Scrolled, Viewport, wheelColumns } from './scrolling.ts';
import { type SortKey, TableOrder } from './table-order.ts';

/** One column of a `Table`. */
export interface TableColumn<Item> {
  readonly title: string;
  /** What the column shows of an item, on one line. */
  readonly cell: (item: Item, index: number) => Content;
  /** The default, `'auto'`, fits the widest cell that has shown so far. */
  readonly width?: Length | undefined;
  readonly align?: 'left' | 'center' | 'right' | undefined;
  /** What it sorts by. The default is the cell. */
  readonly sortBy?: ((item: Item) => string | number) | undefined;
}

/** The column that a table is sorted by, counted from 0, and the direction. */
export interface TableSort {
  readonly column: number;
  readonly descending?: boolean | undefined;
}

/** The props of `Table`. */
export interface TableProps<Item> extends RowsProps<Item> {
  readonly columns: readonly TableColumn<Item>[];
  /** Without it, items show in their own order until the user sorts them. */
  readonly sort?: TableSort | undefined;
  /** The user chose another order. The table does the sorting, and leaves `items` as it is. */
  readonly onSort?: ((sort: TableSort) => void) | undefined;
  /** With `false`, the user cannot change the order. */
  readonly sortable?: boolean | undefined;
}

/** The widest that each column's cells have been, so that columns do not jump while it scrolls. */
class ColumnWidths {
  private readonly widest = new Map<string, number>();

  fit(column: string, width: number): number {
    const widest = Math.max(width, this.widest.get(column) ?? 0);
    this.widest.set(column, widest);
    return widest;
  }
}

/** No column is wider. */
const MAX_COLUMN = 4096;

// A sort is held as one number, twice the column plus 1 if descending, so that equal ones are identical.
const Sorted = heldValue<number>('Sort');
/** The table's sideways scrolling: its rows are cells here. */
const Across = state('Columns', () => new Viewport());
const Order = state('TableOrder', () => new TableOrder());
const Widths = state('ColumnWidths', () => new ColumnWidths());

const asRow = (): AriaDetails => ({ role: 'row' });
const asHeader = (): AriaDetails => ({ role: 'row', header: true });

/** The cells that a column takes at least, in a row with this much room. */
function leastWidth({ width, minWidth }: TextProps, room: number): number {
  const share = typeof width === 'string' ? (room * Number.parseFloat(width)) / 100 : width;
  return Math.floor(Math.min(share || Number(minWidth ?? 0), MAX_COLUMN));
}

function sortKey<Item>({ sortBy, cell }: TableColumn<Item>, item: Item, index: number): SortKey {
  const key = sortBy ? sortBy(item) : cell(item, index);
  return typeof key === 'number' ? key : String(key);
}

/**
 * A `List` with columns under a fixed header. A click on a title sorts by it, and another reverses the order; Left,
 * Right and Space do the same. One that is too wide scrolls by Shift with Left and Right, and by the wheel. Indices are always those of `items`, whatever the order on screen.
 */
export function Table<Item>(ctx: GenericContext<TableProps<Item>>, props: TableProps<Item>): Child {
  const { columns, sort: given, onSort, sortable = true, ...rest } = props;
  const { items } = rest;
  checkList('columns', columns);
  checkList('items', items);
  const theme = ctx.inject(Theme).get();
  const [sort = -2, setSort] = holdValue(
    ctx,
    Sorted,
    given && given.column * 2 + Number(given.descending === true),
    onSort && ((next) => onSort({ column: next >> 1, descending: next % 2 === 1 })),
  );
  const sortedBy = sort >> 1;
  const by: TableColumn<Item> | undefined = columns[sortedBy];
  const { top } = ctx.local(Scrolled).get();
  const orders = ctx.local(Order).get();
  const order =
    by &&
    orders.of({ items, sort, top, keyOf: (index) => sortKey(by, items[index], index), mutated: mutated(ctx, items) });
  const widths = ctx.local(Widths).get();
  const across = ctx.local(Across);
  const sideways = across.get();
  let cells: TextProps[] = [];

  function scrollBy(columns: number): boolean {
    if (columns === 0 || sideways.maxTop === 0) return false;
    across.getMut().scrollTo(sideways.top + columns);
    return true;
  }

  function sortOn(column: number): true {
    // The column that it is sorted by comes into view.
    const start = cells.slice(0, column).reduce((sum, cell) => sum + leastWidth(cell, sideways.height) + 1, 0);
    across.getMut().reveal(start + leastWidth(cells[column] ?? {}, sideways.height) - 1);
    sideways.reveal(start);
    setSort(column === sortedBy ? sort ^ 1 : column * 2);
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    if (scrollBy(keyColumns(key, sideways.height, !sortable))) return true;
    if (!sortable || columns.length === 0) return false;
    if (key.is('right')) return sortOn((sortedBy + 1) % columns.length);
    if (key.is('left')) return sortOn(by && sortedBy > 0 ? sortedBy - 1 : columns.length - 1);
    return key.is('space') && sortOn(by ? sortedBy : 0);
  }

  function cellProps(column: TableColumn<Item>, at: number, shown: readonly number[]): TextProps {
    const { title, cell, width = 'auto', align } = column;
    const least = textWidth(title) + (sortable || at === sortedBy ? 2 : 0);
    if (typeof width === 'number') return { width: Math.min(width, MAX_COLUMN), align, wrap: 'ellipsis' };
    if (width !== 'auto') return { width, minWidth: width === 'fill' ? least : undefined, align, wrap: 'ellipsis' };
    const widest = shown.reduce((most, index) => Math.max(most, textWidth(oneLine(cell(items[index], index)))), least);
    return { width: widths.fit(`${at} ${title}`, widest), align, wrap: 'ellipsis' };
  }

  function heading({ title, align }: TableColumn<Item>, at: number): NodeSpec {
    const arrow = sort % 2 === 1 ? '▼' : '▲';
    const content = at !== sortedBy ? title : align === 'right' ? `${arrow} ${title}` : `${title} ${arrow}`;
    const fg = at === sortedBy ? theme.accent : theme.muted;
    return text(content, { ...cells[at], fg, ...part((event) => sortable && isPress(event) && sortOn(at)) });
  }

  /** One row. Where the cells do not fit, they scroll between its margins. */
  function line(props: NodeProps, children: readonly NodeSpec[], ...marks: readonly Child[]): NodeSpec {
    if (sideways.maxTop === 0) return hstack({ ...props, gap: 1 }, children);
    return hstack(props, [hstack({ width: sideways.height, gap: 1, scrollX: sideways.top }, children), ...marks]);
  }

  return selectableRows(ctx, rest, {
    widget: 'Table',
    details: () => ({
      role: 'grid',
      count: items.length + 1,
      value: by && `sorted by ${by.title}, ${sort % 2 === 1 ? 'descending' : 'ascending'}`,
    }),
    rowDetails: asRow,
    order,
    onKey,
    onMouse: (event) => scrollBy(wheelColumns(event, sideways.height)),
    header(shown, room, padding) {
      cells = columns.map((column, at) => cellProps(column, at, shown));
      const total = cells.reduce((sum, cell) => sum + leastWidth(cell, room) + 1, -1);
      // Without a scrollbar, the last column may use its place.
      const spare = Number(padding !== 0 && shown.length === items.length);
      sideways.fit(total <= room + spare ? room : total, room);
      return line(
        { width: 'fill', height: 1, padding, bold: true, describe: asHeader },
        columns.map(heading),
        padding !== 0 && sideways.top > 0 && moreMark('left', theme, () => scrollBy(-room)),
        padding !== 0 && sideways.top < sideways.maxTop && moreMark('right', theme, () => scrollBy(room)),
      );
    },
    row: (index, plain, rowProps) =>
      line(
        rowProps,
        columns.map(({ cell }, at) => {
          const content = oneLine(cell(items[index], index));
          return text(plain ? String(content) : content, cells[at]);
        }),
      ),
  });
}

/** `TableProps` as a function of `item`. */
interface TablePropsOf {
  readonly item: unknown;
  readonly props: TableProps<this['item']>;
}

export declare namespace Table {
  /** Lets `view()` infer the type of the items. It has no value. */
  const generic: TablePropsOf;
}
