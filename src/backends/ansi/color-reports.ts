/** Asks for the default text colour and background. */
export const ASK_COLORS = '\x1b]10;?\x1b\\\x1b]11;?\x1b\\';

/** The terminal's answer about one of its own colours. */
export interface ColorReport {
  readonly type: 'color';
  readonly part: 'fg' | 'bg';
  readonly rgb: number;
}

/** Reads the body of an OSC. A channel has one to four digits, and rxvt adds an alpha. */
export function readColorReport(body: string): ColorReport | undefined {
  const match = /^1([01]);rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})(?:\/[\da-f]{1,4})?$/i.exec(body);
  if (!match) return undefined;
  const [red, green, blue] = match
    .slice(2)
    .map((digits) => Math.round((255 * Number.parseInt(digits, 16)) / (16 ** digits.length - 1)));
  return { type: 'color', part: match[1] === '0' ? 'fg' : 'bg', rgb: (red << 16) | (green << 8) | blue };
}
