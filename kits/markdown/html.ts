import { Parser } from 'htmlparser2';
import type { Token, Tokens } from 'marked';
import { MAX_DEPTH } from './lexer.ts';

/** The tags that GitHub shows as they were written. */
export const SHOWN_TAG = /<(?=\/?(?:script|style|title|textarea|xmp|iframe|noembed|noframes|plaintext)(?:[\s/>]|$))/gi;
const BLOCK_TAG =
  /^(h[1-6]|p|div|center|section|article|header|footer|main|nav|aside|details|summary|figure|figcaption|blockquote|pre|hr|[ou]l|li|d[ldt]|table|t[rdh]|caption)$/;

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: Node[];
}

type Node = Element | string;

function parse(html: string): Node[] {
  const open: Node[][] = [[]];
  new Parser({
    onopentag(name, attributes) {
      if (open.length > MAX_DEPTH) throw new RangeError('The HTML is nested too deep.');
      const children: Node[] = [];
      open[open.length - 1].push({ name, attributes, children });
      open.push(children);
    },
    ontext: (text) => void open[open.length - 1].push(text),
    onclosetag: () => void (open.length > 1 && open.pop()),
  }).end(html.replace(SHOWN_TAG, '&lt;'));
  return open[0];
}

/** Text in which Markdown finds no marks. */
const escaped = (text: string): string =>
  text.replace(/[ \t\n]+/g, ' ').replace(/[!-/:-@[-`{-~]/g, (char) => `&#${char.charCodeAt(0)};`);

/** Nodes as the source of a paragraph. Blocks among them, as in a table's cell, start new lines. */
function sourceOf(nodes: readonly Node[]): string {
  const parts = nodes.map((node) => {
    if (typeof node === 'string') return escaped(node);
    if (BLOCK_TAG.test(node.name)) return `\n${sourceOf(node.children)}\n`;
    if (!/^[a-z]+$/.test(node.name)) return sourceOf(node.children);
    const kept = ['href', 'src', 'alt'].filter((name) => node.attributes[name] !== undefined);
    const tag = `<${node.name}${kept.map((name) => ` ${name}="${escaped(node.attributes[name])}"`).join('')}>`;
    return node.name === 'br' ? tag : `${tag}${sourceOf(node.children)}</${node.name}>`;
  });
  return parts.join('');
}

const textOf = (nodes: readonly Node[]): string =>
  sourceOf(nodes)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .join('<br>');

const rawText = (node: Node): string =>
  typeof node === 'string' ? node : node.name === 'br' ? '\n' : node.children.map(rawText).join('');

const hasBlocks = (node: Node): node is Element =>
  typeof node !== 'string' && (BLOCK_TAG.test(node.name) || node.children.some(hasBlocks));

/** The outermost elements of some names. */
function find(nodes: readonly Node[], names: RegExp): Element[] {
  return nodes.flatMap((node) =>
    typeof node === 'string' ? [] : names.test(node.name) ? node : find(node.children, names),
  );
}

function tableOf({ children }: Element): Token[] {
  const rows = find(children, /^tr$/).map((row) => find(row.children, /^t[dh]$/));
  const columns = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const cells = rows.reduce((sum, { length }) => sum + length, 0);
  // Such a table only arranges things, or is mostly holes.
  if (rows.length < 2 || columns < 2 || columns * rows.length > 10 * cells) return blocksOf(children);
  const [header, ...body] = rows.map((row) =>
    Array.from({ length: columns }, (_, at) => ({
      text: textOf(row[at]?.children ?? []),
      header: row[at]?.name === 'th',
    })),
  );
  const align = rows[0].map(({ attributes }) => /^(right|center)$/.exec(attributes.align)?.[0] ?? null);
  return [...blocksOf(find(children, /^caption$/)), { type: 'table', raw: '', header, rows: body, align }];
}

function blockOf(element: Element): Token[] {
  const { name, children, attributes } = element;
  const raw = '';
  if (/^h\d$/.test(name)) return [{ type: 'heading', raw, depth: Number(name[1]), text: textOf(children) }];
  switch (name) {
    case 'hr':
      return [{ type: 'hr', raw }];
    case 'summary':
      return [{ type: 'paragraph', raw, text: `▼ <b>${textOf(children)}</b>` }];
    case 'blockquote':
      return [{ type: 'blockquote', raw, tokens: blocksOf(children) }];
    case 'pre':
      return [{ type: 'code', raw, lang: attributes.lang, text: rawText(element).replace(/^\n|\n$/g, '') }];
    case 'ul':
    case 'ol': {
      const shown = children.map((child) => blocksOf([child])).filter(({ length }) => length > 0);
      const start = /^\d{1,9}$/.test(attributes.start) ? Number(attributes.start) : 1;
      const items = shown.map((tokens) => ({ tokens }));
      return items.length > 0 ? [{ type: 'list', raw, ordered: name === 'ol', start, items }] : [];
    }
    case 'table':
      return tableOf(element);
    default:
      return blocksOf(children);
  }
}

function blocksOf(nodes: readonly Node[]): Token[] {
  const blocks: Token[][] = [];
  let inline: Node[] = [];
  const endParagraph = (): void => {
    if (inline.some((node) => rawText(node).trim() !== '') || find(inline, /^img$/).length > 0)
      blocks.push([{ type: 'paragraph', raw: '', text: textOf(inline) }]);
    inline = [];
  };
  for (const node of nodes) {
    if (!hasBlocks(node)) inline.push(node);
    else {
      endParagraph();
      blocks.push(blockOf(node));
    }
  }
  endParagraph();
  return blocks.flat();
}

/** A block of HTML as the blocks of Markdown that show the same. Of its tags, only those within a line are left. */
export function htmlBlocks({ raw }: Tokens.HTML | Tokens.Tag): Token[] {
  try {
    return blocksOf(parse(raw));
  } catch (error) {
    if (error instanceof RangeError) return [{ type: 'plain', raw }];
    throw error;
  }
}
