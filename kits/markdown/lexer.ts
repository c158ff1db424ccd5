import {
  getDefaults,
  Lexer,
  type Token,
  Tokenizer,
  type TokenizerExtension,
  type Tokens,
  type TokensList,
} from 'marked';
import markedFootnote, { type Footnote } from 'marked-footnote';

// Past these limits the text stays plain, since the work would grow faster than its length.
export const MAX_DEPTH = 50;
const MAX_MARKS = 2000;
const MAX_UNMARKED_LINES = 1000;
/** A table may have so many cells, or as many as it has characters. Its rows may leave out the cells at their ends. */
const FREE_CELLS = 1000;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
const plain = (raw: string): Tokens.Generic => ({ type: 'plain', raw });

class BoundedTokenizer extends Tokenizer {
  override table(source: string): Tokens.Table | undefined {
    if (!/^.*\n[ \t|:-]+(\n|$)/.test(source)) return undefined;
    const [raw, , rule] = this.rules.block.table.exec(source) ?? [];
    if (raw === undefined) return undefined;
    const isSparse = count(rule, /-+/g) * count(raw, /\n/g) > Math.max(FREE_CELLS, raw.length);
    return isSparse ? (plain(raw) as Tokens.Table) : super.table(source);
  }

  override blockquote(source: string): Tokens.Blockquote | undefined {
    const raw = this.rules.block.blockquote.exec(source)?.[0];
    if (raw === undefined) return undefined;
    return count(raw, /\n(?! {0,3}>)/g) > MAX_UNMARKED_LINES
      ? (plain(raw) as Tokens.Blockquote)
      : super.blockquote(source);
  }
}

/** A note goes on in the lines right below it, indented or not. */
function joinNotes(tokens: Token[], from: number): void {
  let kept = from;
  for (const token of tokens.slice(from)) {
    const note = tokens[kept - 1] as Footnote | undefined;
    const last = note?.type === 'footnote' && !note.raw.endsWith('\n\n') ? note.content.at(-1) : undefined;
    if (note && last?.type === 'paragraph' && token.type === 'paragraph') {
      last.text += `\n${token.text}`;
      note.raw += token.raw;
    } else tokens[kept++] = token;
  }
  tokens.length = kept;
}

/** Where a note starts inside the paragraph at the start of a text, if one does. */
function startOfNote(source: string): number | undefined {
  const found = /\n(\n|\[\^[^\]\n]+\]:)/.exec(source);
  return found && found[1] !== '\n' ? found.index + 1 : undefined;
}

/** Reads blocks. It has options of its own, which `marked.use` elsewhere in the process does not change. */
export class BlockLexer extends Lexer {
  private depth = 0;
  private readonly readsNotes: boolean;

  constructor(source: string) {
    const note = source.includes('[^') ? (markedFootnote().extensions?.[0] as TokenizerExtension) : undefined;
    const extensions = note && { renderers: {}, childTokens: {}, block: [note.tokenizer], startBlock: [startOfNote] };
    super({ ...getDefaults(), tokenizer: new BoundedTokenizer(), extensions: extensions ?? null });
    this.readsNotes = note !== undefined;
  }

  override blockTokens(source: string, tokens?: Token[], clipped?: boolean): Token[];
  override blockTokens(source: string, tokens?: TokensList, clipped?: boolean): TokensList;
  override blockTokens(source: string, tokens: Token[] = [], clipped = false): Token[] {
    const known = tokens.length;
    if (this.depth++ < MAX_DEPTH) super.blockTokens(source, tokens, clipped);
    else tokens.push(plain(source.replace(/^[> ]+/gm, '')));
    this.depth--;
    if (this.readsNotes) joinNotes(tokens, known);
    return tokens;
  }
}

/** The label of a footnote, as it is compared. */
export const noteKey = (label: string): string => label.toLowerCase();

// The library's own reader of references needs all notes in one lexer, and a text that streams in has many.
function readReference(source: string): Tokens.Generic | undefined {
  const found = /^\[\^([^[\]\n]+)\](?!\()/.exec(source);
  return found ? { type: 'reference', raw: found[0], label: noteKey(found[1]) } : undefined;
}

/** The parts of a paragraph, a heading or a cell. */
export function inlineTokens(source: string, links: TokensList['links']): Token[] {
  if (source.length > MAX_MARKS && count(source, /[*_~`[(<]/g) > MAX_MARKS) return [plain(source)];
  const extensions = source.includes('[^') ? { renderers: {}, childTokens: {}, inline: [readReference] } : null;
  const lexer = new Lexer({ ...getDefaults(), extensions });
  lexer.tokens.links = links;
  return lexer.inlineTokens(source);
}
