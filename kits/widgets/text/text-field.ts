import {
  type AriaDetails,
  type Content,
  graphemes,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeProps,
  runes,
  state,
  Terminal,
  Theme,
  textWidth,
  type ViewContext,
} from 'runeframe';
import { directionOf, show } from 'runeframe/lowlevel';
import { control, highlight, type WidgetProps } from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';
import { type CaretFollower, Followed } from './caret-follower.ts';
import type { TextBuffer } from './text-buffer.ts';
import { TextEditor } from './text-editor.ts';
import { editByKey } from './text-keys.ts';
import { wordAt } from './text-words.ts';

/** What `TextInput` and `TextArea` both take. */
export interface TextFieldProps extends WidgetProps {
  readonly value?: string | undefined;
  /** The user changed the text. */
  readonly onChange?: ((value: string) => void) | undefined;
  /** The user pressed Enter in a `TextInput`, or Alt+Enter or Ctrl+Enter in a `TextArea`. */
  readonly onSubmit?: ((value: string) => void) | undefined;
  /** Shown while it is empty. */
  readonly placeholder?: Content | undefined;
}

/** What tells the two apart. */
export interface FieldKind {
  readonly multiline: boolean;
  readonly secret?: boolean;
  readonly accept?: ((value: string) => boolean) | undefined;
  /** Tried before the keys that both have. */
  onKey(key: NodeKeyInput): boolean;
}

/** The parts that a text widget is made from. */
export interface TextField {
  readonly editor: TextEditor;
  readonly follower: CaretFollower;
  readonly theme: Theme;
  readonly focused: boolean;
  /** Whether keys and the mouse go by the order that text shows in. In an old recording they did not. */
  readonly reorders: boolean;
  /** The look and the handlers of its root. */
  readonly root: NodeProps;
  /** Whether it would take a text that is typed or pasted now. */
  accepts(text: string): boolean;
  /** Takes a press or a drag at an offset. A double click selects the word there, and a triple click the line. */
  point(offset: number, event: NodeMouseInput): void;
  /** Runs something that may change the editor, and reports new text. */
  act(action: () => boolean | undefined): boolean;
}

const Typed = heldValue<string>('Text');
const Editing = state('TextEditor', () => {
  const editor = new TextEditor();
  return (): TextEditor => editor;
});

/** The cells that a tab takes in a field. */
export const TAB_WIDTH = 4;
/** A screen reader is given so many code units on each side of the caret. */
const MAX_TOLD = 2000;
const TAB = ' '.repeat(TAB_WIDTH);

/** Text from a key or a paste without its controls, and on one line unless `multiline`. */
function clean(text: string, multiline: boolean): string {
  const lines = text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]/gu, '');
  return multiline ? lines : lines.replace(/\n$/, '').replace(/[\n\t]/g, ' ');
}

/** Joins a text widget's props to its editor. */
export function textField(
  ctx: ViewContext,
  { value, onChange, placeholder }: TextFieldProps,
  kind: FieldKind,
): TextField {
  if (value !== undefined && typeof value !== 'string')
    throw new TypeError(`The prop "value" is ${show(value)}. Give a string.`);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const secret = kind.secret === true;
  const editing = ctx.local(Editing);
  const editor = editing.get()();
  const follower = ctx.local(Followed).get();
  const [held = '', change] = holdValue(ctx, Typed, value, onChange);
  const reorders = !ctx.world.inject(Terminal).capabilities.literalInput;
  editor.load(held, kind.multiline);

  function act(action: () => boolean | undefined): boolean {
    let handled = true;
    const changed = editor.attempt(() => {
      handled = action() !== false;
    });
    if (!handled) return false;
    follower.keyed();
    editing.getMut();
    if (changed) change(editor.buffer.text);
    return true;
  }

  function accepts(text: string): boolean {
    const { buffer, from, to } = editor;
    return kind.accept?.(buffer.slice(0, from) + clean(text, kind.multiline) + buffer.slice(to, buffer.length)) ?? true;
  }

  function insert(text: string, typed: boolean): undefined {
    const inserted = clean(text, kind.multiline);
    if (accepts(text) && inserted !== '') editor.replace(editor.from, editor.to, inserted, typed);
  }

  function point(offset: number, { action, shift, clicks = 1 }: NodeMouseInput): void {
    act(() => {
      editor.moveTo(offset, shift || action === 'drag');
      if (clicks === 1) return true;
      const { buffer } = editor;
      const [from, to] =
        clicks === 2 && !secret ? wordAt(buffer, offset) : [buffer.lineStart(offset), buffer.lineEnd(offset)];
      editor.moveTo(from);
      editor.moveTo(to, true);
      return true;
    });
    if (action === 'press') follower.pointed();
  }

  function edit(key: NodeKeyInput): boolean {
    const terminal = ctx.inject(Terminal);
    const copy = (text: string): void => terminal.copy(text);
    const fromRight = reorders && !secret && directionOf(paragraphStart(editor.buffer, editor.caret)) === 'rtl';
    return editByKey(editor, key, { fromRight, secret, capabilities: terminal.capabilities, insert, copy });
  }

  function describe(): AriaDetails {
    if (secret) return { role: 'textbox', placeholder, secret };
    const { buffer, caret } = editor;
    const near = (from: number, to: number): string =>
      buffer.slice(Math.max(from, caret - MAX_TOLD), Math.min(to, caret + MAX_TOLD));
    const line = kind.multiline ? near(buffer.lineStart(caret), buffer.lineEnd(caret)) : undefined;
    const place = { line, offset: caret, character: buffer.after(caret) };
    return { role: 'textbox', placeholder, value: near(0, buffer.length), multiline: kind.multiline, ...place };
  }

  const root: NodeProps = {
    describe,
    ...control(theme, focused),
    fg: theme.text,
    bg: theme.surface,
    onKey: (key) => kind.onKey(key) || act(() => edit(key)),
    onPaste: ({ text }) => act(() => insert(text, false)),
  };
  return { editor, follower, theme, focused, reorders, root, act, accepts, point };
}

/** Text as a field draws it. A tab has one width wherever it is, so that the caret can be placed without the row. */
export function drawn(text: string): string {
  return text.replaceAll('\t', TAB).replaceAll('\n', ' ');
}

/** Enough of the start of the paragraph around an offset to tell which way it reads. */
export function paragraphStart(buffer: TextBuffer, offset: number): string {
  const { start, end } = buffer.paragraphAt(offset);
  return buffer.slice(start, Math.min(end, start + 256));
}

/** How far into `text` a cell lies, in code units. A cell past its end gives its length. */
export function offsetAt(text: string, column: number, draw: (text: string) => string): number {
  let offset = 0;
  let right = 0;
  for (const grapheme of graphemes(text)) {
    right += textWidth(draw(grapheme));
    if (right > column) break;
    offset += grapheme.length;
  }
  return offset;
}

/** A row of a field, which starts at the offset `start`, with the selection marked. */
export function withSelection(field: TextField, text: string, start: number, draw: (text: string) => string): Content {
  const from = Math.max(0, field.editor.from - start);
  const to = Math.min(text.length, field.editor.to - start);
  if (from >= to || !field.focused) return draw(text);
  const selected = runes(draw(text.slice(from, to)), highlight(field.theme));
  return runes(draw(text.slice(0, from))).add(selected, draw(text.slice(to)));
}
