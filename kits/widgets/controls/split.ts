import {
  type AriaDetails,
  type Child,
  defineComponent,
  type Entity,
  grid,
  type HandlerContext,
  hstack,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeSpec,
  rect,
  runes,
  state,
  Theme,
  u32,
  type ViewContext,
  view,
  vstack,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { clamp, highlight, part, partOf, rootProps, sized, type WidgetProps } from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';

/** The props of `Split`. `autofocus` and `focusable` are those of its divider. */
export interface SplitProps extends WidgetProps {
  /** The two panes. While one is `false` or `undefined`, the other has all the room. For more, nest splits. */
  readonly children: readonly [Child, Child];
  /** `'horizontal'`, the default, puts them side by side. */
  readonly direction?: 'horizontal' | 'vertical' | undefined;
  /** The first pane's share of the room, from 0 to 1. The default is 0.5. */
  readonly value?: number | undefined;
  readonly onChange?: ((share: number) => void) | undefined;
  /** The fewest cells of each pane, or of the first and the second. The default is 3. */
  readonly min?: number | readonly [number, number] | undefined;
}

interface DividerProps {
  readonly split: Entity;
  readonly across: boolean;
  readonly focusable: boolean;
  readonly autofocus: boolean;
  readonly describe: () => AriaDetails;
  readonly onDrag: (event: NodeMouseInput) => boolean;
}

/** Marks a divider. Its keys are handled by its split's root, so that the app's `onKey` comes first. */
const Divides = defineComponent('SplitDivider', { split: u32 });
const Share = heldValue<number>('SplitShare');
/** The cells that the panes shared at the last layout, for the keys. */
const Room = state('SplitRoom', () => ({ cells: 0 }));

const Divider = partOf('Split', (ctx: ViewContext, props: DividerProps): Child => {
  const { split, across, focusable, autofocus, describe, onDrag } = props;
  const theme = ctx.inject(Theme).get();
  const hovered = ctx.hovered();
  const style = ctx.focused() ? highlight(theme) : { fg: hovered ? theme.accent : theme.border };
  const fill = runes(across ? '│' : '─', style);
  const size = across ? ({ width: 1, height: 'fill' } as const) : ({ width: 'fill', height: 1 } as const);
  const marks = [Divides({ split }), ...(part(onDrag, across ? 'x' : 'y').with ?? [])];
  return rect({ ...size, fill, focusable, autofocus: autofocus && focusable, describe, with: marks });
});

const shows = (pane: Child): boolean => pane !== undefined && pane !== null && typeof pane !== 'boolean';

/**
 * Two panes and a divider, which the mouse drags. With the focus on it, arrows, Page Up and Down, Home and End move it.
 * From inside a pane, Alt with an arrow does. It fills its parent, and each child fills its pane.
 */
export function Split(ctx: ViewContext, props: SplitProps): Child {
  const { children, direction = 'horizontal', value, onChange, min = 3, ...rest } = props;
  const { focusable = true, autofocus = false, ...layout } = rest;
  if (!Array.isArray(children) || children.length !== 2)
    throw new TypeError('A Split needs two children. For more panes, put a Split in a Split.');
  if (direction !== 'horizontal' && direction !== 'vertical')
    throw new TypeError(`The prop "direction" is ${show(direction)}. Use 'horizontal' or 'vertical'.`);
  const across = direction === 'horizontal';
  const both = children.every(shows);
  const [share = 0.5, change] = holdValue(ctx, Share, value, onChange);
  const room: { cells: number } = ctx.local(Room).get();
  const [leastFirst, leastSecond] = typeof min === 'number' ? [min, min] : min;

  /** The first pane's cells. When there is no room for both limits, each gives way in proportion. */
  function limited(cells: number): number {
    const least = leastFirst + leastSecond;
    if (least > room.cells) return Math.round(clamp(leastFirst / least, 0, 1) * room.cells);
    return Math.round(clamp(cells, Math.max(0, leastFirst), room.cells - Math.max(0, leastSecond)));
  }

  const first = (): number => limited(share * room.cells);

  function moveTo(cells: number): true {
    if (limited(cells) !== first()) change(limited(cells) / room.cells);
    return true;
  }

  const [back, on] = across ? ['left', 'right'] : ['up', 'down'];

  function onKey(key: NodeKeyInput, { world, target }: HandlerContext): boolean {
    if (!both) return false;
    if (key.is(`alt+${back}`, `alt+${on}`)) return moveTo(first() + (key.code === back ? -1 : 1));
    if (!world.has(target, Divides) || world.get(target, Divides).split !== ctx.entity) return false;
    const page = Math.max(1, Math.round(room.cells / 10));
    const steps = { [back]: -1, [on]: 1, pageup: -page, pagedown: page, home: -Infinity, end: Infinity };
    const step = Object.entries(steps).find(([chord]) => key.is(chord));
    return step !== undefined && moveTo(first() + step[1]);
  }

  function onDrag(event: NodeMouseInput): boolean {
    if (event.button !== 'left') return false;
    return event.action !== 'drag' || moveTo(first() + (across ? event.localX : event.localY));
  }

  function describe(): AriaDetails {
    const now = Math.round((100 * first()) / Math.max(1, room.cells));
    return { role: 'separator', now, min: 0, max: 100 };
  }

  const panes = sized('Split', ({ width, height }) => {
    const length = across ? width : height;
    room.cells = Math.max(0, length - 1);
    const pane = (child: Child, cells: number): NodeSpec | false => {
      const size = across ? { width: cells, height } : { width, height: cells };
      return shows(child) && grid({ ...size, columns: [size.width], rows: [size.height] }, child);
    };
    return (across ? hstack : vstack)({ width, height }, [
      pane(children[0], both ? first() : length),
      both && view(Divider, { split: ctx.entity, across, focusable, autofocus, describe, onDrag }),
      pane(children[1], both ? room.cells - first() : length),
    ]);
  });
  return vstack(rootProps(layout, { width: 'fill', height: 'fill', onKey, onMouse: () => false } as const), panes);
}
