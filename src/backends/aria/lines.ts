import { type AriaNode, ariaNodesIn, CHOOSERS } from '../../core/aria.ts';
import { isLive } from './news.ts';
import { headOf, itemsOf, linesOf, sentence, stateOf } from './speech.ts';

/** One line of a screen that is read from top to bottom. */
export interface Line {
  readonly id: string;
  readonly node: AriaNode;
  readonly head: string;
  readonly state: string;
  /** Whether it is left to a live region or a document, or only read on request. */
  readonly quiet: boolean;
}

/** All of a line. */
export const textOf = ({ head, state }: Line): string => sentence(head, state);

/** What is said when the focus comes to a line. */
export function arrivalAt(line: Line): string {
  const { role, children, entries, description } = line.node;
  const message = role === 'alert' || role === 'status' ? children.flatMap(linesOf) : [];
  return sentence(textOf(line), ...message, entries?.at(-1), description);
}

/** What is said of a line when the whole screen is read. Items that take the focus have lines of their own. */
export function inFull(line: Line): string[] {
  const items = line.node.children.some(holdsFocus) ? [] : itemsOf(line.node);
  return items.length > 1 ? [line.head, ...items] : [textOf(line)];
}

/** Whether the focus is on a node or in it. */
export function holdsFocus(node: AriaNode): boolean {
  return ariaNodesIn([node]).some(({ focused }) => focused);
}

/** The lines of some nodes. A list is one line, which names its selected item. */
export function linesIn(nodes: readonly AriaNode[], quiet = false, parent?: AriaNode): Line[] {
  return nodes.flatMap((node): Line[] => {
    const { id, role, name, children } = node;
    if (role === 'text') {
      const told = { state: node.selected ? 'selected' : '', quiet: quiet || parent?.role === 'document' };
      if (node.live !== undefined) told.quiet = true;
      return name.split('\n').map((head, at) => ({ id: `${id} ${at}`, node, head, ...told }));
    }
    const isBare = name === '' && children.length > 0 && !node.focused && ['group', 'listitem', 'row'].includes(role);
    const silent = quiet || node.live === 'off' || (isLive(node) && !node.focused);
    const own = { id, node, head: headOf(node), state: stateOf(node), quiet: silent };
    if (CHOOSERS.includes(role) && !children.some(holdsFocus)) return [own];
    const inner = linesIn(children, silent || CHOOSERS.includes(role), node);
    return isBare ? inner : [own, ...inner];
  });
}
