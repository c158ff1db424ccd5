import type { MarkedToken, Tokens } from 'marked';
import { MEASURED_ROWS } from './table.ts';

/** What the rest of a block that was cut has to know of its start. */
export interface Seam {
  /** Of a list: the next item's number, and whether blank lines part its items. */
  readonly number?: number;
  readonly loose?: boolean;
  /** Of a table: the part that sets the widths of its columns. */
  readonly table?: Tokens.Table;
}

/** A block in two: the part that cannot change any more, and source that reads as the rest. */
export interface Cut {
  readonly done: MarkedToken;
  readonly rest: string;
  readonly seam: Seam;
}

/** A fence, a list or a table is cut once it has more lines, items or rows than this. */
const LONG = MEASURED_ROWS + 10;
/** So many stay in the rest, of which the last may yet turn out to be something else. */
const KEPT = 4;

/** Cuts a long block that text is still streaming into, so that it is not read whole for each piece. */
export function cutBlock(block: MarkedToken, source: string, before: Seam | undefined): Cut | undefined {
  if (block.type === 'list') {
    if (block.items.length <= LONG) return undefined;
    const items = block.items.slice(0, -KEPT);
    // An item's own source may be altered, so the place is found by counting lines.
    const lineCount = items.reduce((sum, { raw }) => sum + raw.split('\n').length - 1, 0);
    const rest = source.split('\n').slice(lineCount).join('\n');
    if (!rest.startsWith(block.items[items.length].raw.trimEnd())) return undefined;
    const number = (before?.number ?? Number(block.start)) + items.length;
    return { done: { ...block, items }, rest, seam: { number, loose: block.loose || before?.loose === true } };
  }
  if (block.type === 'table' && block.rows.length > LONG) {
    const lines = source.split('\n');
    const done = { ...block, rows: block.rows.slice(0, -KEPT) };
    lines.splice(2, done.rows.length);
    return { done, rest: lines.join('\n'), seam: { table: before?.table ?? done } };
  }
  if (block.type !== 'code' || block.codeBlockStyle === 'indented') return undefined;
  const code = block.text.split('\n');
  if (code.length <= LONG) return undefined;
  const lines = source.split('\n');
  lines.splice(1, code.length - KEPT);
  return { done: { ...block, text: code.slice(0, -KEPT).join('\n') }, rest: lines.join('\n'), seam: {} };
}
