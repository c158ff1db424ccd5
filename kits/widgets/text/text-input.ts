import {
  type Child,
  graphemes,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeProps,
  text,
  textWidth,
  type ViewContext,
  vstack,
} from 'runeframe';
import { rowOrder } from 'runeframe/lowlevel';
import { isPressOrDrag, part, rootProps, sized, watchResult } from '../common.ts';
import { Secret } from './secret.ts';
import type { TextEditor } from './text-editor.ts';
import { drawn, offsetAt, paragraphStart, type TextFieldProps, textField, withSelection } from './text-field.ts';

/** The props of `TextInput`. */
export interface TextInputProps extends TextFieldProps {
  /** Shown in place of each character, as for a password. `true` is `•`. A recording gets stand-ins. */
  readonly mask?: boolean | string | undefined;
  /** Asked with the text that a key or a paste would make. `false` refuses it. Deleting is always allowed. */
  readonly accept?: ((value: string) => boolean) | undefined;
}

/** The code units that are read for each cell. Text that is denser than this is cut short on screen. */
const UNITS_PER_CELL = 16;

/** The earliest offset from which the text up to `end` fits into `cells`. */
function startThatFits({ buffer }: TextEditor, end: number, cells: number, draw: (text: string) => string): number {
  let start = end;
  let free = cells;
  for (const grapheme of graphemes(buffer.slice(end - (cells + 1) * UNITS_PER_CELL, end)).reverse()) {
    free -= textWidth(draw(grapheme));
    if (free < 0) break;
    start -= grapheme.length;
  }
  return start;
}

/** One line of text to edit, with the readline keys, a selection and undo. It is 20 cells wide unless told otherwise. */
export function TextInput(ctx: ViewContext, props: TextInputProps): Child {
  const { value: _, onChange: __, onSubmit, placeholder = '', mask = false, accept, ...layout } = props;
  const cover = mask === true ? '•' : mask;
  const draw = cover ? (part: string): string => cover.repeat(graphemes(part).length) : drawn;
  const field = textField(ctx, props, { multiline: false, secret: Boolean(cover), accept, onKey });
  const { editor, follower, theme, focused } = field;

  function onKey(key: NodeKeyInput): boolean {
    if (!key.is('enter') || onSubmit === undefined) return false;
    watchResult(ctx, 'onSubmit', onSubmit(editor.buffer.text));
    return true;
  }

  const line = sized('TextInput', ({ width }, inner) => {
    const { buffer, caret } = editor;
    const least = startThatFits(editor, caret, width - 1, draw);
    const most = Math.min(caret, startThatFits(editor, buffer.length, width - 1, draw));
    const start = focused ? Math.max(least, Math.min(editor.boundaryAt(editor.scroll), most)) : 0;
    const ahead = buffer.slice(start, start + (width + 1) * UNITS_PER_CELL);
    const shown = ahead.slice(0, offsetAt(ahead, width, draw));
    editor.scroll = start;
    // The last cell is kept for the caret.
    const order = cover ? undefined : rowOrder(draw(shown), paragraphStart(buffer, 0), width - 1);

    function onMouse(event: NodeMouseInput): boolean {
      if (!isPressOrDrag(event)) return event.button === 'left';
      const localX = order && field.reorders && event.localX >= 0 ? order.columnAt(event.localX) : event.localX;
      const offset = localX < 0 ? start - buffer.before(start).length : start + offsetAt(ahead, localX, draw);
      field.point(offset, event);
      return true;
    }

    const column = textWidth(draw(buffer.slice(start, caret)));
    const cursor = { x: order ? Math.min(order.caretAt(column), width - 1) : column, y: 0, shape: 'bar' } as const;
    follower.follow(inner, focused, [cursor, 1]);
    const empty = buffer.length === 0;
    const content = withSelection(field, shown, start, draw);
    return text(empty ? placeholder : (order?.isolate(content) ?? content), {
      width: 'fill',
      minWidth: 1,
      fg: empty ? theme.muted : undefined,
      italic: empty,
      cursor: focused ? cursor : undefined,
      ...part(onMouse),
    });
  });
  const root: NodeProps = rootProps(layout, { ...field.root, width: 20 });
  return vstack(cover ? { ...root, with: [...(root.with ?? []), Secret({ accepts: field.accepts })] } : root, line);
}
