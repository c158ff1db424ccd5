import { beep, beginSynchronizedOutput, cursorTo, endSynchronizedOutput, eraseDown } from 'ansi-escapes';
import type { BackendHost, Effect, Frame } from '../../core/backend.ts';
import { rightToLeftUse } from '../../core/bidi/levels.ts';
import { Damage } from '../../core/damage.ts';
import type { AppEvent } from '../../core/events.ts';
import type { Content } from '../../core/runes.ts';
import type { ShownPicture } from '../../core/shown-picture.ts';
import { Backlog } from '../ansi/backlog.ts';
import type { ByteWriter } from '../ansi/byte-writer.ts';
import { CounterOrder } from '../ansi/counter-order.ts';
import type { TerminalProfile } from '../ansi/detect.ts';
import { Encoder } from '../ansi/encoder.ts';
import { printLines } from '../ansi/print.ts';
import { InlineRegion, usedRows } from './inline-region.ts';
import { Modes } from './modes.ts';
import type { TerminalPictures } from './pictures/terminal-pictures.ts';

/** So short a frame reaches a terminal in one read, and the marks around it would be much of its size. */
const MAX_UNSYNCED_BYTES = 32;
const SCREEN_PIECE = 240;

/** The sequence that writes the clipboard. */
function copySequence(text: string, { multiplexer, maxStringBytes }: TerminalProfile): string {
  const sequence = `\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`;
  if (maxStringBytes === undefined || (multiplexer !== 'screen' && sequence.length <= maxStringBytes)) return sequence;
  // GNU screen has no clipboard, but hands what is in a device control string on to the terminal around it.
  let wrapped = '';
  for (let at = 0; at < sequence.length; at += SCREEN_PIECE)
    wrapped += `\x1bP${sequence.slice(at, at + SCREEN_PIECE)}\x1b\\`;
  return wrapped;
}

/** How a screen is set up. */
export interface ScreenOptions {
  readonly profile: TerminalProfile;
  readonly inline: boolean;
  /** Unset, it follows the app. */
  readonly mouse: boolean | undefined;
}

/** Writes all that a terminal shows: modes, frames, the cursor and printed lines. It does no I/O. */
export class TerminalScreen {
  readonly modes: Modes;
  readonly encoder: Encoder;
  /** Where an inline app draws. */
  readonly region: InlineRegion | undefined;
  readonly backlog = new Backlog();
  /** Whether it only appends lines, and has no cells. */
  readonly appends: boolean = false;
  /** Whether the mouse is being reported. */
  tracksMouse = false;
  /** Set once a frame has had a picture. */
  pictures: TerminalPictures | undefined = undefined;

  protected readonly out: ByteWriter;
  private readonly options: ScreenOptions;
  private surface: Frame['surface'] | undefined = undefined;
  private counterOrder: CounterOrder | undefined = undefined;
  private title: string | undefined = undefined;
  private showsCursor = false;
  private hasLines = false;
  /** Whether lines were printed over the region since it was drawn. */
  private erased = false;
  /** Whether the bell is in the output already. It rings once a frame at most. */
  protected rang = false;

  constructor(out: ByteWriter, options: ScreenOptions) {
    this.out = out;
    this.options = options;
    this.modes = new Modes(out);
    this.region = options.inline ? new InlineRegion(out) : undefined;
    this.encoder = new Encoder(out, options.profile, this.region);
  }

  /** Takes the screen over. The next frame must be a redraw. */
  enter(width: number): void {
    const { modes, region } = this;
    if (region) region.open(width);
    else modes.set('alternateScreen', true);
    for (const mode of ['hiddenCursor', 'noWrap'] as const) modes.set(mode, true);
    this.listen();
  }

  /** Sees each event before the app does. */
  hear(_event: AppEvent): void {}

  /** Sets the modes of input, and the title. */
  protected listen(): void {
    const { modes } = this;
    for (const mode of ['paste', 'focus'] as const) modes.set(mode, true);
    modes.set('modifyOtherKeys', this.options.profile.modern);
    modes.set('altSendsEscape', this.options.profile.maybeXterm);
    if (this.title !== undefined) modes.setTitle(this.title, this.options.profile.maxStringBytes);
    this.tracksMouse = this.showsCursor = false;
  }

  /** Gives the screen back. With `forGood`, an inline app's last frame stays. */
  leave(forGood: boolean): void {
    const { out, region } = this;
    // What stays under the prompt has the blocks of its pictures.
    if (region && this.pictures?.showing) this.erased = true;
    this.pictures?.leave();
    out.text('\x1b[m');
    // Without an alternate screen, as in GNU screen by default, the prompt would land in the last frame.
    if (!region) out.text(cursorTo(0, 0) + eraseDown);
    else if (forGood) this.close(region);
    else region.clear();
    this.surface = undefined;
    this.modes.restore();
  }

  /** Prints the lines that have waited. */
  printBacklog(): void {
    this.hasLines = false;
    for (const content of this.backlog.take()) printLines(this.out, content, this.options.profile, '\r\n');
  }

  /** Keeps a line for the next frame of an inline app, or for the end of a full-screen one. */
  print(content: Content): void {
    this.backlog.add(content);
    this.hasLines = true;
  }

  perform(effect: Effect): void {
    if (effect.type === 'print') this.print(effect.content);
    else if (effect.type === 'bell') this.ring();
    else if (!this.options.profile.modern) return;
    else if (effect.type === 'copy') this.out.text(copySequence(effect.text, this.options.profile));
    else if (effect.type === 'title') {
      this.title = effect.text;
      this.modes.setTitle(effect.text, this.options.profile.maxStringBytes);
    }
  }

  /** Writes what changed since the last frame, if anything did. */
  draw(given: Frame, host: BackendHost, shown: readonly ShownPicture[]): void {
    const { out, encoder, region, pictures } = this;
    this.rang = false;
    const start = out.length;
    out.text(beginSynchronizedOutput);
    const opened = out.length;
    const frame = rightToLeftUse.seen ? this.inOrder(given) : given;
    if (region !== undefined && this.hasLines) this.printAbove(region);
    if (frame.redraw) pictures?.resized();
    const asked = shown.length > 0 && pictures?.ask() === true;
    const afresh =
      asked || this.erased || (frame.cursor !== undefined && region?.hasBlankedCells(frame.surface, frame.cursor.y));
    this.erased = false;
    host.beginSpan('diff');
    encoder.diff(afresh ? { surface: frame.surface, damage: frame.damage, redraw: true } : frame, !pictures?.showing);
    host.endSpan();
    host.beginSpan('encode');
    if (pictures) pictures.draw(frame, shown, encoder.clears);
    else encoder.encode();
    this.surface = frame.surface;
    if (frame.cursor !== undefined || this.showsCursor) this.drawCursor(frame.cursor);
    // From the region's first cell, the cursor finds it again however a resize rewraps its rows.
    if (region !== undefined && !this.showsCursor) encoder.placeCursor(0, 0);
    region?.drawn(frame.surface, frame.cursor?.x ?? 0);
    if ((this.options.mouse ?? frame.wantsMouse) !== this.tracksMouse) {
      this.tracksMouse = !this.tracksMouse;
      this.modes.set('mouse', this.tracksMouse);
    }
    if (out.length - opened > MAX_UNSYNCED_BYTES || afresh || frame.redraw) out.text(endSynchronizedOutput);
    else this.withdrawSync(start, opened);
    host.endSpan();
  }

  /** Keeps the terminal from turning right-to-left text round a second time. */
  private inOrder(frame: Frame): Frame {
    const { modern, reorders } = this.options.profile;
    // A row keeps the mode that it was erased in.
    this.erased ||= modern && !this.modes.has('explicitOrder');

    this.modes.set('explicitOrder', modern);
    if (reorders === undefined) return frame;
    this.counterOrder ??= new CounterOrder(reorders);
    return this.counterOrder.apply(frame);
  }

  private withdrawSync(start: number, opened: number): void {
    const { out } = this;
    const { bytes, length } = out;
    for (let at = opened; at < length; at++) bytes[start + at - opened] = bytes[at];
    out.length -= opened - start;
  }

  /** Prints the waiting lines in the region's place. The next frame draws it again, under them. */
  printAbove(region: InlineRegion): void {
    this.erased = true;
    this.out.text('\x1b[m');
    region.clear();
    const wasExplicit = this.modes.has('explicitOrder');
    this.modes.set('explicitOrder', false);
    this.modes.set('noWrap', false);
    this.printBacklog();
    this.modes.set('explicitOrder', wasExplicit);
    this.modes.set('noWrap', true);
  }

  /** Leaves the last frame under all that was printed, with the cursor under it. */
  private close(region: InlineRegion): void {
    const { encoder, surface } = this;
    if (surface && (this.hasLines || this.erased)) {
      this.printAbove(region);
      encoder.diff({ surface, damage: new Damage(0, 0), redraw: true });
      encoder.encode();
      this.out.text('\x1b[m');
    }
    region.close(surface ? usedRows(surface) : 0);
  }

  private ring(): void {
    if (!this.rang) this.out.text(beep);
    this.rang = true;
  }

  private drawCursor(cursor: Frame['cursor']): void {
    this.showsCursor = cursor !== undefined;
    if (cursor) {
      this.encoder.placeCursor(cursor.x, cursor.y);
      if (this.options.profile.modern) this.modes.setCursorShape(cursor.shape);
    }
    this.modes.set('hiddenCursor', !cursor);
  }
}
