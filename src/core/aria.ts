import type { Content } from './runes.ts';

/** The roles that a node can have. `'text'` is text to read, and `'none'` leaves only its children. */
export const ARIA_ROLES = [
  'alert',
  'button',
  'checkbox',
  'columnheader',
  'combobox',
  'dialog',
  'document',
  'grid',
  'gridcell',
  'group',
  'heading',
  'img',
  'link',
  'list',
  'listbox',
  'listitem',
  'log',
  'menu',
  'menuitem',
  'meter',
  'none',
  'option',
  'progressbar',
  'radio',
  'radiogroup',
  'region',
  'row',
  'separator',
  'slider',
  'status',
  'switch',
  'tab',
  'tablist',
  'tabpanel',
  'text',
  'textbox',
  'timer',
  'tooltip',
  'tree',
  'treeitem',
] as const;

/** What something is to a screen reader. The names are ARIA's. */
export type AriaRole = (typeof ARIA_ROLES)[number];

/** Whether a change is announced, and whether that interrupts. */
export type AriaLive = 'off' | 'polite' | 'assertive';

/** The states of a node, and the numbers of its value. What does not apply is left out. */
export interface AriaStates {
  readonly checked?: boolean | undefined;
  /** Text that is `inverse` counts as selected. */
  readonly selected?: boolean | undefined;
  readonly expanded?: boolean | undefined;
  readonly disabled?: boolean | undefined;
  readonly live?: AriaLive | undefined;
  readonly now?: number | undefined;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  /** Its depth in a tree, or the rank of a heading, from 1. */
  readonly level?: number | undefined;
  /** Its place among `count` items, from 1. A log has only a `count`: of all its entries. */
  readonly position?: number | undefined;
  readonly count?: number | undefined;
  /** For a field: whether it has many lines, and whether its text is kept from readers. */
  readonly multiline?: boolean | undefined;
  readonly secret?: boolean | undefined;
  /** For a row: whether its cells are the titles of the columns. */
  readonly header?: boolean | undefined;
}

/** What the prop `describe` returns. The props `role` and `aria-…` win over it. */
export interface AriaDetails extends AriaStates {
  readonly role?: AriaRole | undefined;
  readonly name?: Content | undefined;
  /** Its name if nothing else gives it one. */
  readonly placeholder?: Content | undefined;
  readonly description?: Content | undefined;
  readonly value?: Content | undefined;
  /** For a field of many lines: the one with the caret. */
  readonly line?: string | undefined;
  /** For a field: where the caret is in its text, and the character after it. */
  readonly offset?: number | undefined;
  readonly character?: string | undefined;
  readonly hidden?: boolean | undefined;
  /** For a log: its entries, oldest first, whether they show or not. */
  readonly entries?: readonly Content[] | undefined;
  /** Describes each child by its index, so that rows need no components of their own. */
  readonly item?: ((index: number) => AriaDetails | undefined) | undefined;
}

/** One thing on the screen, as a screen reader is told of it. It is plain data, and its text is in logical order. */
export interface AriaNode extends AriaStates {
  /** It stays the same for as long as the thing lasts. */
  readonly id: string;
  readonly role: AriaRole;
  /** For `'text'`, the text. */
  readonly name: string;
  readonly description?: string | undefined;
  readonly value?: string | undefined;
  readonly line?: string | undefined;
  readonly offset?: number | undefined;
  readonly character?: string | undefined;
  /** The latest entries of a log. */
  readonly entries?: readonly string[] | undefined;
  readonly focused?: boolean | undefined;
  /** Whether the cursor is in it. */
  readonly caret?: boolean | undefined;
  /** Whether it keeps the input to itself, and whether it lies outside one that does. */
  readonly modal?: boolean | undefined;
  readonly inert?: boolean | undefined;
  /** The cells of it that show. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly children: readonly AriaNode[];
}

/** Tells a page that has no app of its own what the screen holds. It replaces the last one. */
export interface AriaEffect {
  readonly type: 'aria';
  readonly nodes: readonly AriaNode[];
}

/** Some nodes and all that is in them, in reading order. */
export function ariaNodesIn(nodes: readonly AriaNode[]): AriaNode[] {
  return nodes.flatMap((node) => [node, ...ariaNodesIn(node.children)]);
}

/** The roles of which the children are items, with one of them selected. */
export const CHOOSERS: readonly AriaRole[] = ['grid', 'listbox', 'menu', 'radiogroup', 'tablist', 'tree'];
