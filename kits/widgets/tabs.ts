import {
  type Child,
  type Content,
  hstack,
  type NodeKeyInput,
  type NodeSpec,
  Theme,
  text,
  textWidth,
  type ViewContext,
  vstack,
} from 'runeframe';
import { checkList, clamp, control, highlight, isPress, part, rootProps, sized, type WidgetProps } from './common.ts';
import { heldValue, holdIndex } from './held-value.ts';

/** The props of `Tabs`. */
export interface TabsProps extends WidgetProps {
  /** The tabs' titles. */
  readonly items: readonly Content[];
  /** The open tab's index. */
  readonly value?: number | undefined;
  readonly onChange?: ((index: number) => void) | undefined;
}

const Open = heldValue<number>('Tab');

/** A row of titles, of which one is open. Left, Right, Home, End and clicks change it. The app shows the page. */
export function Tabs(ctx: ViewContext, { items, value, onChange, ...layout }: TabsProps): Child {
  checkList('items', items);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const count = items.length;
  const [open = 0, change] = holdIndex(ctx, Open, value, count, onChange);

  function show(index: number): true {
    if (index !== open) change(index);
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    if (count === 0) return false;
    if (key.is('left')) return show((open + count - 1) % count);
    if (key.is('right')) return show((open + 1) % count);
    return key.is('home') ? show(0) : key.is('end') && show(count - 1);
  }

  function tab(title: Content, index: number): NodeSpec {
    const opened = { ...(focused ? highlight(theme) : { fg: theme.accent, bg: theme.surface }), bold: true };
    const style = index === open ? { ...opened, underline: true } : { fg: theme.muted };
    return text(title, { padding: [0, 1], ...style, ...part((event) => isPress(event) && show(index)) });
  }

  const bar = sized('Tabs', ({ width }) => {
    const start = items.slice(0, open).reduce<number>((sum, title) => sum + textWidth(title) + 2, 0);
    const scrollX = clamp(start + textWidth(items[open] ?? '') + 2 - width, 0, start);
    return hstack({ maxWidth: width, scrollX }, (count > 0 ? items : ['']).map(tab));
  });
  return vstack(rootProps(layout, { ...control(theme, focused), onKey }), bar);
}
