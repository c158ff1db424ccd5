import {
  type Child,
  Focus,
  type HandlerContext,
  type NodeKeyInput,
  Theme,
  type ViewContext,
  type VStackProps,
  vstack,
} from 'runeframe';
import { rootProps, type WidgetProps } from './common.ts';

/** The props of `Dialog`. */
export interface DialogProps extends WidgetProps {
  readonly children?: Child;
  /** The user pressed Escape. Stop showing the dialog to close it. */
  readonly onClose?: (() => void) | undefined;
  /** Rows between its children. The default is 1, or 0 on a short screen. */
  readonly gap?: number | undefined;
  /** Where its children lie across it. */
  readonly align?: 'left' | 'center' | 'right' | undefined;
}

/** In fewer rows than this, a dialog has none to spare for blank ones. */
const ROOMY_HEIGHT = 10;

/**
 * A modal box in the middle of its parent, so put it in a stack that fills the screen. It takes the focus while it
 * shows and gives it back afterwards. Arrows that its children leave alone move the focus, as Tab does.
 */
export function Dialog(ctx: ViewContext, props: DialogProps): Child {
  // Its first focusable child takes the focus anyway, and `autofocus` on the box would keep it from that.
  const { children, onClose, autofocus: _, ...layout } = props;
  const theme = ctx.inject(Theme).get();
  const roomy = ctx.size().height >= ROOMY_HEIGHT;

  function onKey(key: NodeKeyInput, { world }: HandlerContext): boolean {
    const focus = world.inject(Focus);
    if (key.is('escape') && onClose) onClose();
    else if (focus.current === undefined) return false;
    else if (key.is('right', 'down')) focus.next();
    else if (key.is('left', 'up')) focus.previous();
    else return false;
    return true;
  }

  const box: VStackProps = {
    x: 'center',
    y: 'center',
    z: 100,
    maxWidth: '100%',
    maxHeight: '100%',
    border: 'round',
    borderColor: theme.accent,
    padding: roomy ? [1, 2] : [0, 1],
    gap: roomy ? 1 : 0,
    fg: theme.text,
    bg: theme.background,
    modal: true,
    onKey,
  };
  return vstack(rootProps(layout, box), children);
}
