import type { Tokens } from 'marked';
import { type Content, type Runes, runes, textWidth } from 'runeframe';
import { wrapText } from 'runeframe/lowlevel';
import { inlineRunes } from './inline.ts';
import type { Look } from './look.ts';

/** How many rows set the widths of the columns. A wider cell further down wraps. */
export const MEASURED_ROWS = 200;
/** No column is squeezed below this. A table that still does not fit scrolls sideways. */
const LEAST_WIDTH = 6;
const BETWEEN = ' │ ';

/** Widths that fit the room, if they can. The widest columns give way first. */
function squeezed(natural: readonly number[], room: number): number[] {
  const widths = [...natural];
  const narrowFirst = [...natural.keys()].sort((a, b) => natural[a] - natural[b]);
  let left = room;
  for (const [done, column] of narrowFirst.entries()) {
    widths[column] = Math.min(natural[column], Math.max(LEAST_WIDTH, Math.floor(left / (natural.length - done))));
    left -= widths[column];
  }
  return widths;
}

const widest = (cell: Runes): number => cell.lines().reduce((most, line) => Math.max(most, textWidth(line)), 0);

/** Lays out the rows of one table, each when it is asked for. */
export class TableLayout {
  private readonly table: Tokens.Table;
  private look: Look | undefined = undefined;
  private natural: readonly number[] = [];

  constructor(table: Tokens.Table) {
    this.table = table;
  }

  /** The line under the header. */
  rule(look: Look, room: number): Runes {
    const dashes = this.widths(look, room).map((width) => '─'.repeat(width));
    return runes(dashes.join('─┼─')).fg(look.theme.border);
  }

  /** The header or a row. It has line breaks if a cell wraps. */
  row(cells: readonly Tokens.TableCell[], look: Look, room: number): Runes {
    const widths = this.widths(look, room);
    const columns = widths.map((width, at) => {
      const content = this.cell(cells[at], look);
      return wrapText(String(content), width).map(({ start, end }) => content.slice(start, end));
    });
    const between = runes(BETWEEN).fg(look.theme.border);
    const height = columns.reduce((most, { length }) => Math.max(most, length), 1);
    let whole = runes();
    for (let row = 0; row < height; row++) {
      const parts = columns.flatMap((lines, at): Content[] => {
        const content = lines[row] ?? '';
        const free = Math.max(0, widths[at] - textWidth(content));
        const before = { left: 0, center: free >> 1, right: free }[this.table.align[at] ?? 'left'];
        const after = at < columns.length - 1 ? [' '.repeat(free - before), between] : [];
        return [' '.repeat(before), content, ...after];
      });
      whole = whole.add(row > 0 ? '\n' : '', ...parts);
    }
    return whole;
  }

  private cell(cell: Tokens.TableCell | undefined, look: Look): Runes {
    return inlineRunes(cell?.text.replaceAll('\t', ' ') ?? '', { bold: cell?.header }, look);
  }

  private widths(look: Look, room: number): number[] {
    const { header, rows } = this.table;
    if (look !== this.look) {
      const measured = [header, ...rows.slice(0, MEASURED_ROWS)];
      this.natural = header.map((_, at) => Math.max(1, ...measured.map((row) => widest(this.cell(row[at], look)))));
      this.look = look;
    }
    // A cell below those measured may be wider than all of them.
    const wanted =
      rows.length > MEASURED_ROWS ? this.natural.map((width) => Math.max(width, LEAST_WIDTH)) : this.natural;
    return squeezed(wanted, room - BETWEEN.length * (header.length - 1));
  }
}
