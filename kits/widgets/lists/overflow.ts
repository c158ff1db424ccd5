import {
  Bounds,
  type Child,
  type Entity,
  Focus,
  Focusable,
  type HandlerContext,
  hstack,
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
import { clamp } from '../common.ts';
import { keyColumns, moreMark, rowAfterKey, Scrolled, scrollbar, wheel, wheelColumns } from './scrolling.ts';

/** A box as it last reported, while its children do not fit. */
interface Overflow extends ScrollInfo {
  readonly entity: Entity;
  /** Its size, with padding and border. */
  readonly rows: number;
  readonly columns: number;
}

/** What makes a framed box scroll. */
export interface OverflowParts {
  onScroll(info: ScrollInfo, context: HandlerContext): void;
  onKey(key: NodeKeyInput): boolean;
  /** It is there only while it is needed, since a handler has the terminal report the mouse. */
  readonly onMouse: ((event: NodeMouseInput) => boolean) | undefined;
  /** Children for the box, which show that there is more. */
  readonly indicators: Child;
}

const Overflowing = state<Overflow | undefined>('Overflow', () => undefined);
const MAX_BAR = 1024;

/** Whether anything inside `entity` can take the focus and lies above the row `y`, or for a `direction` of 1 below it. */
function hasFocusableBeyond(world: World, entity: Entity, y: number, direction: number): boolean {
  return world.children(entity).some((child) => {
    const bounds = world.has(child, Focusable) ? world.get(child, Bounds) : undefined;
    if (bounds && bounds.height > 0 && (bounds.y - y) * direction > 0) return true;
    return hasFocusableBeyond(world, child, y, direction);
  });
}

/** Lets a box of the given `z` scroll while its children do not fit. They stay its own children, laid out as before. */
export function scrollingBox(ctx: ViewContext, z: number): OverflowParts {
  const { world } = ctx;
  const theme = ctx.inject(Theme).get();
  const overflowing = ctx.local(Overflowing);
  const overflow = overflowing.get();
  const { x = 0, y = 0, maxX = 0, maxY = 0, width = 0, height = 0 } = overflow ?? {};
  const viewport = ctx.local(Scrolled).get();
  viewport.fit(height + maxY, height);
  viewport.scrollTo(y);

  function onScroll(info: ScrollInfo, { entity }: HandlerContext): void {
    const fits = info.maxX === 0 && info.maxY === 0;
    const { width: columns, height: rows } = world.get(entity, Bounds);
    overflowing.set(fits ? undefined : { ...info, entity, rows, columns });
  }

  function scrollTo(top: number, left = x): boolean {
    const to = { x: clamp(left, 0, maxX), y: clamp(top, 0, maxY) };
    if (overflow === undefined || (to.x === x && to.y === y)) return false;
    world.set(overflow.entity, Scroll, to);
    return true;
  }

  /** Up and Down scroll where they have nothing to move the focus to. */
  function onKey(key: NodeKeyInput): boolean {
    if (overflow === undefined) return false;
    const focused = world.inject(Focus).current;
    const direction = key.is('up') ? -1 : Number(key.is('down'));
    const moves =
      focused !== undefined && hasFocusableBeyond(world, overflow.entity, world.get(focused, Bounds).y, direction);
    const top = moves ? y : (rowAfterKey(key, y, maxY, height) ?? y);
    // At an end they stop, where the focus would go round and take the view to the other one.
    const stops = direction !== 0 && maxY > 0 && !moves;
    return scrollTo(top, x + keyColumns(key, width, focused === undefined)) || stops;
  }

  const onMouse = (event: NodeMouseInput): boolean =>
    scrollTo(y, x + wheelColumns(event, width)) || wheel(event, viewport, scrollTo);

  /** They lie on the border, so that they neither scroll nor take room. A modal over the box hides them. */
  function indicators({ entity, rows, columns }: Overflow): Child {
    if (rows < height + 2 || columns < 3 || !(ctx.focused() || ctx.inject(Focus).current === undefined)) return false;
    const on = { anchor: entity, side: 'over', z } as const;
    const bar = { theme, focused: false, viewport, height: clamp(rows - 2, 1, MAX_BAR), scrollTo };
    return [
      maxY > 0 && rows > 2 && vstack({ ...on, x: 'end', y: 'center', width: 1, height: bar.height }, scrollbar(bar)),
      maxX > 0 &&
        hstack({ ...on, x: 'center', y: 'end', width: 3, height: 1 }, [
          x > 0 && moreMark('left', theme, () => scrollTo(y, x - width)),
          x < maxX && moreMark('right', theme, () => scrollTo(y, x + width)),
        ]),
    ];
  }

  return { onScroll, onKey, onMouse: overflow && onMouse, indicators: overflow && indicators(overflow) };
}
