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
import { clamp, control, rootProps, sized, type WidgetProps } from './common.ts';
import { rowAfterKey, Scrolled, scrollbar, wheel } from './scrolling.ts';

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

const SIDEWAYS = 4;

/**
 * Shows part of its children, with a scrollbar. Arrows, Page Up and Down, Home, End and the wheel scroll it, and so
 * does the focus. Every child is an entity: for thousands of rows use `List`. Beside siblings, give it `grow` or a `height`.
 */
export function ScrollView(ctx: ViewContext, { children, gap, ...layout }: ScrollViewProps): Child {
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const viewport = ctx.local(Scrolled).get();
  const content = ctx.local(Content);
  const reported = content.get();
  const { x, y, maxX, maxY, height } = reported?.info ?? { x: 0, y: 0, maxX: 0, maxY: 0, height: 0 };
  viewport.fit(height + maxY, height);
  viewport.scrollTo(y);

  const scrollTo = (top: number): void => reported?.world.set(reported.entity, Scroll, { y: clamp(top, 0, maxY) });
  const onScroll = (info: ScrollInfo, { world, entity }: HandlerContext): void => content.set({ world, entity, info });

  function scrollSideways(left: boolean, right: boolean): boolean {
    if (maxX === 0 || left === right) return false;
    reported?.world.set(reported.entity, Scroll, { x: clamp(x + (left ? -SIDEWAYS : SIDEWAYS), 0, maxX) });
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    const top = maxY > 0 ? rowAfterKey(key, y, maxY, height) : undefined;
    if (top === undefined) return scrollSideways(key.is('left'), key.is('right'));
    scrollTo(top);
    return true;
  }

  function onMouse(event: NodeMouseInput): boolean {
    const { button } = event;
    return wheel(event, viewport, scrollTo) || scrollSideways(button === 'wheelleft', button === 'wheelright');
  }

  const body = sized('ScrollView', (size) =>
    vstack({ width: 'fill', minHeight: 1, maxWidth: size.width, padding: [0, 1, 0, 0] }, [
      vstack({ width: 'fill', maxWidth: '100%', maxHeight: size.height, gap, onScroll }, children),
      (focused || maxY > 0) && scrollbar({ theme, focused, viewport, height: Math.max(1, height), scrollTo }),
    ]),
  );
  return vstack(rootProps(layout, { ...control(theme, focused), onKey, onMouse }), body);
}
