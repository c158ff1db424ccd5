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
