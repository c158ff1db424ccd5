import { getDefaults, Lexer, type MarkedToken, type Token } from 'marked';
import { type Runes, runes, type StyleProps } from 'runeframe';
import { printable } from 'runeframe/lowlevel';
import { type Look, visible } from './look.ts';

const NAMED = new Map(
  Object.entries({
    ...{ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0', copy: '©', reg: '®', trade: '™' },
    ...{ ndash: '–', mdash: '—', hellip: '…', lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”', laquo: '«', raquo: '»' },
    ...{ middot: '·', bull: '•', times: '×', divide: '÷', plusmn: '±', deg: '°', micro: 'µ', sect: '§', para: '¶' },
    ...{ le: '≤', ge: '≥', ne: '≠', larr: '←', rarr: '→', uarr: '↑', darr: '↓', euro: '€', pound: '£', yen: '¥' },
  }),
);

/** A terminal opens a link with whatever program handles its scheme, so only these are links. */
const WEB_LINK = /^(https?|mailto):/i;
const ANY_SCHEME = /^[^/?#]*:/;

/** A lexer of its own, which `marked.use` elsewhere in the process does not change. */
export function createLexer(): Lexer {
  return new Lexer(getDefaults());
}

function decode(text: string): string {
  return text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(\w+));/gi, (whole, decimal, hex, name) => {
    if (name !== undefined) return NAMED.get(name) ?? whole;
    const code = decimal === undefined ? Number.parseInt(hex, 16) : Number(decimal);
    return code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? '\ufffd' : String.fromCodePoint(code);
  });
}

function linkStyle(href: string, { theme, relativeLinks }: Look): StyleProps {
  const url = printable(href).trim();
  const leads = WEB_LINK.test(url) || (relativeLinks && url !== '' && !ANY_SCHEME.test(url));
  return leads ? { fg: theme.accent, underline: true, link: url } : { underline: true };
}

function collect(tokens: readonly Token[], style: StyleProps, look: Look, parts: Runes[]): void {
  const write = (text: string, more: StyleProps = {}): number =>
    parts.push(runes(visible(text), { ...style, ...more }));
  for (const token of tokens as readonly MarkedToken[]) {
    switch (token.type) {
      case 'strong':
      case 'em':
      case 'del':
        collect(
          token.tokens,
          { ...style, [{ strong: 'bold', em: 'italic', del: 'strike' }[token.type]]: true },
          look,
          parts,
        );
        break;
      case 'link':
        if (token.raw.startsWith('['))
          collect(token.tokens, { ...style, ...linkStyle(decode(token.href), look) }, look, parts);
        else write(token.text, linkStyle(token.href, look));
        break;
      case 'image':
        write(`[${decode(token.text) || 'image'}]`, style.link ? {} : linkStyle(decode(token.href), look));
        break;
      case 'codespan':
        write(token.text, { fg: style.fg ?? look.theme.warning, bg: look.theme.surface });
        break;
      case 'br':
        write('\n');
        break;
      case 'escape':
        write(token.text);
        break;
      case 'text':
        write(decode(token.raw.replaceAll('\n', ' ').replace(/[ \t]+/g, ' ')));
        break;
      default:
        write(token.raw.replaceAll('\n', ' '));
    }
  }
}

/** The text of a paragraph, a heading or a cell, with its emphasis, code and links. HTML stays as it was written. */
export function inlineRunes(source: string, style: StyleProps, look: Look): Runes {
  const lexer = createLexer();
  const parts: Runes[] = [];
  lexer.tokens.links = look.definitions;
  try {
    collect(lexer.inlineTokens(source), style, look, parts);
    return runes().add(...parts);
  } catch (error) {
    // Emphasis thousands deep, or a paragraph of more parts than a call takes.
    if (error instanceof RangeError) return runes(visible(source), style);
    throw error;
  }
}
