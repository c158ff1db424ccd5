import {
  type Child,
  type ColorLike,
  Focus,
  type NodeKeyInput,
  rect,
  Terminal,
  Theme,
  type ViewContext,
  type VStackProps,
  vstack,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { rootProps, type WidgetProps, watchResult } from '../common.ts';
import { scrollingBox } from '../lists/overflow.ts';

/** The props of `Dialog`. */
export interface DialogProps extends WidgetProps {
  readonly children?: Child;
  /** The user pressed Escape. Stop showing the dialog to close it. */
  readonly onClose?: (() => void) | undefined;
  /** Rows between its children. The default is 1, or 0 on a short screen. */
  readonly gap?: number | undefined;
  /** Where its children lie across it. */
  readonly align?: 'left' | 'center' | 'right' | undefined;
  /** What it opens over. The default is `'parent'`. With `'screen'`, no pane that it lies in can clip it. */
  readonly over?: 'parent' | 'screen' | undefined;
  /** Dims what it opens over, or tints that with a translucent colour. */
  readonly backdrop?: boolean | ColorLike | undefined;
}

/** In fewer rows than this, a dialog has none to spare for blank ones. */
const ROOMY_HEIGHT = 10;
const DIMMED = '#00000099';
const Z = 100;

/**
 * A modal box in the middle of its parent, or of the screen. It takes the focus while it shows and gives it back
 * afterwards. Arrows that its children leave alone move the focus, as Tab does. If they do not fit, it scrolls.
 */
export function Dialog(ctx: ViewContext, props: DialogProps): Child {
  // Its first focusable child takes the focus anyway, and `autofocus` on the box would keep it from that.
  const { children, onClose, autofocus: _, over = 'parent', backdrop = false, ...layout } = props;
  if (over !== 'parent' && over !== 'screen')
    throw new TypeError(`The prop "over" is ${show(over)}. Give 'parent' or 'screen'.`);
  const { world } = ctx;
  const theme = ctx.inject(Theme).get();
  const onScreen = over === 'screen' || layout.anchor !== undefined;
  const room = onScreen ? ctx.inject(Terminal) : ctx.size();
  const z = layout.z ?? Z;
  const scrolling = scrollingBox(ctx, z);

  function onKey(key: NodeKeyInput): boolean {
    const focus = world.inject(Focus);
    if (key.is('escape') && onClose) watchResult(ctx, 'onClose', onClose());
    else if (scrolling.onKey(key)) return true;
    else if (focus.current === undefined) return false;
    else if (key.is('right', 'down')) focus.next();
    else if (key.is('left', 'up')) focus.previous();
    else return false;
    return true;
  }

  const roomy = room.height >= ROOMY_HEIGHT && room.width > 6;
  const framed = room.height > 2 && room.width > 4;
  const cover = onScreen ? ({ anchor: world.root, side: 'over' } as const) : undefined;
  const box: VStackProps = {
    ...(layout.anchor === undefined && cover),
    x: 'center',
    y: 'center',
    z,
    maxWidth: '100%',
    maxHeight: '100%',
    border: framed && 'round',
    borderColor: theme.accent,
    padding: roomy ? [1, 2] : [0, Number(framed)],
    gap: roomy ? 1 : 0,
    fg: theme.text,
    bg: theme.background,
    modal: true,
    role: 'dialog',
    onKey,
    onMouse: scrolling.onMouse,
    onScroll: scrolling.onScroll,
  };
  const tint = backdrop === true ? DIMMED : backdrop;
  return [
    tint !== false && rect({ ...cover, x: 0, y: 0, z, width: 'fill', height: 'fill', bg: tint, hidden: layout.hidden }),
    vstack(rootProps(framed ? layout : { 'aria-label': layout.title, ...layout, title: undefined }, box), [
      children,
      scrolling.indicators,
    ]),
  ];
}
