import stringWidth from 'string-width';

/** A grapheme of more code points than this is shown as U+FFFD. */
const MAX_GRAPHEME_CODE_POINTS = 64;

/** Stands in for what cannot be shown. */
export const REPLACEMENT = '\ufffd';

// Intl.Segmenter is quadratic on Node 20, so it only ever sees this many code units.
const CHUNK = 256;
const MAX_CACHED_CLUSTERS = 4096;

// What is known of each code point: its width in the low bits, and these flags.
const WIDTH = 3;
const KNOWN = 4;
/** It never forms one grapheme with a neighbour that also stands alone. */
const ALONE = 8;
/** Terminals agree on its width. */
const AGREED = 16;

// Common scripts, listed so that they never pay for the segmenter or string-width.
const AGREED_RANGES: readonly (readonly [first: number, last: number, width: number])[] = [
  [0x20, 0x7e, 1],
  [0xa0, 0xac, 1],
  [0xae, 0x2ff, 1],
  [0x391, 0x3a1, 1],
  [0x3a3, 0x482, 1],
  [0x2010, 0x2027, 1],
  [0x2190, 0x2193, 1],
  [0x2500, 0x25fc, 1],
  [0x2800, 0x28ff, 1],
  [0x3041, 0x3096, 2],
  [0x30a1, 0x30ff, 2],
  [0x4e00, 0x9fa5, 2],
  [0xac00, 0xd7a3, 2],
];

// These caches hold facts about Unicode, so every app in the process can share them.
const traits = new Uint8Array(0x110000);
for (const [first, last, width] of AGREED_RANGES) traits.fill(KNOWN | ALONE | AGREED | width, first, last + 1);
traits
  .fill(KNOWN | ALONE, 0, 0x20)
  .fill(KNOWN | ALONE, 0x7f, 0xa0)
  .fill(KNOWN | ALONE, 0x2028, 0x202a);
const clusterWidths = new Map<string, number>();
let segmenter: Intl.Segmenter | undefined;

function segment(text: string): string[] {
  segmenter ??= new Intl.Segmenter();
  const clusters: string[] = [];
  for (const part of segmenter.segment(text)) clusters.push(part.segment);
  return clusters;
}

function traitsOf(codePoint: number): number {
  return traits[codePoint] || learn(codePoint);
}

function learn(codePoint: number): number {
  if (codePoint > 0x10ffff) return KNOWN | ALONE;
  const char = String.fromCodePoint(codePoint);
  const alone = segment(`a${char}${char}a`).length === 4;
  traits[codePoint] = KNOWN | (alone ? ALONE : 0) | Math.min(2, stringWidth(char));
  return traits[codePoint];
}

/** The cells that one code point takes: 0 for controls and other invisible ones. */
export function codePointWidth(codePoint: number): number {
  return traitsOf(codePoint) & WIDTH;
}

/** Whether all terminals advance the cursor by `codePointWidth` for this code point. */
export function hasAgreedWidth(codePoint: number): boolean {
  return (traits[codePoint] & AGREED) !== 0;
}

/** The code point of a grapheme that has just one, else -1. */
export function soleCodePoint(grapheme: string): number {
  const first = grapheme.codePointAt(0) ?? 0;
  return grapheme.length === (first > 0xffff ? 2 : 1) ? first : -1;
}

/** Whether a grapheme is past the limit on code points. */
export function isOverlong(grapheme: string): boolean {
  if (grapheme.length <= MAX_GRAPHEME_CODE_POINTS) return false;
  return grapheme.length > 2 * MAX_GRAPHEME_CODE_POINTS || [...grapheme].length > MAX_GRAPHEME_CODE_POINTS;
}

/** The cells that one grapheme takes. */
export function graphemeWidth(grapheme: string): number {
  const codePoint = soleCodePoint(grapheme);
  if (codePoint >= 0) return codePointWidth(codePoint);
  let width = clusterWidths.get(grapheme);
  if (width === undefined) {
    if (isOverlong(grapheme)) return 1;
    if (clusterWidths.size >= MAX_CACHED_CLUSTERS) clusterWidths.clear();
    width = stringWidth(grapheme, { countAnsiEscapeCodes: true });
    clusterWidths.set(detach(grapheme), width);
  }
  return width;
}

/** A copy of a substring that does not keep the whole of its source alive. */
export function detach(text: string): string {
  return text.length < 13 ? text : [...text].join('');
}

/** Calls `visit` with each grapheme of `text`, in linear time. */
export function forEachGrapheme(text: string, visit: (grapheme: string) => void): void {
  let start = 0;
  let count = 0;
  let previousAlone = false;
  for (let at = 0; at < text.length; count++) {
    const codePoint = text.codePointAt(at) ?? 0;
    const alone = (traitsOf(codePoint) & ALONE) !== 0;
    // Between two code points that stand alone there is always a break.
    if (alone && previousAlone) {
      visitRun(text.slice(start, at), count, visit);
      start = at;
      count = 0;
    }
    previousAlone = alone;
    at += codePoint > 0xffff ? 2 : 1;
  }
  if (count > 0) visitRun(text.slice(start), count, visit);
}

function visitRun(run: string, codePoints: number, visit: (grapheme: string) => void): void {
  if (codePoints === 1 || (run.length < CHUNK && clusterWidths.has(run))) {
    visit(run);
    return;
  }
  // `start` is where the grapheme in hand began. One that fills a chunk is resumed from its last code point.
  let start = 0;
  for (let at = 0; at < run.length; ) {
    let end = Math.min(run.length, at + CHUNK);
    if ((run.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    const clusters = segment(run.slice(at, end));
    const complete = end === run.length ? clusters.length : clusters.length - 1;
    if (complete === 0) at = end - ((run.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1);
    for (let index = 0; index < complete; index++) {
      at += clusters[index].length;
      visit(run.slice(start, at));
      start = at;
    }
  }
}

/** Splits text into what a reader sees as characters. Joined, they are the text again. */
export function graphemes(text: string): string[] {
  const found: string[] = [];
  forEachGrapheme(text, (grapheme) => {
    if (grapheme === '\n' && found.at(-1) === '\r') found[found.length - 1] = '\r\n';
    else found.push(grapheme);
  });
  return found;
}

/** Whether text is one line of printable ASCII, which takes one cell per code unit. */
export function isPlain(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x20 || code > 0x7e) return false;
  }
  return true;
}
