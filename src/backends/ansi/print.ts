import { type Color, DEFAULT_COLOR, NO_COLOR, rgbOf } from '../../core/color.ts';
import { InternTable } from '../../core/intern-table.ts';
import { type Content, runes } from '../../core/runes.ts';
import { LINK_SHIFT } from '../../core/style.ts';
import type { ByteWriter } from './byte-writer.ts';
import { type OutputProfile, TerminalPen } from './terminal-pen.ts';

const MAX_STYLE_BYTES = 96;
const CONTROLS = /[^\P{Cc}\t]/gu;

/** What lies beneath a printed line is unknown, so a translucent colour is printed solid. */
function solid(color: Color): Color {
  return color > NO_COLOR ? rgbOf(color, 0) : Math.min(color, DEFAULT_COLOR);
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
  for (const { text, fg, bg, attrs, link } of runes(content).runs) {
    for (const [index, line] of text.split('\n').entries()) {
      if (index > 0) endLine();
      if (line === '') continue;
      const linkBits = link ? links.idOf(link) << LINK_SHIFT : 0;
      out.reserve(MAX_STYLE_BYTES);
      pen?.change(solid(fg), solid(bg), attrs | linkBits, links);
      out.text(line.replace(CONTROLS, ''));
      pen?.closeLink();
    }
  }
  endLine();
}
