import { type AriaNode, type AriaRole, ariaNodesIn, CHOOSERS } from '../../core/aria.ts';

/** The roles that are not said by their names. */
const ROLE_WORDS: Readonly<Partial<Record<AriaRole, string>>> = {
  checkbox: 'check box',
  combobox: 'choice',
  grid: 'table',
  img: 'picture',
  listbox: 'list',
  listitem: '',
  menuitem: '',
  option: '',
  progressbar: 'progress bar',
  radio: 'radio button',
  radiogroup: 'choice',
  row: '',
  separator: 'divider',
  status: '',
  tablist: 'tabs',
  tabpanel: 'page',
  text: '',
  textbox: 'edit',
  treeitem: '',
};

/** The parts that say anything, as one line. */
export function sentence(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(', ').replaceAll('\n', ' ');
}

/** What a role is called. */
export function roleWord({ role, secret }: AriaNode): string {
  return secret ? 'protected edit' : (ROLE_WORDS[role] ?? role);
}

/** The item that a list, a table, a tree or tabs have selected. */
export function chosenIn(node: AriaNode): AriaNode | undefined {
  if (!CHOOSERS.includes(node.role)) return undefined;
  const items = ariaNodesIn(node.children);
  return items.find(({ focused }) => focused) ?? items.find(({ selected, checked }) => selected ?? checked);
}

function spokenValue({ role, value, line, now, min = 0, max = 100, secret }: AriaNode): string | undefined {
  if (role === 'textbox') return secret ? undefined : (line ?? value) || 'blank';
  if (value === '' && CHOOSERS.includes(role)) return 'empty';
  if (value !== undefined || now === undefined) return value;
  return role === 'slider' || max <= min ? String(now) : `${Math.round((100 * (now - min)) / (max - min))}%`;
}

function itemOf(item: AriaNode, chooser: AriaNode): string {
  const titles = chooser.children.find(({ header }) => header)?.children;
  const cells = item.children.map(({ name }, at) => `${titles?.[at]?.name ?? ''} ${name}`.trim());
  return sentence(item.name, ...cells, stateOf({ ...item, selected: undefined }));
}

/** A line for each item of a list that shows. */
export function itemsOf(node: AriaNode): string[] {
  if (!CHOOSERS.includes(node.role)) return [];
  return node.children.filter(({ header }) => !header).map((item) => itemOf(item, node));
}

/** What a node is: the part of its line that seldom changes. */
export function headOf(node: AriaNode): string {
  return sentence(node.name, roleWord(node));
}

/** The rest of its line: its value and its states. */
export function stateOf(node: AriaNode): string {
  const { checked, selected, expanded, disabled, level, position, count } = node;
  const chosen = chosenIn(node);
  return sentence(
    chosen && itemOf(chosen, node),
    spokenValue(node),
    checked !== undefined && (checked ? 'checked' : 'not checked'),
    selected && 'selected',
    expanded !== undefined && (expanded ? 'expanded' : 'collapsed'),
    disabled && 'unavailable',
    level !== undefined && `level ${level}`,
    position !== undefined && count !== undefined && `${position} of ${count}`,
  );
}

/** The lines that read a node, with all that is in it. */
export function linesOf(node: AriaNode): string[] {
  if (node.role === 'text') return node.name.split('\n');
  if (CHOOSERS.includes(node.role) || node.children.length === 0) return [sentence(headOf(node), stateOf(node))];
  return node.children.flatMap(linesOf);
}

/** The character that a field's caret has come to, if it only moved along its line. */
export function caretMove(before: AriaNode | undefined, now: AriaNode | undefined): string | undefined {
  if (now === undefined || before?.id !== now.id || before.offset === now.offset) return undefined;
  // Spaces at the end are no part of a value, so typing one must not count as a move.
  const isTyped = before.character === now.character && now.character === 'end of line';
  return before.value === now.value && before.line === now.line && !isTyped ? now.character : undefined;
}
