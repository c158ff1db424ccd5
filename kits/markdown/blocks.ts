import type { MarkedToken, Token, Tokens } from 'marked';
import { type Content, runes, type StyleProps, type Theme } from 'runeframe';
import type { TextViewLine, TextViewWrap } from 'runeframe/widgets';
import { htmlBlocks } from './html.ts';
import { inlineParts } from './inline.ts';
import { type Look, visible } from './look.ts';
import { figureOf } from './pictures.ts';
import type { Seam } from './seams.ts';
import { TableLayout } from './table.ts';

/** The bullets and bars before the first row of a line, and before its other rows. Each character takes one cell. */
interface Margin {
  readonly first: string;
  readonly rest: string;
  /** The colour of its first bar, in an alert. */
  readonly tone?: keyof Theme | undefined;
}

type Figured = Required<Pick<TextViewLine, 'content' | 'figure'>>;
type Describe = (look: Look, room: number) => Content | Figured;

const BULLETS = ['•', '◦', '▪'];
const NO_MARGIN: Margin = { first: '', rest: '' };
const ALERT = /^\[!(note|tip|important|warning|caution)\][ \t]*(?:\n|$)/i;
const TONES: Readonly<Record<string, keyof Theme>> = {
  note: 'accent',
  tip: 'success',
  important: 'accent',
  warning: 'warning',
  caution: 'danger',
};
const UNSEEN = new Set(['space', 'def', 'checkbox', 'footnote']);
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
    // Only pictures, and what does not wrap by itself, are made to measure.
    if (made?.look === look && (made.width === width || (wrap !== 'none' && !made.line.figure))) return made.line;
    const { first, rest, tone = 'muted' } = this.margin;
    const { theme } = look;
    const [prefix, indent] = [first, rest].map((marks) =>
      marks.trim() ? runes(marks[0], { fg: theme[tone] }).add(runes(marks.slice(1), { fg: theme.muted })) : marks,
    );
    const content = this.describe(look, Math.max(1, width - first.length));
    const line = {
      ...(typeof content === 'object' && 'figure' in content ? content : { content }),
      prefix,
      indent,
      wrap,
    };
    this.made = { look, width, line };
    return line;
  }
}

function headingStyle(depth: number, { theme }: Look): StyleProps {
  return { bold: true, underline: depth === 1, italic: depth > 3, fg: depth <= 2 ? theme.accent : undefined };
}

/** Its images follow its text, which keeps their names in their places. */
function paragraph(source: string, style: StyleProps, look: Look, room: number): Content | Figured {
  const { text, images, bare } = inlineParts(source, style, look);
  return images.length === 0 ? text : { content: bare ? '' : text, figure: figureOf(images, room) };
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

  /** Adds footnotes, numbered, below a rule. */
  notes(notes: readonly (readonly Token[])[]): void {
    if (notes.length === 0) return;
    const items = notes.map((tokens) => ({ tokens }));
    this.blocks([{ type: 'hr', raw: '' }], true, this.entries.length > 0);
    this.list({ items, ordered: true, start: 1, loose: false } as unknown as Tokens.List, true);
  }

  /** Adds text as it is, a line at a time. */
  verbatim(text: string): void {
    for (const line of text.split('\n')) this.add(() => visible(line));
  }

  private add(describe: Describe, wrap: TextViewWrap = 'word'): void {
    const { first, rest } = this.margin;
    this.entries.push(new Entry(this.margin, describe, wrap));
    if (first !== rest) this.margin = { ...this.margin, first: rest };
  }

  private inside(first: string, rest: string, write: () => void, tone = this.margin.tone): void {
    const outer = this.margin;
    const before = this.entries.length;
    this.margin = { first: outer.first + first, rest: outer.rest + rest, tone };
    write();
    if (this.entries.length === before) this.add(BLANK);
    this.margin = outer.first === outer.rest ? outer : { ...outer, first: outer.rest };
  }

  private blocks(tokens: readonly Token[], spaced: boolean, follows = false): void {
    let isFirst = !follows;
    const blocks = (tokens as readonly MarkedToken[]).flatMap((each) =>
      each.type === 'html' ? htmlBlocks(each) : each,
    );
    for (const token of blocks as MarkedToken[]) {
      if (UNSEEN.has(token.type)) continue;
      if (spaced && !isFirst) this.add(BLANK);
      isFirst = false;
      this.block(token);
    }
  }

  private block(token: MarkedToken): void {
    switch (token.type) {
      case 'heading':
        this.add((look, room) => paragraph(token.text, headingStyle(token.depth, look), look, room));
        break;
      case 'paragraph':
      case 'text':
        this.add((look, room) => paragraph(token.text, {}, look, room));
        break;
      case 'hr':
        this.add(({ theme }, room) => runes('─'.repeat(room)).fg(theme.border), 'none');
        break;
      case 'blockquote':
        this.quote(token);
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

  private quote({ tokens }: Tokens.Blockquote): void {
    const [first, ...others] = tokens as MarkedToken[];
    const isOutermost = this.margin.rest === '';
    const alert = isOutermost && first?.type === 'paragraph' ? ALERT.exec(first.text) : null;
    if (alert === null) {
      this.inside('│ ', '│ ', () => this.blocks(tokens, true));
      return;
    }
    const kind = alert[1].toLowerCase();
    const text = alert.input.slice(alert[0].length);
    const write = (): void => {
      this.add(({ theme }) => runes(kind[0].toUpperCase() + kind.slice(1), { bold: true, fg: theme[TONES[kind]] }));
      this.blocks(text === '' ? others : [{ ...first, text }, ...others], true);
    };
    this.inside('│ ', '│ ', write, TONES[kind]);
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

  private list({ items, ordered, start, loose }: Tokens.List, spaced = loose): void {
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
      this.inside(mark, ' '.repeat(mark.length), () => this.blocks(tokens, spaced));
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
