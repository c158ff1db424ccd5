import {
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
import { rootProps, type WidgetProps, watchResult } from './common.ts';
import { scrollingBox } from './overflow.ts';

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

/** The props of an unseen sheet over the whole screen, which keeps input inside it and hears a click outside its child. */
export function sheet(anchor: AnchorTarget, onClose: (() => void) | undefined): VStackProps {
  function onMouse({ action }: NodeMouseInput, { entity, target }: HandlerContext): void {
    if (action === 'press' && target === entity) onClose?.();
  }
  return { anchor, side: 'over', z: LAYERS.popup, width: '100%', height: '100%', modal: true, onMouse };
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
  const scrolling = scrollingBox(ctx, layout.z ?? LAYERS.popup);
  const screen = ctx.inject(Terminal);
  const content = [children, scrolling.indicators];
  const box: VStackProps = {
    z: LAYERS.popup,
    maxWidth: '100%',
    maxHeight: '100%',
    border: screen.width > 2 && screen.height > 2 && 'round',
    borderColor: onClose ? theme.accent : theme.border,
    fg: theme.text,
    bg: theme.background,
    onScroll: scrolling.onScroll,
    onMouse: scrolling.onMouse,
  };
  if (onClose === undefined) return vstack(rootProps(layout, { ...box, onKey: scrolling.onKey }), content);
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

  // Keys go to the sheet, because they start there when nothing in the box can take the focus.
  const outer = rootProps({ onKey: layout.onKey, hidden: layout.hidden }, { ...sheet(layout.anchor, close), onKey });
  const inner = rootProps({ ...layout, onKey: undefined, autofocus: undefined }, box);
  return vstack({ ...outer, z: inner.z }, vstack(inner, content));
}
