import type { App, Backend, Frame } from 'runeframe';
import { type AppTools, hashScreen, platform, RECORDED_OPTIONS, type Tick, toolsOf } from 'runeframe/lowlevel';
import { ToolError } from '../files.ts';
import type { RecordedFrame, Recording } from './format.ts';

const USUAL_CAUSES = `The usual causes are:
  - Math.random(): inject Random instead.
  - Date.now(), performance.now() or setTimeout(): inject Time or Timers instead.
  - I/O: a file, a request or a task gave other data, or gave it at another moment.
  - The app has changed since: record it again.`;

/** Feeds an app the ticks of a recording in the place of its own, and checks each screen. */
export class Player {
  /** The number of the frame that plays next. */
  position = 0;
  /** Decides whether a frame of the real clock plays a recorded one. */
  isDue: (live: Readonly<Tick>, recorded: RecordedFrame) => boolean = () => true;
  /** While the app has lent its terminal out, no frame ran in the recording either. */
  suspended = false;
  readonly app: App;
  readonly tools: AppTools;
  readonly recording: Recording;

  constructor(app: App, recording: Recording) {
    this.app = app;
    this.recording = recording;
    this.tools = toolsOf(app);
    this.tools.wrap((live, next) => {
      const recorded = recording.frames[this.position];
      const due = recorded && (this.position === 0 || this.isDue(live, recorded));
      return due ? this.play(recorded, next) : this.tools.frame;
    }, 'replay');
  }

  /** Starts the app, which sees the recorded terminal whatever the real one is. Wrappers hear of the real size. */
  start(backend: Backend): void {
    const { width, height, capabilities } = this.recording;
    this.app.start({
      start: (host) => {
        host.setCapabilities(capabilities);
        host.emit({ type: 'resize', ...backend.start({ ...host, setCapabilities() {} }) });
        return { width, height };
      },
      present: (frame) => backend.present(frame),
      stop: () => backend.stop(),
      ready: () => backend.ready?.() ?? true,
      perform: (effect) => backend.perform?.(effect),
      suspend: () => {
        this.suspended = true;
        return backend.suspend?.();
      },
      resume: () => {
        this.suspended = false;
        backend.resume?.();
      },
    });
  }

  /** Plays at full speed up to and including a frame, or until the app stops. */
  async rush(last: number, interrupted: () => boolean = () => false): Promise<void> {
    while (this.position <= last && this.app.running && !interrupted()) {
      if (!this.suspended) this.app.step();
      // Promises and tasks go on, as they do between two frames of a real run.
      await platform.nextTurn();
    }
  }

  private play(recorded: RecordedFrame, next: (tick: Readonly<Tick>) => Frame): Frame {
    const { app, recording, tools } = this;
    if (this.position === 0) tools.random = recording.random;
    if (recorded.off) for (const { name } of app.systems()) app.enableSystem(name, !recorded.off.includes(name));
    const number = this.position++;
    const frame = next(recorded);
    tools.span('replay', () => {
      if (recorded.hash === undefined || recorded.hash === hashScreen(frame.surface)) return;
      throw this.difference(`Frame ${number} is the first that differs from the recording.`, frame);
    });
    const left = recording.frames.length - this.position;
    if (left > 0 && (tools.stopping || !app.running)) {
      throw this.difference(
        `The app stopped in frame ${number}, but the recording goes on to ${number + left}.`,
        frame,
      );
    }
    return frame;
  }

  private difference(what: string, { surface }: Frame): ToolError {
    const { options } = this.recording;
    const changed = RECORDED_OPTIONS.filter((name) => options[name] !== this.app.options[name]).map(
      (name) =>
        `\n  - The option ${name} was ${options[name]} and is now ${this.app.options[name]}: pass the recorded options on.`,
    );
    return new ToolError(
      `${what} ${USUAL_CAUSES}${changed.join('')}\nThe screen now shows:\n${surface.lines().join('\n').trimEnd()}`,
    );
  }
}
