import { darkTheme } from 'runeframe';

/** The colours of the bars and the menus. */
export const THEME = {
  ...darkTheme,
  background: 0x171521,
  surface: 0x2b2840,
  text: 0xece6d8,
  muted: 0x9690ac,
  border: 0x57517a,
  accent: 0xffd23e,
  onAccent: 0x171521,
  success: 0x8be06a,
  danger: 0xff5a5a,
} as const;

/** The gradient of good news in big text. */
export const GOLD = [0xfff6c0, 0xffd23e, 0xe08a1e];
/** And that of bad news. */
export const BLOOD = [0xffb0a0, 0xff5a5a, 0xa82030];
