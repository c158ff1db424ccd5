import type { Effect } from 'runeframe';
import type { ServeLimits } from './options.ts';

/** What a player is told when their app threw. The error itself may hold secrets, and stays on the server. */
export const FAILED = 'The game ended in an error.';
/** How often the server shows that it is there, and checks that the page is. */
export const BEAT_MS = 10_000;

export function tooLarge({ width, height }: ServeLimits): string {
  return `The game uses at most ${width} by ${height} cells of a screen.`;
}

/** What a page sends first, as JSON. Then come its events, and `{ type: 'shown', frames }` as it draws them. */
export interface Hello {
  readonly name: string;
  readonly width: number;
  readonly height: number;
  readonly capabilities: object;
  /** From the last `welcome`, to find that player again. */
  readonly ticket: string | undefined;
  /** What the browser keeps, to be known again on another day. */
  readonly secret: string | undefined;
}

/** What the server sends as JSON. A frame is binary. */
export type ServerMessage =
  | { readonly type: 'welcome'; readonly ticket: string; readonly messageBytes: number }
  | { readonly type: 'effect'; readonly effect: Effect }
  | { readonly type: 'beat' }
  /** The page does not connect again by itself. */
  | { readonly type: 'end'; readonly reason: string | undefined };
