import {
  type Child,
  type Entity,
  type HandlerContext,
  type NodeKeyInput,
  type NodeMouseInput,
  Scroll,
  type ScrollInfo,
  state,
  Theme,
  type ViewContext,
  vstack,
  type World,
} from 'runeframe';
import { clamp, control, rootProps, sized, type WidgetProps } from '../common.ts';
import { Followed, rowsInSight } from '../text/caret-follower.ts';
import { keyColumns, rowAfterKey, Scrolled, scrollbar, wheel, wheelColumns } from './scrolling.ts';

/** The props of `ScrollView`. */
export interface ScrollViewProps extends WidgetProps {
  readonly children?: Child;
  /** Rows between its children. */
  readonly gap?: number | undefined;
}

/** The stack that scrolls, as it last reported. Its `Scroll` is the truth, since the focus moves that too. */
interface Reported {
  readonly world: World;
  readonly entity: Entity;
  readonly info: ScrollInfo;
}

const Content = state<Reported | undefined>('ScrolledContent', () => undefined);

/**
 * Shows part of its children, with a scrollbar. Arrows, Page Up and Down, Home, End and the wheel scroll it, and so
 * does the focus. Every child is an entity: for thousands of rows use `List`. Beside siblings, give it `grow` or a `height`.
 */
export function ScrollView(ctx: ViewContext, { children, gap, ...layout }: ScrollViewProps): Child {
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const viewport = ctx.local(Scrolled).get();
  const follower = ctx.local(Followed).get();
  const content = ctx.local(Content);
  const reported = content.get();
  const { x, y, maxX, maxY, width, height } = reported?.info ?? { x: 0, y: 0, maxX: 0, maxY: 0, width: 0, height: 0 };
  viewport.fit(height + maxY, height);
  viewport.scrollTo(y);

  const scrollTo = (top: number): void => reported?.world.set(reported.entity, Scroll, { y: clamp(top, 0, maxY) });
  const onScroll = (info: ScrollInfo, { world, entity }: HandlerContext): void => content.set({ world, entity, info });

  function scrollSideways(columns: number): boolean {
    if (maxX === 0 || columns === 0) return false;
    reported?.world.set(reported.entity, Scroll, { x: clamp(x + columns, 0, maxX) });
    return true;
  }

  function onKey(key: NodeKeyInput, context: HandlerContext): boolean {
    const top =
      maxY > 0 ? rowAfterKey(key, y, maxY, Math.min(height, rowsInSight(context.world, context.entity))) : undefined;
    if (top === undefined) return scrollSideways(keyColumns(key, width, true));
    scrollTo(top);
    if (reported && context.target === context.entity) follower.peek(reported, key, top === y, height);
    return true;
  }

  const onMouse = (event: NodeMouseInput): boolean =>
    scrollSideways(wheelColumns(event, width)) || wheel(event, viewport, scrollTo);

  const body = sized('ScrollView', (size) => {
    const barred = size.width > 1;
    return vstack({ width: 'fill', minHeight: 1, maxWidth: size.width, padding: [0, Number(barred), 0, 0] }, [
      vstack({ width: 'fill', maxWidth: '100%', maxHeight: size.height, gap, onScroll }, children),
      barred &&
        (focused || maxY > 0) &&
        scrollbar({ theme, focused, viewport, height: clamp(height, 1, size.height), scrollTo }),
    ]);
  });
  return vstack(rootProps(layout, { ...control(theme, focused), onKey, onMouse, role: 'group' as const }), body);
}
