import {
  type AriaDetails,
  type Child,
  type Content,
  runes,
  type TextProps,
  Theme,
  text,
  type ViewContext,
} from 'runeframe';
import { control, highlight, pressable, rootProps, type WidgetProps, watchResult } from '../common.ts';

/** The props of `Button`. */
export interface ButtonProps extends WidgetProps {
  readonly label: Content;
  /** The user pressed Enter or Space on it, or clicked it. */
  readonly onPress?: (() => void) | undefined;
  /** Greys it out, and keeps the focus and the mouse from it. */
  readonly disabled?: boolean | undefined;
}

/** Something to press: `[ Save ]`. */
export function Button(ctx: ViewContext, { label, onPress, disabled = false, ...layout }: ButtonProps): Child {
  if (label === undefined) throw new TypeError('A Button has no "label". Write <Button label="OK" />.');
  const theme = ctx.inject(Theme).get();
  const content = runes('[ ').add(label, ' ]');
  const describe = (): AriaDetails => ({ role: 'button', name: label, disabled: disabled || undefined });
  const base: TextProps = { align: 'center', wrap: 'ellipsis', fg: theme.text, bg: theme.surface, describe };
  if (disabled) {
    const inert = { ...layout, autofocus: false, focusable: false };
    return text(content, rootProps(inert, { ...base, fg: theme.muted, dim: true }));
  }
  const focused = ctx.focused();
  const look = { ...base, ...(focused && highlight(theme)), bold: ctx.hovered() };
  return text(
    content,
    rootProps(layout, {
      ...control(theme, focused),
      ...look,
      ...pressable(() => watchResult(ctx, 'onPress', onPress?.())),
    }),
  );
}
