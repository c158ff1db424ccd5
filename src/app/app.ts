import { defaultBackend } from '#platform';
import type { Backend, StopReason } from '../core/backend.ts';
import type { Command } from '../core/command.ts';
import { type AnyIo, type CallIo, checkIo, type Io, type IoStream } from '../core/io.ts';
import { show } from '../core/show.ts';
import type { ReadableComponent, Schema, Values } from '../ecs/component.ts';
import type { Entity } from '../ecs/entity.ts';
import type { Resource, Service, State } from '../ecs/tokens.ts';
import { World } from '../ecs/world.ts';
import { Background } from './background.ts';
import { Commands, Stop } from './commands.ts';
import { FrameRunner } from './frame-runner.ts';
import { callIo } from './io-calls.ts';
import { unlessAborted } from './io-data.ts';
import { BoundedLog, Log } from './log.ts';
import { type AppOptions, type ResolvedOptions, resolveOptions } from './options.ts';
import { AppTimers } from './owned-timers.ts';
import { Profiler } from './profiler.ts';
import { Random, SeededRandom } from './random.ts';
import { Session } from './session.ts';
import { suspendWithIo } from './suspend.ts';
import { PHASES, type Phase, type System } from './system.ts';
import { Time } from './time.ts';
import { Timers } from './timers.ts';

/** Adds a feature to an app: its systems, resources and handlers. */
export type AppPlugin = (app: App) => void;

/** Background work. Its `signal` aborts when the app stops. */
export type Task = (context: { readonly signal: AbortSignal; readonly world: World }) => void | Promise<void>;

/** The options of `app.onCommand`. */
export interface CommandOptions {
  /** Whether only the latest run counts: each one aborts the signal of the one before. */
  readonly latest?: boolean | undefined;
}

/** A system of an app, as `app.systems()` lists it. */
export interface SystemInfo {
  readonly name: string;
  readonly phase: Phase;
  /** False after `app.enableSystem(name, false)`. */
  readonly enabled: boolean;
}

/** @internal Runs an app in the place of `run`. */
export type Launcher = (app: App, backend: Backend) => Promise<void>;

const STARTED = 'This app has already been started. Make another with createApp().';

/** A world, its systems and the loop that runs them. Make one with `createApp`. It runs once. */
export class App {
  readonly world: World;
  /** The options, with their defaults filled in. */
  readonly options: ResolvedOptions;
  /** @internal */
  readonly runner: FrameRunner;
  /** @internal */
  readonly background: Background;
  /** @internal */
  readonly timers: AppTimers;
  /** @internal Called when the backend has started, before the first frame. */
  readonly startHooks: (() => void)[] = [];
  /** @internal Asked by `run`: loads the devtools if the environment wants them. */
  findLauncher: () => Promise<Launcher> | undefined = () => undefined;
  /** @internal Whether `drive` plays it. */
  driven = false;
  /** @internal The app in whose frames it runs, if it is a player's. */
  seat: { readonly host: App; readonly identity: string | undefined } | undefined = undefined;

  private launcher: Promise<Launcher> | undefined = undefined;
  private readonly stopHooks: (() => unknown)[] = [];
  private readonly hideHooks: (() => unknown)[] = [];
  private readonly plugins = new Set<AppPlugin>();
  /** The names of the plugins that are being applied, from the outermost. */
  private readonly applying: string[] = [];
  private readonly log: BoundedLog;
  private session: Session | undefined = undefined;

  /** @internal */
  constructor(options: AppOptions) {
    this.options = resolveOptions(options);
    const { capacity, fps, fixedHz, seed } = this.options;
    const wake = (): void => this.session?.wake();
    this.world = new World(capacity);
    this.world.registry.onChange = wake;
    this.world.supervise = (work, what) => this.background.watch(work, what);
    this.runner = new FrameRunner(this.world, fps, fixedHz, wake);
    this.timers = new AppTimers(this.world, this.runner.timers, this.runner.unscaledTimers);
    this.background = new Background(this.runner.profiler, () => this.session);
    this.world.io = callIo.bind(undefined, this.runner.io) as CallIo;
    this.world.hooks.spans = this.runner.profiler;
    this.log = new BoundedLog(() => this.world.touch(Log));
    this.insertResource(Time, this.runner.clock)
      .insertResource(Timers, this.timers)
      .insertResource(Random, new SeededRandom(seed))
      .insertResource(Commands, this.runner.commands)
      .insertResource(Profiler, this.runner.profiler)
      .insertResource(Log, this.log)
      .onCommand(Stop, () => {
        this.runner.stopping = true;
      });
  }

  /** Whether it has started and not yet stopped. */
  get running(): boolean {
    return this.session?.running ?? false;
  }

  /** Whether it plays a recording, in which case its I/O is answered from there. Under `replay()`, it is set once the app has been made. */
  get replaying(): boolean {
    return this.runner.io.replaying;
  }

  /** Why it ended, once it has. */
  get stopReason(): StopReason | undefined {
    return this.session?.reason;
  }

  /** Gives a resource or a service its value, or a new one. */
  insertResource<Value>(token: Resource<Value> | Service<Value>, value: NoInfer<Value>): this {
    if (token?.kind !== 'resource' && token?.kind !== 'service') {
      throw new TypeError(
        `insertResource() got ${show(token)}. Give it a resource() or a service(); state takes insertState().`,
      );
    }
    this.world.singletons.insert(token, value);
    return this;
  }

  /** Gives state a value other than its initial one. */
  insertState<Value>(token: State<Value>, value: NoInfer<Value>): this {
    if (token?.kind !== 'state') {
      throw new TypeError(`insertState() got ${show(token)}. Give it a state(); a resource takes insertResource().`);
    }
    this.world.singletons.insertState(token, value);
    return this;
  }

  /** Adds systems. In a phase they run in the order added, unless `before` or `after` says otherwise. */
  addSystem(...systems: readonly System[]): this {
    for (const system of systems) {
      if (system?.phase === 'startup' && this.runner.clock.frame >= 0) {
        throw new Error(`The startup system "${system.name}" would never run. Add it before the first frame.`);
      }
      this.runner.schedule.add(system, this.applying);
    }
    return this.invalidate();
  }

  /** Puts a system in the place of another, built in or not. A function gets the old one, so that it can wrap it. */
  replaceSystem(name: string, replacement: System | ((old: System) => System)): this {
    const { schedule } = this.runner;
    schedule.replace(name, typeof replacement === 'function' ? replacement(schedule.get(name).system) : replacement);
    return this.invalidate();
  }

  /** Takes a system out. */
  removeSystem(name: string): this {
    this.runner.schedule.remove(name);
    return this;
  }

  /** The systems, built-in ones included, in running order. */
  systems(): SystemInfo[] {
    const { plan } = this.runner.schedule;
    return PHASES.flatMap((phase) => plan[phase].map(({ name, enabled }) => ({ name, phase, enabled })));
  }

  /** Switches a system off or on again. It keeps its place in the order. */
  enableSystem(name: string, enabled: boolean): this {
    this.runner.schedule.enable(name, enabled);
    return this.invalidate();
  }

  /** Applies plugins. One that was applied before is skipped, so plugins can use each other. */
  use(...plugins: readonly AppPlugin[]): this {
    for (const plugin of plugins) {
      if (this.plugins.has(plugin)) continue;
      this.plugins.add(plugin);
      this.applying.push(plugin.name);
      try {
        plugin(this);
      } finally {
        this.applying.pop();
      }
    }
    return this;
  }

  /**
   * Handles a command. Several handlers run in the order added. One that returns a promise is a task. Its `signal`
   * aborts when the app stops.
   */
  onCommand<Payload>(
    command: Command<Payload>,
    handler: (payload: Payload, world: World, signal: AbortSignal) => unknown,
    { latest = false }: CommandOptions = {},
  ): this {
    const { background } = this;
    const run = (payload: Payload): void => {
      const result = handler(payload, this.world, latest ? background.nextSignal(run) : background.signal);
      if (result instanceof Promise) background.watch(result, `The handler of "${command.name}" failed`);
    };
    this.runner.commands.on(command, run);
    return this;
  }

  /** Replaces some I/O in this app, with a function or with its result. A stream's result is a list of its items. */
  mockIo<Input, Item>(
    io: IoStream<Input, Item>,
    answer: NoInfer<readonly Item[] | ((input: Input, signal: AbortSignal) => Iterable<Item> | AsyncIterable<Item>)>,
  ): this;
  mockIo<Input, Result>(io: Io<Input, Result>, answer: NoInfer<Result | Io<Input, Result>['run']>): this;
  mockIo(io: AnyIo, answer: unknown): this {
    checkIo(io, 'mockIo()');
    this.runner.io.mocks.set(io, typeof answer === 'function' ? (answer as () => unknown) : () => answer);
    return this;
  }

  /** Calls back when an entity has gained a component, once the call that added it has done all its work. A load adds nothing. */
  onAdd<S extends Schema>(
    component: ReadableComponent<S, unknown>,
    hook: (entity: Entity, world: World) => unknown,
  ): this {
    this.world.hooks.onAdd(component, hook);
    return this;
  }

  /** Calls back for each entity with a component that a save has brought, once all of that is there. If it throws, the load is undone. */
  onLoad<S extends Schema>(
    component: ReadableComponent<S, unknown>,
    hook: (entity: Entity, world: World) => unknown,
  ): this {
    this.world.hooks.onLoad(component, hook);
    return this;
  }

  /** Calls back with an entity's last values when it has lost a component, or has been despawned with it. */
  onRemove<S extends Schema>(
    component: ReadableComponent<S, unknown>,
    hook: (entity: Entity, last: Values<S>, world: World) => unknown,
  ): this {
    this.world.hooks.onRemove(component, hook);
    return this;
  }

  /** Calls back when the app stops, however it does. All callbacks run, even if one throws, and `run` waits for their promises. */
  onStop(callback: () => unknown): this {
    this.stopHooks.push(callback);
    return this;
  }

  /** Calls back when its page is hidden or left. No frame runs until that shows again, which may be never. */
  onHide(callback: () => unknown): this {
    this.hideHooks.push(callback);
    return this;
  }

  /** Runs background work from when the app starts. If it rejects, the app stops and `run` rejects. */
  task(task: Task): this {
    const { background, world } = this;
    const begin = (): void => background.startTask(task.name, () => task({ signal: background.signal, world }));
    if (!this.session) this.startHooks.push(begin);
    else if (this.running) begin();
    return this;
  }

  /** Asks for one more frame. */
  invalidate(): this {
    this.session?.invalidate();
    return this;
  }

  /** Runs until the app stops. It rejects with whatever error stopped it, once the terminal is restored. */
  async run(backend: Backend = defaultBackend()): Promise<void> {
    if (this.session || this.launcher) throw new Error(STARTED);
    this.launcher = this.findLauncher();
    return this.launcher ? (await this.launcher)(this, backend) : this.loop(backend);
  }

  /** @internal Like `run`, whatever the environment says. */
  async loop(backend: Backend): Promise<void> {
    const session = this.open(backend);
    session.pace();
    await session.ended;
    this.report(session);
  }

  /** @internal Seconds until it needs another frame. */
  idleFor(): number {
    return this.session?.running ? this.session.idleFor() : Number.POSITIVE_INFINITY;
  }

  /** Starts without a loop: each `step` is a frame. */
  start(backend: Backend = defaultBackend()): this {
    this.report(this.open(backend));
    return this;
  }

  /** Runs one whole frame, `delta` seconds after the last. */
  step(delta: number = 1 / this.options.fps): void {
    if (!(delta >= 0 && Number.isFinite(delta)))
      throw new RangeError(`step() got ${show(delta)}. Give a number of seconds from 0.`);
    this.frame(delta, false);
  }

  /** @internal Like `step`, also for time that was slept through. */
  frame(delta: number, slept: boolean): void {
    const session = this.activeSession('step');
    try {
      session.frame(delta, slept);
    } catch (error) {
      session.fail(error);
    }
    this.report(session);
  }

  /** Hands the terminal to `work`, such as an editor, and repaints when it is done. App time stands still meanwhile. */
  async suspend<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return suspendWithIo(this.activeSession('suspend'), this.runner.io, work);
  }

  /** Stops the app and gives the backend back. */
  async stop(): Promise<void> {
    if (this.launcher && !this.session) await this.launcher;
    const { session } = this;
    if (!session || session.inStopHook) return;
    session.stop();
    await session.ended;
    this.report(session);
  }

  private open(backend: Backend): Session {
    if (this.session) throw new Error(STARTED);
    // Errors in the order of systems come before the terminal is touched.
    void this.runner.schedule.plan;
    const session = new Session(backend, {
      world: this.world,
      runner: this.runner,
      fps: this.options.fps,
      log: (text, level) => this.log.write(text, level),
      onWake: () => this.seat?.host.session?.wake(),
      working: () => this.background.running > 0 || this.runner.io.open.size > 0,
      onHide: () => {
        for (const hook of this.hideHooks) {
          const result = hook();
          if (result instanceof Promise) this.background.watch(result, 'An onHide callback failed');
        }
      },
      onStop: () => {
        this.background.abort();
        this.runner.io.stop();
        this.runner.profiler.ended = true;
        this.runner.profiler.release();
        const finishIo = (): Promise<void> => this.runner.io.drain().then(() => this.background.throwLateFailure());
        return [...this.stopHooks.map((hook) => () => unlessAborted(hook)), finishIo];
      },
    });
    this.session = session;
    try {
      session.start();
      this.runner.commands.strict = true;
      this.runner.io.start();
      for (const hook of this.startHooks.splice(0)) hook();
    } catch (error) {
      session.fail(error);
    }
    return session;
  }

  private activeSession(method: string): Session {
    const { session } = this;
    if (session?.running) return session;
    if (!session) throw new Error(`${method}() needs a started app. Call app.start(backend) first.`);
    this.report(session);
    throw new Error(`${method}() was called after the app stopped. Check app.running first.`);
  }

  /** Throws the error that ended the session, to the first who asks. */
  private report(session: Session): void {
    const { failure } = session;
    session.failure = undefined;
    if (failure) throw failure.error;
  }
}
