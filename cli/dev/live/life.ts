import { type App, type Backend, type NodeSpec, type View, ViewStatus, type World } from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import type { Host, Program } from '../program.ts';
import { AppSetup } from './app-setup.ts';
import { Definitions, type Maker } from './definitions.ts';
import { Guards } from './guards.ts';
import { Intervals } from './intervals.ts';
import { LiveScenes } from './live-scenes.ts';
import { LoadedFiles } from './loaded-files.ts';
import { Overlay } from './overlay.ts';
import { PlayerApps } from './player-apps.ts';
import { Scope } from './scope.ts';
import { Setup } from './setup.ts';
import { printOf } from './snapshot.ts';
import { type Callable, stubFor } from './stable.ts';
import { Reloads, standInFor } from './stand-ins.ts';

/** What a life tells the runner. */
export interface LifeEvents {
  report(error: unknown): void;
  restart(): void;
  /** Its app is about to take the screen. */
  starting(): void;
  /** The program has come to its end. */
  ended(): void;
}

/** A program may run its app from a function that it does not await. */
const LATE_RUN_MS = 2000;
const NEVER = (): Promise<void> => new Promise(() => {});

function isInView(world: World, entity: number): boolean {
  for (let at = world.parent(entity); at !== undefined; at = world.parent(at))
    if (world.has(at, ViewStatus)) return true;
  return false;
}

/** A program from one start to the next, through all the reloads that keep its world. */
export class Life {
  readonly setup = new Setup();
  readonly files: LoadedFiles;
  overlay: Overlay | undefined = undefined;
  private readonly host: Host;
  private readonly events: LifeEvents;
  private readonly intervals = new Intervals(this.setup);
  private readonly scope = new Scope(this.setup, { setInterval: this.intervals.set });
  private readonly definitions = new Definitions(this.setup);
  private readonly guards: Guards;
  private readonly scenes: LiveScenes;
  private readonly modules = new Map<string, Record<string, unknown>>();
  /** All of its apps. Only the first is reloaded. */
  private readonly apps: App[] = [];
  private readonly players = new PlayerApps();
  private first: { app: App; setup: AppSetup; options: string; root: Callable | undefined } | undefined = undefined;
  private appsInSetup = 0;
  private program: Program | undefined = undefined;
  /** The code that the world last ran with. */
  private committed = '';
  private saved = new Set<string>();
  private setupEnded: () => void = () => {};
  /** Lets the latest build go on past its `await app.run()`. */
  private afterRun: () => void = () => {};
  private evaluated = false;
  private over = false;

  constructor(host: Host, events: LifeEvents) {
    this.host = host;
    this.events = events;
    this.guards = new Guards((error, lost) => {
      if (lost) this.setup.restart(lost);
      if (!this.over) events.report(error);
    });
    this.scenes = new LiveScenes(this.setup, this.guards);
    this.files = new LoadedFiles(host, this.setup, this.scenes);
  }

  /** Whether its first app is on the screen. */
  get running(): boolean {
    return this.first?.app.running ?? false;
  }

  /** Runs a build, and resolves when its setup has ended, well or not. `saved` has the keys of the edited files. */
  run(program: Program, saved: Iterable<string>): Promise<void> {
    const { setup } = this;
    for (const key of saved) this.saved.add(key);
    this.program = program;
    this.appsInSetup = 0;
    this.evaluated = false;
    this.overlay?.hold(true);
    setup.begin(program.code);
    this.first?.setup.begin();
    const ended = new Promise<void>((resolve) => {
      this.setupEnded = resolve;
    });
    const isLatest = (): boolean => this.program === program && !this.over;
    this.scope
      .run(program, (id) => this.load(id))
      .then(
        () => {
          if (!isLatest()) return;
          this.evaluated = true;
          if (setup.open && setup.again) setTimeout(() => isLatest() && this.giveUp(), LATE_RUN_MS);
          this.checkEnd();
        },
        (error: unknown) => isLatest() && this.fail(error),
      );
    return ended;
  }

  /** Stops waiting for a setup that does not end. */
  giveUp(): void {
    if (!this.setup.open) return;
    this.setup.restart('the program did not reach app.run()');
    this.setupEnded();
  }

  /** Takes an error that nothing caught. */
  fail(error: unknown): void {
    if (this.setup.open) {
      this.setup.open = false;
      this.scope.rollBack();
      this.setupEnded();
    }
    this.guards.fail(error);
  }

  /** Stops its apps. The program never hears of that. */
  async end(): Promise<void> {
    this.over = true;
    this.setup.open = false;
    this.intervals.clear();
    await Promise.allSettled(this.apps.map((app) => app.stop()));
  }

  private checkEnd(): void {
    const started = this.apps.filter((app) => app.running || app.stopReason);
    const isOver = started.length > 0 && started.every(({ stopReason }) => stopReason && stopReason !== 'error');
    if (this.evaluated && isOver && !this.over) this.events.ended();
  }

  private async load(id: string): Promise<Record<string, unknown>> {
    if (!/^runeframe($|\/)/.test(id)) return this.host.load(id);
    const { setup, definitions, guards, scenes, files } = this;
    const createApp = (real: Maker, args: unknown[]): App => this.createApp(real, args);
    const module =
      this.modules.get(id) ??
      standInFor(await this.host.load(id), { setup, definitions, guards, scenes, files, createApp });
    this.modules.set(id, module);
    return module;
  }

  private createApp(real: Maker, [root, options]: unknown[]): App {
    const { setup } = this;
    if (!setup.open && this.first && toolsOf(this.first.app).guests)
      return this.players.add(real(root, options) as App);
    if (!setup.open || this.appsInSetup++ > 0) return this.adopt(real(root, options) as App);
    const stub = typeof root === 'function' ? stubFor(root as View, this.first?.root) : undefined;
    const print = printOf([options, typeof root]);
    if (this.first && this.first.options !== print) setup.restart('the arguments of createApp() changed');
    if (!this.first) {
      const app = this.adopt(real(stub ?? root, options) as App).insertResource(Reloads, undefined);
      this.overlay = new Overlay(app, { restart: this.events.restart, fail: (error) => this.guards.fail(error) });
      this.first = { app, setup: new AppSetup(app, setup, this.definitions, this.guards), options: print, root: stub };
    }
    const { world } = this.first.app;
    if (typeof root === 'object' && root !== null && 'kind' in root)
      this.first.setup.world.spawn(root as NodeSpec, undefined, () => world.children(world.root)[0]);
    return this.first.app;
  }

  /** Makes the start of an app the end of the setup. */
  private adopt(app: App): App {
    const [run, start] = [app.run.bind(app), app.start.bind(app)];
    /** Whether the app is to start now. */
    const begin = (): boolean => {
      const { again } = this.setup;
      if (this.over) return false;
      if (app !== this.first?.app) this.setup.restart('the program runs more than one app');
      if (this.setup.open) this.commit();
      else return true;
      if (!again) this.events.starting();
      return !again;
    };
    app.start = (backend?: Backend) => (begin() ? start(backend) : app);
    app.run = async (backend?: Backend) => {
      const starts = begin();
      if (this.over) return NEVER();
      if (starts) {
        const goOn = (): void => {
          if (this.over) return;
          this.afterRun();
          this.checkEnd();
        };
        run(backend).then(goOn, (error: unknown) => this.guards.fail(error, 'the error ended the app'));
      }
      return new Promise((resolve) => {
        this.afterRun = resolve;
      });
    };
    this.apps.push(app);
    return app;
  }

  private commit(): void {
    const { setup, first, guards } = this;
    const program = this.program as Program;
    setup.open = false;
    guards.failed = false;
    if (this.overlay) this.overlay.fault = undefined;
    try {
      if (setup.again && setup.obstacle) return;
      this.scope.commit(program);
      this.intervals.commit();
      first?.setup.commit();
      if (first && setup.again) this.refresh(first.app, first.setup, program.code);
      this.committed = program.code;
    } finally {
      setup.again = true;
      if (!setup.obstacle) this.overlay?.hold(false);
      this.setupEnded();
    }
  }

  /** Gives entities the successors of what they hold, and has all that draws run again. */
  private refresh({ world }: App, { tools }: AppSetup, code: string): void {
    const { setup, committed } = this;
    const edited = new Map<object, boolean>();
    tools.replaceValues((value, entity, label) => {
      if (setup.replaced.has(value)) return setup.withKept(setup.replaced.get(value));
      if (typeof value !== 'function') return value;
      if (!edited.has(value)) edited.set(value, committed.includes(String(value)) && !code.includes(String(value)));
      if (edited.get(value) && !isInView(world, entity))
        setup.restart(`an entity's ${label} was edited, and has no top-level name to be swapped by`);
      return value;
    });
    this.files.commit(this.saved);
    this.saved = new Set();
    this.scenes.commit();
    tools.refresh();
    world.touch(Reloads);
    this.players.refresh(setup);
  }
}
