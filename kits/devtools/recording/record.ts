import { type App, type AppPlugin, type Frame, Terminal, Time } from 'runeframe';
import {
  type AppTools,
  type Arrival,
  hashScreen,
  RECORDED_OPTIONS,
  show,
  type Tick,
  toolsOf,
} from 'runeframe/lowlevel';
import { OutputFile } from '../files.ts';
import { FLAGS, FORMAT, HASH_KEY, VERSION } from './format.ts';

/** It holds all that was typed. */
const OWNER_ONLY = 0o600;

function headerOf(app: App): string {
  const { width, height, capabilities } = app.world.inject(Terminal);
  const { random } = toolsOf(app);
  const options = Object.fromEntries(RECORDED_OPTIONS.map((name) => [name, app.options[name]]));
  const header = { format: FORMAT, version: VERSION, options, random, width, height, capabilities };
  return `${JSON.stringify(header)}\n`;
}

function shorten(event: Arrival): object {
  const flags = FLAGS[event.type] ?? [];
  return Object.fromEntries(Object.entries(event).filter(([name, value]) => value || !flags.includes(name)));
}

/** Writes each tick before its frame runs and the hash after, so that even a frame that kills the process is there. */
class Recorder {
  private readonly app: App;
  private readonly tools: AppTools;
  private readonly file: OutputFile;
  private switches = 0;
  private inFrame = false;

  constructor(app: App, file: OutputFile) {
    this.app = app;
    this.tools = toolsOf(app);
    this.file = file;
  }

  frame(tick: Readonly<Tick>, next: (tick: Readonly<Tick>) => Frame): Frame {
    const { app, file } = this;
    if (app.world.inject(Time).frame < 0) file.append(headerOf(app));
    file.append(this.describe(tick).slice(0, -1) + HASH_KEY);
    this.inFrame = true;
    try {
      const frame = next(tick);
      this.tools.span('recorder', () => file.append(`"${hashScreen(frame.surface)}"}\n`));
      return frame;
    } catch (error) {
      file.append(`null,"error":${JSON.stringify(error instanceof Error ? error.message : show(error))}}\n`);
      throw error;
    } finally {
      this.inFrame = false;
      if (!app.running) file.close();
    }
  }

  stop(): void {
    if (!this.inFrame) this.file.close();
  }

  private describe({ delta, slept, events }: Readonly<Tick>): string {
    const { switches } = this.tools;
    const systems = this.switches === switches ? undefined : this.app.systems();
    this.switches = switches;
    return JSON.stringify({
      frame: this.app.world.inject(Time).frame + 1,
      delta,
      slept: slept || undefined,
      events: events.length > 0 ? events.map(shorten) : undefined,
      off: systems?.filter(({ enabled }) => !enabled).map(({ name }) => name),
    });
  }
}

/** A plugin that records the run to a file, which then holds all that was typed. Add it before the first frame. */
export function record(path: string | URL): AppPlugin {
  return (app) => {
    if (app.world.inject(Time).frame >= 0) {
      throw new Error('A recording must begin with the first frame. Call app.use(record(path)) before the app starts.');
    }
    const recorder = new Recorder(app, new OutputFile(path, 'recording', OWNER_ONLY));
    toolsOf(app).wrap((tick, next) => recorder.frame(tick, next), 'record');
    app.onStop(() => recorder.stop());
  };
}
