import {
  type App,
  type AriaNode,
  type Backend,
  type BackendHost,
  type Cell,
  type DeviceEvent,
  type Effect,
  type Frame,
  graphemes,
  type HeadlessBackend,
  type HeadlessOptions,
  headless,
  type KeyInput,
  type MouseInput,
  type PlayerIdentity,
  type Point,
  type Surface,
  textWidth,
  type Voice,
} from 'runeframe';
import { MemoryTerminal, parseChord, show, toolsOf } from 'runeframe/lowlevel';
import { Players } from 'runeframe/players';
import { holdToBudget, type Work } from './budget.ts';
import { findByRole, type RoleQuery } from './roles.ts';
import { settle } from './settle.ts';

const TYPED_KEYS: Readonly<Record<string, string>> = { '\n': 'enter', '\r\n': 'enter', '\t': 'tab' };

function typed(char: string): KeyInput {
  return TYPED_KEYS[char] ? parseChord(TYPED_KEYS[char]) : { ...parseChord(char), char };
}

const printed = (effect: Effect): string => (effect.type === 'print' ? String(effect.content) : '');

/** The options of `join`: who the player is, and their screen. */
export interface JoinOptions extends HeadlessOptions {
  /** The default is `'guest'`. */
  readonly name?: string | undefined;
  readonly key?: string | undefined;
  /** That of a browser. The default is the key. */
  readonly identity?: string | undefined;
}

/** Plays an app without a terminal. Each action runs the frames that show its result, and no real time passes. */
export class AppDriver {
  readonly app: App;
  /** Each sound that has started so far, as it did. Nothing is heard. */
  readonly sounds: Voice[] = [];
  private readonly backend: HeadlessBackend;
  private host: BackendHost | undefined = undefined;
  /** Encodes the frames while a budget counts their bytes. */
  private terminal: MemoryTerminal | undefined = undefined;

  /** The app whose frames it runs: its own, or a player's host. */
  private readonly stepped: App;
  private readonly hostDriver: AppDriver;
  /** The error that ended a player's app, until it has been thrown. */
  private failure: { readonly error: unknown } | undefined = undefined;

  /** @internal With `joining`, it plays a player of that driver's app. */
  constructor(app: App, options: HeadlessOptions, joining?: { driver: AppDriver; identity: PlayerIdentity }) {
    this.stepped = app;
    this.hostDriver = joining?.driver ?? this;
    this.backend = headless(options);
    const backend: Backend = {
      ...this.backend,
      start: (host) => this.start(host),
      present: (frame) => this.present(frame),
      perform: (effect) => this.perform(effect),
    };
    if (joining === undefined) {
      toolsOf(app).driven = true;
      this.app = app.start(backend);
      app.step(0);
      return;
    }
    const stop: Backend['stop'] = (failure) => {
      this.failure = failure;
    };
    const id = joining.driver.host?.join?.({ ...backend, stop }, joining.identity);
    this.frame(0);
    const player = app.world.inject(Players).get(id as number);
    if (player === undefined)
      throw new Error(`${show(joining.identity.name)} was turned away. ${this.effects.map(printed).join(' ')}`.trim());
    this.app = player.app;
    this.frame(0);
  }

  /** Lets a player into an app that uses `players`, and returns their driver. Each of its frames is one of the host's. */
  join({ name = 'guest', key, identity, ...screen }: JoinOptions = {}): AppDriver {
    return new AppDriver(this.stepped, screen, { driver: this.hostDriver, identity: { name, key, identity } });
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
  send(...events: readonly DeviceEvent[]): this {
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

  /** Presses and releases the left button on a cell, on the start of some text, or on what has a role. */
  click(target: string | RoleQuery): this;
  click(x: number, y: number): this;
  click(target: string | RoleQuery | number, row = 0): this {
    const { x, y } = typeof target === 'number' ? { x: target, y: row } : this.aimAt(target);
    this.mouse('press', x, y);
    return this.app.running ? this.mouse('release', x, y) : this;
  }

  /** Gives the screen a new size. */
  resize(width: number, height: number): this {
    return this.send({ type: 'resize', width, height });
  }

  /** Runs frames at the app's rate. It ends early if the app stops. */
  step(frames = 1): this {
    for (let frame = 0; frame < frames && (frame === 0 || this.app.running); frame++) this.frame();
    return this;
  }

  /** Runs the frames of so many seconds. */
  advance(seconds: number): this {
    return this.step(Math.ceil(seconds * this.stepped.options.fps - 1e-9));
  }

  /**
   * Waits for the I/O that is under way, and for what follows from it, and shows the outcome. Given some text or a
   * condition, it waits for that instead. No app time passes. It rejects after `seconds` of real time.
   */
  async settle(until?: string | (() => unknown), seconds = 4): Promise<this> {
    const done = typeof until === 'string' ? () => this.text().includes(until) : until;
    await settle(this.stepped, done, seconds, () => this.text());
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

  /** All that shows, as a screen reader is told of it. */
  describe(): readonly AriaNode[] {
    return this.backend.frame().describe?.() ?? [];
  }

  /** The first thing with a role, and a name if one is given: its top left cell, its size, its value and its states. */
  locate(query: RoleQuery): AriaNode;
  /** The cell where some text first starts. It throws, showing the screen, if the text is not there. */
  locate(text: string | RoleQuery): Point;
  locate(text: string | RoleQuery): Point {
    if (typeof text !== 'string') return findByRole(this.describe(), text);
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

  /** Stops the app. A player leaves, and their host goes on. */
  stop(): Promise<void> {
    if (this.app !== this.stepped && this.app.running) {
      this.host?.stop();
      this.frame(0);
    }
    return this.app.stop();
  }

  /** The top left of a control may be its border. */
  private aimAt(target: string | RoleQuery): Point {
    if (typeof target === 'string') return this.locate(target);
    const { x, y, width, height } = this.locate(target);
    return { x: x + (width >> 1), y: y + (height >> 1) };
  }

  private frame(delta?: number): void {
    this.stepped.step(delta);
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
  }

  private start(host: BackendHost): { readonly width: number; readonly height: number } {
    this.host = host;
    return this.backend.start(host);
  }

  private perform(effect: Effect): void {
    const lastId = this.sounds.at(-1)?.id ?? 0;
    if (effect.type === 'sound') this.sounds.push(...effect.voices.filter(({ id }) => id > lastId));
    else this.backend.perform?.(effect);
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
