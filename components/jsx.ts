import { type Content, Runes, runes } from '../src/core/runes.ts';
import { show } from '../src/core/show.ts';
import type { Surface } from '../src/core/surface.ts';
import type { Key, NodeSpec } from '../src/ecs/node-spec.ts';
import { canvas, fragment, grid, hstack, rect, text, viewNode, vstack } from './nodes.ts';
import type { GridProps, HStackProps, NodeProps, RectProps, TextProps, VStackProps } from './props.ts';
import type { Child, View, ViewContext } from './view.ts';

/** What `<text>` holds. */
type TextChild = Content | boolean | null | undefined | readonly TextChild[];

/**
 * The first parameter of a generic view: `function Menu<Item>(ctx: GenericContext<MenuProps<Item>>, props: MenuProps<Item>)`.
 * JSX infers type arguments only through a function's first parameter, so this names the props there too.
 */
export interface GenericContext<Props> extends ViewContext {
  /** Carries the type of the props. It has no value. */
  readonly jsxProps?: Props;
}

/** The types that TypeScript checks JSX against. */
export declare namespace JSX {
  type Element = NodeSpec;
  type ElementType = keyof IntrinsicElements | View<never>;
  /** A view's props are its second parameter, not its first. */
  type LibraryManagedAttributes<Fn, First> = 'jsxProps' extends keyof First
    ? NonNullable<First['jsxProps']>
    : Fn extends (ctx: ViewContext, ...rest: infer Rest) => unknown
      ? Rest extends []
        ? NodeProps
        : NonNullable<Rest[0]>
      : First;
  interface IntrinsicAttributes {
    key?: Key | undefined;
  }
  interface ElementChildrenAttribute {
    children: unknown;
  }
  interface IntrinsicElements {
    text: TextProps & { readonly children?: TextChild };
    rect: RectProps;
    vstack: VStackProps & { readonly children?: Child };
    hstack: HStackProps & { readonly children?: Child };
    grid: GridProps & { readonly children?: Child };
    canvas: NodeProps & { readonly surface: Surface };
  }
}

/** Groups children without an entity of its own: `<>…</>`, or `<Fragment key={…}>`. */
export function Fragment(_ctx: ViewContext, props: { readonly children?: Child }): Child {
  return props.children;
}

function isContent(child: unknown): child is Content {
  return typeof child === 'string' || typeof child === 'number' || child instanceof Runes;
}

function concat(first: Content, second: Content): Content {
  return first instanceof Runes || second instanceof Runes ? runes(first).add(second) : `${first}${second}`;
}

function joinText(child: unknown): Content {
  if (isContent(child)) return child;
  if (child === null || child === undefined || typeof child === 'boolean') return '';
  if (Array.isArray(child)) return child.map(joinText).reduce(concat, '');
  throw new TypeError(
    '<text> holds only strings, numbers and runes. Style a part of it with runes(…), or put nodes in an <hstack>.',
  );
}

/** Makes the node of a JSX element. The compiler calls it. */
export function jsx(type: JSX.ElementType, props: Readonly<Record<string, unknown>>, key?: Key): NodeSpec {
  if (type === Fragment) return fragment(key, props.children as Child);
  if (typeof type === 'function') return viewNode(type, props, key ?? (props.key as Key | undefined));
  const { children, surface } = props;
  // A rest pattern would be several times slower.
  const own: Record<string, unknown> = {};
  for (const name in props) if (name !== 'children' && name !== 'surface') own[name] = props[name];
  if (key !== undefined) own.key = key;
  if (children !== undefined && (type === 'rect' || type === 'canvas')) {
    throw new TypeError(`<${type}> takes no children. Use a <vstack>, which can have a background and a border too.`);
  }
  switch (type) {
    case 'text':
      return text(joinText(children), own);
    case 'rect':
      return rect(own);
    case 'vstack':
      return vstack(own, children as Child);
    case 'hstack':
      return hstack(own, children as Child);
    case 'grid':
      return grid(own, children as Child);
    case 'canvas':
      return canvas(surface as Surface, own);
    default:
      throw new TypeError(
        `${show(type)} is not an element. Use text, rect, vstack, hstack, canvas, grid or a view function.`,
      );
  }
}

/** Like `jsx`, for an element with several children. Neighbouring text, as in `Score {points}`, becomes one node. */
export function jsxs(type: JSX.ElementType, props: Readonly<Record<string, unknown>>, key?: Key): NodeSpec {
  const children = [...(props.children as readonly unknown[])];
  let open = -1;
  for (const [index, child] of children.entries()) {
    if (!isContent(child)) {
      if (child !== null && child !== undefined && typeof child !== 'boolean') open = -1;
    } else if (open < 0) {
      open = index;
    } else {
      children[open] = concat(children[open] as Content, child);
      children[index] = null;
    }
  }
  return jsx(type, { ...props, children }, key);
}

/** Like `jsx`, for compilers in development mode. */
export function jsxDEV(
  type: JSX.ElementType,
  props: Readonly<Record<string, unknown>>,
  key?: Key,
  isStatic = false,
): NodeSpec {
  return (isStatic ? jsxs : jsx)(type, props, key);
}
