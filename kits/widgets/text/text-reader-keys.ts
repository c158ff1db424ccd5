import type { NodeKeyInput } from 'runeframe';
import type { Place } from './text-lines.ts';
import type { TextReader } from './text-reader.ts';
import { wordEdge } from './text-words.ts';

/** The cells that a key or a notch of the wheel scrolls sideways. */
export const SIDEWAYS = 8;

const START: Place = { line: 0, offset: 0 };

function rowSteps({ height }: TextReader): Readonly<Record<string, number | undefined>> {
  return { up: -1, down: 1, pageup: -height, pagedown: height };
}

/** The place one grapheme or one word from the caret, which may be on the next line. */
function sideways({ pages, origin }: TextReader, by: 1 | -1, byWord: boolean): Place {
  const { line, offset } = origin;
  const wrapped = pages.line(line);
  if (by < 0 && offset === 0) return line === 0 ? START : pages.within({ line: line - 1, offset: Infinity });
  if (by > 0 && offset >= wrapped.plain.length) return pages.within({ line: line + 1, offset: 0 });
  return { line, offset: byWord ? wordEdge(wrapped.plain, offset, by) : wrapped.beside(offset, by) };
}

function moveCaret(reader: TextReader, { code, shift, control }: NodeKeyInput): boolean {
  const { pages } = reader;
  const rows = rowSteps(reader)[code];
  if (rows !== undefined && !control) {
    reader.moveCaretByRows(rows, shift);
  } else if (code === 'left' || code === 'right') {
    reader.moveCaret(sideways(reader, code === 'left' ? -1 : 1, control), shift);
  } else if (code === 'home' || code === 'end') {
    const { line } = reader.origin;
    const ends = control ? [START, pages.end] : [0, Infinity].map((offset) => pages.within({ line, offset }));
    reader.moveCaret(ends[code === 'home' ? 0 : 1], shift);
  } else {
    return false;
  }
  return true;
}

function scroll(reader: TextReader, key: NodeKeyInput): boolean {
  if (key.is('left', 'right')) return reader.scrollSideways(key.code === 'left' ? -SIDEWAYS : SIDEWAYS);
  const rows =
    key.code === 'home'
      ? -Infinity
      : key.code === 'end'
        ? Infinity
        : key.control
          ? undefined
          : rowSteps(reader)[key.code];
  if (rows === undefined) return false;
  reader.scrollBy(rows);
  if (key.code === 'home') reader.left = 0;
  return true;
}

/** Scrolls or selects by a key. Returns whether it was one of those. */
export function readByKey(reader: TextReader, key: NodeKeyInput): boolean {
  if (key.is('ctrl+a', 'alt+a', 'super+a')) {
    reader.anchor = START;
    reader.caret = reader.pages.end;
    return true;
  }
  if (key.alt || key.super || key.meta || key.hyper) return false;
  return key.shift || reader.caret !== undefined ? moveCaret(reader, key) : scroll(reader, key);
}
