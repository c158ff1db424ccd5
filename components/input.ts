import type { AppEvent, KeyInput, MouseInput, PasteInput } from '../src/core/events.ts';
import type { Point, RectLike } from '../src/core/geometry.ts';
import { defineComponent } from '../src/ecs/component.ts';
import type { Entity } from '../src/ecs/entity.ts';
import { bool, obj, reject } from '../src/ecs/fields.ts';
import { service } from '../src/ecs/tokens.ts';
import type { World } from '../src/ecs/world.ts';

/** The one key that is being delivered now. At any other time it is empty. */
export interface Keyboard {
  /** The text that the key types, if any. */
  char(): string | undefined;
  /** The key, in lower case: `'a'`, `'space'`, `'up'`. */
  code(): string | undefined;
  /** Whether it is one of these chords: `is('ctrl+d')`, `is('up', 'k')`. */
  is(...chords: readonly string[]): boolean;
  shift(): boolean;
  control(): boolean;
  alt(): boolean;
  super(): boolean;
  hyper(): boolean;
  meta(): boolean;
  /** Consumes the key: nothing later sees it, not even the quit key. */
  reset(): void;
}

/** Injects the key being delivered, into views and `input` systems. A view that injects it re-runs on every key. */
export const Keyboard = service<Keyboard>('Keyboard', {
  only: { phase: 'input', advice: "Keyboard is empty there. Inject Input instead, or give the system phase: 'input'." },
});

/** What the user did in this frame that nothing consumed. Codes are those of keys, and `'mouseleft'`, `'mousemiddle'`, `'mouseright'`. */
export interface Input {
  /** Whether a key is down. Where releases are not reported, it is for `keyHoldMs` after each press or repeat. */
  held(code: string): boolean;
  /** Whether it went down. One fixed step sees each press, and so does `update`. */
  pressed(code: string): boolean;
  /** Whether it came up. */
  released(code: string): boolean;
  /** The cell that the mouse was last seen on, or -1, -1. */
  readonly mouse: Point;
  /** The events, in order. */
  readonly events: readonly AppEvent[];
  /** In an `input` system: the event being delivered, of any type. */
  readonly current: AppEvent | undefined;
  /** How far a control of a gamepad such as `'pad:ls-left'` is pushed, from 0 to 1. It is 0 while a modal is open. */
  amount(code: string): number;
  /** The codes of the controls that have moved since the app last got the focus. */
  readonly moved: Iterable<string>;
  /** Consumes `current`: nothing later sees it. */
  consume(): void;
  /**
   * Says that another screen takes the input from now on, as scenes and modals do. `current` is consumed, the key that
   * caused it does not repeat there, and the other keys that are down count as held, even if their presses were consumed.
   */
  handOver(): void;
  /** The presses of the keys that were down at the last `handOver`. */
  readonly carried: readonly KeyInput[];
}

/** Injects the frame's input, for games. */
export const Input = service<Input>('Input', { everyFrame: true });

/** Which entity gets keys first, and which lies under the mouse. */
export interface Focus {
  /** The focused entity. */
  readonly current: Entity | undefined;
  /** The entity under the mouse. */
  readonly hovered: Entity | undefined;
  /** Focuses an entity, or else the first focusable one inside it, and scrolls it into view. */
  focus(entity: Entity): void;
  /**
   * Scrolls the stacks around an entity as little as shows it, or a `part` of it, counted from its top left. It happens
   * once the frame is laid out, so a view can ask for what it is about to return. The focus stays where it is.
   */
  reveal(entity: Entity, part?: RectLike): void;
  /** Leaves nothing focused. */
  blur(): void;
  /** Moves on in tree order, as Tab does. */
  next(): void;
  /** Moves back, as Shift+Tab does. */
  previous(): void;
  /** The entity that a click on this cell of the screen would reach first. */
  entityAt(x: number, y: number): Entity | undefined;
}

/** Injects the focus. A view that injects it re-runs whenever it or the hover moves; `ctx.focused()` is finer. */
export const Focus = service<Focus>('Focus');

/** What a handler is told beside the event. */
export interface HandlerContext {
  /** The entity that has the handler. */
  readonly entity: Entity;
  /** The focused entity, or the one under the mouse: `entity` or one inside it. */
  readonly target: Entity;
  readonly world: World;
}

/** Handles an event. Returning `true` consumes it; otherwise it goes on to the parent. */
export type Handler<Event> = (event: Event, context: HandlerContext) => unknown;

/** A key on its way to the focused entity. */
export interface NodeKeyInput extends KeyInput {
  /** Whether it is one of these chords. */
  is(...chords: readonly string[]): boolean;
}

/** A mouse event, with its place in the entity that handles it. */
export interface NodeMouseInput extends MouseInput {
  /** Counted from the entity's top left. A drag can lie outside it. */
  readonly localX: number;
  readonly localY: number;
  /** Set on the second and later presses of a double or triple click: 2, 3 and so on. */
  readonly clicks?: number;
  /** The entity's size. */
  readonly width: number;
  readonly height: number;
}

/** What a stack shows of its content. */
export interface ScrollInfo {
  /** How far it is scrolled. */
  readonly x: number;
  readonly y: number;
  /** How far it can be. */
  readonly maxX: number;
  readonly maxY: number;
  /** Its size inside border and padding. */
  readonly width: number;
  readonly height: number;
}

function handler<Event>(): ReturnType<typeof obj<Handler<Event>>> {
  return {
    ...obj<Handler<Event>>(),
    encode: (input, label) => (typeof input === 'function' ? input : reject(label, input, 'a function')),
  };
}

/** Lets an entity take the focus. With `autofocus` it takes it when it first shows. */
export const Focusable = defineComponent('Focusable', { autofocus: bool });

/** While an entity with this tag shows, focus and input stay inside it. Only Ctrl+C and Ctrl+Z get out. */
export const Modal = defineComponent('Modal');

/** An entity with this tag still shows, but nothing inside it gets keys, the mouse or the focus. */
export const Inert = defineComponent('Inert');

/** Gets presses and repeats while the focus is on or inside the entity. */
export const OnKey = defineComponent('OnKey', { handler: handler<NodeKeyInput>() });

/** Gets pasted text while the focus is on or inside the entity. */
export const OnPaste = defineComponent('OnPaste', { handler: handler<PasteInput>() });

/** Gets mouse events on or inside the entity. */
export const OnMouse = defineComponent('OnMouse', { handler: handler<NodeMouseInput>() });

/** Called, before the frame is drawn, when a stack first shows and whenever its `ScrollInfo` changes. */
export const OnScroll = defineComponent('OnScroll', { handler: handler<ScrollInfo>() });

/** Called when the mouse comes onto the entity or anything inside it, and when it has left all of that. */
export const OnMouseEnter = defineComponent('OnMouseEnter', { handler: handler<Point>() });

/** See `OnMouseEnter`. */
export const OnMouseLeave = defineComponent('OnMouseLeave', { handler: handler<Point>() });
