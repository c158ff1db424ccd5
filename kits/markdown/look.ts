import type { Content, Theme } from 'runeframe';
import type { RgbaImage } from 'runeframe/game';

/** Colours a block of code. `language` is the first word after its fence, or `''`. With `undefined` it stays plain. */
export type Highlighter = (code: string, language: string) => Content | undefined;

/** The link definitions of a text, by their labels. */
export type Definitions = Record<string, { href: string; title?: string | null | undefined }>;

/** All that the lines of a text depend on, beside their source and their width. A new one makes them again. */
export interface Look {
  readonly theme: Theme;
  readonly highlight: Highlighter | undefined;
  /** By their addresses, as the text has them. */
  readonly images: ReadonlyMap<string, RgbaImage>;
  readonly definitions: Definitions;
  /** The number of each footnote, by its label. */
  readonly noteNumbers: ReadonlyMap<string, number>;
  /** Whether the app follows links, so that those without a scheme lead somewhere. */
  readonly relativeLinks: boolean;
}

/** Text with its control characters as their pictures, such as `␛`. Tabs and line breaks stay. */
export function visible(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, (char) => {
    const code = char.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : code === 0x7f ? '␡' : '\ufffd';
  });
}
