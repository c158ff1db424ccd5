import { type App, type Frame, graphemes, Surface, textWidth } from 'runeframe';
import {
  type AppTools,
  type Arrival,
  Damage,
  isKey,
  platform,
  printable,
  type Tick,
  toolsOf,
} from 'runeframe/lowlevel';
import type { Fault } from '../program.ts';

const PANEL = { fg: 0xeeeeee, bg: 0x3a1418 };
const NOTICE = { fg: 0x101418, bg: 0x8fd19e };
const HELP = 'Paused. Save a file to go on. F5 restarts, q quits.';

/** What the overlay tells its owner. */
export interface OverlayEvents {
  restart(): void;
  /** A frame threw. */
  fail(error: unknown): void;
}

function wrapped(text: string, width: number): string[] {
  return text.split('\n').flatMap((line) => {
    const rows = [''];
    for (const word of printable(line).split(/(?<= )/)) {
      for (const part of textWidth(word) > width ? graphemes(word) : [word]) {
        if (textWidth(rows[rows.length - 1] + part.trimEnd()) > width) rows.push('');
        rows[rows.length - 1] += part;
      }
    }
    return rows;
  });
}

/** Stands around an app's frames. It holds them back, and draws errors and notices on a copy of the app's picture. */
export class Overlay {
  private readonly app: App;
  private readonly tools: AppTools;
  private readonly events: OverlayEvents;
  private shown: Fault | undefined = undefined;
  private held = false;
  private notice: string | undefined = undefined;
  private noticeTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** The events that the app gets with its next frame. */
  private waiting: Arrival[] = [];
  private copy: Frame | undefined = undefined;
  private outdated = false;
  /** What a server, which has no screen, has printed last. */
  private printed: Fault | string | undefined = undefined;
  private rows: number | undefined = undefined;

  constructor(app: App, events: OverlayEvents) {
    this.app = app;
    this.tools = toolsOf(app);
    this.events = events;
    this.tools.wrap((tick, next) => this.frame(tick, next), 'panel');
    app.onStop(() => clearTimeout(this.noticeTimer));
  }

  get fault(): Fault | undefined {
    return this.shown;
  }

  /** Shows an error, and pauses the app for as long. */
  set fault(fault: Fault | undefined) {
    this.shown = fault;
    this.update();
  }

  /** Holds frames back while the program is between two builds. */
  hold(held: boolean): void {
    this.held = held;
    this.update();
  }

  tell(notice: string, seconds: number): void {
    this.notice = printable(notice);
    this.printed = undefined;
    clearTimeout(this.noticeTimer);
    this.noticeTimer = setTimeout(() => {
      this.notice = undefined;
      this.update();
    }, seconds * 1000);
    this.update();
  }

  private update(): void {
    this.outdated = true;
    this.app.invalidate();
  }

  private frame(tick: Readonly<Tick>, next: (tick: Readonly<Tick>) => Frame): Frame {
    this.rows ??= this.tools.frame.surface.height;
    for (const event of tick.events) if (!this.take(event)) this.waiting.push(event);
    let picture = this.tools.frame;
    if (!this.shown && !this.held) {
      try {
        picture = next({ ...tick, events: this.waiting.splice(0) });
      } catch (error) {
        this.events.fail(error);
      }
      this.outdated = true;
    }
    if (this.rows === 0 && this.tools.guests) this.print();
    if (this.shown || this.notice) return this.compose(picture);
    if (this.copy) this.tools.redraw();
    this.copy = undefined;
    return picture;
  }

  private print(): void {
    const news = this.shown ?? this.notice;
    if (news === this.printed) return;
    this.printed = news;
    if (typeof news === 'string') platform.print(`${news.replace(/ · F5.*/, '')}\n`);
    if (typeof news !== 'object') return;
    const lines = [news.place ?? [], news.message.split('\n'), news.excerpt ?? [], 'Paused. Save a file to go on.'];
    platform.print(`${lines.flat().map(printable).join('\n')}\n`);
  }

  /** Whether the app must not get an event. */
  private take(event: Arrival): boolean {
    if (event.type === 'player') {
      const own = event.event;
      const acts = own.type === 'key' ? own.action !== 'release' : own.type === 'mouse' || own.type === 'paste';
      return acts && this.shown !== undefined;
    }
    if (event.type === 'resize') {
      this.rows = event.height;
      this.outdated = true;
    }
    if (event.type !== 'key') return this.shown !== undefined && (event.type === 'mouse' || event.type === 'paste');
    if (isKey(event, 'f5')) {
      if (event.action === 'press') this.events.restart();
      return true;
    }
    // A key that was down when the error came would stick without its release.
    if (event.action === 'release') return false;
    const quits = this.shown ? isKey(event, 'q') || isKey(event, 'ctrl+c') : this.held && isKey(event, 'ctrl+c');
    if (quits) this.tools.stopping = true;
    return this.shown !== undefined;
  }

  private compose(picture: Frame): Frame {
    const resize = this.waiting.findLast((event) => event.type === 'resize');
    const { width, height: own } = resize ?? picture.surface;
    const lines = this.shown ? this.linesOf(this.shown, Math.max(1, width - 2)) : [];
    // An inline app may be too short for an error.
    const height = Math.max(own, Math.min(lines.length, this.rows ?? 0));
    const fits = this.copy?.surface.width === width && this.copy.surface.height === height;
    const { surface, damage } = fits
      ? (this.copy as Frame)
      : { surface: new Surface(width, height), damage: new Damage(width, height) };
    const redraw = picture.redraw || (!fits && (resize !== undefined || height !== own));
    this.copy = {
      surface,
      damage,
      redraw,
      cursor: this.shown ? undefined : picture.cursor,
      wantsMouse: picture.wantsMouse,
    };
    if (fits && !this.outdated) return this.copy;
    this.outdated = false;
    damage.addAll();
    surface.fill([width, height], 'default');
    surface.blit(0, picture.surface);
    const top = Math.max(0, height - lines.length);
    surface.fill(
      [
        [0, top],
        [width, lines.length],
      ],
      PANEL.bg,
    );
    for (const [row, line] of lines.entries()) surface.write([1, top + row], line, { ...PANEL, bold: line[0] === '>' });
    if (this.notice && !this.shown) {
      const rows = wrapped(this.notice, Math.max(1, width - 2));
      for (const [row, text] of rows.entries())
        surface.write([width - textWidth(text) - 2, height - rows.length + row], ` ${text} `, NOTICE);
    }
    return this.copy;
  }

  private linesOf({ message, place, excerpt = [] }: Fault, width: number): string[] {
    const heading = wrapped(place ? `${place}\n${message}` : message, width);
    const lines = ['', ...heading, '', ...excerpt.map(printable), ...(excerpt.length > 0 ? [''] : []), HELP];
    return lines.length <= (this.rows ?? 0) ? lines : [...heading.slice(0, Math.max(1, (this.rows ?? 0) - 1)), HELP];
  }
}
