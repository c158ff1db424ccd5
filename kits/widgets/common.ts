import {
  type Child,
  type Content,
  type LayoutProps,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeProps,
  type NodeSpec,
  type Runes,
  runes,
  type Size,
  type StyleProps,
  type Theme,
  type ViewContext,
  view,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';

/** What every widget takes, and hands to its root node. */
export interface WidgetProps extends LayoutProps {
  /** Takes the focus when it first shows. */
  readonly autofocus?: boolean | undefined;
  /** With `false`, it never gets the focus. The mouse still works on it. */
  readonly focusable?: boolean | undefined;
}

/** The props of a widget's root node: its own `defaults`, and over them what the app set. */
export function rootProps<Props extends NodeProps>(given: WidgetProps, defaults: Props): Props {
  const props = { ...defaults } as Record<string, unknown>;
  for (const [name, value] of Object.entries(given)) if (value !== undefined) props[name] = value;
  return props as Props;
}

/** What the root of a widget that takes input starts from. */
export function control(theme: Theme, focused: boolean): NodeProps {
  return { focusable: true, borderColor: focused ? theme.accent : theme.border };
}

/** The look of the focus. It is inverse, so that it shows without colour too. */
export function highlight(theme: Theme): StyleProps {
  return { fg: theme.accent, bg: theme.onAccent, inverse: true };
}

function Sized(ctx: ViewContext, { describe }: { readonly describe: (size: Size) => Child }): Child {
  return describe(ctx.size());
}

/** Children that depend on the space inside their parent. */
export function sized(describe: (size: Size) => Child): NodeSpec {
  return view(Sized, { describe });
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
