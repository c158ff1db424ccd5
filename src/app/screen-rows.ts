import { DEFAULT_COLOR } from '../core/color.ts';
import { SPACE } from '../core/shaped-text.ts';
import { ATTRIBUTE_MASK, Attribute, LINK_SHIFT } from '../core/style.ts';
import type { Surface } from '../core/surface.ts';

const SHOWN_ON_A_SPACE = Attribute.underline | Attribute.undercurl | Attribute.inverse | Attribute.strike;
/** A row of pixels would take more room than all its text, so past this many runs it gets one mark. */
const MAX_RUNS = 48;
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEF';
const PLAIN = 0;
/** A run of ASCII is gathered here, which is far quicker than a string for each cell. */
const ASCII = new Uint8Array(1024);
const decoder = new TextDecoder();

const mix = (hash: number, word: number): number => Math.imul(hash ^ word ^ (hash >>> 15), 0x9e3779b1);

/** A number for all of a cell's style that shows. */
function styleAt({ glyph, fg, bg, attrs, links }: Surface, index: number): number {
  const blank = glyph[index] === SPACE && (attrs[index] & SHOWN_ON_A_SPACE) === 0;
  const flags = blank ? 0 : attrs[index] & ATTRIBUTE_MASK;
  const front = blank ? DEFAULT_COLOR : Math.min(fg[index], DEFAULT_COLOR);
  const back = Math.min(bg[index], DEFAULT_COLOR);
  const linked = attrs[index] > ATTRIBUTE_MASK;
  if (flags === 0 && front === DEFAULT_COLOR && back === DEFAULT_COLOR && !linked) return PLAIN;
  let hash = mix(mix(mix(1, flags), front), back);
  if (linked) for (const char of links.get(attrs[index] >>> LINK_SHIFT)) hash = mix(hash, char.charCodeAt(0));
  return hash >>> 17 || 1;
}

function markOf(style: number): string {
  return style === PLAIN ? '-' : LETTERS[style >> 10] + LETTERS[(style >> 5) & 31] + LETTERS[style & 31];
}

function stylesOf(surface: Surface, start: number, end: number): string {
  const { fg, bg, attrs } = surface;
  let styles = '';
  let runs = 0;
  let whole = 1;
  for (let from = start; from < end; ) {
    const style = styleAt(surface, from);
    let to = from + 1;
    // Cells that are plain whatever they hold, as most are, need no second look.
    if (style === PLAIN) while (to < end && attrs[to] === 0 && fg[to] >= DEFAULT_COLOR && bg[to] >= DEFAULT_COLOR) to++;
    while (to < end && styleAt(surface, to) === style) to++;
    whole = mix(mix(whole, style), to - from);
    if (++runs <= MAX_RUNS && (to < end || style !== PLAIN)) styles += `${to - from}${markOf(style)}`;
    from = to;
  }
  return runs > MAX_RUNS ? `*${markOf(whole >>> 17)}` : styles;
}

function textOf(surface: Surface, start: number, end: number): string {
  const { glyph } = surface;
  let last = end;
  while (last > start && glyph[last - 1] === SPACE) last--;
  let text = '';
  for (let index = start; index < last; ) {
    let next = index;
    while (next < last && next - index < ASCII.length && glyph[next] >= SPACE && glyph[next] < 0x7f)
      ASCII[next - index] = glyph[next++];
    if (next > index) text += decoder.decode(ASCII.subarray(0, next - index));
    else {
      const width = surface.widthAt(index, end);
      text += width === 0 ? ' ' : surface.textOf(glyph[index]);
      next += width || 1;
    }
    index = next;
  }
  return text;
}

/** A row as a recording keeps it: its text, and marks that tell its styles apart. docs/replay.md defines both. */
export function describeRow(surface: Surface, y: number): { readonly text: string; readonly styles: string } {
  const start = y * surface.width;
  const end = start + surface.width;
  return { text: textOf(surface, start, end), styles: stylesOf(surface, start, end) };
}
