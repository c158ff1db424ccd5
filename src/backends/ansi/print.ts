import { type Color, DEFAULT_COLOR, NO_COLOR, rgbOf } from '../../core/color.ts';
import { forEachGrapheme, graphemeWidth, isOverlong, isPlain, REPLACEMENT } from '../../core/graphemes.ts';
import { InternTable } from '../../core/intern-table.ts';
import { type Content, type Run, runes } from '../../core/runes.ts';
import { LINK_SHIFT } from '../../core/style.ts';
import type { ByteWriter } from './byte-writer.ts';
import { type OutputProfile, TerminalPen } from './terminal-pen.ts';

const MAX_STYLE_BYTES = 96;

/** What lies beneath a printed line is unknown, so a translucent colour is printed solid. */
function solid(color: Color): Color {
  return color > NO_COLOR ? rgbOf(color, 0) : Math.min(color, DEFAULT_COLOR);
}

/** What a text node would show of a grapheme: nothing of a control, a bidi override or half of a surrogate pair. */
export function visibleForm(grapheme: string): string {
  if (isOverlong(grapheme)) return REPLACEMENT;
  return graphemeWidth(grapheme) === 0 ? '' : grapheme;
}

/** The runs without what cannot be shown, but with their tabs and newlines. A grapheme has the style of its start. */
function cleaned(runs: readonly Run[]): readonly Run[] {
  if (runs.every(({ text }) => isPlain(text))) return runs;
  const texts = runs.map(() => '');
  let index = -1;
  let left = 0;
  forEachGrapheme(runs.map(({ text }) => text).join(''), (grapheme) => {
    while (left <= 0) left += runs[++index].text.length;
    left -= grapheme.length;
    texts[index] += grapheme === '\t' ? '\t' : grapheme.endsWith('\n') ? '\n' : visibleForm(grapheme);
  });
  return runs.map((run, at) => ({ ...run, text: texts[at] }));
}

/** Writes content as ordinary lines, which the terminal wraps and keeps. Without a profile it is plain text. */
export function printLines(
  out: ByteWriter,
  content: Content,
  profile: OutputProfile | undefined,
  newline: string,
): void {
  const pen = profile && new TerminalPen(out, profile);
  const links = new InternTable(0, () => new Set());
  const endLine = (): void => {
    // A background that is set while the screen scrolls would fill the new line.
    if (pen && (pen.fg !== DEFAULT_COLOR || pen.bg !== DEFAULT_COLOR || pen.attrs !== 0)) pen.reset();
    out.text(newline);
  };
  for (const { text, fg, bg, attrs, link } of cleaned(runes(content).runs)) {
    for (const [index, line] of text.split('\n').entries()) {
      if (index > 0) endLine();
      if (line === '') continue;
      const linkBits = link ? links.idOf(link) << LINK_SHIFT : 0;
      out.reserve(MAX_STYLE_BYTES);
      pen?.change(solid(fg), solid(bg), attrs | linkBits, links);
      out.text(line);
      pen?.closeLink();
    }
  }
  endLine();
}
