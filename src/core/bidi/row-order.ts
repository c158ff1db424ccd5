import { TAIL } from '../line-breaker.ts';
import { type Content, runes } from '../runes.ts';
import { ShapedText } from '../shaped-text.ts';
import { type Direction, directionOf, hasRightToLeft } from './levels.ts';
import type { BidiParagraph } from './paragraph.ts';

/** For a widget that wraps text itself: where the cells of one row show, if it has right-to-left text. */
export interface RowOrder {
  readonly direction: Direction;
  /** The row as a text node must get it: apart from what stands beside it, and at the right if it reads from there. */
  isolate(content: Content): Content;
  /** The cell at whose left edge a caret shows, when so many cells of the text come before it. */
  caretAt(column: number): number;
  /** The reverse. */
  columnAt(x: number): number;
}

/**
 * The order of a row, which has `width` cells to show in. `paragraph` is the start of the text that it is a part of. It is
 * `undefined` for text that only runs from the left.
 */
export function rowOrder(row: string, paragraph: string, width: number): RowOrder | undefined {
  const direction = directionOf(paragraph);
  if (direction === 'ltr' && !hasRightToLeft(row)) return undefined;
  // Without a mark behind them, spaces at the row's end would count as the outer text's.
  const [open, close] = direction === 'rtl' ? ['\u2067', '\u200f\u2069'] : ['\u2066', '\u200e\u2069'];
  const text = new ShapedText(open + row + close);
  const [line] = text.lines;
  const { cells, sources, fromRight, end } = (line.order as BidiParagraph).visual(line);
  const pad = direction === 'rtl' ? Math.max(0, width - end) : 0;
  const edgesOf = (x: number): [left: number, right: number] => {
    let [left, right] = [x, x + 1];
    while (cells[left] === TAIL) left--;
    while (cells[right] === TAIL) right++;
    return [left, right];
  };
  return {
    direction,
    isolate: (content) => runes(' '.repeat(pad) + open).add(content, close),
    caretAt(column) {
      if (end === 0) return pad;
      // It keeps to the character before it, which is the one that Backspace takes.
      const x = sources.indexOf(Math.max(0, Math.min(end, column) - 1));
      return pad + edgesOf(x)[fromRight[x] === column > 0 ? 0 : 1];
    },
    columnAt(x) {
      if (x < pad || x >= pad + end) return x < pad === (direction === 'rtl') ? end : 0;
      const [left, right] = edgesOf(x - pad);
      return sources[left] + (fromRight[left] ? right - left : 0);
    },
  };
}
