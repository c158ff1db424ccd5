import type { Color, ColorLike } from '../src/core/color.ts';
import type { Ease } from '../src/core/easing.ts';
import type { PointLike, RectLike, Size, SizeLike } from '../src/core/geometry.ts';
import type { LoadIo } from '../src/core/io.ts';
import type { Content, Runes } from '../src/core/runes.ts';
import {
  defineComponent,
  defineComputed,
  type ReadableComponent,
  type Schema,
  type Values,
} from '../src/ecs/component.ts';
import type { Entity } from '../src/ecs/entity.ts';
import { obj, str, u32 } from '../src/ecs/fields.ts';
import type { Key, NodeSpec } from '../src/ecs/node-spec.ts';
import type { State, StateHandle, Token } from '../src/ecs/tokens.ts';
import type { World } from '../src/ecs/world.ts';

/** A function that describes part of the screen, by drawing on `ctx`, by returning nodes, or both. */
// biome-ignore lint/suspicious/noConfusingVoidType: a view that only draws returns nothing
export type View<Props = void> = (ctx: ViewContext, props: Props) => Child | void;

/** What a stack holds and a view returns. Booleans, `null` and `undefined` show nothing. */
export type Child = NodeSpec | Content | View | boolean | null | undefined | readonly Child[];

/** Where a stack's items lie across it. A word for the other axis means the start. */
export type Alignment = 'left' | 'top' | 'center' | 'right' | 'bottom';

/** A stack built item by item. Show it with `ctx.component`. */
export interface StackBuilder {
  /** Sets where the items lie across the stack. */
  alignment(alignment: Alignment): this;
  /** Appends text, which takes its own size. */
  insert(content: Content): this;
  /** Appends a view, a node or another stack, in the given size. */
  component(size: SizeLike, item: View | NodeSpec | StackBuilder): this;
}

/** The options of `ctx.animate`. */
export interface AnimateOptions<Value = number> {
  /** How long the way to each new target takes, in real time. The default is 0.2. */
  readonly seconds?: number | undefined;
  /** The default is `'out'`. */
  readonly ease?: Ease | undefined;
  /** Where it starts in the first run. By default it starts at its target. */
  readonly from?: Value | undefined;
  /** Says that numbers are colours. A string always is one. */
  readonly color?: boolean | undefined;
  /** Tells it from the view's other animations, which otherwise the order of the calls does. */
  readonly key?: Key | undefined;
}

/** What a view draws with and injects from. Positions count from the view's top left, and drawing is clipped to it. */
export interface ViewContext {
  /** The view's own entity. */
  readonly entity: Entity;
  /** The world. What is read here does not re-run the view: for that, use `inject` or `watch`. */
  readonly world: World;
  /** Its own size if it was given one, else the space on offer. It re-runs when this changes. */
  size(): Size;
  /** Draws text. */
  insert(position: PointLike, content: Content): void;
  /** Draws one rune. A colour is a space with that background. */
  setRune(position: PointLike, rune: Runes | ColorLike): void;
  /** Fills a rectangle with a rune or a background colour. */
  fill(rect: RectLike, paint: Runes | ColorLike): void;
  /** Fills the whole of `size()`. */
  fillAll(paint: Runes | ColorLike): void;
  /** Shows a view, a node or a stack in a rectangle. */
  component(rect: RectLike, item: View | NodeSpec | StackBuilder): void;
  /** Starts a stack that runs downwards. */
  verticalStack(size: SizeLike): StackBuilder;
  /** Starts a stack that runs to the right. */
  horizontalStack(size: SizeLike): StackBuilder;
  /** What a token is injected as. The view re-runs when that changes. */
  inject<Injected>(token: Token<Injected>): Injected;
  /** One entity's values of a component, or `undefined` if it lacks it or is gone. The view re-runs when they change. */
  watch<S extends Schema>(entity: Entity | undefined, component: ReadableComponent<S, unknown>): Values<S> | undefined;
  /** Calls back when the view goes, or the app stops. The callbacks of a run replace those of earlier runs. */
  onUnmount(cleanUp: () => unknown): void;
  /** State that is private to this view and lives as long as it does. */
  local<Value>(token: State<Value>): StateHandle<Value>;
  /** Runs I/O from `defineIo`, and re-runs the view with its result. A new input or an unmount aborts it. */
  load: LoadIo;
  /** @internal What `mutated` of runeframe/lowlevel asks. */
  mutated(value: object): boolean;
  /** Whether the focus is on or inside this view. It re-runs when this changes. */
  focused(): boolean;
  /** Whether the mouse is over this view. It re-runs when this changes. */
  hovered(): boolean;
  /** Re-runs the view in the next frame, or after some seconds. Each run cancels what the one before asked for. */
  invalidate(seconds?: number): void;
  /** A number or a colour that eases towards `target`. The view re-runs until it is there, and then the app can sleep. */
  animate(target: number, options?: AnimateOptions): number;
  animate(target: ColorLike, options?: AnimateOptions<ColorLike>): Color;
  /** Ends the app when this frame has been drawn. */
  exit(): void;
}

/** Whether two objects have the same values under the same names. */
export function shallowEqual(a: unknown, b: unknown): boolean {
  const before = a as Record<string, unknown>;
  const after = b as Record<string, unknown>;
  for (const name in before) if (!Object.is(before[name], after[name])) return false;
  for (const name in after) if (!(name in before)) return false;
  return true;
}

const props: ReturnType<typeof obj<object>> = { ...obj<object>(), same: shallowEqual };

/** The function that describes an entity's children, and its props. */
export const ViewContent = defineComponent('ViewContent', { view: obj<View<never>>(), props });

/** A view's name, how often it has run, and why it last did: `'mounted'`, `'props'`, `'size'`, a token's name and so on. */
export const ViewStatus = defineComputed('ViewStatus', { name: str, runs: u32, reason: str });
