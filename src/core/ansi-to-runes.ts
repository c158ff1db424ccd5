import { type Color, NO_COLOR, PALETTE } from './color.ts';
import { type Run, Runes } from './runes.ts';
import { show } from './show.ts';
import { Attribute, emptyPen, type Pen } from './style.ts';

const NOT_TEXT = new RegExp(
  [
    // A control sequence, or as much of one as is there.
    /(?:\x1b\[|\x9b)([0-?]*)([ -/]*[@-~]?)/,
    // OSC, DCS and the other strings. One that is never closed ends with its line.
    /\x1b[\]PX^_](?:[^\x07\x1b\x9c]*(?:\x07|\x1b\\|\x9c)|[^\x1b\n]*)/,
    /\x1b[ -/]*[0-~]?/,
    /[\0-\x08\x0b-\x1f\x7f-\x9f]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

const UNDERLINES = Attribute.underline | Attribute.undercurl;
const SETS = new Map<number, number>([
  [1, Attribute.bold],
  [2, Attribute.dim],
  [3, Attribute.italic],
  [7, Attribute.inverse],
  [9, Attribute.strike],
  [21, Attribute.underline],
]);
const CLEARS = new Map<number, number>([
  [22, Attribute.bold | Attribute.dim],
  [23, Attribute.italic],
  [24, UNDERLINES],
  [27, Attribute.inverse],
  [29, Attribute.strike],
]);

/** The colour of `5, index` or `2, red, green, blue`. With colons, a colour space may come before the red. */
function extendedColor([kind, ...values]: readonly number[]): Color | undefined {
  if (!values.every((value) => value <= 255)) return undefined;
  if (kind === 5 && values.length > 0) return PALETTE + values[0];
  if (kind !== 2 || values.length < 3) return undefined;
  const [red, green, blue] = values.length > 3 ? values.slice(1) : values;
  return (red << 16) | (green << 8) | blue;
}

function applyCode(pen: Pen, code: number, details: readonly number[]): void {
  const isColor = (code >= 30 && code < 50) || (code >= 90 && code < 108 && code % 10 < 8);
  if (code === 0) {
    Object.assign(pen, emptyPen());
  } else if (code === 4) {
    const underline = details[0] === 0 ? 0 : details[0] === 3 ? Attribute.undercurl : Attribute.underline;
    pen.attrs = (pen.attrs & ~UNDERLINES) | underline;
  } else if (isColor) {
    const layer = code < 40 || (code >= 90 && code < 100) ? 'fg' : 'bg';
    const index = code % 10;
    if (index === 8) pen[layer] = extendedColor(details) ?? pen[layer];
    else pen[layer] = index === 9 ? NO_COLOR : PALETTE + index + (code >= 90 ? 8 : 0);
  } else {
    pen.attrs = (pen.attrs | (SETS.get(code) ?? 0)) & ~(CLEARS.get(code) ?? 0);
  }
}

function applyStyles(pen: Pen, parameters: string): void {
  const fields = parameters.split(';');
  for (let at = 0; at < fields.length; ) {
    let [code, ...details] = fields[at++].split(':').map(Number);
    // Underline colours (58) are not kept, but their numbers must not be read as codes.
    if ((code === 38 || code === 48 || code === 58) && details.length === 0) {
      details = fields.slice(at, at + (Number(fields[at]) === 2 ? 4 : 2)).map(Number);
      at += details.length;
    }
    applyCode(pen, code, details);
  }
}

/** Turns another program's coloured output into styled text. Every other sequence and control is dropped, but for `\n` and `\t`. */
export function ansiToRunes(output: string): Runes {
  if (typeof output !== 'string') {
    throw new TypeError(`ansiToRunes() got ${show(output)}. Give it a string; decode a Buffer with toString().`);
  }
  const runs: Run[] = [];
  const pen = emptyPen();
  const add = (text: string): void => {
    if (text === '') return;
    const last = runs.at(-1);
    const continues = last?.fg === pen.fg && last.bg === pen.bg && last.attrs === pen.attrs;
    if (continues) runs[runs.length - 1] = { ...last, text: last.text + text };
    else runs.push({ text, ...pen });
  };
  let end = 0;
  for (const match of output.matchAll(NOT_TEXT)) {
    add(output.slice(end, match.index));
    end = match.index + match[0].length;
    if (match[2] === 'm' && !/[<-?]/.test(match[1])) applyStyles(pen, match[1]);
  }
  add(output.slice(end));
  return new Runes(runs);
}
