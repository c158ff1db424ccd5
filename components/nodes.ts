import { type Content, Runes, toContent } from '../src/core/runes.ts';
import { show } from '../src/core/show.ts';
import type { Surface } from '../src/core/surface.ts';
import { type ComponentValue, withDefaults } from '../src/ecs/component.ts';
import { type Key, NodeSpec } from '../src/ecs/node-spec.ts';
import { CanvasContent, Style, TextContent } from './appearance.ts';
import { Grid } from './grid.ts';
import { Placement, Scroll, Sizing, Stack } from './layout.ts';
import { hasSecondParameter } from './parameters.ts';
import { GRID_PROPS, NODE_PROPS, RECT_PROPS, readProps, STACK_PROPS, TEXT_PROPS } from './prop-reader.ts';
import type { GridProps, HStackProps, NodeProps, RectProps, TextProps, VStackProps } from './props.ts';
import { type Child, type View, ViewContent, type ViewContext, ViewStatus } from './view.ts';

const NOTHING: readonly never[] = [];
const NO_PROPS = {};
const SIZING = withDefaults(Sizing);
const STYLE = withDefaults(Style);
const PLACEMENT = withDefaults(Placement);
const GRID = withDefaults(Grid);
const SCROLL = withDefaults(Scroll);
const VIEW_STATUS = withDefaults(ViewStatus);

/** Children as a flat list of nodes, each with the slot that it is matched by. */
export class ChildList {
  readonly nodes: NodeSpec[] = [];
  readonly slots: Key[] = [];
  private keyed: Set<Key> | undefined = undefined;
  /** While the keys are whole numbers that rise, none can come twice. This is the last one's slot. */
  private lowest = 0;

  /** Appends children. One that shows nothing still takes its slot, so its siblings keep theirs. */
  add(children: Child, prefix = ''): this {
    if (!Array.isArray(children)) this.addOne(children, prefix, 0);
    else for (let index = 0; index < children.length; index++) this.addOne(children[index], prefix, index);
    return this;
  }

  /** Appends a node, in its key's slot if it has one. */
  push(node: NodeSpec, slot: Key, prefix = ''): void {
    // A fragment's own slot is not listed, so its key must be remembered.
    if (node.kind === 'fragment' && node.key !== undefined) this.lowest = Number.NEGATIVE_INFINITY;
    const own = this.slotOf(node, slot, prefix);
    if (node.kind === 'fragment') {
      for (const [index, child] of node.children.entries()) {
        this.nodes.push(child);
        this.slots.push(`${own}.${node.slots[index]}`);
      }
    } else {
      this.nodes.push(node);
      this.slots.push(own);
    }
  }

  private addOne(child: Child, prefix: string, index: number): void {
    if (child === null || child === undefined || typeof child === 'boolean') return;
    if (Array.isArray(child)) this.add(child, `${prefix}${index}.`);
    else this.push(toNode(child), prefix === '' ? index : prefix + index, prefix);
  }

  private slotOf({ key }: NodeSpec, slot: Key, prefix: string): Key {
    if (key === undefined) return slot;
    // Whole-number keys, the usual kind, become negative slots without making a string.
    const own = prefix === '' && typeof key === 'number' && key >>> 0 === key ? -1 - key : `${prefix}#${key}`;
    if (this.keyed === undefined && typeof own === 'number' && own < this.lowest) {
      this.lowest = own;
      return own;
    }
    this.keyed ??= new Set(this.slots.filter((slot) => typeof slot === 'number'));
    if (this.keyed.size === this.keyed.add(own).size) {
      throw new Error(`Two children have the key ${show(key)}. Give each item of a list a key of its own.`);
    }
    return own;
  }
}

/** One child as a node. */
export function toNode(child: unknown): NodeSpec {
  if (child instanceof NodeSpec) return child;
  if (typeof child === 'function') return view(child as View);
  if (typeof child === 'string' || typeof child === 'number' || child instanceof Runes) return text(child);
  const advice =
    child instanceof Promise
      ? 'A view cannot be async: load in app.task and keep the result in state.'
      : 'Give a node, a view, text or a list of those.';
  throw new TypeError(`${child instanceof Promise ? 'A promise' : show(child)} is not a valid child. ${advice}`);
}

function hasProps(props: object): boolean {
  for (const _ in props) return true;
  return typeof props !== 'object' || props === null;
}

function leaf(kind: string, key: Key | undefined, components: readonly ComponentValue[]): NodeSpec {
  return new NodeSpec(kind, key, components, NOTHING, NOTHING);
}

function parent(kind: string, key: Key | undefined, components: readonly ComponentValue[], children: Child): NodeSpec {
  const { nodes, slots } = new ChildList().add(children);
  return new NodeSpec(kind, key, components, nodes, slots);
}

function stack(kind: string, direction: string, props: NodeProps, children: Child): NodeSpec {
  const stored = Stack.shape.initial.with(0, direction);
  const components = readProps([PLACEMENT, SIZING, STYLE, SCROLL, { type: Stack, stored }], props, STACK_PROPS, kind);
  return parent(kind, props.key, components, children);
}

/** Text. It takes the size of its lines. */
export function text(content: Content, props: TextProps = NO_PROPS): NodeSpec {
  const shown: ComponentValue = { type: TextContent, stored: [toContent(content), 'none', 'left'] };
  const components = readProps([PLACEMENT, SIZING, STYLE, shown], props, TEXT_PROPS, 'text');
  return leaf('text', props.key, components);
}

/** A rectangle, to give a background, a border or a fill. It has no size of its own. */
export function rect(props: RectProps = NO_PROPS): NodeSpec {
  const components = readProps([PLACEMENT, SIZING, STYLE], props, RECT_PROPS, 'rect');
  return leaf('rect', props.key, components);
}

/** A stack that runs downwards. */
export function vstack(props: VStackProps = NO_PROPS, children: Child = NOTHING): NodeSpec {
  return stack('vstack', 'vertical', props, children);
}

/** A stack that runs to the right. */
export function hstack(props: HStackProps = NO_PROPS, children: Child = NOTHING): NodeSpec {
  return stack('hstack', 'horizontal', props, children);
}

/** Children in columns and rows. Each fills its cell, unless it has a size of its own. */
export function grid(props: GridProps = NO_PROPS, children: Child = NOTHING): NodeSpec {
  const components = readProps([PLACEMENT, SIZING, STYLE, SCROLL, GRID], props, GRID_PROPS, 'grid');
  return parent('grid', props.key, components, children);
}

/** Children that take their places among their parent's own. Spawned alone, it is a vstack. */
export function fragment(key: Key | undefined, children: Child): NodeSpec {
  return stack('fragment', 'vertical', { key }, children);
}

/** Shows a surface. It takes the surface's size. */
export function canvas(surface: Surface, props: NodeProps = NO_PROPS): NodeSpec {
  const components = readProps([PLACEMENT, SIZING, STYLE, CanvasContent({ surface })], props, NODE_PROPS, 'canvas');
  return leaf('canvas', props.key, components);
}

/**
 * A view: an entity whose function describes its children. A function with a second parameter gets
 * all of `props` and decides where they go. For any other, they are the props of the view's entity.
 */
export function view<Item, PropsOf extends { readonly props: unknown }>(
  fn: { readonly generic: PropsOf },
  props: { readonly items: readonly Item[]; readonly key?: Key | undefined } & NoInfer<
    (PropsOf & { readonly item: Item })['props']
  >,
): NodeSpec;
export function view(fn: (ctx: ViewContext) => ReturnType<View>, props?: NodeProps): NodeSpec;
export function view<Props extends object>(
  fn: View<Props>,
  props: Props & { readonly key?: Key | undefined },
): NodeSpec;
export function view(fn: object, props: NodeProps = NO_PROPS): NodeSpec {
  return viewNode(fn as View<never>, props, props.key);
}

/** `view`, with the key given apart. */
export function viewNode(fn: View<never>, props: object, key: Key | undefined): NodeSpec {
  if (typeof fn !== 'function') throw new TypeError(`view() got ${show(fn)}. Give it a function: (ctx) => ….`);
  const components = [PLACEMENT, SIZING, STYLE, VIEW_STATUS, { type: ViewContent, stored: [fn, props] }];
  return leaf(
    'view',
    key,
    hasProps(props) && !hasSecondParameter(fn) ? readProps(components, props, NODE_PROPS) : components,
  );
}
