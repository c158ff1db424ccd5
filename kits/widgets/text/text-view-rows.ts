import { type Content, type NodeSpec, runes, type StyleProps, type Theme, text, textWidth, vstack } from 'runeframe';
import { clamp, highlight } from '../common.ts';
import { orderOf, visiblePart } from './shown-part.ts';
import { type Stretch, sliceOf, WrappedLine } from './text-lines.ts';
import type { TextRow } from './text-pages.ts';
import type { TextReader } from './text-reader.ts';
import { matchesIn } from './text-search.ts';

/** What the rows of a `TextView` are drawn with. */
export interface RowLook {
  readonly reader: TextReader;
  readonly theme: Theme;
  readonly focused: boolean;
  /** The cells for line numbers, or 0. */
  readonly gutter: number;
  /** The cells of a row, without the gutter. */
  readonly width: number;
}

function restyled(content: Content, start: number, end: number, style: StyleProps): Content {
  const plain = String(content);
  const [from, to] = [clamp(start, 0, plain.length), clamp(end, 0, plain.length)];
  if (from >= to) return content;
  return runes(sliceOf(content, 0, from)).add(runes(plain.slice(from, to), style), sliceOf(content, to, plain.length));
}

/** The text of a row with its matches and its selection marked, in ways that show without colour too. */
function marked({ line, wrapped, end: rowEnd }: TextRow, part: Stretch, { reader, theme, focused }: RowLook): Content {
  const { pattern, found, selection } = reader;
  let content = sliceOf(wrapped.content, part.start, part.end);
  for (const { start, end } of pattern ? matchesIn(wrapped.plain, pattern, part) : []) {
    const isCurrent = found?.line === line && found.start === start;
    const style = { fg: theme.warning, bg: isCurrent ? theme.onAccent : theme.surface, inverse: isCurrent };
    content = restyled(content, start - part.start, end - part.start, { ...style, underline: true });
  }
  if (selection === undefined || line < selection[0].line || line > selection[1].line) return content;
  const [from, to] = selection;
  const style = focused ? highlight(theme) : { fg: theme.text, bg: theme.border };
  const takesBreak = line < to.line && rowEnd === wrapped.plain.length && textWidth(content) < wrapped.room;
  const start = line === from.line ? from.offset - part.start : 0;
  const end = line === to.line ? to.offset - part.start : Infinity;
  return restyled(takesBreak ? runes(content).add(' ') : content, start, end, style);
}

function marginOf({ wrapped, index }: TextRow): Content {
  const { margin, source } = wrapped;
  if (margin === 0) return '';
  const given = (index === 0 ? source.prefix : source.indent) ?? '';
  const cells = textWidth(given);
  if (cells <= margin) return cells === margin ? given : runes(given).add(' '.repeat(margin - cells));
  // Its end is kept, which is where a bullet is.
  const whole = new WrappedLine({ content: given }, cells, 'none');
  const kept = sliceOf(whole.content, whole.beside(whole.offsetAt(whole.rows[0], cells - margin - 1), 1), Infinity);
  return runes(' '.repeat(Math.max(0, margin - textWidth(kept)))).add(kept);
}

/** The figures of the lines that show, each over the blank rows that it has there. */
export function describeFigures({ reader, gutter }: RowLook): NodeSpec[] {
  return reader.rows.flatMap(({ line, index, wrapped }, y) => {
    const { figure } = wrapped.source;
    if (figure === undefined || (index > 0 && y > 0)) return [];
    const top = y - index + wrapped.rows.length - figure.rows;
    const place = { x: gutter + wrapped.margin, y: top, width: wrapped.room, height: figure.rows };
    return top < reader.rows.length ? [vstack({ key: `figure ${line}`, ...place }, figure.node)] : [];
  });
}

/** One row as a node. It is keyed by its place, so that scrolling shapes only the rows that come into view. */
export function describeRow(row: TextRow, look: RowLook): NodeSpec {
  const { reader, theme, gutter, width, focused } = look;
  const { line, index, wrapped } = row;
  const part = visiblePart(row, reader.left);
  const order = orderOf(row, reader.left);
  let content = marked(row, part, look);
  if (order) content = order.isolate(content);
  if (gutter + wrapped.margin + part.pad > 0) {
    const number = runes(`${index === 0 ? line + 1 : ''} `.padStart(gutter).slice(0, gutter)).fg(theme.muted);
    content = number.add(marginOf(row), ' '.repeat(part.pad), content);
  }
  const { caret } = reader;
  const hasCaret = focused && caret?.line === line && wrapped.rowAt(caret.offset) === index;
  const column = hasCaret ? wrapped.cellsBetween(part.start, clamp(caret.offset, part.start, part.end)) : 0;
  const x = Math.min(gutter + width - 1, gutter + wrapped.margin + part.pad + (order?.caretAt(column) ?? column));
  return text(content, {
    key: `${line} ${index}`,
    width: gutter + width,
    height: 1,
    wrap: width > 1 ? 'ellipsis' : 'none',
    cursor: hasCaret ? { x, y: 0, shape: 'bar' } : undefined,
  });
}
