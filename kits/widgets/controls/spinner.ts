import {
  type AriaDetails,
  type Child,
  type Content,
  hstack,
  state,
  Theme,
  text,
  type ViewContext,
  view,
} from 'runeframe';
import { partOf, rootProps, type WidgetProps } from '../common.ts';

/** The props of `Spinner`. */
export interface SpinnerProps extends WidgetProps {
  /** Text after it. */
  readonly label?: Content | undefined;
}

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_SECONDS = 0.08;

const Turning = state('SpinnerFrames', () => {
  let frame = 0;
  return (): string => FRAMES[frame++ % FRAMES.length];
});

/** A view of its own, with nothing to depend on, so that only its timer re-runs it. */
const SpinnerFrame = partOf<void>('Spinner', (ctx) => {
  ctx.invalidate(FRAME_SECONDS);
  return ctx.local(Turning).get()();
});

/** Shows that work is going on. It wakes the app for each of its frames while it shows, and no longer. */
export function Spinner(ctx: ViewContext, { label, ...layout }: SpinnerProps): Child {
  const theme = ctx.inject(Theme).get();
  const describe = (): AriaDetails => ({ role: 'progressbar', name: label, placeholder: 'Working' });
  return hstack(rootProps(layout, { gap: 1, borderColor: theme.border, describe }), [
    hstack({ fg: theme.accent }, view(SpinnerFrame)),
    label !== undefined && text(label),
  ]);
}
