import type { AriaNode, AriaRole } from 'runeframe';
import { ariaNodesIn, show } from 'runeframe/lowlevel';

/** Finds something as a screen reader's user would. A `name` that is a string must be the whole name. */
export interface RoleQuery {
  readonly role: AriaRole;
  readonly name?: string | RegExp | undefined;
}

/** A row is called by its cells. */
function nameOf({ role, name, children }: AriaNode): string {
  return role === 'row' && name === '' ? children.map(nameOf).join(' ') : name;
}

/** The first node that fits, and that no modal shuts out. It throws, listing what there is, if none does. */
export function findByRole(screen: readonly AriaNode[], query: RoleQuery): AriaNode {
  if (typeof query?.role !== 'string')
    throw new TypeError(`${show(query)} has no role. Give one, such as { role: 'button', name: 'Save' }.`);
  const { role, name } = query;
  const nodes = ariaNodesIn(screen).filter(({ inert }) => !inert);
  const isCalled = (own: string): boolean => (name instanceof RegExp ? own.search(name) >= 0 : own === (name ?? own));
  const found = nodes.find((node) => node.role === role && isCalled(nameOf(node)));
  if (found) return found;
  const called = name === undefined ? '' : ` called ${name instanceof RegExp ? name : show(name)}`;
  const listed = nodes.map((node) => `  ${node.role} ${show(nameOf(node))}`).join('\n');
  throw new Error(`No ${role}${called} is on the screen, which has:\n${listed}`);
}
