import type { MarkedToken, Token, Tokens } from 'marked';
import { type Content, runes, type StyleProps } from 'runeframe';
import type { TextViewLine, TextViewWrap } from 'runeframe/widgets';
import { inlineRunes } from './inline.ts';
import { type Look, visible } from './look.ts';
import type { Seam } from './seams.ts';
import { TableLayout } from './table.ts';

/** The bullets and bars before the first row of a line, and before its other rows. Each character takes one cell. */
interface Margin {
  readonly first: string;
  readonly rest: string;
}

type Describe = (look: Look, room: number) => Content;

const BULLETS = ['•', '◦', '▪'];
const NO_MARGIN: Margin = { first: '', rest: '' };
const BLANK: Describe = () => '';

/** One line of the view. Its text is styled when it first shows, so a long document pays only for its blocks. */
export class Entry {
  private readonly margin: Margin;
  private readonly describe: Describe;
  private readonly wrap: TextViewWrap;
  private made: { readonly look: Look; readonly width: number; readonly line: TextViewLine } | undefined = undefined;

  constructor(margin: Margin, describe: Describe, wrap: TextViewWrap) {
    this.margin = margin;
    this.describe = describe;
    this.wrap = wrap;
  }

  line(look: Look, width: number): TextViewLine {
    const { made, wrap } = this;
    // Only what does not wrap by itself is made to measure.
    if (made?.look === look && (made.width === width || wrap !== 'none')) return made.line;
    const { first, rest } = this.margin;
    const [prefix, indent] = [first, rest].map((marks) => (marks.trim() ? runes(marks).fg(look.theme.muted) : marks));
    const line = { content: this.describe(look, Math.max(1, width - first.length)), prefix, indent, wrap };
    this.made = { look, width, line };
    return line;
  }
}

function headingStyle(depth: number, { theme }: Look): StyleProps {
  return { bold: true, underline: depth === 1, italic: depth > 3, fg: depth <= 2 ? theme.accent : undefined };
}

/** Turns blocks into entries. */
export class BlockWriter {
  private readonly entries: Entry[];
  private margin = NO_MARGIN;
  private listDepth = 0;

  /** It adds to the entries that are there. */
  constructor(entries: Entry[]) {
    this.entries = entries;
  }

  /** Adds blocks at the top level, each after a blank line unless it is the first. The first may go on from a `seam`. */
  write(tokens: readonly Token[], seam: Seam | undefined): void {
    const first = tokens[0] as MarkedToken | undefined;
    if (seam === undefined || first === undefined) {
      this.blocks(tokens, true, this.entries.length > 0);
      return;
    }
    if (first.type === 'list') {
      const loose = first.loose || seam.loose === true;
      if (loose) this.add(BLANK);
      this.list({ ...first, loose, start: seam.number ?? first.start });
    } else if (first.type === 'table' && seam.table) this.rows(first, new TableLayout(seam.table));
    else this.block(first);
    this.blocks(tokens.slice(1), true, true);
  }

  /** Adds text as it is, a line at a time. */
  verbatim(text: string): void {
    for (const line of text.split('\n')) this.add(() => visible(line));
  }

  private add(describe: Describe, wrap: TextViewWrap = 'word'): void {
    const { first, rest } = this.margin;
    this.entries.push(new Entry(this.margin, describe, wrap));
    if (first !== rest) this.margin = { first: rest, rest };
  }

  private inside(first: string, rest: string, write: () => void): void {
    const outer = this.margin;
    const before = this.entries.length;
    this.margin = { first: outer.first + first, rest: outer.rest + rest };
    write();
    if (this.entries.length === before) this.add(BLANK);
    this.margin = outer.first === outer.rest ? outer : { first: outer.rest, rest: outer.rest };
  }

  private blocks(tokens: readonly Token[], spaced: boolean, follows = false): void {
    let isFirst = !follows;
    for (const token of tokens as readonly MarkedToken[]) {
      if (token.type === 'space' || token.type === 'def' || token.type === 'checkbox') continue;
      if (spaced && !isFirst) this.add(BLANK);
      isFirst = false;
      this.block(token);
    }
  }

  private block(token: MarkedToken): void {
    switch (token.type) {
      case 'heading':
        this.add((look) => inlineRunes(token.text, headingStyle(token.depth, look), look));
        break;
      case 'paragraph':
      case 'text':
        this.add((look) => inlineRunes(token.text, {}, look));
        break;
      case 'hr':
        this.add(({ theme }, room) => runes('─'.repeat(room)).fg(theme.border), 'none');
        break;
      case 'blockquote':
        this.inside('│ ', '│ ', () => this.blocks(token.tokens, true));
        break;
      case 'code':
        this.inside('  ', '  ', () => this.code(token));
        break;
      case 'list':
        this.list(token);
        break;
      case 'table':
        this.table(token);
        break;
      default:
        this.verbatim(token.raw.trimEnd());
    }
  }

  private code({ text, lang }: Tokens.Code): void {
    const code = visible(text);
    let coloured: { readonly look: Look; readonly lines: readonly Content[] } | undefined;
    for (const [index, line] of code.split('\n').entries()) {
      this.add((look) => {
        if (coloured?.look !== look) {
          const result = look.highlight?.(code, lang?.split(/\s/)[0] ?? '');
          coloured = { look, lines: result === undefined ? [] : runes(result).lines() };
        }
        return coloured.lines[index] ?? line;
      });
    }
  }

  private list({ items, ordered, start, loose }: Tokens.List): void {
    const bullet = BULLETS[this.listDepth++ % BULLETS.length];
    const digits = String(Number(start) + items.length - 1).length;
    for (const [index, item] of items.entries()) {
      if (loose && index > 0) this.add(BLANK);
      const number = ordered ? `${String(Number(start) + index).padStart(digits)}. ` : '';
      const mark = item.task ? `${number}[${item.checked ? 'x' : ' '}] ` : number || `${bullet} `;
      // In a loose list, the box is also left at the start of the paragraph.
      const [first, ...others] = item.tokens;
      const boxed = item.task && first?.type === 'paragraph';
      const tokens = boxed ? [{ ...first, text: first.text.replace(/^\[[ xX]\]\s*/, '') }, ...others] : item.tokens;
      this.inside(mark, ' '.repeat(mark.length), () => this.blocks(tokens, loose));
    }
    this.listDepth--;
  }

  private table(token: Tokens.Table): void {
    const layout = new TableLayout(token);
    this.add((look, room) => layout.row(token.header, look, room), 'none');
    this.add((look, room) => layout.rule(look, room), 'none');
    this.rows(token, layout);
  }

  private rows(token: Tokens.Table, layout: TableLayout): void {
    for (const row of token.rows) this.add((look, room) => layout.row(row, look, room), 'none');
  }
}
