import { type Color, DEFAULT_COLOR, NO_COLOR } from '../../src/core/color.ts';
import type { ShapedText } from '../../src/core/shaped-text.ts';

/** Painting's part of a box: how it looks, in the ways that change no size. */
export class Look {
  fg: Color = NO_COLOR;
  bg: Color = NO_COLOR;
  attrsOn = 0;
  attrsOff = 0;
  link = '';
  fill: ShapedText | undefined = undefined;
  /** Where its lines lie: 0 at the start, 1 in the middle, 2 at the end. */
  textAlign = 0;

  /** Whether it has no `Style` of its own. */
  get unstyled(): boolean {
    return this.fg === NO_COLOR && this.bg === NO_COLOR && (this.attrsOn | this.attrsOff) === 0 && this.link === '';
  }
}

/** Painting's part of a group: what the painter found when it was last there. */
export class Painted<Box> {
  /** Where its children's 0, 0 was on screen, and the edges that they were clipped to, when it was last painted. */
  originX = 0;
  originY = 0;
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  /** The render for which all of its cells are known to be stale. */
  staleIn = 0;
  /** The style that its children inherit. */
  fg: Color = DEFAULT_COLOR;
  attrs = 0;
  link = '';
  /** How far the painter has got in `flow`, or -1 before it began, and in the layers that it found. */
  nextInFlow = 0;
  nextLayer = 0;
  painting: readonly Box[] = [];
}
