import { type ColorLike, ROLE_COLORS, ROLES, toColor } from '../src/core/color.ts';
import { isLight, readableOn } from '../src/core/contrast.ts';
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

/** Light text on a dark ground. It is the default unless the terminal says that it is light. */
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

const TEXT_ROLES = ['text', 'muted', 'accent', 'success', 'warning', 'danger'] as const;

/** The copies that stand for "no choice", each with what it was copied from, since `getMut()` can change one. */
const defaults = new WeakMap<Theme, Theme>();

function asDefault(theme: Theme): Theme {
  const copy = { ...theme };
  defaults.set(copy, theme);
  return copy;
}

/** Whether the engine, and not the app, chose a theme. */
export function isDefaultTheme(theme: Theme): boolean {
  const original = defaults.get(theme);
  return original !== undefined && ROLES.every((role) => theme[role] === original[role]);
}

/** The default theme on a terminal with this background. */
export function themeFor(paper: number): Theme {
  const base = isLight(paper) ? lightTheme : darkTheme;
  const inks = TEXT_ROLES.map((role) => [role, readableOn(paper, toColor(base[role]))]);
  return asDefault({ ...base, ...Object.fromEntries(inks) });
}

/** The app's theme, as state. It suits the terminal until `theme.set(…)` chooses one, and again after `theme.reset()`. */
export const Theme = state<Theme>('Theme', () => asDefault(darkTheme));
