import type { App, System } from 'runeframe';
import { systemClash } from 'runeframe/lowlevel';
import type { Setup } from './setup.ts';
import { sourceOf } from './stable.ts';

/** The methods of an app that `SystemList` stands in front of. */
export type Scheduling = Pick<App, 'addSystem' | 'replaceSystem' | 'removeSystem' | 'enableSystem' | 'systems'>;

/** Keeps a system's errors from ending the app. */
export type Guard = (system: System, isBuiltIn: boolean) => System;

interface Entry {
  readonly system: System;
  readonly enabled: boolean;
  readonly removed: boolean;
}

const NO_NEWS = { size: 0, first: () => undefined, [Symbol.iterator]: () => [].values() };

const placeOf = ({ phase, before, after, last }: System): string => JSON.stringify([phase, before, after, !!last]);

/** To a new reader every entity is news. These are not: the system has seen them before the reload. */
function withoutOldNews(system: System, isOld: (query: string) => boolean): System {
  const names = Object.keys(system.inject).filter((name) => {
    const token = system.inject[name];
    return token.kind === 'query' && /\b(added|changed) /.test(token.name) && isOld(token.name);
  });
  if (names.length === 0) return system;
  return {
    ...system,
    run(injected, world) {
      const blanks = Object.fromEntries(names.splice(0).map((name) => [name, NO_NEWS]));
      return system.run({ ...injected, ...blanks }, world);
    },
  };
}

/** Collects the systems that a setup asks for, and then makes the app's the same, in the same order. */
export class SystemList {
  private readonly app: Scheduling;
  private readonly setup: Setup;
  private readonly guard: Guard;
  private readonly builtIn = new Map<string, Entry>();
  private readonly origins = new Map<string, readonly string[]>();
  private wanted = new Map<string, Entry>();
  private applied: ReadonlyMap<string, Entry>;
  private startups = new Map<string, string>();

  constructor(app: Scheduling, setup: Setup, guard: Guard) {
    this.app = app;
    this.setup = setup;
    this.guard = guard;
    for (const { name } of app.systems()) {
      app.replaceSystem(name, (system) => {
        this.builtIn.set(name, { system, enabled: true, removed: false });
        return guard(system, true);
      });
    }
    this.applied = this.builtIn;
  }

  begin(): void {
    this.wanted = new Map(this.builtIn);
  }

  add(system: System, plugins: readonly string[]): void {
    // The app has the right words for what is no system, and for a name that is taken.
    if (!Array.isArray(system?.before)) this.app.addSystem(system);
    if (this.wanted.get(system.name)?.removed === false)
      throw systemClash(system.name, this.origins.get(system.name) ?? [], plugins);
    this.origins.set(system.name, [...plugins]);
    this.wanted.delete(system.name);
    this.wanted.set(system.name, { system, enabled: true, removed: false });
  }

  replace(name: string, replacement: System | ((old: System) => System)): void {
    const old = this.get(name).system;
    const system = typeof replacement === 'function' ? replacement(old) : replacement;
    if (system.phase !== old.phase)
      throw new Error(`"${name}" runs in the phase '${old.phase}', but its replacement in '${system.phase}'.`);
    const { before, after } = system.before.length + system.after.length === 0 ? old : system;
    this.change(name, { system: { ...system, name, before, after, last: system.last ?? old.last ?? false } });
  }

  change(name: string, change: Partial<Entry>): void {
    this.wanted.set(name, { ...this.get(name), ...change });
  }

  commit(migrated: ReadonlySet<string>): void {
    const { app, applied, wanted, setup } = this;
    this.checkStartups();
    const present = new Map(app.systems().map(({ name, enabled }) => [name, enabled]));
    const counts = (entry: Entry): boolean => !setup.again || entry.system.phase !== 'startup';
    const before = [...applied].filter(([name, entry]) => wanted.has(name) && counts(entry));
    for (const name of applied.keys()) if (!wanted.has(name) && present.has(name)) app.removeSystem(name);
    // From the first that is out of its place, each is added again, which puts it last.
    let moved = false;
    for (const [index, [name, entry]] of [...wanted].filter(([, each]) => counts(each)).entries()) {
      const old = applied.get(name);
      moved ||=
        before[index]?.[0] !== name || (setup.again && placeOf(before[index][1].system) !== placeOf(entry.system));
      // The running game took it out, or the setup did before as well.
      if (old && !present.has(name) && old.removed === entry.removed) continue;
      const isOld = (query: string): boolean =>
        old !== undefined && (moved || query.split(/[(), |!]+/).some((word) => migrated.has(word)));
      const system = this.guard(withoutOldNews(entry.system, isOld), entry.system === this.builtIn.get(name)?.system);
      if (moved && present.has(name)) app.removeSystem(name);
      if (moved || !present.has(name)) app.addSystem(system);
      else if (old?.system !== entry.system) app.replaceSystem(name, system);
      const enabled = old?.enabled === entry.enabled ? present.get(name) : entry.enabled;
      if (entry.removed) app.removeSystem(name);
      else if (enabled === false || present.get(name) === false) app.enableSystem(name, enabled !== false);
    }
    this.applied = wanted;
    // An order that cannot hold throws now, and not in the middle of a frame.
    app.systems();
  }

  private checkStartups(): void {
    const startups = [...this.wanted].filter(([, { system, removed }]) => system.phase === 'startup' && !removed);
    const sources = new Map(startups.map(([name, { system }]) => [name, sourceOf(system.run)]));
    const names = [...sources.keys(), ...this.startups.keys()];
    const edited = names.find((name) => sources.get(name) !== this.startups.get(name));
    if (edited && this.setup.again) this.setup.restart(`the startup system "${edited}" was edited`);
    this.startups = sources;
  }

  private get(name: string): Entry {
    const entry = this.wanted.get(name);
    if (entry && !entry.removed) return entry;
    throw new Error(`There is no system named "${name}". Use one of: ${[...this.wanted.keys()].join(', ')}.`);
  }
}
