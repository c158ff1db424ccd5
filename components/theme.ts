import { type ColorLike, ROLE_COLORS } from '../src/core/color.ts';
import { state } from '../src/ecs/tokens.ts';

/** Colours by their role. */
export interface Theme {
  /** Behind everything, and behind dialogs. */
  readonly background: ColorLike;
  /** Behind fields and buttons. */
  readonly surface: ColorLike;
  readonly text: ColorLike;
  /** Hints, placeholders and what is disabled. */
  readonly muted: ColorLike;
  readonly border: ColorLike;
  /** The focus, selections and progress. */
  readonly accent: ColorLike;
  /** Text on the accent colour. */
  readonly onAccent: ColorLike;
  readonly success: ColorLike;
  readonly warning: ColorLike;
  readonly danger: ColorLike;
}

/** The default theme. */
export const darkTheme: Theme = Object.freeze({ ...ROLE_COLORS });

/** Dark text on a light ground. */
export const lightTheme: Theme = Object.freeze({
  background: 0xfafafa,
  surface: 0xe2e5ec,
  text: 0x20242e,
  muted: 0x5f6678,
  border: 0x9aa1b3,
  accent: 0x005fd7,
  onAccent: 0xffffff,
  success: 0x137a3a,
  warning: 0x946200,
  danger: 0xc42638,
});

/** The app's theme, as state: `theme.set(lightTheme)` switches it. */
export const Theme = state<Theme>('Theme', () => ({ ...darkTheme }));
