import type { Capabilities } from '../../core/backend.ts';
import { Color, DEFAULT_COLOR, PALETTE } from '../../core/color.ts';
import type { InternTable } from '../../core/intern-table.ts';
import { ATTRIBUTE_MASK, Attribute, LINK_SHIFT } from '../../core/style.ts';
import { type ByteWriter, packLong, putRgb } from './byte-writer.ts';
import { PAPER_CODES, prepareCode, putCode } from './color-codes.ts';
import { nearestOf16, nearestOf256 } from './palette.ts';

/** What an encoder may send. */
export interface OutputProfile {
  readonly colors: Capabilities['colors'];
  /** Without it, an undercurl is sent as an underline. */
  readonly undercurl: boolean;
  /** Without it, hyperlinks are plain text. */
  readonly links: boolean;
  /** How long the text inside a sequence may be, if the terminal has a short limit. */
  readonly maxStringBytes?: number | undefined;
}

const SGR = 0x6d;
/** What to add to a colour's code. */
const FOREGROUND = 0;
const BACKGROUND = PAPER_CODES;
const RGB_FOREGROUND = packLong('38;2;');
const RGB_BACKGROUND = packLong('48;2;');

// Terminals drop longer ones, some in the middle.
const MAX_URL_LENGTH = 2000;

const ATTRIBUTE_CODES: readonly (readonly [bit: number, code: number])[] = [
  [Attribute.bold, 1],
  [Attribute.dim, 2],
  [Attribute.italic, 3],
  [Attribute.underline, 4],
  [Attribute.inverse, 7],
  [Attribute.strike, 9],
];

/** A URL in the printable ASCII that OSC 8 allows. */
function toLinkTarget(url: string, limit = MAX_URL_LENGTH): string {
  const target = url.replace(/[\p{Cc}\p{Cs}]/gu, '').replace(/[^!-~]+/gu, encodeURIComponent);
  return target.length > limit ? '' : target;
}

/** The terminal's current colours, attributes and link, and the shortest way to others. */
export class TerminalPen {
  fg = DEFAULT_COLOR;
  bg = DEFAULT_COLOR;
  /** As in the `attrs` plane, with the link's id. */
  attrs = 0;
  /** Colours below this are sent as RGB. */
  readonly rgbEnd: number;
  /** Palette colours below this are sent as they are. */
  private readonly paletteEnd: number;

  private readonly out: ByteWriter;
  private readonly profile: OutputProfile;

  constructor(out: ByteWriter, profile: OutputProfile) {
    this.out = out;
    this.profile = profile;
    this.rgbEnd = profile.colors === 'truecolor' ? PALETTE : 0;
    this.paletteEnd = profile.colors === 'none' ? 0 : PALETTE + (profile.colors === '16' ? 16 : 256);
  }

  /** Goes to the defaults from any state. */
  reset(): void {
    this.closeLink();
    this.out.text('\x1b[m');
    this.fg = this.bg = DEFAULT_COLOR;
    this.attrs = 0;
  }

  /** Ends the open link, if there is one. Its id means nothing in a later frame. */
  closeLink(): void {
    if (this.attrs > ATTRIBUTE_MASK) this.link('');
    this.attrs &= ATTRIBUTE_MASK;
  }

  /** Changes to a cell's style. */
  change(fg: Color, bg: Color, attrs: number, links: InternTable): void {
    const { out } = this;
    if (attrs >>> LINK_SHIFT !== this.attrs >>> LINK_SHIFT) this.link(links.get(attrs >>> LINK_SHIFT));
    const start = out.length;
    out.csi();
    if (attrs !== this.attrs) this.changeAttributes(attrs);
    if (fg !== this.fg) this.color(FOREGROUND, fg, this.fg);
    if (bg !== this.bg) this.color(BACKGROUND, bg, this.bg);
    this.fg = fg;
    this.bg = bg;
    if (out.length === start + 2) out.length = start;
    else out.finish(SGR);
  }

  /** The code of a colour that is not sent as RGB. */
  codeOf(color: Color): number {
    return this.indexOf(color) + 1;
  }

  private changeAttributes(attrs: number): void {
    const { out } = this;
    let added = attrs & ~this.attrs;
    // Bold and dim share one off code, as do the underlines, so starting again is simplest.
    if ((this.attrs & ~attrs & ATTRIBUTE_MASK) !== 0) {
      out.parameter(0);
      this.fg = this.bg = DEFAULT_COLOR;
      added = attrs;
    }
    for (const [bit, code] of ATTRIBUTE_CODES) if (added & bit) out.parameter(code);
    if (attrs & Attribute.undercurl && added & (Attribute.undercurl | Attribute.underline)) {
      out.text(this.profile.undercurl ? '4:3;' : '4;');
    }
    this.attrs = attrs;
  }

  private color(layer: number, color: Color, before: Color): void {
    const { out } = this;
    if (color >= this.rgbEnd) {
      const code = this.codeOf(color);
      if (before < this.rgbEnd || code !== this.codeOf(before))
        out.length = putCode(out.view, out.length, prepareCode(layer + code));
      return;
    }
    out.view.setFloat64(out.length, layer === FOREGROUND ? RGB_FOREGROUND : RGB_BACKGROUND, true);
    out.length = putRgb(out.view, out.length + 5, color);
  }

  /** The palette entry that stands for a colour here, or -1 for the default. */
  private indexOf(color: Color): number {
    const { colors } = this.profile;
    if (color >= PALETTE + 256 || colors === 'none') return -1;
    if (color < PALETTE) return colors === '16' ? nearestOf16(color) : nearestOf256(color);
    return color < this.paletteEnd ? color - PALETTE : nearestOf16(Color.toRgb(color));
  }

  private link(url: string): void {
    if (this.profile.links) this.out.text(`\x1b]8;;${toLinkTarget(url, this.profile.maxStringBytes)}\x1b\\`);
  }
}
