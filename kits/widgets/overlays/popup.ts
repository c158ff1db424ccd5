import {
  Anchor,
  type AnchorTarget,
  type Child,
  Focus,
  type HandlerContext,
  type NodeKeyInput,
  type NodeMouseInput,
  Terminal,
  Theme,
  type ViewContext,
  type VStackProps,
  vstack,
} from 'runeframe';
import { rootProps, type WidgetProps, watchResult } from '../common.ts';
import { scrollingBox } from '../lists/overflow.ts';

/** The props of `Popup`. */
export interface PopupProps extends WidgetProps {
  /** What it lies beside: an entity, a ref to one, or its `name`. */
  readonly anchor: AnchorTarget;
  readonly children?: Child;
  /** The user pressed Escape, or clicked elsewhere. Stop showing the popup to close it. Without this it is not modal. */
  readonly onClose?: (() => void) | undefined;
  /** Rows between its children. */
  readonly gap?: number | undefined;
}

/** The `z` of what floats, so that a tooltip lies over the popup that it is in, and a toast over both. */
export const LAYERS = { popup: 1000, tooltip: 2000, toast: 3000 } as const;

/** The props of an unseen sheet over the whole screen, which hears a click that nothing above it took. */
export function sheet({ world }: ViewContext, z: number, close: (() => void) | undefined): VStackProps {
  function onMouse({ action }: NodeMouseInput, { entity, target }: HandlerContext): boolean {
    if (action === 'press' && target === entity) close?.();
    return true;
  }
  return { anchor: world.root, side: 'over', z, width: '100%', height: '100%', onMouse };
}

/** A popup's `z`. One inside another lies two higher, which leaves room for its sheet between them. */
export function popupLayer({ world, entity }: ViewContext): number {
  let z: number = LAYERS.popup;
  for (let at = world.parent(entity); at !== undefined; at = world.parent(at)) if (world.has(at, Anchor)) z += 2;
  return z;
}

/**
 * A box beside an entity, above everything and outside any clip. It flips or slides to stay on screen. With `onClose`
 * it takes the focus while it shows, and gives it back afterwards.
 */
export function Popup(ctx: ViewContext, props: PopupProps): Child {
  const { children, onClose, ...layout } = props;
  if (layout.anchor === undefined) {
    throw new TypeError('A Popup has no "anchor". Give a node name="more", and write <Popup anchor="more">.');
  }
  const theme = ctx.inject(Theme).get();
  const z = layout.z ?? popupLayer(ctx);
  const scrolling = scrollingBox(ctx, z);
  const screen = ctx.inject(Terminal);
  const content = [children, scrolling.indicators];
  const box: VStackProps = {
    z,
    maxWidth: '100%',
    maxHeight: '100%',
    border: screen.width > 2 && screen.height > 2 && 'round',
    borderColor: onClose ? theme.accent : theme.border,
    fg: theme.text,
    bg: theme.background,
    onScroll: scrolling.onScroll,
    onMouse: scrolling.onMouse,
  };
  if (onClose === undefined)
    return vstack(rootProps(layout, { ...box, role: 'group', onKey: scrolling.onKey }), content);
  const close = (): void => watchResult(ctx, 'onClose', onClose());

  function onKey(key: NodeKeyInput, { world }: HandlerContext): boolean {
    const focus = world.inject(Focus);
    if (key.is('escape')) close();
    else if (scrolling.onKey(key)) return true;
    else if (focus.current === undefined) return false;
    else if (key.is('right', 'down')) focus.next();
    else if (key.is('left', 'up')) focus.previous();
    else return false;
    return true;
  }

  // Its first focusable child takes the focus anyway, and `autofocus` on the box would keep it from that.
  const root = rootProps({ ...layout, autofocus: undefined }, { ...box, modal: true, role: 'dialog' as const, onKey });
  return vstack(root, [content, vstack(sheet(ctx, z - 1, close))]);
}
