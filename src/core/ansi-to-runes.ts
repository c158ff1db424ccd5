import { type Color, NO_COLOR, PALETTE } from './color.ts';
import { Runes } from './runes.ts';
import { Scrollback } from './scrollback.ts';
import { show } from './show.ts';
import { Attribute, emptyPen, type Pen } from './style.ts';

const NOT_TEXT = new RegExp(
  [
    // A control sequence, or as much of one as is there.
    /(?:\x1b\[|\x9b)([0-?]*)([ -/]*[@-~]?)/,
    // OSC, DCS and the other strings. One that is never closed ends with its line.
    /\x1b[\]PX^_](?:[^\x07\x1b\x9c]*(?:\x07|\x1b\\|\x9c)|[^\x1b\n]*)/,
    /\x1b[ -/]*[0-~]?/,
    /[\0-\x1f\x7f-\x9f]/,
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
    Object.assign(pen, emptyPen(), { link: pen.link });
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

const LINK = /^\x1b\]8;[^;]*;([^\x07\x1b\x9c]*)(?:\x07|\x1b\\|\x9c)$/;

/** Does what a control sequence does to lines and to the cursor's place among them. */
function applyEdit(screen: Scrollback, final: string, value: number): void {
  const count = Math.max(1, value);
  if (final === 'A' || final === 'B') screen.moveTo(screen.column, screen.row + (final === 'A' ? -count : count));
  else if (final === 'F' || final === 'E') screen.moveTo(0, screen.row + (final === 'F' ? -count : count));
  else if (final === 'C' || final === 'D') screen.moveTo(screen.column + (final === 'D' ? -count : count));
  else if (final === 'G' || final === '`') screen.moveTo(count - 1);
  else if (final === 'X') screen.erase(screen.column, screen.column + count);
  else if (final === 'P') screen.delete(count);
  else if (final === '@') screen.insert(count);
  else if (final === 'J' && value === 0) screen.eraseBelow();
  else if (final === 'K' && value === 0) screen.eraseRest();
  else if (final === 'K' && value === 1) screen.erase(0, screen.column + 1);
  else if (final === 'K' && value === 2) screen.eraseRow();
}

/**
 * Turns another program's output into the styled text that a terminal would show: colours and links are kept, and a
 * line that was rewritten has its last state. What needs a screen, such as clearing it, is dropped.
 */
export function ansiToRunes(output: string): Runes {
  if (typeof output !== 'string') {
    throw new TypeError(`ansiToRunes() got ${show(output)}. Give it a string; decode a Buffer with toString().`);
  }
  const screen = new Scrollback();
  let saved: { column: number; row: number; pen: Readonly<Pen> } | undefined;
  let end = 0;
  for (const { 0: control, 1: parameters, 2: final, index } of output.matchAll(NOT_TEXT)) {
    screen.write(output.slice(end, index));
    end = index + control.length;
    if (control === '\n') screen.newLine();
    else if (control === '\t') screen.tab();
    else if (control === '\r') screen.moveTo(0);
    else if (control === '\b') screen.moveTo(screen.column - 1);
    else if (control === '\x1b7' || control === '\x1b[s')
      saved = { column: screen.column, row: screen.row, pen: screen.pen };
    else if (saved && (control === '\x1b8' || control === '\x1b[u')) {
      screen.moveTo(saved.column, saved.row);
      screen.pen = { ...saved.pen, link: screen.pen.link };
    } else if (final === undefined) {
      const link = LINK.exec(control)?.[1];
      if (link !== undefined) screen.pen = { ...screen.pen, link };
    } else if (final === 'm' && !/[<-?]/.test(parameters)) {
      const pen = { ...screen.pen };
      applyStyles(pen, parameters);
      screen.pen = pen;
    } else if (!/[<-?]/.test(parameters)) {
      applyEdit(screen, final, Number.parseInt(parameters, 10) || 0);
    }
  }
  screen.write(output.slice(end));
  return new Runes(screen.toRuns());
}
