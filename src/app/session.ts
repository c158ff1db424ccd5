import type { Backend, BackendHost, Frame, LogLevel, StopReason } from '../core/backend.ts';
import type { World } from '../ecs/world.ts';
import { ArrivalQueue } from './arrival-queue.ts';
import { type Arrival, type FrameRunner, NO_PLAYERS, type Tick } from './frame-runner.ts';
import { HoldFilter } from './hold-filter.ts';
import { Loop } from './loop.ts';

/** What a session needs from its app. */
export interface SessionParts {
  readonly world: World;
  readonly runner: FrameRunner;
  readonly fps: number;
  log(text: string, level: LogLevel): void;
  /** Called when it needs a frame, for whoever steps it. */
  onWake(): void;
  /** Whether a task or an async handler has yet to end. */
  working(): boolean;
  /** Called when the backend pauses it. */
  onHide(): void;
  /** Called once, when the backend has been told to stop. It returns the callbacks to run then. */
  onStop(): readonly (() => unknown)[];
}

/** From this many on, printed lines do not wait for a frame. */
export const MAX_WAITING_EFFECTS = 1000;

/** One app on one backend, from start to stop. */
export class Session {
  /** Settles, never with an error, when the backend has been given back. */
  readonly ended: Promise<void>;
  running = true;
  reason: StopReason | undefined = undefined;
  /** Whether an `onStop` callback is on the stack, where waiting for the end would be waiting for itself. */
  inStopHook = false;
  /** The error that ended it, until someone has been told. */
  failure: { readonly error: unknown } | undefined = undefined;

  private readonly backend: Backend;
  private readonly parts: SessionParts;
  private readonly loop: Loop;
  private readonly tick: Tick = { delta: 0, slept: false, events: [] };
  private readonly arrivals: ArrivalQueue;
  private readonly holdFilter = new HoldFilter((arrival) => this.arrive(arrival));
  private readonly endHooks: ((reason: StopReason, error: unknown) => void)[] = [];
  private markEnded: () => void = () => {};
  /** The picture of the last frame: the display, unless a wrapper gave another. */
  private picture: Frame;
  private paced = false;
  private starting = true;
  private inFrame = false;
  private suspended = false;
  private paused = false;
  private behind = false;
  private wanted = false;
  /** Whether the backend, and not the app, asked for this frame to be the last. */
  private closed = false;
  private finishing = false;

  constructor(backend: Backend, parts: SessionParts) {
    this.backend = backend;
    this.parts = parts;
    this.picture = parts.runner.display;
    this.arrivals = new ArrivalQueue(parts.fps);
    parts.runner.display.onCrowded = () => this.guard(() => this.running && !this.starting && this.performPrints());
    this.ended = new Promise((resolve) => {
      this.markEnded = resolve;
    });
    this.loop = new Loop(
      {
        frame: (seconds, slept) => this.guard(() => this.frame(seconds, slept)),
        idleFor: () => this.guard(() => this.idleFor()) ?? 0,
      },
      parts.fps,
      backend.requestFrame?.bind(backend),
    );
  }

  start(): void {
    if (this.backend.serves && this.parts.runner.guests === undefined) throw new Error(NO_PLAYERS);
    const { width, height } = this.backend.start(this.createHost());
    this.starting = false;
    this.parts.runner.display.resize(width, height);
  }

  /** Runs frames by the real clock from now on. */
  pace(): void {
    this.paced = true;
    if (this.running && !this.paused) this.loop.start();
  }

  /** Asks for a frame because the world changed. A frame that is running sees that for itself. */
  wake(): void {
    if (this.inFrame) return;
    this.loop.wake();
    this.parts.onWake();
  }

  /** Asks for a frame after this one. */
  invalidate(): void {
    this.wanted = true;
    this.wake();
  }

  /** Runs one frame and shows it. */
  frame(delta: number, slept: boolean): void {
    const { runner } = this.parts;
    const { tick, arrivals } = this;
    if (this.inFrame) throw new Error('app.step() was called inside a frame. Call it from outside systems and views.');
    tick.delta = delta;
    tick.slept = slept;
    // By the real clock a burst is spread over frames. A frame that is stepped by hand takes all that was sent.
    tick.events = arrivals.take(this.paced);
    const own = tick.events.length;
    const theirs = runner.guests?.take(this.paced);
    if (theirs?.length) tick.events = [...tick.events, ...theirs];
    const began = this.paced && own > 0 ? performance.now() : undefined;
    this.inFrame = true;
    this.wanted = false;
    try {
      this.picture = runner.wrapped === undefined ? runner.run(tick) : runner.wrapped(tick);
      if (this.running && !this.suspended) this.present(runner.stopping);
    } finally {
      this.inFrame = false;
      runner.profiler.endFrame();
    }
    if (began !== undefined) arrivals.measured(own, performance.now() - began);
    if (runner.stopping) this.stop();
    else arrivals.endFrame();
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
        // What awaits this runs before the next frame, as it does in a replay.
        if (this.paced && !this.paused) this.loop.startSoon();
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

  stop(given?: StopReason): void {
    const { runner } = this.parts;
    if (given === undefined) this.finishInline();
    if (!this.running) return;
    const reason = given ?? (this.closed ? 'closed' : runner.interrupted ? 'interrupt' : 'quit');
    this.reason = reason;
    this.running = false;
    this.holdFilter.stop();
    this.loop.stop();
    const noteFailure = (error: unknown): void => {
      this.failure ??= { error };
    };
    // `run` can reject with one error only, and a save that failed must not hide behind it.
    const noteHookFailure = (error: unknown): void => {
      if (this.failure) console.error('An onStop callback failed too:', error);
      else noteFailure(error);
    };
    // An async function runs at once up to its first await, so the terminal is restored when this returns.
    const attempt = async (work: () => unknown): Promise<unknown> => work();
    const steps = [
      attempt(() => this.showLast()).catch(noteFailure),
      attempt(() => this.backend.stop(this.failure)).catch(noteFailure),
    ];
    this.inStopHook = true;
    for (const hook of this.parts.onStop()) steps.push(attempt(hook).catch(noteHookFailure));
    this.inStopHook = false;
    const printLast = (): void => void attempt(() => this.starting || this.performPrints()).catch(noteFailure);
    printLast();
    void Promise.all(steps).then(() => {
      printLast();
      for (const hook of this.endHooks) void attempt(() => hook(reason, this.failure?.error)).catch(noteFailure);
      this.markEnded();
    });
  }

  /** An inline app's last frame stays, so it must show what was changed just before `app.stop()`. */
  private finishInline(): void {
    const { runner } = this.parts;
    const canDraw = this.running && this.paced && !this.inFrame && !this.suspended && !runner.stopping;
    if (!canDraw || this.finishing || !runner.display.capabilities.inline || !this.loop.due) return;
    this.finishing = true;
    this.guard(() => this.frame(0, false));
  }

  private showLast(): void {
    if (this.behind && !this.failure && !this.inFrame && !this.suspended) this.present(true);
    else if (!this.starting) this.performPrints();
  }

  private present(isLast: boolean): void {
    const { display, profiler } = this.parts.runner;
    const { backend } = this;
    this.behind = !isLast && backend.ready?.() === false;
    if (this.behind) {
      profiler.counts.skipped = 1;
      if (display.effects.length >= MAX_WAITING_EFFECTS) this.performPrints();
      return;
    }
    if (display.effects.length > 0) for (const effect of display.effects.splice(0)) backend.perform?.(effect);
    backend.present(this.picture);
    display.presented();
  }

  /** Hands the printed lines on ahead of their frame. Of the other effects, the last of each type still waits. */
  private performPrints(): void {
    const { effects } = this.parts.runner.display;
    if (effects.length === 0) return;
    const waiting = effects.splice(0);
    const others = waiting.filter(({ type }) => type !== 'print');
    effects.push(...new Map(others.map((effect) => [effect.type, effect])).values());
    for (const effect of waiting) if (effect.type === 'print') this.backend.perform?.(effect);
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
    return awake ? 0 : Math.min(runner.wait, runner.guests?.idleFor ?? Number.POSITIVE_INFINITY);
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
    if (this.paced) this.arrivals.merge(arrival);
    else this.arrivals.add(arrival);
    this.wake();
  }

  private createHost(): BackendHost {
    const { runner, log } = this.parts;
    const { display, profiler } = runner;
    return {
      emit: (event) => (this.paced ? this.holdFilter.take(event, runner.spentKey) : this.arrive(event)),
      movePad: (move) => this.arrive(move),
      spentKey: () => runner.spentKey,
      flush: () => {
        if (!this.inFrame) this.loop.hurry();
        return this.arrivals.length === 0 && runner.keyUsed;
      },
      congested: () => this.running && this.arrivals.full,
      whenDrained: (callback) => this.arrivals.whenDrained(callback),
      working: () => this.parts.working() || this.arrivals.length > 0 || runner.commands.pending,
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
      setPaused: (paused) => {
        if (paused === this.paused) return;
        this.paused = paused;
        if (paused) this.loop.stop();
        else if (this.running && this.paced && !this.suspended) this.loop.start();
        if (paused && this.running && !this.starting) this.guard(() => this.parts.onHide());
      },
      stop: (error, reason) => {
        if (error !== undefined) this.fail(error);
        else if (reason !== undefined || !this.inFrame) this.stop(reason ?? 'closed');
        else if (!runner.stopping) runner.stopping = this.closed = true;
      },
      onEnd: (callback) => void this.endHooks.push(callback),
      join: (link, identity) => {
        if (runner.guests === undefined) throw new Error(NO_PLAYERS);
        return runner.guests.connect(link, identity);
      },
      onCommand: (command, handler) => runner.commands.on(command, handler),
      log: (level, text) => {
        if (this.running) this.performPrints();
        log(text, level);
      },
      count: (cells, bytes) => {
        profiler.counts.cellsChanged += cells;
        profiler.counts.bytes += bytes;
      },
      beginSpan: (name) => profiler.begin(name, 'output'),
      endSpan: () => profiler.end(),
    };
  }
}
