import {
  type Child,
  type Content,
  type GenericContext,
  hstack,
  type Length,
  type NodeKeyInput,
  type NodeSpec,
  state,
  type TextProps,
  Theme,
  text,
  textWidth,
} from 'runeframe';
import { checkList, isPress, oneLine, part } from './common.ts';
import { heldValue, holdValue } from './held-value.ts';
import { MARKER_WIDTH, type RowsProps, selectableRows } from './rows.ts';
import { Scrolled } from './scrolling.ts';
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

// A sort is held as one number, twice the column plus 1 if descending, so that equal ones are identical.
const Sorted = heldValue<number>('Sort');
const Order = state('TableOrder', () => new TableOrder());
const Widths = state('ColumnWidths', () => new ColumnWidths());

function sortKey<Item>({ sortBy, cell }: TableColumn<Item>, item: Item, index: number): SortKey {
  const key = sortBy ? sortBy(item) : cell(item, index);
  return typeof key === 'number' ? key : String(key);
}

/**
 * A `List` with columns under a fixed header. A click on a title sorts by it, and another reverses the order; Left,
 * Right and Space do the same. Indices are always those of `items`, whatever the order on screen.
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
  const order = by && orders.of(items, sort, (index) => sortKey(by, items[index], index), top);
  const widths = ctx.local(Widths).get();
  let cells: TextProps[] = [];

  function sortOn(column: number): true {
    setSort(column === sortedBy ? sort ^ 1 : column * 2);
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    if (!sortable || columns.length === 0) return false;
    if (key.is('right')) return sortOn((sortedBy + 1) % columns.length);
    if (key.is('left')) return sortOn(by && sortedBy > 0 ? sortedBy - 1 : columns.length - 1);
    return key.is('space') && sortOn(by ? sortedBy : 0);
  }

  function cellProps(column: TableColumn<Item>, at: number, shown: readonly number[]): TextProps {
    const { title, cell, width = 'auto', align } = column;
    const least = textWidth(title) + (sortable || at === sortedBy ? 2 : 0);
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

  return selectableRows(ctx, rest, {
    widget: 'Table',
    order,
    onKey,
    header(shown) {
      cells = columns.map((column, at) => cellProps(column, at, shown));
      const padding = [0, 1, 0, MARKER_WIDTH] as const;
      return hstack({ width: 'fill', height: 1, gap: 1, padding, bold: true }, columns.map(heading));
    },
    row: (index, plain, rowProps) =>
      hstack(
        { ...rowProps, gap: 1 },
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
