import { type Child, type Content, type GenericContext, text } from 'runeframe';
import { labelOf, oneLine } from '../common.ts';
import { type RowsProps, selectableRows } from './rows.ts';

/** The props of `List`. */
export interface ListProps<Item> extends RowsProps<Item> {
  /** An item's text, on one line. The default is the item itself. */
  readonly label?: ((item: Item, index: number) => Content) | undefined;
}

/**
 * A menu or a long list, with one item selected. Arrows, Page Up and Down, Home and End move the selection, and
 * the wheel scrolls. Only the rows that show become entities. Beside siblings, give a long one `grow` or a `height`.
 */
export function List<Item>(ctx: GenericContext<ListProps<Item>>, props: ListProps<Item>): Child {
  const { label = labelOf, ...rest } = props;
  return selectableRows(ctx, rest, {
    widget: 'List',
    row(index, plain, rowProps) {
      const content = oneLine(label(rest.items[index], index));
      return text(plain ? String(content) : content, { ...rowProps, wrap: 'ellipsis' });
    },
  });
}

/** `ListProps` as a function of `item`. */
interface ListPropsOf {
  readonly item: unknown;
  readonly props: ListProps<this['item']>;
}

export declare namespace List {
  /** Lets `view()` infer the type of the items. It has no value. */
  const generic: ListPropsOf;
}
