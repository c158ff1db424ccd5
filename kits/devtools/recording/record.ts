import { type App, type AppPlugin, type Frame, Log, service, Terminal, Time } from 'runeframe';
import {
  type AppTools,
  type Arrival,
  hashScreen,
  platform,
  RECORDED_OPTIONS,
  show,
  snapshotToolsOf,
  type Tick,
  toolsOf,
} from 'runeframe/lowlevel';
import { OutputFile } from '../files.ts';
import { FLAGS, FORMAT, OUTCOME_KEYS, VERSION } from './format.ts';
import { PlayerScreenWriter } from './player-screens.ts';
import { MAX_RESULT, storedResult } from './results.ts';
import { ScreenWriter } from './screens.ts';
import { carriesText, SecretKeeper } from './secrets.ts';

/** The options of `record`. */
export interface RecordOptions {
  /** The most characters of JSON that are kept of one result of I/O, or one item of a stream. The default is 8 Mi. */
  readonly maxResult?: number | undefined;
}

/** An app has this while it is recorded. */
export const Recorded = service<true>('Recorded');

/** It holds all that was typed, loaded and shown. */
const OWNER_ONLY = 0o600;

function headerOf(app: App): string {
  const { width, height, capabilities } = app.world.inject(Terminal);
  const { random } = snapshotToolsOf(app.world);
  const options = Object.fromEntries(RECORDED_OPTIONS.map((name) => [name, app.options[name]]));
  const header = { format: FORMAT, version: VERSION, options, random, width, height, capabilities };
  return `${JSON.stringify(header)}\n`;
}

function shorten(event: Arrival): object {
  if (event.type === 'player') return { ...event, event: shorten(event.event as Arrival) };
  const flags = FLAGS[event.type] ?? [];
  return Object.fromEntries(Object.entries(event).filter(([name, value]) => value || !flags.includes(name)));
}

/**
 * Writes each tick before its frame runs, or before the last text in it is delivered, and the screen after. So even a
 * frame that kills the process is there.
 */
class Recorder {
  private readonly app: App;
  private readonly tools: AppTools;
  private readonly file: OutputFile;
  private readonly maxResult: number;
  private readonly screens = new ScreenWriter();
  private readonly players = new PlayerScreenWriter(this.screens);
  private readonly secrets: SecretKeeper;
  /** Whether promises have had no turn since the last frame. */
  private joined = false;
  private switches = 0;
  private inFrame = false;

  constructor(app: App, file: OutputFile, maxResult: number) {
    this.maxResult = maxResult;
    this.app = app;
    this.tools = toolsOf(app);
    this.file = file;
    this.secrets = new SecretKeeper(app);
  }

  frame(tick: Readonly<Tick>, next: (tick: Readonly<Tick>) => Frame): Frame {
    const { app, file } = this;
    this.tools.span('recorder', () => this.writeInput(tick));
    this.inFrame = true;
    try {
      const frame = next(tick);
      this.secrets.flush();
      this.tools.span('recorder', () =>
        file.append(
          `${this.screens.changeOf(frame)}${this.players.changesOf(this.tools.guests)},"hash":"${hashScreen(frame.surface)}"}\n`,
        ),
      );
      return frame;
    } catch (error) {
      this.secrets.flush();
      file.append(
        `null,"hash":null,"error":${JSON.stringify(error instanceof Error ? error.message : show(error))}}\n`,
      );
      throw error;
    } finally {
      this.inFrame = false;
      if (!app.running) file.close();
    }
  }

  stop(): void {
    if (!this.inFrame) this.file.close();
  }

  private writeInput(tick: Readonly<Tick>): void {
    const { app, file, maxResult } = this;
    if (app.world.inject(Time).frame < 0) file.append(headerOf(app));
    const results = this.tools.io.pending.flatMap((result, index) => [
      index === 0 ? ',"io":[' : ',',
      ...storedResult(result, maxResult, (size) => this.warn(result.name, size)),
    ]);
    const start = this.describe(tick).slice(0, -1);
    const write = (events: readonly Arrival[]): void => {
      const listed = events.length > 0 ? `,"events":${JSON.stringify(events.map(shorten))}` : '';
      file.append([start, listed, ...results, results.length > 0 ? ']' : '', OUTCOME_KEYS[VERSION]]);
    };
    const forget = tick.events.some(carriesText) ? platform.onExit(() => this.secrets.flush()) : undefined;
    this.secrets.hold(tick.events, (events) => {
      forget?.();
      this.tools.span('recorder', () => write(events));
    });
    if (this.joined) return;
    this.joined = true;
    void Promise.resolve().then(() => {
      this.joined = false;
    });
  }

  private warn(name: string, size: number): void {
    const warning = `A result of "${name}" has ${size} characters, and a recording holds ${this.maxResult}. A replay will end here.`;
    this.app.world.inject(Log).write(warning, 'warn');
  }

  private describe({ delta, slept }: Readonly<Tick>): string {
    const { switches } = this.tools;
    const systems = this.switches === switches ? undefined : this.app.systems();
    this.switches = switches;
    return JSON.stringify({
      frame: this.app.world.inject(Time).frame + 1,
      delta,
      slept: slept || undefined,
      joined: this.joined || undefined,
      off: systems?.filter(({ enabled }) => !enabled).map(({ name }) => name),
    });
  }
}

/** A plugin that records the run to a file, which then holds all that was loaded, shown and typed, but for passwords. Add it before the first frame. */
export function record(path: string | URL, { maxResult = MAX_RESULT }: RecordOptions = {}): AppPlugin {
  if (!(maxResult >= 0)) throw new RangeError(`maxResult is ${show(maxResult)}. Give a number of characters from 0.`);
  return (app) => {
    if (app.world.inject(Time).frame >= 0) {
      throw new Error('A recording must begin with the first frame. Call app.use(record(path)) before the app starts.');
    }
    const recorder = new Recorder(app, new OutputFile(path, 'recording', OWNER_ONLY), maxResult);
    toolsOf(app).wrap((tick, next) => recorder.frame(tick, next), 'record');
    app.insertResource(Recorded, true).onStop(() => recorder.stop());
  };
}
