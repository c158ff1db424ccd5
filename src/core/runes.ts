import { type ColorLike, NO_COLOR, toColor } from './color.ts';
import { graphemes } from './graphemes.ts';
import { show } from './show.ts';
import { Attribute, emptyPen, loadPen, type Pen, type StyleProps } from './style.ts';

/** A stretch of text in one style. */
export interface Run extends Readonly<Pen> {
  readonly text: string;
}

/** What a text node shows. */
export type Content = string | number | Runes;

/** Immutable styled text. Each method returns a new value and applies to all of the text. */
export class Runes {
  /** @internal */
  readonly runs: readonly Run[];

  /** @internal */
  constructor(runs: readonly Run[]) {
    this.runs = runs;
  }

  /** With a text colour. */
  fg(color: ColorLike): Runes {
    return this.restyle({ fg: toColor(color, 'fg') });
  }

  /** With a background. */
  bg(color: ColorLike): Runes {
    return this.restyle({ bg: toColor(color, 'bg') });
  }

  /** Without a text colour, so that it is inherited. */
  clearFg(): Runes {
    return this.restyle({ fg: NO_COLOR });
  }

  /** Without a background, so that what lies beneath shows. */
  clearBg(): Runes {
    return this.restyle({ bg: NO_COLOR });
  }

  /** As a hyperlink. */
  link(url: string): Runes {
    if (typeof url !== 'string') throw new TypeError(`link is ${show(url)}. Give a string.`);
    return this.restyle({ link: url });
  }

  bold(on = true): Runes {
    return this.toggle(Attribute.bold, on);
  }

  dim(on = true): Runes {
    return this.toggle(Attribute.dim, on);
  }

  italic(on = true): Runes {
    return this.toggle(Attribute.italic, on);
  }

  underline(on = true): Runes {
    return this.toggle(Attribute.underline, on);
  }

  undercurl(on = true): Runes {
    return this.toggle(Attribute.undercurl, on);
  }

  inverse(on = true): Runes {
    return this.toggle(Attribute.inverse, on);
  }

  strike(on = true): Runes {
    return this.toggle(Attribute.strike, on);
  }

  /** Followed by more content, which keeps its own style. */
  add(...more: readonly Content[]): Runes {
    const parts = [this, ...more.map((content) => runes(toContent(content)))];
    if (parts.some((part) => unjoined.has(part) || part.runs.length > MOST_COPIED)) return joinedLater(parts);
    return new Runes(parts.flatMap((part) => part.runs));
  }

  /** A part, with its styles. Offsets are those of `String(runes)`, and count as in a string's `slice`. */
  slice(start = 0, end = Number.POSITIVE_INFINITY): Runes {
    const length = this.runs.reduce((sum, run) => sum + run.text.length, 0);
    const from = toOffset(start, length);
    const to = toOffset(end, length);
    const runs: Run[] = [];
    let at = 0;
    for (const run of this.runs) {
      if (at >= to) break;
      const text = run.text.slice(Math.max(0, from - at), to - at);
      if (text !== '') runs.push(text.length === run.text.length ? run : { ...run, text });
      at += run.text.length;
    }
    return new Runes(runs);
  }

  /** Its lines, with their styles and without their `\n` or `\r\n`. There is always one more than there are breaks. */
  lines(): Runes[] {
    const lines: Run[][] = [[]];
    for (const run of this.runs) {
      for (const [index, text] of run.text.split('\n').entries()) {
        if (index > 0) {
          dropReturn(lines[lines.length - 1]);
          lines.push([]);
        }
        if (text !== '') lines[lines.length - 1].push(text.length === run.text.length ? run : { ...run, text });
      }
    }
    return lines.map((runs) => new Runes(runs));
  }

  /** The text without its styles. */
  toString(): string {
    return this.runs.map((run) => run.text).join('');
  }

  private restyle(change: Partial<Pen>): Runes {
    return new Runes(this.runs.map((run) => ({ ...run, ...change })));
  }

  private toggle(bit: number, on: boolean): Runes {
    return new Runes(this.runs.map((run) => ({ ...run, attrs: on ? run.attrs | bit : run.attrs & ~bit })));
  }
}

/** `add` copies no more runs of a part than this, so that a chain of calls costs only its length. */
const MOST_COPIED = 64;

/** The parts of long runes whose runs nothing has read yet. */
const unjoined = new WeakMap<Runes, readonly Runes[]>();

function joinNow(this: Runes): readonly Run[] {
  const runs: Run[] = [];
  const waiting: Runes[] = [this];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const parts = unjoined.get(next);
    if (parts) for (let at = parts.length - 1; at >= 0; at--) waiting.push(parts[at]);
    else for (const run of next.runs) runs.push(run);
  }
  if (Reflect.defineProperty(this, 'runs', { value: runs })) unjoined.delete(this);
  return runs;
}

function joinedLater(parts: readonly Runes[]): Runes {
  const whole: Runes = Object.create(Runes.prototype, { runs: { get: joinNow, enumerable: true, configurable: true } });
  unjoined.set(whole, parts);
  return whole;
}

function toOffset(offset: number, length: number): number {
  if (typeof offset !== 'number') throw new TypeError(`slice() got ${show(offset)}. Give offsets, as to a string's.`);
  const whole = Math.trunc(offset) || 0;
  return whole < 0 ? Math.max(0, length + whole) : Math.min(whole, length);
}

function dropReturn(runs: Run[]): void {
  const last = runs.at(-1);
  if (!last?.text.endsWith('\r')) return;
  runs.pop();
  if (last.text.length > 1) runs.push({ ...last, text: last.text.slice(0, -1) });
}

/** Checks that a value can be shown as text. `label` names it in the error. */
export function toContent(content: unknown, label = 'Text content'): Content {
  if (typeof content === 'string' || typeof content === 'number' || content instanceof Runes) return content;
  throw new TypeError(`${label} is ${show(content)}. Give a string, a number or runes(…).`);
}

/** Styled text: `runes('Score').bold().add(' 10')`. On `Runes`, `style` fills in what they leave unset. */
export function runes(content: Content = '', style?: StyleProps): Runes {
  if (content instanceof Runes && style === undefined) return content;
  const { fg, bg, attrs, link } = loadPen(emptyPen(), style ?? {});
  if (!(content instanceof Runes)) return new Runes([{ text: String(toContent(content)), fg, bg, attrs, link }]);
  return new Runes(
    content.runs.map((run) => ({
      text: run.text,
      fg: run.fg === NO_COLOR ? fg : run.fg,
      bg: run.bg === NO_COLOR ? bg : run.bg,
      attrs: run.attrs | attrs,
      link: run.link || link,
    })),
  );
}

/** One styled character. */
export function rune(char = ' '): Runes {
  if (typeof char === 'string' && (char.length === 1 || graphemes(char).length === 1)) return runes(char);
  throw new TypeError(`rune() takes one character, and got ${show(char)}. Use runes() for longer text.`);
}

function sameRun(a: Run, b: Run): boolean {
  return a.text === b.text && a.fg === b.fg && a.bg === b.bg && a.attrs === b.attrs && a.link === b.link;
}

/** Whether two contents would draw the same. */
export function sameContent(a: unknown, b: unknown): boolean {
  if (!(a instanceof Runes && b instanceof Runes)) return Object.is(a, b);
  return a.runs.length === b.runs.length && a.runs.every((run, index) => sameRun(run, b.runs[index]));
}
