import { graphemes } from './graphemes.ts';
import { textWidth } from './shaped-text.ts';

const MAX_NAME_CELLS = 24;

/** What someone calls themselves, as one short line of what shows. */
export function playerName(name: string): string {
  let clean = '';
  const visible = name.slice(0, 8 * MAX_NAME_CELLS).replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, '');
  for (const grapheme of graphemes(visible.trim())) {
    if (textWidth(clean + grapheme) > MAX_NAME_CELLS) break;
    if (textWidth(grapheme) > 0) clean += grapheme;
  }
  return clean.trim() || 'guest';
}
