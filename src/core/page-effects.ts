/** A button that a page shows beside the screen. */
export interface ScreenButton {
  readonly label: string;
  /** The chord that it presses. */
  readonly key: string;
}

/** The ways that a pad on the screen can point. */
export type PadDirection = 'left' | 'right' | 'up' | 'down';

/** What an app's actions are, for a page. It replaces the last one. */
export interface ControlsEffect {
  readonly type: 'controls';
  /** What a finger can press: a pad, and other buttons. */
  readonly pad: Readonly<Partial<Record<PadDirection, ScreenButton>>>;
  readonly buttons: readonly ScreenButton[];
  /** Whether a corner of the pad presses two directions. */
  readonly diagonals: boolean;
  /** Every chord that is bound, which the browser must leave alone. */
  readonly chords: readonly string[];
}

/** The fewest cells that an app needs. A page shrinks its font until they fit. */
export interface MinSizeEffect {
  readonly type: 'minSize';
  readonly width: number;
  readonly height: number;
}
