import {
  Bounds,
  type Child,
  type Content,
  defineComponent,
  type Entity,
  type Handler,
  type HandlerContext,
  type LayoutProps,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeProps,
  type NodeSpec,
  OnMouse,
  obj,
  type Runes,
  runes,
  Size,
  type StyleProps,
  type Theme,
  type View,
  type ViewContext,
  view,
  type World,
} from 'runeframe';
import { show, supervise } from 'runeframe/lowlevel';

/** What every widget takes, and hands to its root node. */
export interface WidgetProps extends LayoutProps, Pick<NodeProps, 'onMouseEnter' | 'onMouseLeave'> {
  /** Takes the focus when it first shows. */
  readonly autofocus?: boolean | undefined;
  /** With `false`, it never gets the focus. The mouse still works on it. */
  readonly focusable?: boolean | undefined;
  /** Hears keys before the widget does, while the focus is on or inside it. Returning `true` keeps a key from it. */
  readonly onKey?: Handler<NodeKeyInput> | undefined;
  /** Hears the mouse before the widget does. Returning `true` keeps an event from it. */
  readonly onMouse?: Handler<NodeMouseInput> | undefined;
}

const Part = defineComponent('WidgetPart', { onMouse: obj<Handler<NodeMouseInput>>() });

/**
 * The props of an inner node that takes the mouse. The widget's root calls it, so that the app's `onMouse` comes first.
 * A swipe drags it only along the axis `dragged`.
 */
export function part(onMouse: Handler<NodeMouseInput>, dragged?: 'x' | 'y'): NodeProps {
  const heard: typeof onMouse = (event, context) =>
    (!isSwipeDrag(event) || event.swipe === dragged) && onMouse(event, context);
  return { with: [Part({ onMouse: heard })] };
}

/** Whether it is a swipe that nothing has scrolled by, as at the end of a list. That must not choose or press anything. */
function isSwipeDrag({ swipe, action }: NodeMouseInput): boolean {
  return swipe !== undefined && action !== 'wheel';
}

/** Offers an event to the parts from the one under the mouse up to the widget's root. */
function toParts(event: NodeMouseInput, context: HandlerContext): boolean {
  const { world, entity: root, target } = context;
  const parts: Entity[] = [];
  for (let at: Entity | undefined = target; at !== undefined && at !== root; at = world.parent(at)) {
    // The parts inside a node with a handler are another widget's, and have had their turn.
    if (world.has(at, OnMouse)) parts.length = 0;
    else if (world.has(at, Part)) parts.push(at);
  }
  return parts.some((entity) => {
    const { x, y, width, height } = world.get(entity, Bounds);
    const local = { ...event, localX: event.x - x, localY: event.y - y, width, height };
    return world.get(entity, Part).onMouse(local, { ...context, entity }) === true;
  });
}

/** The props of a widget's root node: its own `defaults`, and over them what the app set. The app's handlers go first. */
export function rootProps<Props extends NodeProps>(given: WidgetProps, defaults: Props): Props {
  const props = { ...defaults } as Record<string, unknown>;
  for (const [name, value] of Object.entries(given)) if (value !== undefined) props[name] = value;
  if (given.onKey && defaults.onKey) props.onKey = inTurn('onKey', given.onKey, defaults.onKey);
  const { describe } = given;
  if (typeof describe === 'function' && defaults.describe)
    props.describe = (world: World) => ({ ...defaults.describe?.(world), ...describe(world) });
  if (defaults.focusable || defaults.onMouse || given.onMouse) {
    const own: Handler<NodeMouseInput> = (event, context) =>
      toParts(event, context) || (!isSwipeDrag(event) && defaults.onMouse?.(event, context));
    props.onMouse = given.onMouse ? inTurn('onMouse', given.onMouse, own) : own;
  }
  return props as Props;
}

function inTurn<Event>(prop: string, first: Handler<Event>, second: Handler<Event>): Handler<Event> {
  if (typeof first !== 'function') throw new TypeError(`The prop "${prop}" is ${show(first)}. Give a function.`);
  return (event, context) => {
    const result = first(event, context);
    watchResult(context, prop, result);
    return result === true || second(event, context);
  };
}

/** Takes what one of the app's callbacks returned. If it is a promise that rejects, the app ends as it does for a task. */
export function watchResult({ world }: { readonly world: World }, prop: string, result: unknown): void {
  supervise(world, result, `A widget's ${prop} failed`);
}

/** What the root of a widget that takes input starts from. */
export function control(theme: Theme, focused: boolean): NodeProps {
  return { focusable: true, borderColor: focused ? theme.accent : theme.border };
}

/** The look of the focus. It is inverse, so that it shows without colour too. */
export function highlight(theme: Theme): StyleProps {
  return { fg: theme.accent, bg: theme.onAccent, inverse: true };
}

/** A view inside a widget. Profiles and errors call it by the widget's name. */
export function partOf<Props>(widget: string, inner: View<Props>): View<Props> {
  return Object.defineProperty(inner, 'name', { value: widget });
}

/** The most cells that a widget draws across and down, whatever size it is given. */
const MAX_WIDTH = 4096;
const MAX_HEIGHT = 16_384;

interface SizedProps {
  readonly describe: (size: Size, inner: ViewContext) => Child;
}

const sizedViews = new Map<string, View<SizedProps>>();

function sizedView(widget: string): View<SizedProps> {
  const inner = partOf(widget, (ctx: ViewContext, { describe }: SizedProps): Child => {
    const { width, height } = ctx.size();
    return describe(new Size(Math.min(width, MAX_WIDTH), Math.min(height, MAX_HEIGHT)), ctx);
  });
  sizedViews.set(widget, inner);
  return inner;
}

/** The children of a widget that depend on the space inside their parent. */
export function sized(widget: string, describe: SizedProps['describe']): NodeSpec {
  return view(sizedViews.get(widget) ?? sizedView(widget), { describe });
}

/** `value` kept between two limits. The lower one wins, and stands in for NaN. */
export function clamp(value: number, least: number, most: number): number {
  return value > least ? Math.max(least, Math.min(value, most)) : least;
}

/** Whether the left button went down. */
export function isPress(event: NodeMouseInput): boolean {
  return event.action === 'press' && event.button === 'left';
}

/** Whether the left button went down or moved while down. */
export function isPressOrDrag(event: NodeMouseInput): boolean {
  return event.button === 'left' && (event.action === 'press' || event.action === 'drag');
}

/** The handlers of something that Enter, Space or a click sets off. Releasing the button elsewhere calls the click off. */
export function pressable(act: () => void): NodeProps {
  return {
    onKey(key: NodeKeyInput): boolean {
      if (!key.is('enter', 'space')) return false;
      act();
      return true;
    },
    onMouse({ action, button, localX, localY, width, height }: NodeMouseInput): boolean {
      if (button !== 'left') return false;
      if (action === 'release' && localX >= 0 && localY >= 0 && localX < width && localY < height) act();
      return true;
    },
  };
}

/** Throws unless a prop is an array or a typed array. */
export function checkList(prop: string, value: unknown): void {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return;
  throw new TypeError(`The prop "${prop}" is ${show(value)}. Give an array, which may be empty.`);
}

const RUNES = runes().constructor;

function isRunes(item: unknown): item is Runes {
  return item instanceof RUNES;
}

/** An item as text: itself if it is text already. */
export function labelOf(item: unknown): Content {
  if (isRunes(item)) return item;
  if (typeof item !== 'object' || item?.toString !== Object.prototype.toString) return String(item);
  throw new TypeError(`The item ${show(item)} is not text. Give the prop "label", such as (item) => item.name.`);
}

/** Text for a row that is one cell high. A line break shows as a mark, so that the rest is not lost. */
export function oneLine(content: Content): Content {
  const plain = String(content);
  return plain.includes('\n') ? plain.replace(/\r?\n/g, '↵') : content;
}
