import { type AriaDetails, type Child, type Content, runes, Theme, text, type ViewContext } from 'runeframe';
import { control, highlight, pressable, rootProps, type WidgetProps } from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';

/** The props of `Checkbox`. */
export interface CheckboxProps extends WidgetProps {
  readonly label?: Content | undefined;
  /** Whether it is checked. */
  readonly value?: boolean | undefined;
  readonly onChange?: ((checked: boolean) => void) | undefined;
}

const Checked = heldValue<boolean>('Checked');

/** Something that is on or off: `[x] Sound`. Space, Enter and a click switch it. */
export function Checkbox(ctx: ViewContext, { label, value, onChange, ...layout }: CheckboxProps): Child {
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const [checked = false, change] = holdValue(ctx, Checked, value, onChange);
  const box = runes(checked ? '[x]' : '[ ]', focused ? highlight(theme) : { fg: checked ? theme.accent : theme.muted });
  const describe = (): AriaDetails => ({ role: 'checkbox', name: label, checked });
  const own = { ...control(theme, focused), ...pressable(() => change(!checked)), wrap: 'ellipsis' as const, describe };
  return text(label === undefined ? box : box.add(' ', label), rootProps(layout, own));
}
