import { type Color, type ColorLike, NO_COLOR, toColor } from './color.ts';

/** The bits of a surface's `attrs` plane. */
export const Attribute = { bold: 1, dim: 2, italic: 4, underline: 8, undercurl: 16, inverse: 32, strike: 64 } as const;

/** The name of a text attribute. */
export type AttributeName = keyof typeof Attribute;

/** Every attribute's name. */
export const ATTRIBUTE_NAMES = Object.keys(Attribute) as readonly AttributeName[];

/** In the `attrs` plane, the bits from here up hold the id of the cell's link. */
export const LINK_SHIFT = 8;

/** The bits of the `attrs` plane that are attributes. */
export const ATTRIBUTE_MASK = (1 << LINK_SHIFT) - 1;

/** How text looks. */
export interface StyleProps {
  /** The text colour. Unset, it is inherited. */
  readonly fg?: ColorLike | undefined;
  /** The background. Unset, it shows what lies beneath. */
  readonly bg?: ColorLike | undefined;
  readonly bold?: boolean | undefined;
  readonly dim?: boolean | undefined;
  readonly italic?: boolean | undefined;
  readonly underline?: boolean | undefined;
  readonly undercurl?: boolean | undefined;
  readonly inverse?: boolean | undefined;
  readonly strike?: boolean | undefined;
  /** A URL that the text opens, in terminals that have hyperlinks. */
  readonly link?: string | undefined;
}

/** A style in the form that cells store. */
export interface Pen {
  fg: Color;
  bg: Color;
  attrs: number;
  link: string;
}

/** A pen that sets nothing. */
export function emptyPen(): Pen {
  return { fg: NO_COLOR, bg: NO_COLOR, attrs: 0, link: '' };
}

/** Loads style props into `pen`. */
export function loadPen(pen: Pen, style: StyleProps): Pen {
  pen.fg = style.fg === undefined ? NO_COLOR : toColor(style.fg, 'fg');
  pen.bg = style.bg === undefined ? NO_COLOR : toColor(style.bg, 'bg');
  pen.link = style.link ?? '';
  pen.attrs =
    (style.bold ? Attribute.bold : 0) |
    (style.dim ? Attribute.dim : 0) |
    (style.italic ? Attribute.italic : 0) |
    (style.underline ? Attribute.underline : 0) |
    (style.undercurl ? Attribute.undercurl : 0) |
    (style.inverse ? Attribute.inverse : 0) |
    (style.strike ? Attribute.strike : 0);
  return pen;
}
