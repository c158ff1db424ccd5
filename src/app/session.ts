import type { Backend, BackendHost, Frame, LogLevel, StopReason } from '../core/backend.ts';
import type { World } from '../ecs/world.ts';
import type { Arrival, FrameRunner, Tick } from './frame-runner.ts';
import { Loop } from './loop.ts';

/** What a session needs from its app. */
export interface SessionParts {
  readonly world: World;
  readonly runner: FrameRunner;
  readonly fps: number;
  log(text: string, level: LogLevel): void;
  /** Whether a task or an async handler has yet to end. */
  working(): boolean;
  /** Called once, when the backend has been told to stop. It returns the callbacks to run then. */
  onStop(): readonly (() => unknown)[];
}

const NO_EVENTS: readonly Arrival[] = [];

/** One app on one backend, from start to stop. */
export class Session {
  /** Settles, never with an error, when the backend has been given back. */
  readonly ended: Promise<void>;
  running = true;
  reason: StopReason | undefined = undefined;
  /** The error that ended it, until someone has been told. */
  failure: { readonly error: unknown } | undefined = undefined;

  private readonly backend: Backend;
  private readonly parts: SessionParts;
  private readonly loop: Loop;
  private readonly tick: Tick = { delta: 0, slept: false, events: NO_EVENTS };
  private arrivals: Arrival[] = [];
  private markEnded: () => void = () => {};
  /** The picture of the last frame: the display, unless a wrapper gave another. */
  private picture: Frame;
  private paced = false;
  private starting = true;
  private inFrame = false;
  private suspended = false;
  private behind = false;
  private wanted = false;

  constructor(backend: Backend, parts: SessionParts) {
    this.backend = backend;
    this.parts = parts;
    this.picture = parts.runner.display;
    this.ended = new Promise((resolve) => {
      this.markEnded = resolve;
    });
    this.loop = new Loop(
      {
        frame: (seconds, slept) => this.guard(() => this.frame(seconds, slept)),
        idleFor: () => this.guard(() => this.idleFor()) ?? 0,
      },
      parts.fps,
    );
  }

  start(): void {
    const { width, height } = this.backend.start(this.createHost());
    this.starting = false;
    this.parts.runner.display.resize(width, height);
  }

  /** Runs frames by the real clock from now on. */
  pace(): void {
    this.paced = true;
    if (this.running) this.loop.start();
  }

  /** Asks for a frame because the world changed. A frame that is running sees that for itself. */
  wake(): void {
    if (!this.inFrame) this.loop.wake();
  }

  /** Asks for a frame after this one. */
  invalidate(): void {
    this.wanted = true;
    this.wake();
  }

  /** Runs one frame and shows it. */
  frame(delta: number, slept: boolean): void {
    const { runner } = this.parts;
    const { tick } = this;
    if (this.inFrame) throw new Error('app.step() was called inside a frame. Call it from outside systems and views.');
    tick.delta = delta;
    tick.slept = slept;
    tick.events = this.arrivals.length > 0 ? this.arrivals : NO_EVENTS;
    if (this.arrivals.length > 0) this.arrivals = [];
    this.inFrame = true;
    this.wanted = false;
    try {
      this.picture = runner.wrapped === undefined ? runner.run(tick) : runner.wrapped(tick);
      if (this.running && !this.suspended) this.present(runner.stopping);
    } finally {
      this.inFrame = false;
      runner.profiler.endFrame();
    }
    if (runner.stopping) this.stop();
  }

  /** Lends the backend's device to `work`. No frame is drawn meanwhile. */
  async suspend<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    if (this.suspended) throw new Error('The app is already suspended. Await the first app.suspend() before the next.');
    this.suspended = true;
    this.loop.stop();
    try {
      await this.backend.suspend?.();
      return await work();
    } finally {
      this.suspended = false;
      if (this.running) {
        this.backend.resume?.();
        this.parts.runner.display.redraw = true;
        if (this.paced) this.loop.start();
      }
    }
  }

  /** Ends it with an error. Only the first is kept. */
  fail(error: unknown): void {
    if (!this.running) return;
    this.failure = { error };
    this.stop('error');
  }

  /** The last task or async handler has ended. */
  workEnded(): void {
    this.wake();
  }

  stop(reason: StopReason = this.parts.runner.interrupted ? 'interrupt' : 'quit'): void {
    if (!this.running) return;
    this.reason = reason;
    this.running = false;
    this.loop.stop();
    const noteFailure = (error: unknown): void => {
      this.failure ??= { error };
    };
    // An async function runs at once up to its first await, so the terminal is restored when this returns.
    const attempt = (work: () => unknown): Promise<unknown> => (async () => work())().catch(noteFailure);
    const steps = [
      attempt(() =>
        this.behind && !this.failure && !this.inFrame && !this.suspended ? this.present(true) : undefined,
      ),
      attempt(() => this.backend.stop()),
      ...this.parts.onStop().map(attempt),
    ];
    void Promise.all(steps).then(this.markEnded);
  }

  private present(isLast: boolean): void {
    const { display, profiler } = this.parts.runner;
    const { backend } = this;
    this.behind = !isLast && backend.ready?.() === false;
    if (this.behind) {
      profiler.counts.skipped = 1;
      return;
    }
    if (display.effects.length > 0) for (const effect of display.effects.splice(0)) backend.perform?.(effect);
    backend.present(this.picture);
    display.presented();
  }

  /** Seconds until the next frame is needed. */
  idleFor(): number {
    const { world, runner } = this.parts;
    const awake =
      this.wanted ||
      this.arrivals.length > 0 ||
      world.registry.changed ||
      runner.commands.pending ||
      runner.unsettled ||
      runner.busy;
    return awake ? 0 : runner.wait;
  }

  private guard<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  /** Queues something from outside for the next frame. */
  arrive(arrival: Arrival): void {
    if (!this.running) return;
    this.arrivals.push(arrival);
    this.wake();
  }

  private createHost(): BackendHost {
    const { runner, log } = this.parts;
    const { display, profiler } = runner;
    return {
      emit: (event) => this.arrive(event),
      setCapabilities: (capabilities) => {
        if (this.starting) display.setCapabilities(capabilities);
        else this.arrive({ type: 'capabilities', capabilities });
      },
      wake: () => this.invalidate(),
      redraw: () => {
        display.redraw = true;
        this.loop.forgetGap();
        this.invalidate();
      },
      stop: (error) => {
        if (error !== undefined) this.fail(error);
        else if (this.inFrame) runner.stopping = true;
        else this.stop('closed');
      },
      onCommand: (command, handler) => runner.commands.on(command, handler),
      log: (level, text) => log(text, level),
      count: (cells, bytes) => {
        profiler.counts.cellsChanged += cells;
        profiler.counts.bytes += bytes;
      },
      beginSpan: (name) => profiler.begin(name, 'output'),
      endSpan: () => profiler.end(),
    };
  }
}
