import { type AppPlugin, type Component, defineComponent, query, type State, state, type World } from 'runeframe';
import type { ReloadTools } from 'runeframe/lowlevel';
import type { Save, SaveOptions } from 'runeframe/save';
import type { Setup } from './setup.ts';
import { type Container, isContainer, printOf, Snapshot } from './snapshot.ts';
import { type ByName, type Callable, idOf, stable, stubFor, targetOf } from './stable.ts';

/** A function of the package, seen from outside. */
export type Maker = (...args: unknown[]) => unknown;

interface Defined {
  /** What the running app's entities have. */
  applied: Component;
  /** The token for each form that the component has had since. */
  readonly forms: Map<string, Component>;
  latest: Component;
}

interface Stateful {
  readonly token: State<unknown>;
  /** An untouched first value, from the build before. */
  first?: unknown;
}

interface Extension {
  readonly plugin: AppPlugin;
  readonly component: Component;
  readonly stubs: readonly Callable[];
}

interface Saving {
  /** What the program holds, with the methods of the latest definition. */
  readonly save: Save;
  /** Each value that an asset has had, since entities and maps may still hold it. */
  readonly aliases: Map<unknown, string>;
  readonly assets: Container;
}

const isRecord = (value: unknown): value is Container => isContainer(value) && !Array.isArray(value);
const typeOf = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value);

/** The paths at which a new first value has a field that the old one lacked, and whether any part is of another type. */
function compare(
  before: unknown,
  after: unknown,
  path: readonly string[] = [],
): { added: string[][]; retyped: boolean } {
  if (!isRecord(before) || !isRecord(after) || path.length > 8)
    return { added: [], retyped: before != null && after != null && typeOf(before) !== typeOf(after) };
  const parts = Object.keys(after).map((key) =>
    key in before ? compare(before[key], after[key], [...path, key]) : { added: [[...path, key]], retyped: false },
  );
  return { added: parts.flatMap(({ added }) => added), retyped: parts.some(({ retyped }) => retyped) };
}

function copyField(from: unknown, to: unknown, [key, ...rest]: readonly string[]): void {
  if (!isRecord(from) || !isRecord(to)) return;
  if (rest.length > 0) copyField(from[key], to[key], rest);
  else if (!(key in to)) to[key] = from[key];
}

/** Stands in for the package's `define` functions, so that each run of a setup gets the tokens that the app knows. */
export class Definitions {
  /** The names of the components whose entities the last reload moved to a new token. */
  readonly migrated = new Set<string>();
  private readonly setup: Setup;
  private readonly results: ByName<unknown>;
  private readonly components: ByName<Defined>;
  private readonly states: ByName<Stateful>;
  private readonly ios: ByName<{ readonly io: unknown; readonly stub: Callable }>;
  private readonly extensions: ByName<Extension>;
  private readonly saves: ByName<Saving>;

  constructor(setup: Setup) {
    this.setup = setup;
    this.results = setup.table();
    this.components = setup.table();
    this.states = setup.table();
    this.ios = setup.table();
    this.extensions = setup.table();
    this.saves = setup.table();
  }

  /** Calls a function only if the last run did not call it with the same data. */
  remember(make: Maker, args: unknown[], bySource = false): unknown {
    const { print, functions, opaque } = new Snapshot(args, bySource);
    if (opaque || functions.length > 0) return make(...args);
    return this.results.take(`${idOf(stable(make))} ${print}`, (old) => old ?? stable(make(...args)));
  }

  component(args: unknown[]): Component {
    const print = printOf(args);
    return this.components.take(String(args[0]), (old) => {
      const latest = old?.forms.get(print) ?? ((defineComponent as Maker)(...args) as Component);
      return { applied: old?.applied ?? latest, forms: (old?.forms ?? new Map()).set(print, latest), latest };
    }).latest;
  }

  state(name: string, create: () => unknown): State<unknown> {
    if (typeof create !== 'function') return state(name, create);
    return this.states.take(name, (old) => {
      const stub = stubFor(create, old?.token.create);
      return old ?? { token: stable(state(name, stub)) };
    }).token;
  }

  io(make: Maker, [name, run, options]: unknown[]): unknown {
    if (typeof run !== 'function') return make(name, run, options);
    const real = make(name, targetOf(run as Callable), options) as Container;
    return this.ios.take(printOf({ ...real, run: undefined }), (old) => {
      const stub = stubFor(run as Callable, old?.stub);
      return old ?? { io: stable({ ...real, run: stub }), stub };
    }).io;
  }

  save(make: Maker, options: SaveOptions): Save {
    return this.saves.take(String(options?.name), (old) => {
      const [assets, aliases] = [{ ...options?.assets }, old?.aliases ?? new Map()];
      for (const [name, value] of Object.entries(old?.assets ?? {})) aliases.set(value, name);
      for (const [value, name] of options?.aliases ?? []) aliases.set(value, name);
      const latest = make({ ...options, assets, aliases }) as Save;
      return { save: stable(Object.assign(old?.save ?? {}, latest)), aliases, assets };
    }).save;
  }

  /** A layout, a painter or an effect. `wrap` stands around each of its functions. */
  extension(make: Maker, args: unknown[], wrap: (fn: Maker, isMeasure: boolean) => Maker): unknown {
    const [component, run, options] = args as [Component, Maker, { measure?: Maker } | undefined];
    if (component?.kind !== 'component' || typeof run !== 'function') return make(...args);
    const fns = options?.measure ? [run, options.measure] : [run];
    return this.extensions.take(printOf([stable(make), component, fns.length]), (old) => {
      const stubs = fns.map((fn, index) => stubFor(wrap(fn, index === 1), old?.stubs[index]));
      const plugin = old?.plugin ?? (make(component, stubs[0], { ...options, measure: stubs[1] }) as AppPlugin);
      return { plugin: stable(plugin), component, stubs };
    }).plugin;
  }

  /** The component whose layout, painter or effect a plugin is, if entities may still have it. */
  extendedBy(plugin: AppPlugin): Component | undefined {
    const found = [...this.extensions.values()].find((each) => each.plugin === plugin)?.component;
    const outdated = [...this.components.values()].some(
      ({ forms, latest }) => found !== latest && [...forms.values()].includes(found as Component),
    );
    return outdated ? undefined : found;
  }

  /** Brings the world's components and state in line with their new definitions. */
  commit(world: World, tools: ReloadTools): void {
    for (const table of [this.results, this.components, this.states, this.ios, this.extensions, this.saves])
      table.drop();
    for (const { assets, aliases } of this.saves.values()) {
      for (const [name, value] of Object.entries(assets)) {
        aliases.set(value, name);
        assets[name] = this.setup.kept.get(value) ?? value;
      }
    }
    this.migrated.clear();
    for (const defined of this.components.values()) {
      if (defined.applied === defined.latest) continue;
      this.migrate(world, defined.applied, defined.latest);
      for (const [print, form] of defined.forms) if (form !== defined.latest) defined.forms.delete(print);
      defined.applied = defined.latest;
    }
    for (const stateful of this.states.values()) this.extend(stateful, tools);
  }

  private migrate(world: World, from: Component, to: Component): void {
    this.migrated.add(to.name);
    for (const entity of [...world.inject(query(from))]) {
      const before: Container = world.get(entity, from);
      const values: Container = {};
      for (const [name, field] of Object.entries(to.schema)) {
        if (name in before) values[name] = before[name];
        else if ('required' in field) values[name] = undefined;
      }
      try {
        world.add(entity, to, values);
      } catch {
        this.setup.restart(`a field of ${to.name} has another type`);
        return;
      }
      const after: Container = world.get(entity, to);
      const lacking = Object.keys(values).find((name) => !(name in before) && after[name] === undefined);
      if (lacking) this.setup.restart(`the new field ${to.name}.${lacking} has no default`);
      world.remove(entity, from);
    }
  }

  private extend(stateful: Stateful, tools: ReloadTools): void {
    const { token, first: before } = stateful;
    try {
      stateful.first = token.create();
    } catch {
      // It may need something that the app has yet to make.
      return;
    }
    const { added, retyped } = compare(before, stateful.first);
    if (retyped) this.setup.restart(`the state ${token.name} has another type`);
    if (added.length === 0) return;
    for (const handle of tools.handlesOf(token)) {
      const defaults = token.create();
      for (const path of added) copyField(defaults, handle.getMut(), path);
    }
  }
}
