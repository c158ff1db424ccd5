import type { PadControl } from './pad.ts';

/** The modifier keys that were down. */
export interface Modifiers {
  readonly shift: boolean;
  readonly control: boolean;
  readonly alt: boolean;
  readonly super: boolean;
  readonly hyper: boolean;
  readonly meta: boolean;
}

/** A key went down, repeated or came up. */
export interface KeyInput extends Modifiers {
  readonly type: 'key';
  /** The key, in lower case: `'a'`, `'space'`, `'enter'`, `'up'`, `'f5'`. */
  readonly code: string;
  /** The text that it types, or `''`. */
  readonly char: string;
  readonly action: 'press' | 'repeat' | 'release';
  /** Set when the terminal will report this key's release. Without it, the release is timed. */
  readonly willRelease?: boolean;
  /** The code that a US keyboard has in the key's place, if the backend can tell and it is another. */
  readonly at?: string;
  /** Set when it is a control of a gamepad. `code` is then the key that it stands in for, or else such as `'pad:x'`. */
  readonly pad?: PadControl;
}

/** A mouse button, or a direction of the wheel. */
export type MouseButton = 'left' | 'middle' | 'right' | 'none' | 'wheelup' | 'wheeldown' | 'wheelleft' | 'wheelright';

/** The mouse did something at a cell of the screen, counted from 0. */
export interface MouseInput extends Pick<Modifiers, 'shift' | 'control' | 'alt'> {
  readonly type: 'mouse';
  readonly action: 'press' | 'release' | 'drag' | 'move' | 'wheel';
  readonly button: MouseButton;
  readonly x: number;
  readonly y: number;
  /** Set when a finger did it. A turn of the wheel is then one cell of scrolling. */
  readonly touch?: boolean;
  /** Set on the events of a swipe: the axis that it began along. */
  readonly swipe?: 'x' | 'y';
}

/** A control of a gamepad moved. It sets `Input`'s amount, and no system hears of it. When it goes down or up, a `key` event follows. */
export interface PadInput {
  readonly type: 'pad';
  readonly control: PadControl;
  /** From 0, within the dead zone, to 1. */
  readonly amount: number;
}

/** Text was pasted. */
export interface PasteInput {
  readonly type: 'paste';
  readonly text: string;
}

/** The terminal's window gained or lost the focus. */
export interface FocusInput {
  readonly type: 'focus';
  readonly focused: boolean;
}

/** The screen has a new size. */
export interface ResizeInput {
  readonly type: 'resize';
  readonly width: number;
  readonly height: number;
}

/** Anything that reaches an app from its user. */
export type AppEvent = KeyInput | MouseInput | PasteInput | FocusInput | ResizeInput;

/** An event, or the move of a gamepad's control. */
export type DeviceEvent = AppEvent | PadInput;
