import {
  Bounds,
  type Child,
  type Content,
  type Entity,
  type HandlerContext,
  type NodeKeyInput,
  type NodeMouseInput,
  type ScrollInfo,
  state,
  Theme,
  text,
  type ViewContext,
  vstack,
  type World,
  type Wrap,
} from 'runeframe';
import { checkList, control, rootProps, sized, type WidgetProps } from './common.ts';
import { rowAfterKey, Scrolled, scrollbar, wheel } from './scrolling.ts';

/** The props of `LogView`. */
export interface LogViewProps extends WidgetProps {
  /** The entries, oldest first. */
  readonly lines: readonly Content[];
  /** What happens to one that is too long. The default is `'word'`. */
  readonly wrap?: Wrap | undefined;
}

/** Whether a log follows its end, and how many rows wrapping takes from it there. */
class Tail {
  private attached = true;
  private lost = 0;

  get following(): boolean {
    return this.attached;
  }

  /** How many fewer entries show than there are rows. */
  get crowding(): number {
    return this.lost;
  }

  follow(on: boolean): void {
    this.attached = on;
  }

  crowd(entries: number): void {
    this.lost = entries;
  }
}

const Following = state('Tail', () => new Tail());

/** How many of a stack's children start within its first `rows` rows. */
function childrenWithin(world: World, stack: Entity, rows: number): number {
  let count = 0;
  let left = rows;
  for (const child of world.children(stack)) {
    if (left <= 0) break;
    left -= world.get(child, Bounds).height;
    count++;
  }
  return count;
}

/**
 * Lines that keep coming. It follows the newest until the user scrolls up, and again once they are back at the end.
 * Only the lines that show become entities. Beside siblings, give it `grow` or a `height`.
 */
export function LogView(ctx: ViewContext, { lines, wrap = 'word', ...layout }: LogViewProps): Child {
  checkList('lines', lines);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const viewport = ctx.local(Scrolled).get();
  const tail = ctx.local(Following);

  function scrollTo(top: number): void {
    viewport.scrollTo(top);
    tail.getMut().follow(viewport.top === viewport.maxTop);
  }

  function onKey(key: NodeKeyInput): boolean {
    const top = rowAfterKey(key, viewport.top, viewport.maxTop, viewport.height);
    if (top !== undefined) scrollTo(top);
    return top !== undefined;
  }

  function onScroll({ y }: ScrollInfo, { world, entity }: HandlerContext): void {
    if (!tail.get().following) return;
    const hidden = childrenWithin(world, entity, y);
    if (hidden !== tail.get().crowding) tail.getMut().crowd(hidden);
  }

  const body = sized('LogView', ({ height }) => {
    const { following, crowding } = tail.get();
    viewport.fit(lines.length, Math.max(1, Math.min(height, lines.length) - crowding));
    if (following) viewport.scrollTo(Infinity);
    else if (viewport.maxTop === 0) tail.get().follow(true);
    const first = following ? Math.max(0, lines.length - height) : viewport.top;
    const entries = lines.slice(first, first + height).map((line) => text(line, { wrap }));
    const barHeight = viewport.maxTop > 0 ? height : Math.max(1, entries.length);
    return vstack({ width: 'fill', minHeight: 1, padding: [0, 1, 0, 0] }, [
      vstack({ width: 'fill', maxHeight: height, scrollY: following ? Infinity : 0, onScroll }, entries),
      (focused || viewport.maxTop > 0) && scrollbar({ theme, focused, viewport, height: barHeight, scrollTo }),
    ]);
  });
  const onMouse = (event: NodeMouseInput): boolean => wheel(event, viewport, scrollTo);
  return vstack(rootProps(layout, { ...control(theme, focused), width: 'fill', onKey, onMouse }), body);
}
