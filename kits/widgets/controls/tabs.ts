import {
  type AriaDetails,
  type Child,
  type Content,
  hstack,
  type Key,
  type NodeKeyInput,
  type NodeSpec,
  Theme,
  text,
  textWidth,
  type ViewContext,
  vstack,
} from 'runeframe';
import { checkList, clamp, control, highlight, isPress, part, rootProps, sized, type WidgetProps } from '../common.ts';
import { heldValue, holdIndex, keysOf } from '../held-value.ts';
import { moreMark } from '../lists/scrolling.ts';
import { Followed } from '../text/caret-follower.ts';

/** The props of `Tabs`. */
export interface TabsProps extends WidgetProps {
  /** The tabs' titles. */
  readonly items: readonly Content[];
  /** The open tab's index. */
  readonly value?: number | undefined;
  readonly onChange?: ((index: number) => void) | undefined;
  /** Tells the items apart, so that the choice stays with its item when others come, go or move. */
  readonly itemKey?: ((item: Content, index: number) => Key) | undefined;
}

const Open = heldValue<number>('Tab');

/** A row of titles, of which one is open. Left, Right, Home, End and clicks change it. The app shows the page. */
export function Tabs(ctx: ViewContext, { items, value, onChange, itemKey, ...layout }: TabsProps): Child {
  checkList('items', items);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const count = items.length;
  const [open = 0, change] = holdIndex(ctx, Open, value, count, onChange, keysOf(items, itemKey));
  const follower = ctx.local(Followed).get();

  function show(index: number): true {
    if (index !== open) change(index);
    return true;
  }

  function click(index: number): true {
    follower.pointed();
    return show(index);
  }

  function onKey(key: NodeKeyInput): boolean {
    follower.keyed();
    if (count === 0) return false;
    if (key.is('left')) return show((open + count - 1) % count);
    if (key.is('right')) return show((open + 1) % count);
    return key.is('home') ? show(0) : key.is('end') && show(count - 1);
  }

  function tab(title: Content, index: number): NodeSpec {
    const opened = { ...(focused ? highlight(theme) : { fg: theme.accent, bg: theme.surface }), bold: true };
    const style = index === open ? { ...opened, underline: true } : { fg: theme.muted };
    return text(title, { padding: [0, 1], ...style, ...part((event) => isPress(event) && click(index)) });
  }

  const item = (index: number): AriaDetails | undefined =>
    count > 0 ? { role: 'tab', selected: index === open, position: index + 1, count } : undefined;

  const bar = sized('Tabs', ({ width }, inner) => {
    const widths = items.map((title) => textWidth(title) + 2);
    const start = widths.slice(0, open).reduce((sum, cells) => sum + cells, 0);
    const total = widths.reduce((sum, cells) => sum + cells, 0);
    const own = widths[open] ?? 2;
    // A title that does not fit gives up its margin.
    const scrollX = clamp(start + own - width, 0, own > width ? start + 1 : start);
    follower.follow(inner, focused, [
      [Math.max(0, start - scrollX), 0],
      [Math.min(own, width), 1],
    ]);
    return vstack({}, [
      hstack({ maxWidth: width, scrollX, describe: () => ({ item }) }, (count > 0 ? items : ['']).map(tab)),
      own <= width && scrollX > 0 && open > 0 && moreMark('left', theme, () => click(open - 1)),
      own <= width && total - scrollX > width && open < count - 1 && moreMark('right', theme, () => click(open + 1)),
    ]);
  });
  return vstack(rootProps(layout, { ...control(theme, focused), onKey, role: 'tablist' as const }), bar);
}
