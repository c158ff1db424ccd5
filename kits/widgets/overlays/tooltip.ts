import {
  type Child,
  type Content,
  Inert,
  type NodeKeyInput,
  state,
  Theme,
  text,
  type ViewContext,
  vstack,
} from 'runeframe';
import { rootProps, type WidgetProps } from '../common.ts';
import { checkSeconds, hasLasted } from '../delay.ts';
import { LAYERS } from './popup.ts';

/** The props of `Tooltip`. */
export interface TooltipProps extends WidgetProps {
  /** The hint. An empty one does not show. */
  readonly label: Content;
  /** What it is about. The layout props are those of the stack around them. */
  readonly children?: Child;
  /** Seconds before it shows. The default is 0.5. */
  readonly delay?: number | undefined;
}

const Dismissed = state('TooltipDismissed', () => false);

const MAX_WIDTH = 44;

/**
 * A hint that shows while the mouse or the focus rests on its children, until Escape. With an `anchor` and no children,
 * it shows beside that for as long as the app describes it. The mouse passes through it.
 */
export function Tooltip(ctx: ViewContext, props: TooltipProps): Child {
  const { label, children, delay = 0.5, anchor, side = 'top', transition, ...layout } = props;
  if (label === undefined) throw new TypeError('A Tooltip has no "label". Write <Tooltip label="Saves the game">.');
  checkSeconds('The prop "delay"', delay);
  const theme = ctx.inject(Theme).get();
  const dismissed = ctx.local(Dismissed);
  const alone = anchor !== undefined && children === undefined;
  const wanted = alone || ctx.hovered() || ctx.focused();
  if (!wanted) dismissed.set(false);
  const subject = typeof anchor === 'object' ? anchor.entity : (anchor ?? true);
  const shows = hasLasted(ctx, wanted ? subject : undefined, delay) && !dismissed.get() && String(label) !== '';

  const hint = text(label, {
    wrap: 'word',
    maxWidth: MAX_WIDTH,
    padding: [0, 1],
    fg: theme.text,
    bg: theme.surface,
    shrink: 1,
  });
  const bubble = {
    anchor: anchor ?? ctx.entity,
    side,
    role: 'tooltip',
    z: LAYERS.tooltip,
    transition,
    maxWidth: '100%',
    maxHeight: '100%',
  } as const;
  if (alone) return shows && vstack({ ...rootProps(layout, bubble), with: [Inert, ...(layout.with ?? [])] }, hint);

  // The key goes on: with the hint up, one Escape still closes the dialog around it.
  const onKey = (key: NodeKeyInput): void => void (key.is('escape') && dismissed.set(true));
  return vstack(rootProps(layout, { onKey }), [children, shows && vstack({ ...bubble, with: [Inert] }, hint)]);
}
