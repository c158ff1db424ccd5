import { isTranslucent } from '../../src/core/brush.ts';
import { NO_COLOR } from '../../src/core/color.ts';
import { SPACE, TAIL } from '../../src/core/shaped-text.ts';
import { ATTRIBUTE_MASK } from '../../src/core/style.ts';
import type { Surface } from '../../src/core/surface.ts';

const NOTHING = new Int32Array(0);

/** A surface that figures show, in the form that is quickest to paint many times. */
export class Stamp {
  readonly surface: Surface;
  /** How many strips of 32 columns it has. */
  readonly strips: number;
  /** For each strip of each row: a bit for each cell that shows something, and one for each that hides what lies beneath. */
  masks = NOTHING;
  /** The glyph, the two colours and the attributes of each cell. */
  cells = NOTHING;
  /** The cells that show something: the column, the row, the glyph, the two colours and the attributes of each. */
  inked = NOTHING;
  /** How many of them hide what lies beneath. */
  solid = 0;
  /** Whether all its glyphs take one cell, and none is translucent or a link. Only then do the lists hold. */
  plain = false;
  /** The revision of the surface that it was made from. */
  revision = -1;
  users = 0;

  constructor(surface: Surface) {
    this.surface = surface;
    this.strips = (surface.width + 31) >> 5;
  }

  refresh(): void {
    const { surface, strips } = this;
    const { width, height, glyph, fg, bg, attrs } = surface;
    this.revision = surface.revision;
    const masks = new Int32Array(2 * strips * height);
    const cells = new Int32Array(4 * width * height);
    const inked: number[] = [];
    this.plain = false;
    this.solid = 0;
    for (let at = 0; at < glyph.length; at++) {
      if (glyph[at] === 0 && bg[at] === NO_COLOR) continue;
      const narrow = glyph[at] < 0x7f || (glyph[at] < TAIL && surface.widthAt(at, at + 1) === 1);
      if (!narrow || attrs[at] > ATTRIBUTE_MASK || isTranslucent(fg[at], bg[at])) return;
      const x = at % width;
      const strip = 2 * (((at - x) / width) * strips + (x >> 5));
      masks[strip] |= 1 << x;
      if (bg[at] !== NO_COLOR) masks[strip + 1] |= 1 << x;
      cells[4 * at] = Math.max(SPACE, glyph[at]);
      cells[4 * at + 1] = fg[at];
      cells[4 * at + 2] = bg[at];
      cells[4 * at + 3] = attrs[at];
      inked.push(x, (at - x) / width, cells[4 * at], fg[at], bg[at], attrs[at]);
      if (bg[at] !== NO_COLOR) this.solid++;
    }
    this.masks = masks;
    this.cells = cells;
    this.inked = Int32Array.from(inked);
    this.plain = true;
  }
}

/** The stamps of one app. A surface is watched only while a figure shows it, since it may outlive the app. */
export class Stamps {
  private readonly bySurface = new WeakMap<Surface, Stamp>();
  private readonly onDraw: () => void;

  /** `onDraw` is called when a surface that shows is drawn on. */
  constructor(onDraw: () => void) {
    this.onDraw = onDraw;
  }

  take(surface: Surface): Stamp {
    let stamp = this.bySurface.get(surface);
    if (stamp === undefined) {
      stamp = new Stamp(surface);
      this.bySurface.set(surface, stamp);
    }
    if (stamp.users++ === 0) surface.watchers.add(this.onDraw);
    return stamp;
  }

  giveBack(stamp: Stamp): void {
    if (--stamp.users === 0) stamp.surface.watchers.delete(this.onDraw);
  }
}
