import { cursorHide, cursorShow, enterAlternativeScreen, exitAlternativeScreen } from 'ansi-escapes';
import type { CursorShape } from '../../core/backend.ts';
import { graphemes } from '../../core/graphemes.ts';
import type { ByteWriter } from '../ansi/byte-writer.ts';
import { visibleForm } from '../ansi/print.ts';

/** The sequences that turn each mode on and off. */
const SWITCHES = {
  alternateScreen: [enterAlternativeScreen, exitAlternativeScreen],
  hiddenCursor: [cursorHide, cursorShow],
  noWrap: ['\x1b[?7l', '\x1b[?7h'],
  paste: ['\x1b[?2004h', '\x1b[?2004l'],
  focus: ['\x1b[?1004h', '\x1b[?1004l'],
  // Each level of tracking replaces the one before, so a terminal ends with the best that it knows.
  mouse: ['\x1b[?1000h\x1b[?1002h\x1b[?1003h\x1b[?1006h', '\x1b[?1006l\x1b[?1003l\x1b[?1002l\x1b[?1000l'],
  // Level 1 leaves Ctrl+C and its like as they are, on every keyboard layout.
  modifyOtherKeys: ['\x1b[>4;1m', '\x1b[>4m'],
  // Alt as an ESC before the key. Users set this for their shell too, so it is saved and restored, never just reset.
  altSendsEscape: ['\x1b[?1036s\x1b[?1036h', '\x1b[?1036r'],
  // All five flags: unambiguous keys, releases, other layouts, every key and its text.
  kittyKeys: ['\x1b[>31u', '\x1b[<u'],
  // A report when the terminal switches between light and dark.
  schemeReports: ['\x1b[?2031h', '\x1b[?2031l'],
  // VTE then leaves right-to-left text in the order that it is sent in.
  explicitOrder: ['\x1b[8l', '\x1b[8h'],
  savedTitle: ['\x1b[22;2t', '\x1b[23;2t'],
} as const;

/** Something that an app changes in its terminal and must change back. */
export type Mode = keyof typeof SWITCHES;

const CURSOR_STYLES: Readonly<Record<CursorShape, number>> = { default: 0, block: 2, underline: 4, bar: 6 };
const MAX_TITLE_LENGTH = 1000;

/** The start of a title, cleaned as a text node is, and cut between graphemes. */
function toTitle(text: string, maxBytes: number): string {
  let title = '';
  let bytes = 0;
  for (const grapheme of graphemes(text.slice(0, 2 * MAX_TITLE_LENGTH)).map(visibleForm)) {
    bytes += Buffer.byteLength(grapheme);
    if (bytes > maxBytes || title.length + grapheme.length > MAX_TITLE_LENGTH) break;
    title += grapheme;
  }
  return title;
}

/** Changes a terminal's modes, and knows how to change them all back. */
export class Modes {
  private readonly out: ByteWriter;
  private readonly on: Mode[] = [];
  private shape: CursorShape = 'default';

  constructor(out: ByteWriter) {
    this.out = out;
  }

  has(mode: Mode): boolean {
    return this.on.includes(mode);
  }

  set(mode: Mode, on: boolean): void {
    if (on === this.has(mode)) return;
    if (on) this.on.push(mode);
    else this.on.splice(this.on.indexOf(mode), 1);
    this.out.text(SWITCHES[mode][on ? 0 : 1]);
  }

  setCursorShape(shape: CursorShape): void {
    if (shape !== this.shape) this.out.text(`\x1b[${CURSOR_STYLES[shape]} q`);
    this.shape = shape;
  }

  setTitle(title: string, maxBytes = Number.POSITIVE_INFINITY): void {
    this.set('savedTitle', true);
    this.out.text(`\x1b]2;${toTitle(title, maxBytes)}\x07`);
  }

  /** Undoes everything, the latest first: the kitty flags belong to the screen that they were set on. */
  restore(): void {
    this.setCursorShape('default');
    for (const mode of this.on.toReversed()) this.set(mode, false);
    this.out.text('\x1b[m');
  }
}
