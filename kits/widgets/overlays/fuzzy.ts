// A label is held as symbols: its letters without case, accents or spaces, each numbered and shifted left by one. The
// low bit says that a word starts there.

/** Symbols past this many share the last number. */
const MAX_SYMBOLS = 0x7fff;
/** Among equally good matches the shorter label comes first, up to this length. */
const LENGTHS = 128;
const RANKS = 5;
/** The numbers that a `Level` holds for each label that still matches. */
const [ID, SCATTERED, RUN, WORDS_FROM, WORDS_TO, FIELDS] = [0, 1, 2, 3, 4, 5];

const [OTHER, LOWER, UPPER, DIGIT, BLANK] = [0, 1, 2, 3, 4];

interface Letter {
  /** Its symbols: none for a blank or an accent, and several for a ligature or a syllable of Hangul. */
  readonly symbols: readonly number[];
  readonly kind: number;
}

/**
 * The labels that match a query's first symbols, and how far each of three ways of matching has got in them: with gaps
 * anywhere, without any, and with gaps only before words. The next symbol goes on from there.
 */
interface Level {
  readonly symbol: number;
  readonly states: Int32Array;
  readonly order: Int32Array;
}

function kindOf(char: string): number {
  if (/\s/.test(char)) return BLANK;
  return /\p{Lu}/u.test(char) ? UPPER : /[\p{L}\p{M}]/u.test(char) ? LOWER : /\p{N}/u.test(char) ? DIGIT : OTHER;
}

/** Finds the labels that hold the letters of a query in order, best first. Each key searches only what the last one left. */
export class FuzzyIndex {
  private readonly letters: (Letter | undefined)[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly symbols: Uint16Array;
  /** Where each label's symbols start. */
  private readonly starts: Int32Array;
  /** For each label, a bit for each symbol in it, and for each that starts a word. Symbols share bits. */
  private readonly holds: Int32Array;
  private readonly initials: Int32Array;
  private readonly all: Int32Array;
  private readonly levels: Level[] = [];
  /** The memory of each level, kept for the next query. */
  private readonly buffers: Int32Array[] = [];
  private readonly grades: Uint16Array;

  constructor(labels: readonly string[]) {
    let symbols = new Uint16Array(labels.reduce((sum, label) => sum + label.length, 64));
    let length = 0;
    this.starts = new Int32Array(labels.length + 1);
    this.holds = new Int32Array(labels.length);
    this.initials = new Int32Array(labels.length);
    this.grades = new Uint16Array(labels.length);
    this.all = new Int32Array(labels.length).map((_, id) => id);
    for (const [id, label] of labels.entries()) {
      this.read(label, (symbol) => {
        if (length === symbols.length) {
          const old = symbols;
          symbols = new Uint16Array(length * 2);
          symbols.set(old);
        }
        symbols[length++] = symbol;
        this.holds[id] |= 1 << (symbol >> 1);
        this.initials[id] |= (symbol & 1) << (symbol >> 1);
      });
      this.starts[id + 1] = length;
    }
    this.symbols = symbols;
  }

  /** The indices of the labels that match, best first. An empty query gives all, in their order. */
  search(query: string): Int32Array {
    const wanted = this.symbolsOf(query);
    const { levels } = this;
    let kept = 0;
    while (kept < levels.length && levels[kept].symbol === wanted[kept]) kept++;
    levels.length = kept;
    while (levels.length < wanted.length && levels.at(-1)?.order.length !== 0)
      levels.push(this.narrow(wanted, levels.length));
    return levels.at(-1)?.order ?? this.all;
  }

  /** The offsets in a label of the characters that a query matches, by the best of the three ways. */
  offsetsIn(id: number, label: string, query: string): number[] {
    const wanted = this.symbolsOf(query);
    const offsets: number[] = [];
    this.read(label, (_, offset) => offsets.push(offset));
    const [start, end] = [this.starts[id], this.starts[id + 1]];
    let words = start;
    while (words < end && this.wordsEnd(wanted, wanted.length, words, end) < 0) words++;
    const run = this.findRun(wanted, wanted.length, start, end);
    let at = words < end ? words : run >= 0 ? run : start;
    return wanted.flatMap((symbol, index) => {
      const follows = index === 0 || this.symbols[at] >> 1 === symbol;
      at = (words < end && !follows ? this.findInitial(symbol, at, end) : this.find(symbol, at, end)) + 1;
      return offsets[at - 1 - start] ?? [];
    });
  }

  private symbolsOf(query: string): number[] {
    const wanted: number[] = [];
    this.read(query, (symbol) => wanted.push(symbol >> 1));
    return wanted;
  }

  private read(text: string, visit: (symbol: number, offset: number) => void): void {
    let before = BLANK;
    for (let offset = 0; offset < text.length; ) {
      const codePoint = text.codePointAt(offset) ?? 0;
      const { symbols, kind } = this.letters[codePoint] ?? this.learn(codePoint);
      const startsWord = kind !== before && !(kind === LOWER && before === UPPER);
      for (let index = 0; index < symbols.length; index++)
        visit((symbols[index] << 1) | (startsWord && index === 0 ? 1 : 0), offset);
      before = kind;
      offset += codePoint > 0xffff ? 2 : 1;
    }
  }

  private learn(codePoint: number): Letter {
    const char = String.fromCodePoint(codePoint);
    const folded = char
      .normalize('NFKD')
      .toUpperCase()
      .toLowerCase()
      .replace(/\s|[\u0300-\u036f]/g, '');
    const symbols = [...folded].map((each) => {
      if (!this.numbers.has(each)) this.numbers.set(each, Math.min(MAX_SYMBOLS, this.numbers.size));
      return this.numbers.get(each) ?? 0;
    });
    this.letters[codePoint] = { symbols, kind: kindOf(char) };
    return this.letters[codePoint];
  }

  private find(symbol: number, from: number, end: number): number {
    const { symbols } = this;
    for (let at = from; at < end; at++) if (symbols[at] >> 1 === symbol) return at;
    return -1;
  }

  private findInitial(symbol: number, from: number, end: number): number {
    const { symbols } = this;
    const initial = (symbol << 1) | 1;
    for (let at = from; at < end; at++) if (symbols[at] === initial) return at;
    return -1;
  }

  /** Where the first `count` symbols first stand together. */
  private findRun(wanted: readonly number[], count: number, from: number, end: number): number {
    const { symbols } = this;
    const first = wanted[0];
    for (let at = from; at + count <= end; at++) {
      if (symbols[at] >> 1 !== first) continue;
      let matched = 1;
      while (matched < count && symbols[at + matched] >> 1 === wanted[matched]) matched++;
      if (matched === count) return at;
    }
    return -1;
  }

  /** Where the first `count` symbols end as the beginnings of words, of which the first is at `from`. */
  private wordsEnd(wanted: readonly number[], count: number, from: number, end: number): number {
    if (this.symbols[from] !== ((wanted[0] << 1) | 1)) return -1;
    let at = from + 1;
    for (let index = 1; index < count && at > 0; index++)
      at = (at < end && this.symbols[at] >> 1 === wanted[index] ? at : this.findInitial(wanted[index], at, end)) + 1;
    return at > 0 ? at : -1;
  }

  /** The level of one more symbol. */
  private narrow(wanted: readonly number[], depth: number): Level {
    const { symbols, starts, holds, initials, grades } = this;
    const symbol = wanted[depth];
    const bit = 1 << symbol;
    const before = this.levels[depth - 1]?.states;
    const count = this.levels[depth - 1]?.order.length ?? holds.length;
    if (!(this.buffers[depth]?.length >= count * (FIELDS + 1)))
      this.buffers[depth] = new Int32Array(count * (FIELDS + 1));
    const states = this.buffers[depth];
    const firsts = new Int32Array(RANKS * LENGTHS + 1);
    let kept = 0;
    for (let index = 0, old = 0; index < count; index++, old += FIELDS) {
      const id = before === undefined ? index : before[old + ID];
      if ((holds[id] & bit) === 0) continue;
      const start = starts[id];
      const end = starts[id + 1];
      const at = this.find(symbol, before === undefined ? start : before[old + SCATTERED], end);
      if (at < 0) continue;
      const isInitial = (initials[id] & bit) !== 0;
      let run = at;
      let from = -1;
      let to = -1;
      if (before === undefined) {
        if (isInitial) from = this.findInitial(symbol, at, end);
        to = from + 1;
      } else {
        run = before[old + RUN];
        if (run >= 0 && (run + depth >= end || symbols[run + depth] >> 1 !== symbol))
          run = this.findRun(wanted, depth + 1, Math.max(run + 1, at - depth), end);
        from = before[old + WORDS_FROM];
        to = before[old + WORDS_TO];
        if (from >= 0 && to < end && symbols[to] >> 1 === symbol) to++;
        else if (from >= 0) to = isInitial ? this.findInitial(symbol, to, end) + 1 : 0;
        // It may still match from a later word.
        while (from >= 0 && to <= 0) {
          from = this.findInitial(wanted[0], from + 1, end);
          if (from >= 0) to = this.wordsEnd(wanted, depth + 1, from, end);
        }
      }
      const rank =
        run === start
          ? 0
          : from < 0
            ? run < 0
              ? 4
              : 3
            : run >= 0 && (to - from === depth + 1 || symbols[run] & 1)
              ? 1
              : 2;
      const own = kept * FIELDS;
      states[own + ID] = id;
      states[own + SCATTERED] = at + 1;
      states[own + RUN] = run;
      states[own + WORDS_FROM] = from;
      states[own + WORDS_TO] = to;
      const grade = rank * LENGTHS + Math.min(LENGTHS - 1, end - start);
      grades[kept++] = grade;
      firsts[grade + 1]++;
    }
    // A counting sort, which keeps equals in their order.
    const order = states.subarray(kept * FIELDS, kept * (FIELDS + 1));
    for (let grade = 1; grade < firsts.length; grade++) firsts[grade] += firsts[grade - 1];
    for (let index = 0; index < kept; index++) order[firsts[grades[index]]++] = states[index * FIELDS + ID];
    return { symbol, states: states.subarray(0, kept * FIELDS), order };
  }
}
