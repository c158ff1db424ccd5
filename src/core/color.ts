import { show } from './show.ts';

/** Added to an index of the terminal's palette. Lower values are `0xRRGGBB`. */
export const PALETTE = 0x1000000;
/** The terminal's own foreground or background. */
export const DEFAULT_COLOR = 0x2000000;
/** No colour: a foreground is inherited, a background shows what lies beneath. */
export const NO_COLOR = 0x3000000;

/** Above `NO_COLOR`, a colour is `0xRRGGBB` under a top byte that holds its alpha. All stay below 2 ** 31. */
const CLEAR_BYTE = 4;
const ALPHA_STEPS = 122;

/** What blending takes the terminal's own colours to be, where it does not tell them. */
export const USUAL_INK = 0xe5e5e5;
/** See `USUAL_INK`. */
export const USUAL_PAPER = 0x000000;

/** The roles of a theme, with their colours in the default one. */
export const ROLE_COLORS = {
  background: 0x14161c,
  surface: 0x262a35,
  text: 0xdde1ea,
  muted: 0x8a92a6,
  border: 0x59617a,
  accent: 0x5fafff,
  onAccent: 0x10131a,
  success: 0x6fd08c,
  warning: 0xf0c060,
  danger: 0xff6b7a,
} as const;

/** A role of the theme. As a colour, it follows a switch of themes. */
export type ThemeRole = keyof typeof ROLE_COLORS;

/** The roles, in the order in which they are stored. */
export const ROLES = Object.keys(ROLE_COLORS) as readonly ThemeRole[];
/** The default theme's colours, in that order, and then the terminal's own. */
export const DEFAULT_ROLES: readonly Color[] = [...Object.values(ROLE_COLORS), USUAL_INK, USUAL_PAPER];
/** Where such a list has the terminal's text colour. */
export const OWN_INK = ROLES.length;
/** Where it has the terminal's background. */
export const OWN_PAPER = OWN_INK + 1;
/** Added to the index of a role. */
const ROLE = PALETTE + 256;

/** Whether any colour in this process has ever been a role. Until then, no cell needs to be looked at for one. */
export const roleUse = { seen: false };

/** A colour, with a theme's in the place of a role. */
export function resolveRole(color: Color, roles: readonly Color[]): Color {
  return color >= ROLE && color < ROLE + ROLES.length ? roles[color - ROLE] : color;
}

const ANSI_NAMES = [
  'black',
  'red',
  'green',
  'yellow',
  'blue',
  'magenta',
  'cyan',
  'white',
  'gray',
  'brightRed',
  'brightGreen',
  'brightYellow',
  'brightBlue',
  'brightMagenta',
  'brightCyan',
  'brightWhite',
] as const;

/** One of the terminal's 16 theme colours, or its default. */
export type ColorName = (typeof ANSI_NAMES)[number] | 'default';

/** A colour as stored: `0xRRGGBB`, or a value made by the functions of `Color`. */
export type Color = number;

/** A colour as written: `0xRRGGBB`, `'#rrggbb'`, `'#rgb'`, `'#rrggbbaa'`, `'#rgba'`, a name, a role of the theme or a `Color`. */
export type ColorLike = Color | ColorName | ThemeRole | `#${string}`;

const NAMED = new Map<string, Color>([
  ...ANSI_NAMES.map((name, index) => [name, PALETTE + index] as const),
  ['default', DEFAULT_COLOR],
  ...ROLES.map((name, index) => [name, ROLE + index] as const),
]);

/** The channel values of xterm's 6x6x6 colour cube. */
export const CUBE_LEVELS: readonly number[] = [0, 95, 135, 175, 215, 255];

/** xterm's defaults for the 16 theme colours. */
export const ANSI_RGB: readonly number[] = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5, 0x7f7f7f, 0xff0000, 0x00ff00,
  0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

/** Reads any spelling of a colour. `label` names the prop in the error. */
export function toColor(color: unknown, label = 'A colour'): Color {
  if (typeof color === 'number') {
    const inRange = color >= 0 && color < ROLE + ROLES.length && Number.isInteger(color);
    if (inRange && color >= ROLE) roleUse.seen = true;
    const translucent = color >>> 24 >= CLEAR_BYTE && color >>> 24 < CLEAR_BYTE + ALPHA_STEPS && color >>> 0 === color;
    if (inRange || translucent || color === DEFAULT_COLOR || color === NO_COLOR) return color;
  } else if (typeof color === 'string') {
    const named = NAMED.get(color);
    if (named !== undefined) return toColor(named);
    if (/^#[\da-f]{6}$/i.test(color)) return Number.parseInt(color.slice(1), 16);
    if (/^#[\da-f]{3,4}$/i.test(color)) return toColor(color.replace(/\w/g, '$&$&'));
    if (/^#[\da-f]{8}$/i.test(color))
      return withAlpha(toColor(color.slice(0, 7)), Number.parseInt(color.slice(7), 16) / 255);
  }
  throw new TypeError(
    `${label} is ${show(color)}, which is not a colour. Use 0xRRGGBB, '#rrggbb' or one of: ${[...NAMED.keys()].join(', ')}.`,
  );
}

function channel(value: number): number {
  if (typeof value !== 'number' || Number.isNaN(value))
    throw new TypeError(`A colour channel is ${show(value)}. Give numbers from 0 to 255.`);
  return Math.max(0, Math.min(255, Math.round(value)));
}

function rgb(red: number, green: number, blue: number): Color {
  return (channel(red) << 16) | (channel(green) << 8) | channel(blue);
}

function toRgb(color: ColorLike, fallback = 0): number {
  return rgbOf(toColor(color), fallback);
}

/** A stored colour as `0xRRGGBB`, without its alpha. */
export function rgbOf(value: Color, fallback: number): number {
  if (value < PALETTE) return value;
  if (value > NO_COLOR) return value & 0xffffff;
  if (value >= DEFAULT_COLOR) return fallback;
  if (value >= ROLE) return DEFAULT_ROLES[value - ROLE] ?? fallback;
  const index = value - PALETTE;
  if (index < 16) return ANSI_RGB[index];
  if (index >= 232) return (8 + (index - 232) * 10) * 0x010101;
  const cube = index - 16;
  return rgb(CUBE_LEVELS[Math.floor(cube / 36)], CUBE_LEVELS[Math.floor(cube / 6) % 6], CUBE_LEVELS[cube % 6]);
}

/** `0xRRGGBB` with an alpha from 0 to 1. */
export function withAlpha(rgb: number, alpha: number): Color {
  const steps = Math.round(Math.max(0, alpha) * ALPHA_STEPS);
  return steps >= ALPHA_STEPS ? rgb : ((CLEAR_BYTE + steps) << 24) | rgb;
}

/** A colour's alpha, from 0 to 1. */
export function alphaOf(color: Color): number {
  return color > NO_COLOR ? Math.max(0, (color >>> 24) - CLEAR_BYTE) / ALPHA_STEPS : 1;
}

/** `amount` of the way from one `0xRRGGBB` to another. */
export function mixRgb(from: number, to: number, amount: number): number {
  const red = mixChannel(from, to, 16, amount) + 0.5;
  const green = mixChannel(from, to, 8, amount) + 0.5;
  return (red << 16) | (green << 8) | (mixChannel(from, to, 0, amount) + 0.5);
}

/** A translucent colour laid over another. Over no colour it stays as it is. `fallback` stands for the default. */
export function blendOver(top: Color, under: Color, fallback: number): Color {
  const alpha = alphaOf(top);
  if (under === NO_COLOR) return top;
  if (alpha === 0) return under;
  const both = alpha + alphaOf(under) * (1 - alpha);
  return withAlpha(mixRgb(rgbOf(under, fallback), top, alpha / both), both);
}

function hslChannel(offset: number, hue: number, saturation: number, lightness: number): number {
  const sector = (((offset + hue / 30) % 12) + 12) % 12;
  const reach = saturation * Math.min(lightness, 1 - lightness);
  return 255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)));
}

function mixChannel(from: number, to: number, shift: number, amount: number): number {
  const start = (from >> shift) & 255;
  return start + (((to >> shift) & 255) - start) * amount;
}

/** Makes and converts colours. */
export const Color = {
  /** The terminal's own foreground or background. */
  default: DEFAULT_COLOR as Color,
  /** No colour: a foreground is inherited, a background shows what lies beneath. */
  none: NO_COLOR as Color,
  /** Reads any spelling of a colour. */
  from: (color: ColorLike): Color => toColor(color),
  /** From channels of 0 to 255. */
  rgb,
  /** From a hue in degrees, and saturation and lightness of 0 to 1. */
  hsl: (hue: number, saturation: number, lightness: number): Color =>
    rgb(
      hslChannel(0, hue, saturation, lightness),
      hslChannel(8, hue, saturation, lightness),
      hslChannel(4, hue, saturation, lightness),
    ),
  /** An entry of the terminal's 256-colour palette. */
  palette(index: number): Color {
    if (Number.isInteger(index) && index >= 0 && index < 256) return PALETTE + index;
    throw new RangeError(`Color.palette got ${show(index)}. Give a whole number from 0 to 255.`);
  },
  /** The colour `amount` (0 to 1) of the way from one to another. */
  mix(from: ColorLike, to: ColorLike, amount: number): Color {
    const a = toRgb(from);
    const b = toRgb(to);
    return rgb(mixChannel(a, b, 16, amount), mixChannel(a, b, 8, amount), mixChannel(a, b, 0, amount));
  },
  /** A translucent colour: `amount` is from 0, clear, to 1, solid. */
  alpha(color: ColorLike, amount: number): Color {
    if (typeof amount === 'number' && !Number.isNaN(amount)) return withAlpha(toRgb(color), amount);
    throw new TypeError(`Color.alpha got the amount ${show(amount)}. Give a number from 0 to 1.`);
  },
  /** As `0xRRGGBB`, with xterm's values for palette colours, the default theme's for roles, and `fallback` for the default. */
  toRgb,
} as const;
