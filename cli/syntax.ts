import type { ESTree } from 'rolldown/utils';

/** A node of a syntax tree. */
export type Syntax = ESTree.Node;

/** Calls back with a node and with all the nodes in it, outer ones first. */
export function walk(node: Syntax, visit: (node: Syntax, parent?: Syntax) => void, parent?: Syntax): void {
  visit(node, parent);
  for (const value of Object.values(node).flat()) if (typeof value?.type === 'string') walk(value, visit, node);
}

/** Text to put in the place of a stretch of source. */
export type Edit = readonly [start: number, end: number, text: string];

/** Applies edits that do not overlap. Every line keeps its number, so that errors still name the right one. */
export function edited(code: string, edits: readonly Edit[]): string {
  let result = '';
  let done = 0;
  for (const [start, end, text] of edits.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    result += code.slice(done, start) + text + code.slice(start, end).replace(/[^\n]/g, '');
    done = end;
  }
  return result + code.slice(done);
}

/** The source of a regular expression that matches just this text. */
export function literalPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
