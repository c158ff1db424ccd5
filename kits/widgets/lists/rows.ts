import {
  type AriaDetails,
  type Child,
  type Content,
  type Key,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeProps,
  type NodeSpec,
  state,
  Theme,
  text,
  type ViewContext,
  vstack,
} from 'runeframe';
import {
  checkList,
  control,
  highlight,
  isPress,
  part,
  rootProps,
  sized,
  type WidgetProps,
  watchResult,
} from '../common.ts';
import { heldValue, holdIndex, keysOf } from '../held-value.ts';
import { Followed } from '../text/caret-follower.ts';
import { rowAfterKey, Scrolled, scrollbar, wheel } from './scrolling.ts';

/** What `List` and `Table` both take. */
export interface RowsProps<Item> extends WidgetProps {
  readonly items: readonly Item[];
  /** The selected item's index in `items`. */
  readonly value?: number | undefined;
  /** The selection moved: the user did it, or the items changed under it. */
  readonly onChange?: ((index: number, item: Item) => void) | undefined;
  /** Tells the items apart, so that the selection stays with its item when others come, go or move. */
  readonly itemKey?: ((item: Item, index: number) => Key) | undefined;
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
  /** What it is to a screen reader. The default is a list of options. */
  readonly details?: (() => AriaDetails) | undefined;
  readonly rowDetails?: ((index: number) => AriaDetails) | undefined;
  readonly order?: RowOrder | undefined;
  /** The fixed first row, given the indices that show and the cells between the margins. It is called before `row`. */
  header?(shown: readonly number[], room: number, padding: NodeProps['padding']): Child;
  /** The content of one row. A `plain` one is highlighted, and its own colours would break that up. */
  row(index: number, plain: boolean, props: NodeProps): NodeSpec;
  onKey?(key: NodeKeyInput): boolean;
  onMouse?(event: NodeMouseInput): boolean;
}

const Selected = heldValue<number>('Selection');

/** The cells at the start of each row, where the selection is marked. */
const MARKER_WIDTH = 2;
const MARGINS = [0, 1, 0, MARKER_WIDTH] as const;
const SelectedKey = state('LastKey', () => {
  let last: Key | undefined;
  return (key: Key): boolean => {
    const same = key === last;
    last = key;
    return same;
  };
});

const asList = (): AriaDetails => ({ role: 'listbox' });

/** Selectable rows, of which only those that show are described. */
export function selectableRows<Item>(ctx: ViewContext, props: RowsProps<Item>, look: RowsLook): NodeSpec {
  const { items, value, onChange, onSelect, itemKey, placeholder = 'No items', ...layout } = props;
  checkList('items', items);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const scrolled = ctx.local(Scrolled);
  const viewport = scrolled.get();
  const report = onChange && ((index: number): void => onChange(index, items[index]));
  const follower = ctx.local(Followed).get();
  const last = items.length - 1;
  const indexAt = (row: number): number => look.order?.indexAt[row] ?? row;
  const keyAt = keysOf(items, itemKey);
  const [held, change] = holdIndex(ctx, Selected, value, items.length, report, keyAt, indexAt(0));
  const selected = held === undefined ? 0 : (look.order?.rowOf[held] ?? held);
  if (keyAt && last >= 0 && ctx.local(SelectedKey).get()(keyAt(indexAt(selected)))) viewport.carry(selected);

  function scrollTo(top: number): void {
    follower.pointed();
    scrolled.getMut().scrollTo(top);
  }

  /** Wheel events come in bursts, so the rows are described once, after the last of the frame. */
  function wheelTo(top: number): void {
    follower.pointed();
    viewport.scrollTo(top);
    ctx.invalidate();
  }

  function moveTo(row: number, choose: boolean): true {
    const index = indexAt(row);
    scrolled.getMut().recall();
    if (row !== selected) change(index);
    if (choose) watchResult(ctx, 'onSelect', onSelect?.(items[index], index));
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    follower.keyed();
    if (look.onKey?.(key)) return true;
    if (last < 0) return false;
    if (key.is('enter')) return onSelect !== undefined && moveTo(selected, true);
    const row = rowAfterKey(key, selected, last, viewport.height);
    return row !== undefined && moveTo(row, false);
  }

  function onRowMouse(event: NodeMouseInput): boolean {
    const row = viewport.top + event.localY;
    if (isPress(event)) follower.pointed();
    return isPress(event) && row <= last && moveTo(row, true);
  }

  function describeRow(index: number, offset: number, padding: NodeProps['padding']): NodeSpec {
    const chosen = viewport.top + offset === selected;
    const style = !chosen ? undefined : focused ? highlight(theme) : { fg: theme.text, bg: theme.surface };
    return look.row(index, chosen && focused, { width: 'fill', height: 1, padding, ...style });
  }

  const body = sized(look.widget, (size, inner) => {
    // In a tiny box the rows come before their trimmings.
    const roomy = size.width > MARKER_WIDTH + 1;
    const headed = Number(look.header !== undefined && size.height > 1);
    const padding = roomy ? MARGINS : 0;
    viewport.fit(items.length, size.height - headed, selected);
    const { top, height, maxTop } = viewport;
    const shown = Array.from({ length: Math.min(height, items.length) }, (_, offset) => indexAt(top + offset));
    const titles = look.header?.(shown, size.width - (roomy ? MARKER_WIDTH + 1 : 0), padding);
    const header = headed === 1 && titles;
    if (last < 0) {
      const style = focused ? highlight(theme) : { fg: theme.muted };
      return [header, text(placeholder, { padding, wrap: 'ellipsis', ...style })];
    }
    const y = selected - top;
    const inView = y >= 0 && y < height;
    follower.follow(inner, focused, inView ? [[0, y + headed], 1] : undefined, y === 0 ? headed : 0);
    const marker = focused ? highlight(theme) : { fg: theme.text };
    const item = (offset: number): AriaDetails => {
      if (offset >= shown.length) return { hidden: true };
      const place = { selected: offset === y, position: top + offset + 1, count: last + 1 };
      return { role: 'option', ...place, ...look.rowDetails?.(shown[offset]) };
    };
    return [
      header,
      vstack({ width: 'fill', describe: () => ({ item }), ...part(onRowMouse) }, [
        shown.map((index, offset) => describeRow(index, offset, padding)),
        roomy && inView && text('›', { x: 0, y, ...marker }),
        roomy && maxTop > 0 && scrollbar({ theme, focused, viewport, height, scrollTo }),
      ]),
    ];
  });
  const onMouse = (event: NodeMouseInput): boolean => look.onMouse?.(event) || wheel(event, viewport, wheelTo);
  const describe = look.details ?? asList;
  return vstack(rootProps(layout, { ...control(theme, focused), onKey, onMouse, describe }), body);
}
