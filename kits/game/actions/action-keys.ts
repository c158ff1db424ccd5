import type { AppEvent } from 'runeframe';
import { idOfKey } from 'runeframe/lowlevel';

/** Two actions that make a direction. */
export interface Axis<Action extends string = string> {
  /** The action that gives -1. */
  readonly minus: Action;
  /** The action that gives 1. */
  readonly plus: Action;
  /** Where the terminal reports no releases, the axis keeps its last direction until this action. */
  readonly stop?: Action | undefined;
}

/** The turns of the wheel. */
export const WHEEL: readonly string[] = ['wheelup', 'wheeldown', 'wheelleft', 'wheelright'];

/** Whether a key of an action is a button of the mouse or a turn of its wheel, and no chord. */
export function isMouseCode(key: string): boolean {
  return WHEEL.includes(key) || /^mouse./.test(key);
}

/** The key or the button that an event presses, or the way that it turns the wheel. */
export function codeOf(event: AppEvent | undefined): string | undefined {
  if (event?.type === 'key' && event.action !== 'release') return idOfKey(event);
  if (event?.type === 'mouse' && event.action === 'wheel') return event.button;
  return event?.type === 'mouse' && event.action === 'press' ? `mouse${event.button}` : undefined;
}
