import type { MarkedToken, Token } from 'marked';
import type { Footnote } from 'marked-footnote';
import { inlineTokens, noteKey } from './lexer.ts';

/** The notes and the references to them in a stretch of a text. */
export class Footnotes {
  /** The blocks of each note, by its label. The first of a label wins. */
  readonly notes = new Map<string, readonly Token[]>();
  /** The labels that are referred to, in order. */
  readonly references = new Set<string>();

  /** Takes in more blocks. */
  read(tokens: readonly Token[]): this {
    for (const token of tokens) if (token.raw.includes('[^')) this.readBlock(token as MarkedToken | Footnote);
    return this;
  }

  private readBlock(token: MarkedToken | Footnote): void {
    if (token.type === 'footnote') {
      if (!this.notes.has(noteKey(token.label))) this.notes.set(noteKey(token.label), token.content);
    } else if (token.type === 'list') this.read(token.items);
    else if (token.type === 'list_item' || token.type === 'blockquote') this.read(token.tokens);
    else if (token.type === 'table') for (const { text } of [token.header, token.rows].flat(2)) this.readText(text);
    else if (token.type === 'paragraph' || token.type === 'heading' || token.type === 'text') this.readText(token.text);
  }

  private readText(text: string): void {
    if (text.includes('[^')) this.readInline(inlineTokens(text, Object.create(null)));
  }

  private readInline(tokens: readonly Token[]): void {
    for (const token of tokens) {
      if (token.type === 'reference') this.references.add(token.label);
      else if ('tokens' in token && token.type !== 'image') this.readInline(token.tokens ?? []);
    }
  }
}

/** The notes that are referred to, by their labels, in the order of their numbers. */
export function numberedNotes(...stretches: readonly Footnotes[]): Map<string, readonly Token[]> {
  const numbered = new Map<string, readonly Token[]>();
  if (stretches.every(({ notes }) => notes.size === 0)) return numbered;
  const labels = new Set(stretches.flatMap(({ references }) => [...references]));
  for (const label of labels) {
    const note = stretches.find(({ notes }) => notes.has(label))?.notes.get(label);
    if (note === undefined) continue;
    numbered.set(label, note);
    for (const further of new Footnotes().read(note).references) labels.add(further);
  }
  return numbered;
}
