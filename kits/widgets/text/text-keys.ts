import type { Capabilities, NodeKeyInput } from 'runeframe';
import type { TextEditor } from './text-editor.ts';

/** What editing keys need beside the editor. */
export interface EditingHost {
  /** Masked text is never copied, and does not give away where its words are. */
  readonly secret: boolean;
  readonly capabilities: Capabilities;
  /** Whether the paragraph reads from the right, so that Left goes forward. */
  readonly fromRight: boolean;
  insert(text: string, typed: boolean): void;
  copy(text: string): void;
}

type Place = (editor: TextEditor, host: EditingHost) => number;

const left: Place = ({ caret, buffer }) => caret - buffer.before(caret).length;
const right: Place = ({ caret, buffer }) => caret + buffer.after(caret).length;
const wordLeft: Place = (editor, { secret }) => (secret ? 0 : editor.wordEdge(-1));
const wordRight: Place = (editor, { secret }) => (secret ? editor.buffer.length : editor.wordEdge(1));
const lineStart: Place = ({ caret, buffer }) => buffer.lineStart(caret);
const lineEnd: Place = ({ caret, buffer }) => buffer.lineEnd(caret);
/** At the end of a line, what is left of it is its break. */
const restOfLine: Place = (editor, host) => Math.max(lineEnd(editor, host), right(editor, host));

/** With Shift, each of these extends the selection. */
const MOVES: readonly (readonly [Place, ...string[]])[] = [
  [left, 'left', 'ctrl+b'],
  [right, 'right', 'ctrl+f'],
  [wordLeft, 'ctrl+left', 'alt+left', 'alt+b'],
  [wordRight, 'ctrl+right', 'alt+right', 'alt+f'],
  [lineStart, 'home', 'ctrl+a', 'super+left'],
  [lineEnd, 'end', 'ctrl+e', 'super+right'],
  [() => 0, 'ctrl+home', 'super+up'],
  [({ buffer }) => buffer.length, 'ctrl+end', 'super+down'],
];

/** Each deletes the selection, or else from the caret to its place. */
const DELETIONS: readonly (readonly [Place, ...string[]])[] = [
  [left, 'backspace', 'shift+backspace', 'ctrl+h'],
  [right, 'delete', 'ctrl+d'],
  [wordLeft, 'ctrl+w', 'alt+backspace', 'ctrl+backspace'],
  [wordRight, 'alt+d', 'ctrl+delete'],
  [lineStart, 'ctrl+u', 'super+backspace'],
  [restOfLine, 'ctrl+k'],
];

const OPPOSITES = new Map(
  [
    [left, right],
    [wordLeft, wordRight],
    [lineStart, lineEnd],
  ].flatMap(([back, forward]): [Place, Place][] => [
    [back, forward],
    [forward, back],
  ]),
);

/** Whether a key is one of these chords, with or without Shift. */
export function isMove(key: NodeKeyInput, ...chords: readonly string[]): boolean {
  return chords.some((chord) => key.is(key.shift ? `shift+${chord}` : chord));
}

function move(editor: TextEditor, key: NodeKeyInput, host: EditingHost): boolean {
  const usual = MOVES.find(([, ...chords]) => isMove(key, ...chords))?.[0];
  const isArrow = key.code === 'left' || key.code === 'right';
  const place = usual && host.fromRight && isArrow ? OPPOSITES.get(usual) : usual;
  if (place === undefined) return false;
  const collapses = !key.shift && editor.from < editor.to && (place === left || place === right);
  editor.moveTo(collapses ? (place === left ? editor.from : editor.to) : place(editor, host), key.shift);
  return true;
}

function remove(editor: TextEditor, key: NodeKeyInput, host: EditingHost): boolean {
  const place = DELETIONS.find(([, ...chords]) => key.is(...chords))?.[0];
  if (place === undefined) return false;
  const other = editor.from < editor.to ? editor.anchor : place(editor, host);
  const from = Math.min(editor.caret, other);
  const to = Math.max(editor.caret, other);
  if (place === left || place === right) editor.replace(from, to, '');
  else editor.kill(from, to);
  return true;
}

function copy(editor: TextEditor, key: NodeKeyInput, host: EditingHost): boolean {
  const { from, to } = editor;
  const { page, literalInput } = host.capabilities;
  if (from === to || !key.is('ctrl+c', 'ctrl+x', 'super+c', 'super+x') || (host.secret && literalInput)) return false;
  if (!host.secret) {
    editor.killed = editor.buffer.slice(from, to);
    host.copy(editor.killed);
    if (key.is('ctrl+x', 'super+x')) editor.replace(from, to, '');
  }
  // In a terminal the selection ends, so that a second Ctrl+C quits.
  if (key.is('ctrl+c') && !page) editor.moveTo(editor.caret);
  return true;
}

/** Does what a key means in any text field. Returns whether it means anything. */
export function editByKey(editor: TextEditor, key: NodeKeyInput, host: EditingHost): boolean {
  if (key.super && host.capabilities.literalInput) return false;
  if (/^\P{Cc}/u.test(key.char)) host.insert(key.char, true);
  else if (key.is('ctrl+y')) host.insert(editor.killed, false);
  else if (key.is('ctrl+z', 'ctrl+_', 'ctrl+/', 'super+z')) editor.undo();
  else if (key.is('ctrl+shift+z', 'alt+z', 'super+shift+z')) editor.redo();
  else if (key.is('alt+a', 'super+a') || (host.capabilities.page && key.is('ctrl+a'))) {
    editor.moveTo(0);
    editor.moveTo(editor.buffer.length, true);
  } else return move(editor, key, host) || remove(editor, key, host) || copy(editor, key, host);
  return true;
}
