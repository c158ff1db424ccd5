import { type ColorLike, type Runes, runes, type StyleProps } from 'runeframe';
import type { TextViewLines } from 'runeframe/widgets';
import { parse, type TokenType } from 'sugar-high/core';
import { lang, languages } from 'sugar-high/lang';

// These are roles of the theme, so what is coloured once follows a switch of themes.
const TOKEN_COLORS: Partial<Record<TokenType, ColorLike>> = {
  keyword: 'danger',
  string: 'success',
  class: 'warning',
  entity: 'accent',
  property: 'accent',
  comment: 'muted',
};

/** Longer code stays plain, because colouring it would hold up a frame. */
const MAX_COLOURED = 60_000;

/** Code in colour, if its language or its file's extension is known. */
export function highlight(code: string, language: string): Runes | undefined {
  const known = languages.find(({ id }) => id === lang(language));
  if (known === undefined || code.length > MAX_COLOURED) return undefined;
  const lines = parse(code, known.config).lines.map(({ tokens }, index) =>
    runes(index > 0 ? '\n' : '').add(...tokens.map(({ type, value }) => runes(value, { fg: TOKEN_COLORS[type] }))),
  );
  return runes().add(...lines);
}

function diffStyle(line: string): StyleProps {
  if (/^(commit |diff --git )/.test(line)) return { fg: 'warning', bold: true };
  if (line.startsWith('@@')) return { fg: 'accent' };
  return { fg: line.startsWith('+') ? 'success' : line.startsWith('-') ? 'danger' : undefined };
}

/** A diff's lines, each coloured when it first shows. */
export function diffLines(diff: string): TextViewLines {
  // The line before these names the file already.
  const lines = diff
    .replace(/^index \w+\.\.\w+.*\n(--- .*\n\+\+\+ .*\n)?/gm, '')
    .trimEnd()
    .split('\n');
  const coloured: Runes[] = [];
  return {
    length: lines.length,
    at: (index) => (coloured[index] ??= runes(lines[index], diffStyle(lines[index] ?? ''))),
  };
}
