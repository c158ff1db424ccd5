import { type Color, DEFAULT_COLOR, mixRgb, OWN_INK, OWN_PAPER, rgbOf } from '../../src/core/color.ts';
import { SPACE } from '../../src/core/shaped-text.ts';
import { Attribute } from '../../src/core/style.ts';
import type { Surface } from '../../src/core/surface.ts';

const SHOWN_ON_A_SPACE = Attribute.underline | Attribute.undercurl | Attribute.strike;

/** The colour that a cell's glyph shows in, or the one around it, as `0xRRGGBB`. */
function shown({ fg, bg, attrs, roles }: Surface, index: number, ink: boolean): number {
  return ink === ((attrs[index] & Attribute.inverse) === 0)
    ? rgbOf(fg[index], roles[OWN_INK])
    : rgbOf(bg[index], roles[OWN_PAPER]);
}

function isBlank({ glyph, attrs }: Surface, index: number): boolean {
  return glyph[index] <= SPACE && (attrs[index] & SHOWN_ON_A_SPACE) === 0;
}

/**
 * Blends a cell of the screen with the one that lay beneath it. A cell holds one glyph: of two, the upper one shows from
 * half opacity on.
 */
export function blendCell(screen: Surface, index: number, beneath: Surface, from: number, opacity: number): void {
  const { glyph, fg, bg, attrs } = screen;
  const sameGlyph = glyph[index] === beneath.glyph[from];
  const sameBackground =
    bg[index] === beneath.bg[from] && ((attrs[index] | beneath.attrs[from]) & Attribute.inverse) === 0;
  if (
    sameGlyph &&
    fg[index] === beneath.fg[from] &&
    bg[index] === beneath.bg[from] &&
    attrs[index] === beneath.attrs[from]
  )
    return;
  const upperShows = !isBlank(screen, index) && (sameGlyph || opacity >= 0.5 || isBlank(beneath, from));
  const paper = mixRgb(shown(beneath, from, false), shown(screen, index, false), opacity);
  const ink = mixRgb(shown(beneath, from, sameGlyph || !upperShows), shown(screen, index, upperShows), opacity);
  if (!upperShows) {
    glyph[index] = beneath.glyph[from];
    attrs[index] = beneath.attrs[from];
  }
  const inverse = (attrs[index] & Attribute.inverse) !== 0;
  const unseen = !inverse && isBlank(screen, index);
  const ownPaper: Color = sameBackground ? bg[index] : paper;
  fg[index] = inverse ? paper : unseen ? DEFAULT_COLOR : ink;
  bg[index] = inverse ? ink : ownPaper;
}
