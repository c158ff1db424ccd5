import { decodeHTMLStrict } from 'entities/decode';
import { Parser } from 'htmlparser2';
import type { MarkedToken, Token, Tokens } from 'marked';
import { type Runes, runes, type StyleProps } from 'runeframe';
import type { RgbaImage } from 'runeframe/game';
import { printable } from 'runeframe/lowlevel';
import { SHOWN_TAG } from './html.ts';
import { inlineTokens } from './lexer.ts';
import { type Look, visible } from './look.ts';

/** A terminal opens a link with whatever program handles its scheme, so only these are links. */
const WEB_LINK = /^(https?|mailto):/i;
const ANY_SCHEME = /^[^/?#]*:/;

const STYLE_TAGS = {
  bold: /^(b|strong)$/,
  italic: /^(i|em|var|cite|dfn)$/,
  strike: /^(s|del|strike)$/,
  underline: /^(ins|u)$/,
  inverse: /^mark$/,
};
const CODE_TAG = /^(code|kbd|samp|tt)$/;
const FIGURES = '0123456789+-=()';
const SHIFTED = new Map(Object.entries({ sup: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾', sub: '₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎' }));

function linkStyle(href: string, { theme, relativeLinks }: Look): StyleProps {
  const url = printable(href).trim();
  const leads = WEB_LINK.test(url) || (relativeLinks && url !== '' && !ANY_SCHEME.test(url));
  return leads ? { fg: theme.accent, underline: true, link: url } : { underline: true };
}

/** Collects the styled parts of one paragraph, heading or cell. */
class InlineWriter {
  readonly parts: Runes[] = [];
  /** The images in it that the app has handed over. */
  readonly images: RgbaImage[] = [];
  /** How many of the parts say nothing but that: blanks, and the names of such images unless they are links. */
  spare = 0;
  private readonly look: Look;
  /** The tags that are open, each with its style and that of those around it. */
  private readonly open: { readonly name: string; readonly style: StyleProps }[] = [];
  private html: Parser | undefined = undefined;
  /** The style of the Markdown around the tag that is being read. */
  private around: StyleProps = {};
  /** Whether a space here would be a second one, or start a line. */
  private spaced = true;

  constructor(look: Look) {
    this.look = look;
  }

  collect(tokens: readonly Token[], style: StyleProps): void {
    for (const token of tokens) {
      if (token.type === 'reference') this.reference(token, style);
      else this.token(token as MarkedToken, style);
    }
  }

  private token(token: MarkedToken, style: StyleProps): void {
    const { look } = this;
    switch (token.type) {
      case 'strong':
      case 'em':
      case 'del':
        this.collect(token.tokens, { ...style, [{ strong: 'bold', em: 'italic', del: 'strike' }[token.type]]: true });
        break;
      case 'link':
        if (token.raw.startsWith('['))
          this.collect(token.tokens, { ...style, ...linkStyle(decodeHTMLStrict(token.href), look) });
        else this.write(token.text, { ...style, ...linkStyle(token.href, look) });
        break;
      case 'image':
        this.image(decodeHTMLStrict(token.text), decodeHTMLStrict(token.href), style);
        break;
      case 'codespan':
        this.write(token.text, { ...style, ...this.codeStyle(style) });
        break;
      case 'br':
        this.write('\n', style);
        break;
      case 'escape':
        this.write(token.text, style);
        break;
      case 'html':
        if (token.raw.search(SHOWN_TAG) === 0) this.text(token.raw, style);
        else this.tag(token.raw, style);
        break;
      default:
        this.text(token.raw, style);
    }
  }

  private text(source: string, style: StyleProps): void {
    const spaced = source.replace(/[ \t\n]+/g, ' ');
    const text = decodeHTMLStrict(this.spaced ? spaced.replace(/^ /, '') : spaced);
    const shifted = SHIFTED.get(this.open.at(-1)?.name ?? '');
    const shifts = shifted !== undefined && [...text].every((char) => FIGURES.includes(char));
    this.write(shifts ? text.replace(/./g, (char) => shifted[FIGURES.indexOf(char)]) : text, style);
  }

  private reference({ label, raw }: Tokens.Generic, style: StyleProps): void {
    const number = this.look.noteNumbers.get(label);
    if (number === undefined) this.text(raw, style);
    else this.write(`[${number}]`, { ...style, fg: this.look.theme.accent });
  }

  private image(text: string, href: string, style: StyleProps): void {
    const isLinked = style.link ?? this.open.at(-1)?.style.link;
    const image = this.look.images.get(href);
    if (image !== undefined) this.images.push(image);
    if (image !== undefined && !isLinked) this.spare++;
    this.write(`[${text || 'image'}]`, isLinked ? style : { ...style, ...linkStyle(href, this.look) });
  }

  private tag(source: string, style: StyleProps): void {
    this.around = style;
    this.html ??= new Parser({
      onopentag: (name, attributes) => this.openTag(name, attributes),
      onclosetag: () => void this.open.pop(),
    });
    this.html.write(source);
  }

  private openTag(name: string, { href, src = '', alt = '' }: Record<string, string | undefined>): void {
    const style = { ...this.open.at(-1)?.style };
    if (name === 'br' || (/^(li|p|div)$/.test(name) && this.parts.length > 0)) this.write('\n', this.around);
    else if (name === 'img') this.image(alt, src, this.around);
    else if (name === 'a' && href !== undefined) Object.assign(style, linkStyle(href, this.look));
    else if (CODE_TAG.test(name)) Object.assign(style, this.codeStyle(this.around));
    for (const [key, tags] of Object.entries(STYLE_TAGS)) if (tags.test(name)) Object.assign(style, { [key]: true });
    this.open.push({ name, style });
  }

  private codeStyle(around: StyleProps): StyleProps {
    const { warning, surface } = this.look.theme;
    return { fg: this.open.at(-1)?.style.fg ?? around.fg ?? warning, bg: surface };
  }

  private write(text: string, style: StyleProps): void {
    if (text === '') return;
    if (text.trim() === '') this.spare++;
    this.parts.push(runes(visible(text), { ...style, ...this.open.at(-1)?.style }));
    this.spaced = text.endsWith(' ') || text.endsWith('\n');
  }
}

/** The text of a paragraph, a heading or a cell, with its emphasis, code and links. HTML gives only text and styles. */
export function inlineRunes(source: string, style: StyleProps, look: Look): Runes {
  return inlineParts(source, style, look).text;
}

/** The same with the images to show, and whether they are all that it has. */
export function inlineParts(
  source: string,
  style: StyleProps,
  look: Look,
): { text: Runes; images: RgbaImage[]; bare: boolean } {
  const writer = new InlineWriter(look);
  try {
    writer.collect(inlineTokens(source, look.definitions), style);
    const { parts, images, spare } = writer;
    return { text: runes().add(...parts), images, bare: images.length > 0 && spare === parts.length };
  } catch (error) {
    // Emphasis thousands deep, or a paragraph of more parts than a call takes.
    if (error instanceof RangeError) return { text: runes(visible(source), style), images: [], bare: false };
    throw error;
  }
}
