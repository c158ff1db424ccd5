import {
  type Child,
  type Content,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeProps,
  type NodeSpec,
  Theme,
  text,
  type ViewContext,
  vstack,
} from 'runeframe';
import { checkList, control, highlight, isPress, part, rootProps, sized, type WidgetProps } from './common.ts';
import { heldValue, holdIndex } from './held-value.ts';
import { rowAfterKey, Scrolled, scrollbar, wheel } from './scrolling.ts';

/** What `List` and `Table` both take. */
export interface RowsProps<Item> extends WidgetProps {
  readonly items: readonly Item[];
  /** The selected item's index in `items`. */
  readonly value?: number | undefined;
  /** The selection moved: the user did it, or the items shrank under it. */
  readonly onChange?: ((index: number, item: Item) => void) | undefined;
  /** The user pressed Enter on an item, or clicked it. */
  readonly onSelect?: ((item: Item, index: number) => void) | undefined;
  /** Shown while there are no items. */
  readonly placeholder?: Content | undefined;
}

/** The order in which items show: the index of each row, and the row of each index. */
export interface RowOrder {
  readonly indexAt: ArrayLike<number>;
  readonly rowOf: ArrayLike<number>;
}

/** What tells a list from a table. */
export interface RowsLook {
  readonly widget: string;
  readonly order?: RowOrder | undefined;
  /** The fixed first row, given the indices that show. It is called before `row`. */
  header?(shown: readonly number[]): Child;
  /** The content of one row. A `plain` one is highlighted, and its own colours would break that up. */
  row(index: number, plain: boolean, props: NodeProps): NodeSpec;
  onKey?(key: NodeKeyInput): boolean;
}

const Selected = heldValue<number>('Selection');

/** The cells at the start of each row, where the selection is marked. */
export const MARKER_WIDTH = 2;

/** Selectable rows, of which only those that show are described. */
export function selectableRows<Item>(ctx: ViewContext, props: RowsProps<Item>, look: RowsLook): NodeSpec {
  const { items, value, onChange, onSelect, placeholder = 'No items', ...layout } = props;
  checkList('items', items);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const scrolled = ctx.local(Scrolled);
  const viewport = scrolled.get();
  const report = onChange && ((index: number): void => onChange(index, items[index]));
  const [held, change] = holdIndex(ctx, Selected, value, items.length, report);
  const last = items.length - 1;
  const indexAt = (row: number): number => look.order?.indexAt[row] ?? row;
  const selected = held === undefined ? 0 : (look.order?.rowOf[held] ?? held);
  const scrollTo = (top: number): void => scrolled.getMut().scrollTo(top);

  function moveTo(row: number, choose: boolean): true {
    const index = indexAt(row);
    scrolled.getMut().reveal(row);
    if (row !== selected) change(index);
    if (choose) onSelect?.(items[index], index);
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    if (look.onKey?.(key)) return true;
    if (last < 0) return false;
    if (key.is('enter')) return onSelect !== undefined && moveTo(selected, true);
    const row = rowAfterKey(key, selected, last, viewport.height);
    return row !== undefined && moveTo(row, false);
  }

  function onRowMouse(event: NodeMouseInput): boolean {
    const row = viewport.top + event.localY;
    return isPress(event) && row <= last && moveTo(row, true);
  }

  function describeRow(index: number, offset: number): NodeSpec {
    const chosen = viewport.top + offset === selected;
    const style = !chosen ? undefined : focused ? highlight(theme) : { fg: theme.text, bg: theme.surface };
    const padding = [0, 1, 0, MARKER_WIDTH] as const;
    return look.row(index, chosen && focused, { width: 'fill', height: 1, padding, ...style });
  }

  const body = sized(look.widget, (size) => {
    viewport.fit(items.length, Math.max(0, size.height - (look.header ? 1 : 0)), selected);
    const { top, height, maxTop } = viewport;
    const shown = Array.from({ length: Math.min(height, items.length) }, (_, offset) => indexAt(top + offset));
    const header = look.header?.(shown);
    if (last < 0) {
      const style = focused ? highlight(theme) : { fg: theme.muted };
      return [header, text(placeholder, { padding: [0, 1, 0, MARKER_WIDTH], wrap: 'ellipsis', ...style })];
    }
    const marker = focused ? highlight(theme) : { fg: theme.text };
    return [
      header,
      vstack({ width: 'fill', ...part(onRowMouse) }, [
        shown.map(describeRow),
        text('›', { x: 0, y: selected - top, ...marker }),
        maxTop > 0 && scrollbar({ theme, focused, viewport, height, scrollTo }),
      ]),
    ];
  });
  const onMouse = (event: NodeMouseInput): boolean => wheel(event, viewport, scrollTo);
  return vstack(rootProps(layout, { ...control(theme, focused), onKey, onMouse }), body);
}
