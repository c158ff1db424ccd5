import type { MarkedToken, Token } from 'marked';
import { show } from 'runeframe/lowlevel';
import { BlockWriter, type Entry } from './blocks.ts';
import { Footnotes, numberedNotes } from './footnotes.ts';
import { frontMatterLength } from './front-matter.ts';
import { BlockLexer } from './lexer.ts';
import type { Definitions } from './look.ts';
import { cutBlock, type Seam } from './seams.ts';

/** Whether a block is read the same whatever comes after it. A paragraph is not: a later line can make it a table. */
function isClosed(token: Token | undefined): boolean {
  return token?.type === 'space' || token?.type === 'hr' || (token?.type === 'heading' && /^ *#+\s/.test(token.raw));
}

/** The index of the first block that more text could still change. */
function firstUnsettled(tokens: readonly Token[]): number {
  const last = tokens.length - 1;
  // Until its first line is whole, the last block may turn out to belong to the one before, as `2` does to a list.
  const starts = ({ type, raw }: Token, at: number): boolean =>
    type !== 'space' && isClosed(tokens[at - 1]) && (at < last || raw.includes('\n'));
  return Math.max(0, tokens.findLastIndex(starts));
}

function definitionsOf(links: Definitions): string {
  return JSON.stringify(Object.entries(links));
}

/** A Markdown text as entries. When it grows at its end, only its last blocks are read again. */
export class MarkdownText {
  readonly entries: Entry[] = [];
  /** The same object for as long as the definitions are the same. */
  definitions: Definitions = Object.create(null);
  /** Likewise. */
  noteNumbers: ReadonlyMap<string, number> = new Map();

  private whole: string | undefined = '';
  /** The pieces that have been read, if it came in pieces. */
  private pieces: string[] = [];
  /** The source of the blocks that may still change, with `\n` for every line break. */
  private tail = '';
  /** Set if the tail starts with the rest of a long block. */
  private seam: Seam | undefined = undefined;
  private endsInReturn = false;
  /** Whether the tail starts where the text does. */
  private atStart = true;
  private settledEntries = 0;
  private settledNotes = new Footnotes();
  private settledDefinitions: Definitions = Object.create(null);
  private tailDefinitions = definitionsOf({});

  load(content: string | readonly string[]): void {
    if (typeof content === 'string') this.loadWhole(content);
    else if (Array.isArray(content)) this.loadPieces(content);
    else throw new TypeError(`The prop "content" is ${show(content)}. Give a string, or an array of its pieces.`);
  }

  private loadWhole(content: string): void {
    const { whole } = this;
    if (content === whole) return;
    // Comparing a slice is native, and much faster than `startsWith`.
    const grew = whole !== undefined && content.slice(0, whole.length) === whole;
    if (!grew) this.clear();
    this.whole = content;
    this.append(grew ? content.slice(whole.length) : content);
  }

  private loadPieces(content: readonly string[]): void {
    let same = 0;
    const known = this.pieces;
    const most = Math.min(known.length, content.length);
    while (same < most && known[same] === content[same]) same++;
    if (this.whole !== undefined || same < known.length) this.clear();
    this.whole = undefined;
    const added = content.slice(this.pieces.length);
    for (const piece of added) {
      if (typeof piece !== 'string') throw new TypeError(`A piece of "content" is ${show(piece)}. Give strings.`);
      this.pieces.push(piece);
    }
    this.append(added.join(''));
  }

  private clear(): void {
    this.entries.length = this.settledEntries = 0;
    this.pieces = [];
    this.tail = '';
    this.seam = undefined;
    this.endsInReturn = false;
    this.atStart = true;
    this.settledNotes = new Footnotes();
    this.definitions = Object.create(null);
    this.settledDefinitions = Object.create(null);
    this.tailDefinitions = definitionsOf({});
  }

  private append(text: string): void {
    if (text === '') return;
    const isStart = this.atStart && this.tail === '';
    const skips = (this.endsInReturn && text[0] === '\n') || (isStart && text[0] === '\ufeff');
    this.tail += text.slice(skips ? 1 : 0).replace(/\r\n?/g, '\n');
    this.endsInReturn = text.endsWith('\r');
    this.entries.length = this.settledEntries;
    try {
      this.readTail();
    } catch (error) {
      // A block so long that a regular expression runs out of stack.
      if (!(error instanceof RangeError)) throw error;
      this.entries.length = this.settledEntries;
      new BlockWriter(this.entries).verbatim(this.tail);
    }
  }

  private readTail(): void {
    const skipped = this.atStart ? frontMatterLength(this.tail) : 0;
    // Until the line that ends the front matter is whole, nothing is certain.
    const waits = skipped === undefined || (skipped > 0 && this.tail[skipped - 1] !== '\n');
    const body = this.tail.slice(skipped);
    const lexer = new BlockLexer(body);
    const tokens = lexer.blockTokens(body);
    this.define(lexer.tokens.links);
    if (skipped && !waits) this.settle([], body, undefined);
    const open = waits ? 0 : firstUnsettled(tokens);
    const source = tokens
      .slice(open)
      .map(({ raw }) => raw)
      .join('');
    // The lexer does not always keep a block's source as it was. Then nothing settles this time.
    const settled = open > 0 && this.tail.endsWith(source) ? open : 0;
    if (settled > 0) this.settle(tokens.slice(0, settled), source, undefined);
    const cut = !waits && tokens[settled] && cutBlock(tokens[settled] as MarkedToken, this.tail, this.seam);
    if (cut) {
      this.settle([cut.done], cut.rest, cut.seam);
      this.readTail();
    } else {
      new BlockWriter(this.entries).write(tokens.slice(settled), this.seam);
      this.writeNotes(new Footnotes().read(tokens.slice(settled)));
    }
  }

  private writeNotes(ofTail: Footnotes): void {
    const notes = numberedNotes(this.settledNotes, ofTail);
    new BlockWriter(this.entries).notes([...notes.values()]);
    const numbers = [...notes.keys()].map((label, index) => [label, index + 1] as const);
    const known = this.noteNumbers;
    if (known.size !== numbers.length || numbers.some(([label, number]) => known.get(label) !== number))
      this.noteNumbers = new Map(numbers);
  }

  /** Writes blocks for good. */
  private settle(tokens: readonly Token[], tail: string, seam: Seam | undefined): void {
    new BlockWriter(this.entries).write(tokens, this.seam);
    if (this.tailDefinitions !== definitionsOf({})) this.settleDefinitions(tokens);
    this.settledNotes.read(tokens);
    this.atStart = false;
    this.settledEntries = this.entries.length;
    this.tail = tail;
    this.seam = seam;
  }

  private define(links: Definitions): void {
    const now = definitionsOf(links);
    if (now === this.tailDefinitions) return;
    this.tailDefinitions = now;
    // The first definition of a label wins.
    this.definitions = Object.assign(Object.create(null), links, this.settledDefinitions);
  }

  private settleDefinitions(tokens: readonly Token[]): void {
    for (const token of tokens) {
      if (token.type === 'def') this.settledDefinitions[token.tag] ??= { href: token.href, title: token.title };
      else if (token.type === 'blockquote' || token.type === 'list_item') this.settleDefinitions(token.tokens ?? []);
      else if (token.type === 'list') this.settleDefinitions(token.items);
    }
  }
}
