import { type Child, state, Theme, type ViewContext, view } from 'runeframe';
import type { RgbaImage } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { TextView, type TextViewLines, type TextViewProps } from 'runeframe/widgets';
import type { Highlighter, Look } from './look.ts';
import { MarkdownText } from './markdown-text.ts';

/** The props of `Markdown`: those of `TextView`, with another `content`. */
export interface MarkdownProps extends Omit<TextViewProps, 'content' | 'wrap' | 'lineNumbers'> {
  /** The source, or the pieces that it came in. When it grows at its end, only its last blocks are read again. */
  readonly content: string | readonly string[];
  /** Colours blocks of code. Define it outside the view, because a new function colours them again. */
  readonly highlight?: Highlighter | undefined;
  /** The images to show, by their addresses as the text has them. Any other is a link, and is never fetched. */
  readonly images?: Readonly<Record<string, RgbaImage>> | ReadonlyMap<string, RgbaImage> | undefined;
}

interface Memory {
  readonly text: MarkdownText;
  look: Look | undefined;
}

const Remembered = state<Memory>('MarkdownText', () => ({ text: new MarkdownText(), look: undefined }));

function sameLook(a: Look, b: Look): boolean {
  const roles = Object.keys(a.theme) as (keyof Theme)[];
  const sameRest =
    a.highlight === b.highlight &&
    a.definitions === b.definitions &&
    a.noteNumbers === b.noteNumbers &&
    a.relativeLinks === b.relativeLinks;
  const sameImages =
    a.images.size === b.images.size && [...a.images].every(([url, image]) => b.images.get(url) === image);
  return sameRest && sameImages && roles.every((role) => a.theme[role] === b.theme[role]);
}

/**
 * Markdown as GitHub reads it: headings, lists, quotes, tables, links, code, alerts and footnotes. HTML gives only
 * text and styles. It scrolls, searches and copies as a `TextView` does, and with `follow` it keeps up with text that streams in.
 */
export function Markdown(ctx: ViewContext, { content, highlight, images: given = {}, ...rest }: MarkdownProps): Child {
  if (highlight !== undefined && typeof highlight !== 'function')
    throw new TypeError(`The prop "highlight" is ${show(highlight)}. Give a function: (code, language) => runes(…).`);
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new TypeError(`The prop "images" is ${show(given)}. Give images by their addresses: { 'logo.png': image }.`);
  const images = new Map<string, RgbaImage>(given instanceof Map ? given : Object.entries(given));
  const memory = ctx.local(Remembered).get() as Memory;
  const { text } = memory;
  text.load(content);
  const theme = { ...ctx.inject(Theme).get() };
  const { definitions, noteNumbers } = text;
  const now: Look = { theme, highlight, images, definitions, noteNumbers, relativeLinks: rest.onLink !== undefined };
  const look = memory.look !== undefined && sameLook(memory.look, now) ? memory.look : now;
  memory.look = look;
  const lines: TextViewLines = {
    get length(): number {
      return text.entries.length;
    },
    at: (index, width) => text.entries[index].line(look, width),
  };
  return view(TextView, { ...rest, content: lines });
}
