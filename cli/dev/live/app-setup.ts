import type { App, AppPlugin, Service, System, Task, Token } from 'runeframe';
import { type ReloadTools, reloadToolsOf } from 'runeframe/lowlevel';
import type { Definitions, Maker } from './definitions.ts';
import type { Guards } from './guards.ts';
import type { Made, Setup } from './setup.ts';
import { printOf, Snapshot } from './snapshot.ts';
import { type ByName, type Callable, sourceOf, stable, stubFor, targetOf } from './stable.ts';
import { SystemList } from './system-list.ts';
import { type Intercept, WorldSetup } from './world-setup.ts';

interface Inserted {
  made: Made | undefined;
  /** The value from before the setup ran again. */
  played?: unknown;
  next?: { readonly value: unknown; readonly snapshot: Snapshot; readonly isPluginsOwn: boolean } | undefined;
}

/**
 * What a setup does to its app. Each run gets the same app, whose methods then swap what the last run registered,
 * where they would have added to it.
 */
export class AppSetup {
  readonly tools: ReloadTools;
  readonly world: WorldSetup;
  private readonly app: App;
  private readonly setup: Setup;
  private readonly guards: Guards;
  private readonly definitions: Definitions;
  private readonly systems: SystemList;
  private readonly handlers: ByName<{ readonly stub: Callable; readonly isOwn: boolean }>;
  private readonly tasks: ByName<string>;
  private readonly resources = new Map<Token, Inserted>();
  /** The calls that each plugin made. One that is the same function as before is not run again: they are repeated. */
  private readonly recordings = new WeakMap<AppPlugin, (() => unknown)[]>();
  private readonly applying: string[] = [];
  private used = new Set<AppPlugin>();
  private usedBefore = new Set<AppPlugin>();
  private passing = false;

  constructor(app: App, setup: Setup, definitions: Definitions, guards: Guards) {
    this.app = stable(app);
    this.setup = setup;
    this.guards = guards;
    this.definitions = definitions;
    this.tools = reloadToolsOf(app);
    this.handlers = setup.table();
    this.tasks = setup.table();
    this.systems = new SystemList(app, setup, (system, isBuiltIn) => guards.system(system, isBuiltIn));
    this.world = new WorldSetup(stable(app.world), this.tools, setup, this.intercept);
    this.tools.catchErrors((error) => guards.fail(error));
    this.interceptApp();
    this.begin();
  }

  begin(): void {
    this.used = new Set();
    this.systems.begin();
  }

  /** Makes the app what the setup asked for. The setup must be closed. */
  commit(): void {
    const { setup, definitions, app } = this;
    for (const plugin of this.usedBefore) {
      const component = this.used.has(plugin) ? undefined : definitions.extendedBy(plugin);
      if (component) setup.restart(`a layout, painter or effect of ${component.name} was taken out`);
    }
    this.usedBefore = this.used;
    for (const name of this.tasks.drop()) setup.restart(`${name} was edited`);
    for (const { stub, isOwn } of this.handlers.drop()) if (isOwn) stubFor(() => {}, stub);
    this.guards.muted(() => definitions.commit(app.world, this.tools));
    for (const [token, inserted] of this.resources) this.settle(token, inserted);
    this.world.commit();
    if (!setup.obstacle) this.systems.commit(definitions.migrated);
  }

  private readonly intercept: Intercept = (target, method, handle) => {
    const original = Reflect.get(target, method).bind(target) as Maker;
    const real: Maker = (...args) => {
      const { passing } = this;
      this.passing = true;
      try {
        return original(...args);
      } finally {
        this.passing = passing;
      }
    };
    Reflect.set(target, method, (...args: never[]) => {
      if (!this.setup.open || this.passing) return original(...args);
      const result = this.setup.record(() => handle(real, ...args));
      return target === this.app ? target : result;
    });
  };

  private interceptApp(): void {
    const { app, systems, intercept, guards } = this;
    // The app has not seen the setup's plugins, and would apply one again if the running game asked for it.
    const use = app.use.bind(app);
    app.use = (...plugins) => use(...plugins.filter((plugin) => !this.used.has(plugin)));
    intercept(app, 'use', (_, ...plugins: AppPlugin[]) => {
      for (const plugin of plugins) this.use(plugin);
    });
    intercept(app, 'addSystem', (_, ...added: System[]) => {
      for (const system of added) systems.add(system, this.applying);
    });
    intercept(app, 'replaceSystem', (_, name: string, system: System) => systems.replace(name, system));
    intercept(app, 'removeSystem', (_, name: string) => systems.change(name, { removed: true }));
    intercept(app, 'enableSystem', (_, name: string, enabled: boolean) => systems.change(name, { enabled }));
    intercept(app, 'insertResource', (real, token: Token, value: unknown) => this.insert(real, token, value));
    intercept(app, 'insertState', (real, token: Token, value: unknown) =>
      this.world.once(`insertState(${token?.name})`, value, () => real(token, value)),
    );
    for (const method of ['onCommand', 'onAdd', 'onLoad', 'onRemove']) {
      intercept(app, method, (real, token: Token, handler: Maker, options: unknown) => {
        if (typeof handler !== 'function') return real(token, handler);
        const guarded = guards.handler(handler, `${method}(${token?.name})`);
        this.handle(printOf([method, stable(token), options]), handler, (stub) => real(token, stub, options), guarded);
      });
    }
    for (const method of ['onStop', 'onHide'])
      intercept(app, method, (real, callback: Callable) => this.handle(method, callback, real));
    intercept(app, 'task', (real, task: Task) => {
      this.tasks.take(sourceOf(task), (old) => {
        if (old === undefined) real(guards.task(task));
        return task.name ? `the task "${task.name}"` : 'a task';
      });
    });
  }

  private handle(name: string, handler: Callable, register: (stub: Callable) => unknown, guarded = handler): void {
    // A package may register a handler only the first time, so its handlers stay, and take no place among the program's.
    const isOwn = this.setup.owns(handler);
    this.handlers.take(isOwn ? name : name + sourceOf(handler), (old) => {
      const stub = stubFor(guarded, old?.stub);
      if (!old) register(stub);
      return { stub, isOwn };
    });
  }

  private use(plugin: AppPlugin): void {
    if (this.used.has(plugin)) return;
    this.used.add(plugin);
    const { recording } = this.setup;
    const calls = this.recordings.get(targetOf(plugin));
    this.setup.recording = [];
    this.applying.push(plugin.name);
    try {
      if (calls) for (const call of calls) call();
      else plugin(this.app);
      this.recordings.set(targetOf(plugin), calls ?? this.setup.recording);
    } finally {
      this.applying.pop();
      this.setup.recording = recording;
    }
  }

  private insert(real: Maker, token: Token, value: unknown): void {
    const { world } = this.app;
    const inserted = this.resources.get(token) ?? { made: undefined };
    // A plugin that is only repeated gives the very object that the app has.
    if (inserted.made && inserted.made.value === value && Object(value) === value) return;
    if (inserted.made && !inserted.next) inserted.played = world.inject(token);
    real(token, value);
    // The systems of a plugin may have captured its service, so the two go together.
    const isPluginsOwn = token.kind === 'service' && this.setup.recording !== undefined;
    inserted.next = { value, snapshot: new Snapshot(value), isPluginsOwn };
    this.resources.set(token, inserted);
  }

  /** Puts the old value of a resource back, unless the edit changed it. */
  private settle(token: Token, inserted: Inserted): void {
    const { next, made, played } = inserted;
    if (!next) return;
    const isOwn = next.isPluginsOwn && !this.setup.kept.has(next.value);
    inserted.made = this.setup.renew(isOwn ? undefined : made, next.value, next.snapshot);
    inserted.next = inserted.played = undefined;
    const value = inserted.made === made ? played : this.setup.withKept(next.value);
    if (value !== next.value) this.app.insertResource(token as Service<unknown>, value);
  }
}
