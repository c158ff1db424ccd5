import { type AriaDetails, type Child, runes, type TextProps, Theme, text, type ViewContext } from 'runeframe';
import { rootProps, type WidgetProps } from '../common.ts';

/** Screen readers skip most punctuation. */
const SIGNS = new Map(
  Object.entries({
    ...{ ':': 'colon', '?': 'question mark', '/': 'slash', '.': 'period', ',': 'comma', '-': 'minus' },
    ...{ '<': 'less than', '>': 'greater than', '←↑↓→': 'arrows', '↑↓': 'up and down', '←→': 'left and right' },
  }),
);

/** The props of `KeyHelp`. */
export interface KeyHelpProps extends WidgetProps {
  /** Each key with what it does: `{ '↑↓': 'move', q: 'quit' }`. One whose text is `false` or `undefined` is left out. */
  readonly keys: Readonly<Record<string, string | false | undefined>>;
}

/** One line that tells the keys. It only shows them, and handles none. */
export function KeyHelp(ctx: ViewContext, { keys, ...layout }: KeyHelpProps): Child {
  const theme = ctx.inject(Theme).get();
  const told = Object.entries(keys).filter(([, action]) => action);
  const describe = (): AriaDetails => ({
    role: 'text',
    name:
      told.length > 0 ? `Keys: ${told.map(([key, action]) => `${SIGNS.get(key) ?? key} ${action}`).join(', ')}` : '',
  });
  const parts = told.flatMap(([key, action], index) => [
    index > 0 ? '  ' : '',
    runes(key).fg(theme.accent).bold(),
    ` ${action}`,
  ]);
  return text(runes().add(...parts), rootProps<TextProps>(layout, { fg: theme.muted, wrap: 'ellipsis', describe }));
}
