import type { AriaDetails, AriaLive, AriaRole } from '../src/core/aria.ts';
import type { CursorShape } from '../src/core/backend.ts';
import type { ColorLike } from '../src/core/color.ts';
import type { Ease } from '../src/core/easing.ts';
import type { PasteInput } from '../src/core/events.ts';
import type { Point } from '../src/core/geometry.ts';
import type { Content } from '../src/core/runes.ts';
import type { Wrap } from '../src/core/shaped-text.ts';
import type { StyleProps } from '../src/core/style.ts';
import type { AnyComponent, ComponentValue } from '../src/ecs/component.ts';
import type { Key } from '../src/ecs/node-spec.ts';
import type { World } from '../src/ecs/world.ts';
import type { BorderStyle } from './appearance.ts';
import type { GridTrack } from './grid.ts';
import type { Handler, NodeKeyInput, NodeMouseInput, ScrollInfo } from './input.ts';
import type { AnchorTarget, Side } from './layout.ts';
import type { Length, Offset } from './length.ts';

/** Makes every field optional, and lets it be `undefined`. */
type Optional<Fields> = { readonly [Name in keyof Fields]?: Fields[Name] | undefined };

/** The props that tell a screen reader what a node is. */
export type AriaProps = Optional<{
  role: AriaRole;
  /** Its name, in the place of its text, its title or the label before it. */
  'aria-label': Content;
  'aria-description': Content;
  /** Keeps it and its subtree from readers. */
  'aria-hidden': boolean;
  /** Has its changes announced, wherever the focus is. */
  'aria-live': AriaLive;
  'aria-level': number;
  'aria-checked': boolean;
  'aria-selected': boolean;
  'aria-expanded': boolean;
  'aria-disabled': boolean;
  'aria-valuenow': number;
  'aria-valuemin': number;
  'aria-valuemax': number;
  'aria-valuetext': Content;
  /** Gives the same and more, but only when a reader asks. See `AriaSource`. */
  describe: (world: World) => AriaDetails;
}>;

/** The props that size and place a node in its parent, and name it. */
export type LayoutProps = AriaProps &
  Optional<{
    /** The default is `'auto'`: the size of the content. */
    width: Length;
    height: Length;
    minWidth: Exclude<Length, 'fill'>;
    minHeight: Exclude<Length, 'fill'>;
    maxWidth: Exclude<Length, 'fill'>;
    maxHeight: Exclude<Length, 'fill'>;
    /** Its weight in the free space along its parent, from a size of 0. */
    grow: number;
    /** Its weight in giving up space when its stack overflows, as in CSS. The default is 0. */
    shrink: number;
    /** Its place in a grid, counted from 0. By default it takes the next free one. */
    column: number;
    row: number;
    /** How many tracks of a grid it covers. The default is 1. */
    columnSpan: number;
    rowSpan: number;
    /** Places it beside this entity, above everything and outside any clip. It flips or slides to stay on screen. */
    anchor: AnchorTarget;
    /** The side of its anchor that it prefers. The default is `'bottom'`. */
    side: Side;
    /** Blends it, with its subtree, into what lies beneath: 0 is unseen, and 1 is solid. */
    opacity: number;
    /** Eases it in when it appears, and out when its view drops it. `true` is a short fade. See `NodeTransition`. */
    transition: boolean | Optional<{ seconds: number; ease: Ease; opacity: number; x: number; y: number }>;
    /** Told the cell of the screen when the mouse comes onto it or anything inside it, and when it has left all of that. */
    onMouseEnter: Handler<Point>;
    onMouseLeave: Handler<Point>;
    /** `x` or `y` takes it out of the flow and places it inside its parent's border. */
    x: Offset;
    y: Offset;
    /** Among siblings, a higher `z` paints later. */
    z: number;
    /** All sides, `[vertical, horizontal]` or `[top, right, bottom, left]`. */
    padding: number | readonly [number, number] | readonly [number, number, number, number];
    border: boolean | BorderStyle;
    borderColor: ColorLike;
    /** Text in the top edge of the border, which it implies. */
    title: Content;
    hidden: boolean;
    /** Keeps its entity when a view's list changes order. */
    key: Key;
    /** For `world.find`. */
    name: string;
    /** More components: `[Velocity({ x: 8 }), Player]`. */
    with: readonly (ComponentValue | AnyComponent)[];
  }>;

/** The props for focus, keys and the mouse. */
export type InputProps = Optional<{
  focusable: boolean;
  /** Takes the focus when it first shows. It implies `focusable`. */
  autofocus: boolean;
  /** Keeps focus and input inside it while it shows. */
  modal: boolean;
  onKey: Handler<NodeKeyInput>;
  onPaste: Handler<PasteInput>;
  onMouse: Handler<NodeMouseInput>;
  /** Shows the terminal's real cursor at this cell of its content. */
  cursor: Point & { readonly shape?: CursorShape | undefined };
}>;

/** The props of every node. */
export type NodeProps = LayoutProps & StyleProps & InputProps;

/** The props of `text`. */
export type TextProps = NodeProps & Optional<{ wrap: Wrap; align: 'left' | 'center' | 'right' }>;

/** The props of `rect`. */
export type RectProps = NodeProps & Optional<{ /** A rune or pattern, repeated over it. */ fill: Content }>;

/** The props of what can scroll its children. */
export type ScrollProps = Optional<{ scrollX: number; scrollY: number; onScroll: Handler<ScrollInfo> }>;

/** The props of `grid`. */
export type GridProps = NodeProps &
  ScrollProps &
  Optional<{
    /** The tracks. Those that are needed beyond them are `'auto'`. */
    columns: readonly GridTrack[];
    rows: readonly GridTrack[];
    /** Cells between tracks: all, or `[vertical, horizontal]`. */
    gap: number | readonly [number, number];
  }>;

/** The props of a stack whose items can be aligned by the words `Align`. */
export type StackProps<Align extends string> = NodeProps &
  ScrollProps &
  Optional<{
    /** Cells between children. */
    gap: number;
    /** Where children lie across the stack. */
    align: Align;
    /** Where children lie along it. */
    justify: 'start' | 'center' | 'end' | 'between';
    /** Starts a new line of children when one does not fit. */
    wrap: boolean;
  }>;

/** The props of `vstack`. */
export type VStackProps = StackProps<'left' | 'center' | 'right'>;

/** The props of `hstack`. */
export type HStackProps = StackProps<'top' | 'center' | 'bottom'>;
