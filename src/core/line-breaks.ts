import { codePointWidth } from './graphemes.ts';

// The classes of Unicode's line-breaking algorithm (UAX #14), under its names, as bits.
const AL = 1;
const ID = 2;
const NU = 4;
const OP = 8;
const CL = 16;
const CP = 32;
const QU = 64;
const GL = 128;
const NS = 256;
const EX = 512;
const SY = 1024;
const IS = 2048;
const PR = 4096;
const PO = 8192;
const HY = 1 << 14;
const BA = 1 << 15;
const BB = 1 << 16;
const B2 = 1 << 17;
const IN = 1 << 18;
/** With `AL`: a letter of a script that is written without spaces, such as Thai. */
const SA = 1 << 19;
/** With `QU`: which way the mark faces. */
const OPENING = 1 << 20;
const CLOSING = 1 << 21;
const WIDE = 1 << 22;

/** The first that matches gives the class. The runtime knows the general categories, so only the exceptions are listed. */
const PATTERNS: readonly (readonly [string, number])[] = [
  ['[)\\]]', CP],
  ['-', HY],
  ['/', SY],
  ['["\'❛-❠]', QU],
  ['[,.:;\u037e\u0589\u060c\u060d\u07f8⁄︐︓︔]', IS],
  ['[!?\u05c6\u061b\u061d-\u061f\u06d4\u07f9\u0f0d-\u0f11\u0f14\u1802\u1803\u1808\u1809❢❣︕︖﹖﹗！？]', EX],
  ['[\u00a0\u2007\u2011\u202f\u0f08\u0f0c\u0f12]', GL],
  ['[\\p{Pe}、。︑︒﹐﹒，．｡､]', CL],
  ['[\\p{Ps}¡¿⸘]', OP],
  ['\\p{Pi}', QU | OPENING],
  ['\\p{Pf}', QU | CLOSING],
  ['[‼‽⁇-⁉々〜〻〼゛-ゞ゠・-ヾ﹔﹕：；･ｧ-ｰﾞﾟぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶㇰ-ㇿ]', NS],
  ['[․-…⋯︙]', IN],
  ['[—⸺⸻]', B2],
  ['[%¢°\u0609-\u060b\u066a‰-‷₧₶₻₾℃℉\ufdfc﹪％￠]', PO],
  ['[\\p{Sc}+\\\\±№−∓]', PR],
  ['[\\p{Zs}|\u058a\u05be\u0964\u0965\u0e5a\u0e5b\u0f0b\u104a\u104b\u1361\u17d4\u17d5‐‒–‧]', BA],
  ['[´ˈˌ˟\u0f01-\u0f04]', BB],
  ['[０-９\\p{RI}]', ID],
  ['[\\p{Nd}\u066b\u066c]', NU],
  ['[\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}]', AL | SA],
];

// Facts about Unicode, which every app in the process can share.
const classes = new Map<number, number>();
let matchers: readonly (readonly [RegExp, number])[] | undefined;
let words: Intl.Segmenter | undefined;

/** The class of a grapheme, which is that of its first code point. */
export function breakClass(codePoint: number, wide: boolean): number {
  let found = classes.get(codePoint);
  if (found === undefined) {
    const char = String.fromCodePoint(codePoint);
    matchers ??= PATTERNS.map(([source, kind]) => [new RegExp(source, 'u'), kind]);
    const listed = /[a-z]/i.test(char) ? AL : matchers.find(([matcher]) => matcher.test(char))?.[1];
    found = listed ?? (codePointWidth(codePoint) > 1 || (char >= 'ｦ' && char <= 'ﾝ') ? ID : AL);
    classes.set(codePoint, found);
  }
  return !wide ? found : found === AL ? ID | WIDE : found | WIDE;
}

/** A row does not start with these, even after a space. */
const CLOSES = CL | CP | EX | IS | SY;

/** Pairs of classes that stay together when they touch: rules LB19 to LB30. */
const JOINED: readonly (readonly [before: number, after: number])[] = [
  [GL | BB | QU, -1],
  [-1, QU | BA | HY | NS | IN],
  [AL | NU | PR | PO | CP, AL | NU],
  [PR, ID],
  [AL | ID | NU | CL | CP, PO],
  [AL | NU | CL | CP, PR],
  [PR | PO, OP],
  [HY | IS | SY, NU],
  [IS, AL],
];

/** Whether a row may end between graphemes of these classes, which have spaces between them if `spaced`. */
export function mayBreak(before: number, after: number, spaced: boolean): boolean {
  if (before & OP || after & CLOSES || before & after & B2 || (before & (CL | CP) && after & NS)) return false;
  if (spaced) return true;
  if (after & GL) return (before & (BA | HY)) !== 0;
  // Chinese and Japanese have no spaces around a quotation.
  if ((before & (ID | CL) && before & WIDE && after & OPENING) || (before & CLOSING && after & ID)) return true;
  if (before & (AL | NU) && after & OP && !(after & WIDE)) return false;
  return !JOINED.some(([first, second]) => before & first && after & second);
}

/** Whether it is a mark that can lead a word, and then belongs to it: `--flag`, `./run`, `!important`. */
export function canLeadWord(kind: number): boolean {
  return (kind & (HY | SY | IS | EX)) !== 0 && !(kind & WIDE);
}

/** Whether it is a letter or a digit. */
export function isWordy(kind: number): boolean {
  return (kind & (AL | NU | ID)) !== 0;
}

/** Whether only a dictionary can tell if a word ends between the two. */
export function needsDictionary(before: number, after: number): boolean {
  return (before & after & SA) !== 0;
}

/** Whether a word starts at an offset of some text. */
export function startsWord(text: string, offset: number): boolean {
  words ??= new Intl.Segmenter('en', { granularity: 'word' });
  return words.segment(text).containing(offset)?.index === offset;
}
