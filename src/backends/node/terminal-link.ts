import { cursorGetPosition } from 'ansi-escapes';
import type { BackendHost, Frame } from '../../core/backend.ts';
import type { AppEvent } from '../../core/events.ts';
import type { Content } from '../../core/runes.ts';
import type { ShownPicture } from '../../core/shown-picture.ts';
import { ASK_COLORS, type ColorReport } from '../ansi/color-reports.ts';
import { Decoder, type Reply } from '../ansi/decoder.ts';
import { REPORTS_RELEASES } from '../ansi/key-reader.ts';
import { Pacer } from '../ansi/pacer.ts';
import { FrameOutput } from './frame-output.ts';
import { reflowOf } from './inline-region.ts';
import { InputReader } from './input-reader.ts';
import { ReaderScreen } from './reader-screen.ts';
import { MAX_UNREAD_BYTES, sizeOf, type TerminalInput, type TerminalOutput, whenWritten } from './streams.ts';
import { type ScreenOptions, TerminalScreen } from './terminal-screen.ts';

/** What a link is made of. */
export interface LinkOptions extends ScreenOptions {
  readonly input: TerminalInput;
  readonly output: TerminalOutput;
  readonly screenReader: boolean;
  readonly escapeMs: number;
  readonly maxPasteBytes: number | undefined;
}

const ASK_KEYBOARD = '\x1b[?u';
const MAX_DRAIN_MS = 2000;
/** How long a local terminal gets for its first reply, if the app ends as soon as it began. */
const FIRST_REPLY_MS = 100;
/** A terminal that reports releases repeats a held key well within this time. */
const FIRST_REPEAT_MS = 1000;
const MAX_POSITIONS_DUE = 16;
const NO_PICTURES: readonly ShownPicture[] = [];

/** The conversation with one terminal: frames and queries out, events and replies in. */
export class TerminalLink {
  readonly screen: TerminalScreen;
  readonly reader: InputReader;
  /** Whether the app has the terminal. */
  entered = false;

  private readonly host: BackendHost;
  private readonly options: LinkOptions;
  private readonly output: TerminalOutput;
  private readonly frames: FrameOutput;
  private readonly pacer: Pacer;
  private readonly decoder: Decoder;
  private probedAt: number | undefined = undefined;
  private hasKittyKeys = false;
  private readonly colors: { fg?: number; bg?: number } = {};
  /** Its device attributes, once it has told them. */
  private features: readonly number[] | undefined = undefined;
  private pictureCode: 'unwanted' | 'wanted' | 'loading' = 'unwanted';
  private awaitsStream = false;
  private replyTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  private proofTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** The screen row of an inline region, and the cursor's row in it at each query that is under way. */
  private regionTop = 0;
  private readonly askedRows: number[] = [];

  constructor(host: BackendHost, options: LinkOptions) {
    this.host = host;
    this.options = options;
    this.output = options.output;
    this.frames = new FrameOutput(options.output);
    this.screen = options.screenReader
      ? new ReaderScreen(this.frames.writer, { ...options, inline: false })
      : new TerminalScreen(this.frames.writer, options);
    this.pacer = new Pacer(this.frames.writer);
    this.decoder = new Decoder(
      {
        event: (event) => this.onEvent(event),
        reply: (reply) => this.onReply(reply),
        refuse: (message) => this.warn(message),
      },
      options.maxPasteBytes,
    );
    this.reader = new InputReader(options.input, this.decoder, options.escapeMs, host);
  }

  /** Takes the terminal over. The modes go out with the next frame. */
  enter(): void {
    this.entered = true;
    this.reader.open();
    this.screen.enter(sizeOf(this.output).width);
    this.screen.modes.set('kittyKeys', this.hasKittyKeys);
    this.screen.modes.set('schemeReports', this.colors.bg !== undefined);
    if (this.probedAt !== undefined) {
      this.askColorsAgain();
      return;
    }
    this.probedAt = performance.now();
    // A terminal that reads the first query as "restore cursor" must find the cursor saved.
    if (this.options.profile.modern)
      this.frames.writer.text(this.options.inline || this.screen.appends ? `\x1b7${ASK_KEYBOARD}` : ASK_KEYBOARD);
    // GNU screen passes the question on, so the answer could come after the last reply that is waited for.
    if (this.options.profile.modern && this.options.profile.multiplexer !== 'screen')
      this.frames.writer.text(ASK_COLORS);
    this.pacer.mark();
  }

  /** Restores every mode but raw input, which `reader.close` does once `drainMs` has passed or `isDrained` holds. */
  leave(forGood: boolean): void {
    this.stopWaiting();
    clearTimeout(this.proofTimer);
    this.proofTimer = undefined;
    this.decoder.keys.forgetHeld();
    if (this.entered) this.screen.leave(forGood);
    if (forGood) this.screen.printBacklog();
    // Whatever the terminal sent under our modes comes before its reply to this.
    if (this.entered && (this.pacer.answering || this.hasKittyKeys)) this.pacer.mark();
    this.entered = false;
    this.flush();
  }

  /** Whether nothing that is meant for the app can still arrive. */
  readonly isDrained = (): boolean => this.pacer.settled;

  /** How long input that is meant for the app may still take to arrive. */
  get drainMs(): number {
    if (this.isDrained() || !this.output.writable) return 0;
    if (this.pacer.answering || this.hasKittyKeys) return Math.min(MAX_DRAIN_MS, this.pacer.patienceMs);
    return this.options.input.fd === undefined ? 0 : (this.probedAt ?? 0) + FIRST_REPLY_MS - performance.now();
  }

  /** Whether a frame would go out at once. If not, the host is woken when one would. */
  ready(): boolean {
    if (this.output.writableLength > 0) {
      if (!this.awaitsStream) whenWritten(this.output, this.onWritten);
      this.awaitsStream = true;
      return false;
    }
    // Replies that wait behind a burst of input say nothing of the link.
    if (!this.pacer.full || this.reader.held) return true;
    this.replyTimer ??= setTimeout(this.onSilence, this.pacer.patienceMs);
    return false;
  }

  present(frame: Frame): void {
    if (!this.entered) return;
    const { host, screen } = this;
    screen.draw(frame, host, this.picturesOf(frame));
    if (screen.region?.moved && screen.tracksMouse && this.pacer.answering) this.locateRegion(screen.region);
    host.beginSpan('write');
    host.count(screen.encoder.cellsChanged, this.flush());
    host.endSpan();
  }

  /** Keeps a line for the scrollback. An inline app's go out ahead of the frame, rather than be dropped. */
  print(content: Content): void {
    const { screen } = this;
    screen.print(content);
    if (!this.entered || !screen.region || !screen.backlog.crowded) return;
    if (this.output.writableLength > MAX_UNREAD_BYTES) return;
    screen.printAbove(screen.region);
    this.flush();
  }

  /** Tells the user of something refused: by the bell now, in the log, and in the scrollback. */
  warn(message: string): void {
    this.host.log('warn', message);
    this.screen.print(message);
    if (this.entered) this.screen.perform({ type: 'bell' });
    this.host.wake();
  }

  /** A multiplexer cannot tell what the terminals around it show, and they may change. So it gets blocks. */
  private picturesOf(frame: Frame): readonly ShownPicture[] {
    const { modern, multiplexer, colors } = this.options.profile;
    if (this.screen.appends) return NO_PICTURES;
    if (!modern || multiplexer !== undefined || colors === 'none' || this.screen.pictures?.able === false)
      return NO_PICTURES;
    const pictures = frame.pictures ?? NO_PICTURES;
    if (pictures.length > 0 && this.pictureCode === 'unwanted') this.pictureCode = 'wanted';
    if (this.pictureCode === 'wanted' && this.features) this.loadPictures(this.features).catch(this.wake);
    return this.pacer.answering || this.screen.pictures?.showing ? pictures : NO_PICTURES;
  }

  private async loadPictures(features: readonly number[]): Promise<void> {
    const { screen, output, host } = this;
    this.pictureCode = 'loading';
    const { TerminalPictures } = await import('./pictures/terminal-pictures.ts');
    screen.pictures = new TerminalPictures({
      out: this.frames.writer,
      encoder: screen.encoder,
      inline: this.options.inline,
      features,
      colors: this.options.profile.colors,
      paper: () => this.colors.bg ?? 0,
      size: () => [output.columns || 80, output.rows || 24],
      whenAnswered: (callback) => this.pacer.mark(callback),
      redraw: () => host.redraw(),
      wake: this.wake,
    });
    host.wake();
  }

  private readonly wake = (error?: unknown): void => (error === undefined ? this.host.wake() : this.host.stop(error));

  private flush(): number {
    const { frames } = this;
    if (!this.output.writable) frames.writer.length = 0;
    if (frames.writer.length === 0) return 0;
    this.pacer.beforeWrite();
    return frames.flush();
  }

  private locateRegion(region: { moved: boolean; row: number }): void {
    if (this.askedRows.length >= MAX_POSITIONS_DUE) return;
    region.moved = false;
    this.askedRows.push(region.row);
    this.decoder.positionsDue++;
    this.frames.writer.text(cursorGetPosition);
  }

  private onEvent(event: AppEvent): void {
    if (!this.entered) return;
    const { keys } = this.decoder;
    this.screen.hear(event);
    if (event.type === 'focus' && !event.focused) keys.forgetHeld();
    // Most terminals do not report a change of colours, and users make one in another window.
    if (event.type === 'focus' && event.focused) this.askColorsAgain();
    if (keys.holdsOnTrust) this.proofTimer ??= setTimeout(this.onNoProof, FIRST_REPEAT_MS);
    this.host.emit(event.type === 'mouse' && this.regionTop > 0 ? { ...event, y: event.y - this.regionTop } : event);
  }

  private onReply(reply: Reply): void {
    const { pacer } = this;
    if (reply.type === 'keyboard') this.onKeyboard(reply.flags);
    else if (reply.type === 'color') this.onColor(reply);
    else if (reply.type === 'scheme') this.askColorsAgain();
    else if (reply.type === 'graphics') this.screen.pictures?.report(reply);
    else if (reply.type === 'position') this.regionTop = reply.row - (this.askedRows.shift() ?? 0);
    else {
      const isFirst = !pacer.answering;
      if (reply.type === 'status') pacer.onStatus();
      else pacer.onAttributes();
      if (reply.type === 'attributes' && isFirst && this.screen.region)
        this.screen.region.reflow = reflowOf(reply.features, this.options.profile.multiplexer !== undefined);
      if (reply.type === 'attributes') this.features ??= reply.features;
      const isAwaited = isFirst && (this.screen.region !== undefined || this.pictureCode !== 'unwanted');
      if (this.replyTimer !== undefined || isAwaited) this.host.wake();
      this.stopWaiting();
    }
  }

  private askColorsAgain(): void {
    if (!this.entered || this.colors.bg === undefined) return;
    this.frames.writer.text(ASK_COLORS);
    this.host.wake();
  }

  private onColor({ part, rgb }: ColorReport): void {
    if (!this.entered || this.colors[part] === rgb) return;
    this.colors[part] = rgb;
    this.screen.modes.set('schemeReports', true);
    this.host.setCapabilities({ [part]: rgb });
  }

  /** The first reply shows that the terminal has the kitty protocol; the second, which of its flags. */
  private onKeyboard(flags: number): void {
    if (!this.entered) return;
    this.decoder.keys.confirm(flags, this.options.profile.multiplexer !== undefined);
    if (this.hasKittyKeys || flags & REPORTS_RELEASES)
      this.host.setCapabilities({ keyRelease: (flags & REPORTS_RELEASES) !== 0 });
    if (this.hasKittyKeys) return;
    this.hasKittyKeys = true;
    this.screen.modes.set('kittyKeys', true);
    this.frames.writer.text(ASK_KEYBOARD);
    this.flush();
  }

  private stopWaiting(): void {
    clearTimeout(this.replyTimer);
    this.replyTimer = undefined;
  }

  private readonly onSilence = (): void => {
    this.stopWaiting();
    this.pacer.giveUp();
    this.host.wake();
  };

  private readonly onNoProof = (): void => {
    this.proofTimer = undefined;
    for (const release of this.decoder.keys.withdrawTrust()) this.host.emit(release);
  };

  private readonly onWritten = (): void => {
    this.awaitsStream = false;
    this.host.wake();
  };
}
