import {
  type App,
  type AppEvent,
  type BackendHost,
  type Cell,
  type Effect,
  type Frame,
  graphemes,
  type HeadlessBackend,
  type HeadlessOptions,
  headless,
  type KeyInput,
  type MouseInput,
  type Point,
  type Surface,
  textWidth,
} from 'runeframe';
import { MemoryTerminal, parseChord, show, toolsOf } from 'runeframe/lowlevel';
import { holdToBudget, type Work } from './budget.ts';
import { settle } from './settle.ts';

const TYPED_KEYS: Readonly<Record<string, string>> = { '\n': 'enter', '\r\n': 'enter', '\t': 'tab' };

function typed(char: string): KeyInput {
  return TYPED_KEYS[char] ? parseChord(TYPED_KEYS[char]) : { ...parseChord(char), char };
}

/** Plays an app without a terminal. Each action runs the frames that show its result, and no real time passes. */
export class AppDriver {
  readonly app: App;
  private readonly backend: HeadlessBackend;
  private host: BackendHost | undefined = undefined;
  /** Encodes the frames while a budget counts their bytes. */
  private terminal: MemoryTerminal | undefined = undefined;

  /** @internal */
  constructor(app: App, options: HeadlessOptions) {
    this.app = app;
    this.backend = headless(options);
    toolsOf(app).driven = true;
    app.start({ ...this.backend, start: (host) => this.start(host), present: (frame) => this.present(frame) }).step(0);
  }

  /** The titles, copies, prints and bells so far. */
  get effects(): readonly Effect[] {
    return this.backend.effects;
  }

  /** Where the real cursor shows, if anywhere. */
  get cursor(): Frame['cursor'] {
    return this.backend.frame().cursor;
  }

  /** The screen's cells, as for `toSvg`. The next frame draws over them. */
  get surface(): Surface {
    return this.backend.frame().surface;
  }

  /** Delivers events in one frame, as if they came in one read. */
  send(...events: readonly AppEvent[]): this {
    for (const event of events) this.backend.emit(event);
    return this.step();
  }

  /** Taps keys, all in one frame, on a terminal that reports no releases: `press('down', 'ctrl+s')`. */
  press(...chords: readonly string[]): this {
    return this.send(...chords.map(parseChord));
  }

  /** Types text, all in one frame. */
  type(text: string): this {
    return this.send(...graphemes(text).map(typed));
  }

  /** Presses a key and keeps it down until `release`. */
  hold(chord: string): this {
    return this.send({ ...parseChord(chord), willRelease: true });
  }

  /** Lets a held key go. */
  release(chord: string): this {
    return this.send({ ...parseChord(chord), char: '', action: 'release' });
  }

  /** Pastes text. */
  paste(text: string): this {
    return this.send({ type: 'paste', text });
  }

  /** Sends one mouse event. The button is the left one, or none for a move. */
  mouse(action: MouseInput['action'], x: number, y: number, button?: MouseInput['button']): this {
    const usual = action === 'move' ? 'none' : action === 'wheel' ? 'wheeldown' : 'left';
    return this.send({
      type: 'mouse',
      action,
      button: button ?? usual,
      x,
      y,
      shift: false,
      control: false,
      alt: false,
    });
  }

  /** Presses and releases the left button on a cell, or on the start of some text. */
  click(text: string): this;
  click(x: number, y: number): this;
  click(target: string | number, row = 0): this {
    const { x, y } = typeof target === 'string' ? this.locate(target) : { x: target, y: row };
    this.mouse('press', x, y);
    return this.app.running ? this.mouse('release', x, y) : this;
  }

  /** Gives the screen a new size. */
  resize(width: number, height: number): this {
    return this.send({ type: 'resize', width, height });
  }

  /** Runs frames at the app's rate. It ends early if the app stops. */
  step(frames = 1): this {
    for (let frame = 0; frame < frames && (frame === 0 || this.app.running); frame++) this.app.step();
    return this;
  }

  /** Runs the frames of so many seconds. */
  advance(seconds: number): this {
    return this.step(Math.ceil(seconds * this.app.options.fps - 1e-9));
  }

  /**
   * Waits for the I/O that is under way, and for what follows from it, and shows the outcome. Given some text or a
   * condition, it waits for that instead. No app time passes. It rejects after `seconds` of real time.
   */
  async settle(until?: string | (() => unknown), seconds = 4): Promise<this> {
    const done = typeof until === 'string' ? () => this.text().includes(until) : until;
    await settle(this.app, done, seconds, () => this.text());
    return this;
  }

  /** The screen's rows, without their trailing spaces. */
  lines(): string[] {
    return this.surface.lines();
  }

  /** The screen as one string, without its trailing blank rows. */
  text(): string {
    return this.lines().join('\n').trimEnd();
  }

  /** One cell with its style. */
  cell(x: number, y: number): Cell {
    return this.surface.cell(x, y);
  }

  /** The cell where some text first starts. It throws, showing the screen, if the text is not there. */
  locate(text: string): Point {
    for (const [y, line] of this.lines().entries()) {
      const index = line.indexOf(text);
      if (index >= 0) return { x: textWidth(line.slice(0, index)), y };
    }
    throw new Error(`${show(text)} is not on the screen, which shows:\n${this.text()}`);
  }

  /** Runs an action, throws if its frames together did more than the limits allow, and returns what they did. */
  budget(limits: Partial<Work>, action: () => unknown): Work {
    const outer = this.terminal;
    this.terminal ??= new MemoryTerminal();
    if (!outer) this.terminal.encode(this.backend.frame());
    try {
      return holdToBudget(this.app, limits, action);
    } finally {
      this.terminal = outer;
    }
  }

  /** Stops the app. */
  stop(): Promise<void> {
    return this.app.stop();
  }

  private start(host: BackendHost): { readonly width: number; readonly height: number } {
    this.host = host;
    return this.backend.start(host);
  }

  private present(frame: Frame): void {
    this.backend.present(frame);
    if (!this.terminal) return;
    const { length } = this.terminal.encode(frame);
    this.host?.count(this.terminal.cellsChanged, length);
  }
}

/** Starts an app on a screen in memory, 80 by 24 unless told otherwise, and draws its first frame. */
export function drive(app: App, options: HeadlessOptions = {}): AppDriver {
  return new AppDriver(app, options);
}
