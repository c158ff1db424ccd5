import { type Child, type NodeKeyInput, type NodeMouseInput, state, text, type ViewContext, vstack } from 'runeframe';
import { isPressOrDrag, part, rootProps, sized, watchResult } from '../common.ts';
import { wheelRows } from '../lists/scrolling.ts';
import type { TextBuffer } from './text-buffer.ts';
import type { TextEditor } from './text-editor.ts';
import { drawn, type TextFieldProps, textField, withSelection } from './text-field.ts';
import { isMove } from './text-keys.ts';
import { type TextRow, TextRows } from './text-rows.ts';

/** The props of `TextArea`. */
export type TextAreaProps = TextFieldProps;

const Wrapped = state('TextRows', () => {
  let rows: TextRows | undefined;
  return (buffer: TextBuffer): TextRows => {
    rows ??= new TextRows(buffer);
    return rows;
  };
});

/** The rows to show: those that showed before, moved as little as shows the caret and leaves no rows blank. */
function rowsInView(editor: TextEditor, rows: TextRows, height: number): TextRow[] {
  const { caret, tracking, buffer } = editor;
  const shown = rows.from(rows.at(Math.min(editor.scroll, tracking ? caret : buffer.length)), height);
  const last = shown[shown.length - 1];
  const bottom = tracking && caret >= last.next ? rows.at(caret) : last;
  if (bottom === last && (shown.length >= height || shown[0].start === 0)) return shown;
  return rows.from(rows.step(bottom, 1 - height), height);
}

/**
 * Lines of text to edit, wrapped at words, with the keys of `TextInput`. A key costs the same however long the text
 * is. It is 40 by 5 cells unless told otherwise.
 */
export function TextArea(ctx: ViewContext, props: TextAreaProps): Child {
  const { value: _, onChange: __, onSubmit, placeholder = '', ...layout } = props;
  const field = textField(ctx, props, { multiline: true, onKey });
  const { editor, follower, theme, focused, act } = field;
  const rows = ctx.local(Wrapped).get()(editor.buffer);
  let page = 1;

  function moveBy(count: number, extend: boolean): undefined {
    const row = rows.at(editor.caret);
    const goal = editor.goal ?? rows.columnOf(row, editor.caret);
    const target = rows.step(row, count);
    const end = count < 0 ? 0 : editor.buffer.length;
    editor.moveTo(target === row ? end : rows.offsetIn(target, goal), extend);
    editor.goal = goal;
  }

  function onKey(key: NodeKeyInput): boolean {
    if (isMove(key, 'up', 'ctrl+p')) return act(() => moveBy(-1, key.shift));
    if (isMove(key, 'down', 'ctrl+n')) return act(() => moveBy(1, key.shift));
    if (isMove(key, 'pageup')) return act(() => moveBy(-page, key.shift));
    if (isMove(key, 'pagedown')) return act(() => moveBy(page, key.shift));
    if (key.is('enter', 'shift+enter')) return act(() => void editor.replace(editor.from, editor.to, '\n', true));
    if (!key.is('alt+enter', 'ctrl+enter') || onSubmit === undefined) return false;
    watchResult(ctx, 'onSubmit', onSubmit(editor.buffer.text));
    return true;
  }

  const body = sized('TextArea', ({ width, height }, inner) => {
    rows.fit(width);
    page = Math.max(1, height);
    const { caret, buffer } = editor;
    const shown = rowsInView(editor, rows, page);
    const [top] = shown;
    editor.scroll = top.start;

    function onMouse(event: NodeMouseInput): boolean {
      if (isPressOrDrag(event)) {
        const row = rows.step(top, event.localY);
        const order = field.reorders ? rows.orderOf(row) : undefined;
        field.point(rows.offsetIn(row, order?.columnAt(event.localX) ?? event.localX), event);
        return true;
      }
      const by = wheelRows(event, height);
      if (by === 0) return event.button === 'left';
      if (by < 0 ? top.start === 0 : shown[shown.length - 1].next > buffer.length) return false;
      editor.scroll = rows.step(top, by).start;
      editor.tracking = false;
      act(() => true);
      follower.pointed();
      return true;
    }

    const y = shown.findIndex((row) => row.start <= caret && caret < row.next);
    const orders = shown.map((row) => rows.orderOf(row));
    const column = y < 0 ? 0 : rows.columnOf(shown[y], caret);
    const x = Math.min(orders[y]?.caretAt(column) ?? column, width - 1);
    const cursor = focused && y >= 0 ? { x, y, shape: 'bar' as const } : undefined;
    follower.follow(inner, focused, cursor && [cursor, 1]);
    return vstack(
      { width: 'fill', minWidth: 1, height: layout.height === 'auto' ? 'auto' : 'fill', cursor, ...part(onMouse) },
      buffer.length === 0
        ? text(placeholder, { fg: theme.muted, italic: true, wrap: 'word' })
        : shown.map((row, at) => {
            const content = withSelection(field, row.text, row.start, drawn);
            return text(orders[at]?.isolate(content) ?? content);
          }),
    );
  });
  return vstack(rootProps(layout, { ...field.root, width: 40, height: 5 }), body);
}
