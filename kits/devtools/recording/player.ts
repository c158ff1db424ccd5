import type { App, Backend, Frame } from 'runeframe';
import {
  type AppTools,
  hashScreen,
  platform,
  printable,
  RECORDED_OPTIONS,
  show,
  snapshotToolsOf,
  type Tick,
  toolsOf,
} from 'runeframe/lowlevel';
import { ToolError } from '../files.ts';
import type { RecordedFrame, RecordedResult, Recording } from './format.ts';
import { joinsOf, Onlooker, PlayerScreenChecker } from './player-screens.ts';
import { Recorded } from './record.ts';
import { screenAt, sideBySide } from './screens.ts';

const USUAL_CAUSES = `The usual causes are:
  - Math.random(): inject Random instead.
  - Date.now(), performance.now() or setTimeout(): inject Time or Timers instead.
  - I/O that is not recorded, such as a file or a request in a task: wrap it in defineIo().
  - What was typed into a masked field matters: the recording has only stand-ins. Check a password in defineIo().
  - The app, or how runeframe draws, has changed since: set RUNEFRAME_RECORD too, to play on and record it afresh.`;

/** How much later than in the recording a task may make its call. */
const PATIENCE_SECONDS = 1;

/** Feeds an app the ticks of a recording in the place of its own, and checks each screen. */
export class Player {
  /** The number of the frame that plays next. */
  position = 0;
  /** Decides whether a frame of the real clock plays a recorded one. */
  isDue: (live: Readonly<Tick>, recorded: RecordedFrame) => boolean = () => true;
  /** While this is set, the backend is shown nothing. */
  hidden = false;
  /** How many screens have differed. That ends a replay, unless it is recorded afresh. */
  differed = 0;
  readonly app: App;
  readonly tools: AppTools;
  readonly recording: Recording;
  private readonly onlooker: Onlooker | undefined;
  private readonly checker = new PlayerScreenChecker();
  private suspended = false;
  /** The recorded seconds since the last result, and when the wait for a call began. */
  private sinceResult = 0;
  private waitingSince: number | undefined = undefined;
  /** Whether a result has been delivered to promises that, in the recording, have had no turn since. */
  private promisesWait = false;

  /** `name` is the player whose screen is shown. A host without a screen of its own shows the first who joined. */
  constructor(app: App, recording: Recording, name = recording.width === 0 ? joinsOf(recording)[0]?.name : undefined) {
    this.onlooker = name === undefined ? undefined : new Onlooker(recording, name);
    this.app = app;
    this.recording = recording;
    this.tools = toolsOf(app);
    // Version 1 holds no results, so there the I/O runs again.
    this.tools.io.beginReplay(recording.version > 1);
    this.tools.wrap((live, next) => {
      const recorded = recording.frames[this.position];
      const due = recorded && (this.position === 0 || this.isDue(live, recorded));
      return this.shownFor(due ? this.play(recorded, next) : this.tools.frame);
    }, 'replay');
  }

  /** The picture that is shown now. */
  get frame(): Frame {
    return this.shownFor(this.tools.frame);
  }

  /** Its size at the start. */
  get size(): { readonly width: number; readonly height: number } {
    return this.onlooker?.size ?? this.recording;
  }

  /** Whether the next frame must follow with no turn for promises, for the screens to match. */
  get hurried(): boolean {
    return this.promisesWait && this.recording.frames[this.position]?.joined === true;
  }

  /** Whether the next frame has to wait: for the app to take its terminal back, or for a task to make its call. */
  mustWait(): boolean {
    const recorded = this.recording.frames[this.position];
    if (recorded === undefined) return this.suspended;
    // Only I/O that the lent-out terminal waits for had frames meanwhile.
    if (this.suspended && !(recorded.io.length > 0 && recorded.delta === 0)) return true;
    if (!this.unasked(recorded)) return false;
    this.waitingSince ??= performance.now();
    return performance.now() - this.waitingSince < 1000 * (this.sinceResult + recorded.delta + PATIENCE_SECONDS);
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
      ready: () => !this.hidden && (backend.ready?.() ?? true),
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
      if (this.mustWait()) {
        await new Promise((resolve) => setTimeout(resolve, 1));
        continue;
      }
      const before = this.position;
      this.app.step();
      // Promises and tasks go on, as they do between two frames of a real run.
      if (this.position === before || !this.recording.frames[this.position]?.joined) await platform.nextTurn();
    }
  }

  private shownFor(own: Frame): Frame {
    return this.onlooker?.frameOf(this.tools.guests, own) ?? own;
  }

  private unasked({ io }: RecordedFrame): RecordedResult | undefined {
    return io.find(({ name, call }) => call >= this.tools.io.callsOf(name));
  }

  private feed(recorded: RecordedFrame): void {
    const { position } = this;
    const large = recorded.io.find(({ omitted }) => omitted !== undefined);
    if (large) {
      throw new ToolError(
        `The replay ends at frame ${position}: a result of "${printable(large.name)}" had ${large.omitted} characters, too many to record. ` +
          'The frames before it match. Load less at a time, as with a stream, or give record() a higher maxResult.',
      );
    }
    const unasked = this.unasked(recorded);
    if (unasked) {
      throw this.difference(
        `Frame ${position} has a result for call ${unasked.call + 1} of "${printable(unasked.name)}", which the app has not made.`,
        this.tools.frame,
      );
    }
    const any = recorded.io.length > 0;
    if (any) this.tools.io.feed(recorded.io);
    this.waitingSince = undefined;
    this.sinceResult = any ? 0 : this.sinceResult + recorded.delta;
    this.promisesWait = any || (this.promisesWait && recorded.joined);
  }

  private play(recorded: RecordedFrame, next: (tick: Readonly<Tick>) => Frame): Frame {
    const { app, recording, tools } = this;
    if (this.position === 0) snapshotToolsOf(this.app.world).random = recording.random;
    if (recorded.off) for (const { name } of app.systems()) app.enableSystem(name, !recorded.off.includes(name));
    this.feed(recorded);
    const number = this.position++;
    const frame = next(recorded);
    tools.span('replay', () => {
      const id = this.checker.firstDiffering(recorded, tools.guests);
      if (id === undefined && (recorded.hash === undefined || recorded.hash === hashScreen(frame.surface))) return;
      this.differed++;
      if (app.world.tokens().includes(Recorded)) return;
      const first = `Frame ${number} is the first that differs from the recording`;
      if (id === undefined) throw this.difference(`${first}.`, frame, number);
      const who = show(joinsOf(recording).find((join) => join.id === id)?.name);
      const theirs = tools.guests?.present.get(id)?.frame;
      if (theirs) throw this.difference(`${first}, on the screen of ${who}.`, theirs, number, id);
      throw this.difference(`${first}: ${who} is no longer in the game.`, this.frame);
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

  private difference(what: string, { surface }: Frame, number?: number, player?: number): ToolError {
    const { options } = this.recording;
    const changed = RECORDED_OPTIONS.filter((name) => options[name] !== this.app.options[name]).map(
      (name) =>
        `\n  - The option ${name} was ${options[name]} and is now ${this.app.options[name]}: pass the recorded options on.`,
    );
    const expected = number === undefined ? undefined : screenAt(this.recording, number, player);
    const screens = expected
      ? sideBySide(expected, surface)
      : `The screen now shows:\n${surface.lines().join('\n').trimEnd()}`;
    return new ToolError(`${what} ${USUAL_CAUSES}${changed.join('')}\n${screens}`);
  }
}
