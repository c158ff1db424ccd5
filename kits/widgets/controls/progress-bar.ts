import {
  type AriaDetails,
  type Child,
  type ColorLike,
  type Content,
  hstack,
  runes,
  Theme,
  text,
  textWidth,
  type ViewContext,
} from 'runeframe';
import { clamp, rootProps, sized, type WidgetProps } from '../common.ts';

/** The props of `ProgressBar`. */
export interface ProgressBarProps extends WidgetProps {
  /** From 0 to `max`. */
  readonly value: number;
  /** The default is 1. */
  readonly max?: number | undefined;
  /** Text after the bar, inside the widget's width. */
  readonly label?: Content | undefined;
  /** The default is the theme's accent. */
  readonly color?: ColorLike | undefined;
}

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];

/** A bar that fills in eighths of a cell. It is 20 cells wide unless told otherwise. */
export function ProgressBar(ctx: ViewContext, { value, max = 1, label, color, ...layout }: ProgressBarProps): Child {
  const theme = ctx.inject(Theme).get();
  const bar = sized('ProgressBar', ({ width }) => {
    const cells = Math.max(0, width - (label === undefined ? 0 : textWidth(label) + 1));
    const eighths = Math.floor(clamp(value / max, 0, 1) * cells * 8 + 1e-9);
    const done = '█'.repeat(eighths >> 3) + EIGHTHS[eighths % 8];
    // The track is a plain background in colour, and a pattern without.
    const track = runes('░'.repeat(cells - done.length)).fg(theme.surface);
    const drawn = runes(done, { fg: color ?? theme.accent })
      .add(track)
      .bg(theme.surface);
    return text(label === undefined ? drawn : drawn.add(cells > 0 ? ' ' : '', label));
  });
  const describe = (): AriaDetails => ({ role: 'progressbar', now: clamp(value, 0, max), min: 0, max, value: label });
  return hstack(rootProps(layout, { width: 20, borderColor: theme.border, describe }), bar);
}
