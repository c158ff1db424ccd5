import { type AriaNode, type AriaRole, ariaNodesIn } from '../../core/aria.ts';
import type { AppEvent } from '../../core/events.ts';
import { isLive, News } from '../aria/news.ts';
import { caretMove, chosenIn, roleWord } from '../aria/speech.ts';
import type { CanvasScreen } from './canvas-screen.ts';
import { create, overCells } from './dom.ts';

const RANGES: readonly AriaRole[] = ['meter', 'progressbar', 'separator', 'slider'];
const FIELDS: readonly AriaRole[] = ['combobox', 'textbox'];
/** ARIA wants a name for each of these. */
const NAMED: readonly AriaRole[] = [...RANGES, ...FIELDS, 'dialog', 'grid', 'img', 'listbox', 'tree'];
/** These hold their names as text. */
const WRITTEN: readonly AriaRole[] = ['columnheader', 'gridcell', 'heading', 'text'];
const SELECTABLE: readonly AriaRole[] = ['gridcell', 'option', 'row', 'tab', 'treeitem'];
const ITEMS: readonly AriaRole[] = ['listitem', 'menuitem', 'option', 'radio', 'tab', 'treeitem'];
const MAX_ANNOUNCED = 20;

let mirrors = 0;

type Attributes = Record<string, string | number | boolean | undefined>;

function attributesOf(node: AriaNode): Attributes {
  const { role, name, value } = node;
  const only = (roles: readonly AriaRole[], attributes: Attributes): Attributes =>
    roles.includes(role) ? attributes : {};
  const holdsValue = RANGES.includes(role) || FIELDS.includes(role);
  const isUnnamed = name === '' && (NAMED.includes(role) || node.focused);
  const notes = [holdsValue ? '' : value, node.secret && 'protected', node.description];
  return {
    role: role === 'text' ? undefined : role,
    'aria-label': WRITTEN.includes(role) ? undefined : (isUnnamed ? roleWord(node) : name) || undefined,
    'aria-description': notes.filter(Boolean).join(', ') || undefined,
    'aria-checked': node.checked,
    'aria-current': node.selected && !SELECTABLE.includes(role) ? true : undefined,
    'aria-expanded': node.expanded,
    'aria-disabled': node.disabled,
    'aria-multiline': node.multiline,
    'aria-level': node.level ?? (role === 'heading' ? 2 : undefined),
    // The mirror's own regions announce it, once.
    'aria-live': isLive(node) ? 'off' : undefined,
    'aria-hidden': node.inert && !ariaNodesIn(node.children).some(({ inert }) => !inert) ? true : undefined,
    ...only(['dialog'], { 'aria-modal': node.modal }),
    ...only(['grid'], { 'aria-rowcount': node.count }),
    ...only(['row'], { 'aria-rowindex': node.header ? 1 : node.position && node.position + 1 }),
    ...only(SELECTABLE, { 'aria-selected': node.selected }),
    ...only(ITEMS, { 'aria-posinset': node.position, 'aria-setsize': node.count }),
    ...only(RANGES, {
      'aria-valuenow': node.now,
      'aria-valuemin': node.min,
      'aria-valuemax': node.max,
      'aria-valuetext': value,
    }),
  };
}

function setAttributes(element: Element, attributes: Attributes): void {
  for (const name of element.getAttributeNames())
    if (attributes[name] === undefined && /^(?:aria-|role)/.test(name)) element.removeAttribute(name);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined && element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/**
 * An app's roles, names, values and states as unseen elements over its cells. The page's focus stays in the field that
 * takes the keys, which points at the element of the app's focus.
 */
export class AriaMirror {
  private readonly screen: CanvasScreen;
  private readonly root: HTMLElement;
  private readonly tree: HTMLElement;
  private readonly regions: Readonly<Record<'polite' | 'assertive', HTMLElement>>;
  private readonly prefix = `runeframe-${++mirrors}-`;
  private readonly news = new News();
  private shown = new Map<string, { readonly element: HTMLElement; readonly node: AriaNode }>();

  constructor(screen: CanvasScreen, emit: (event: AppEvent) => void) {
    this.screen = screen;
    const place = screen.container.style.position === 'fixed' ? 'position:fixed;left:0;top:0' : 'position:relative';
    this.root = create('div', `${place};height:0;opacity:0;pointer-events:none;user-select:none;white-space:pre-line`);
    this.root.setAttribute('data-runeframe-aria', '');
    this.tree = create('div', '', this.root);
    this.tree.id = `${this.prefix}tree`;
    const region = (ariaLive: string): HTMLElement =>
      Object.assign(create('div', 'position:absolute;width:1px;height:1px;overflow:hidden', this.root), { ariaLive });
    this.regions = { polite: region('polite'), assertive: region('assertive') };
    // Only a screen reader can click here: the mouse passes through.
    this.tree.onclick = ({ target }) => {
      const { node } = this.shown.get((target as Element).id.slice(this.prefix.length)) ?? {};
      if (node === undefined) return;
      screen.focus();
      const at = { x: node.x + (node.width >> 1), y: node.y + (node.height >> 1) };
      for (const action of ['press', 'release'] as const)
        emit({ type: 'mouse', action, button: 'left', ...at, shift: false, control: false, alt: false });
    };
    screen.container.before(this.root);
    screen.field.setAttribute('aria-controls', this.tree.id);
  }

  show(nodes: readonly AriaNode[]): void {
    const { container, field, text } = this.screen;
    for (const name of ['--cell-width', '--cell-height'])
      this.root.style.setProperty(name, container.style.getPropertyValue(name));
    const before = this.shown;
    this.shown = new Map();
    this.fill(this.tree, nodes, { x: 0, y: 0 }, before);
    text.setSpoken(nodes.length === 0);
    const focused = ariaNodesIn(nodes).find((node) => node.focused);
    const active = focused && this.prefix + (chosenIn(focused) ?? focused).id;
    if (active === undefined) field.removeAttribute('aria-activedescendant');
    else if (field.getAttribute('aria-activedescendant') !== active)
      field.setAttribute('aria-activedescendant', active);
    const news = this.news.take(nodes);
    // The page's own field is empty, so a reader cannot follow the caret in it.
    const left = focused && before.get(focused.id)?.node;
    const onOtherLine = left && left.value === focused.value && left.line !== focused.line;
    const echo = onOtherLine ? focused.line || 'blank' : caretMove(left, focused);
    if (echo !== undefined) news.unshift({ text: echo, urgent: false });
    for (const { text, urgent } of news) {
      const region = this.regions[urgent ? 'assertive' : 'polite'];
      create('div', '', region).textContent = text;
      if (region.childElementCount > MAX_ANNOUNCED) region.firstChild?.remove();
    }
  }

  /** The last screen stays as its text. */
  remove(): void {
    this.root.remove();
    this.screen.text.setSpoken(true);
  }

  /** Elements are kept and left in place, so that a reader does not lose its own. */
  private fill(
    parent: HTMLElement,
    nodes: readonly AriaNode[],
    origin: { readonly x: number; readonly y: number },
    before: AriaMirror['shown'],
  ): void {
    const elements = nodes.map((node) => {
      const { id, role, x, y, width, height } = node;
      const element = before.get(id)?.element ?? Object.assign(create('div', ''), { id: this.prefix + id });
      this.shown.set(id, { element, node });
      setAttributes(element, attributesOf(node));
      element.style.cssText = `${overCells(x - origin.x, y - origin.y, width)}height:calc(${height}*var(--cell-height));overflow:clip`;
      const text = WRITTEN.includes(role) ? node.name : FIELDS.includes(role) ? (node.value ?? '') : undefined;
      if (text === undefined) this.fill(element, node.children, node, before);
      else if (element.textContent !== text) element.textContent = text;
      return element;
    });
    const wanted = new Set<Node>(elements);
    for (const child of [...parent.childNodes]) if (!wanted.has(child)) child.remove();
    let next = parent.firstChild;
    for (const element of elements) {
      if (element === next) next = next.nextSibling;
      else parent.insertBefore(element, next);
    }
  }
}
