import type { Color } from '../../core/color.ts';
import { pack } from './byte-writer.ts';

/** A code is 0 for the default colour, and else 1 more than an entry of the palette. Add this for a background. */
export const PAPER_CODES = 257;
const SLOT_BITS = 12;

/** For each code, its parameters in three words, and how many bytes they are. Each is worked out when it is first needed. */
const PARAMETERS = new Int32Array(4 * 2 * PAPER_CODES);

/** Makes the parameters of a code ready for `putCode`. */
export function prepareCode(code: number): number {
  if (PARAMETERS[4 * code + 3] !== 0) return code;
  const layer = code < PAPER_CODES ? 30 : 40;
  const index = (code % PAPER_CODES) - 1;
  const text = index < 16 ? `${layer + (index < 0 ? 9 : index < 8 ? index : 52 + index)};` : `${layer + 8};5;${index};`;
  PARAMETERS.set([pack(text.slice(0, 4)), pack(text.slice(4, 8)), pack(text.slice(8)), text.length], 4 * code);
  return code;
}

/** Writes the parameters that set a colour, and returns the offset behind them. */
export function putCode(view: DataView, at: number, code: number): number {
  view.setInt32(at, PARAMETERS[4 * code], true);
  view.setInt32((at + 4) | 0, PARAMETERS[4 * code + 1], true);
  view.setInt8((at + 8) | 0, PARAMETERS[4 * code + 2]);
  return (at + PARAMETERS[4 * code + 3]) | 0;
}

/** Where a colour lies in `ColorCodes.known`, if it is there. Its code follows it. */
export function slotOf(color: Color): number {
  return (Math.imul(color, 0x9e3779b1) >>> (32 - SLOT_BITS)) << 1;
}

/** The codes of the colours that were last sent to one terminal, which the cell loop looks up without a call. */
export class ColorCodes {
  readonly known = new Int32Array(2 << SLOT_BITS).fill(-1);
  private readonly pen: { readonly rgbEnd: number; codeOf(color: Color): number };

  constructor(pen: ColorCodes['pen']) {
    this.pen = pen;
  }

  /** Returns a colour's code, or -1 if it is sent as RGB. */
  learn(color: Color): number {
    const { known, pen } = this;
    const slot = slotOf(color);
    if (color < pen.rgbEnd) return -1;
    if (known[slot] === color) return known[slot + 1];
    known[slot] = color;
    known[slot + 1] = prepareCode(pen.codeOf(color));
    prepareCode(PAPER_CODES + known[slot + 1]);
    return known[slot + 1];
  }
}
