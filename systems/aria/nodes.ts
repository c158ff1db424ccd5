import { type AriaDetails, type AriaNode, type AriaRole, ariaNodesIn, CHOOSERS } from '../../src/core/aria.ts';
import { wordsOf } from './words.ts';

/** A node while it is being made. */
export type Draft = { -readonly [Field in keyof AriaNode]: AriaNode[Field] };

/** What is in these is their name. */
const NAMED_BY_CONTENT: readonly AriaRole[] = [
  ...(['button', 'checkbox', 'columnheader', 'gridcell', 'heading', 'link', 'menuitem', 'option'] as const),
  ...(['radio', 'switch', 'tab', 'text', 'treeitem'] as const),
];
/** What is in these only draws their value. */
export const DRAWN: readonly AriaRole[] = ['combobox', 'img', 'meter', 'progressbar', 'separator', 'slider', 'textbox'];
/** The text just before one of these is its label. */
export const LABELLED: readonly AriaRole[] = ['combobox', 'meter', 'progressbar', 'slider', 'textbox'];

const FLAGS = ['checked', 'selected', 'expanded', 'disabled', 'multiline', 'secret', 'header', 'live'] as const;
const NUMBERS = ['now', 'min', 'max', 'level', 'position', 'count'] as const;
const MAX_ENTRIES = 100;

/** All the text in some nodes, on one line. */
export function textIn(nodes: readonly AriaNode[]): string {
  return wordsOf(
    ariaNodesIn(nodes)
      .map(({ name }) => name)
      .join(' '),
  ).replaceAll('\n', ' ');
}

/** Gives a node its states and its value, and the children that its role allows. */
export function complete(node: Draft, details: AriaDetails): void {
  const { role, children } = node;
  for (const flag of FLAGS) if (details[flag] !== undefined) Object.assign(node, { [flag]: details[flag] });
  for (const number of NUMBERS) if (Number.isFinite(details[number])) node[number] = details[number];
  if (details.description !== undefined) node.description = wordsOf(details.description);
  if (details.value !== undefined && !details.secret) node.value = wordsOf(details.value);
  if (details.line !== undefined && !details.secret) node.line = wordsOf(details.line);
  if (details.character !== undefined && !details.secret) {
    node.offset = details.offset;
    node.character = wordsOf(details.character) || (/^[^\r\n]/.test(details.character) ? 'space' : 'end of line');
  }
  if (details.entries !== undefined) {
    node.entries = details.entries.slice(-MAX_ENTRIES).map(wordsOf);
    node.count = details.entries.length;
  }
  if (role === 'log' || role === 'status' || role === 'tooltip') node.live ??= 'polite';
  if (role === 'alert') node.live ??= 'assertive';
  if (role === 'checkbox' || role === 'radio' || role === 'switch') node.checked ??= false;
  if (NAMED_BY_CONTENT.includes(role)) {
    node.name ||= textIn(children);
    node.children = [];
  } else if (role === 'row') {
    const cell = details.header ? 'columnheader' : 'gridcell';
    node.children = children.map((child) =>
      child.role === 'text' ? { ...child, role: cell, selected: undefined } : child,
    );
  } else if (CHOOSERS.includes(role)) {
    node.children = children.filter((child) => child.role !== 'text');
    // What a list shows in the place of its items.
    if (node.children.every(({ header }) => header)) node.value = textIn(children.filter(({ header }) => !header));
  }
}
