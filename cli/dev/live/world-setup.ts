import {
  Commands,
  type Entity,
  type EntityRef,
  type State,
  type Timer,
  Timers,
  type Token,
  type World,
} from 'runeframe';
import type { ReloadTools } from 'runeframe/lowlevel';
import type { Maker } from './definitions.ts';
import type { Setup } from './setup.ts';
import { printOf, Snapshot } from './snapshot.ts';
import { type ByName, type Callable, stable, stubFor } from './stable.ts';

type Description = Parameters<ReloadTools['describe']>[0];
type Described = ReturnType<ReloadTools['describe']>[number];

interface Seen {
  readonly value: unknown;
  readonly isDefault: boolean;
  readonly snapshot: Snapshot;
}

interface Spawned {
  readonly result: Entity;
  /** Its parent, and the components and child count of each entity. */
  readonly shape: string;
  readonly entities: readonly EntityRef[];
  fields: readonly ReadonlyMap<string, Seen>[];
}

/** Puts a function in front of an object's method while a setup runs. What the method itself calls goes straight through. */
export type Intercept = (target: object, method: string, handle: (real: Maker, ...args: never[]) => unknown) => void;

const seenOf = ({ fields }: Described): Map<string, Seen> =>
  new Map(fields.map(({ label, value, isDefault }) => [label, { value, isDefault, snapshot: new Snapshot(value) }]));

/** An object like another, but for some methods. */
function overriding<Target extends object>(target: Target, methods: Partial<Target>): Target {
  return new Proxy(target, {
    get(_, key) {
      const value = Reflect.get(Object.hasOwn(methods, key) ? methods : target, key);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

/** What a setup does to the world. When it runs again, only what the edit changed is done again. */
export class WorldSetup {
  private readonly world: World;
  private readonly tools: ReloadTools;
  private readonly setup: Setup;
  private readonly spawns: ByName<Spawned>;
  private readonly calls: ByName<{ readonly name: string; readonly print: string }>;
  private readonly timers: ByName<{ readonly timer: Timer; readonly stub: Callable }>;
  private readonly facades = new Map<Token, unknown>();
  /** They wait for the migration of components. */
  private edits: (() => void)[] = [];

  constructor(world: World, tools: ReloadTools, setup: Setup, intercept: Intercept) {
    this.world = world;
    this.tools = tools;
    this.setup = setup;
    this.spawns = setup.table();
    this.calls = setup.table();
    this.timers = setup.table();
    intercept(world, 'spawn', (real, node: Description, parent?: Entity) =>
      this.spawn(node, parent, () => real(node, parent) as Entity),
    );
    for (const method of ['set', 'add', 'remove', 'despawn', 'reparent']) {
      intercept(world, method, (real, entity: Entity, other?: Token | Entity, values?: unknown) => {
        const name = `world.${method}(${[entity, typeof other === 'number' ? other : other?.name].join(', ')})`;
        this.once(name, values, () => (setup.again && !world.alive(entity)) || real(entity, other, values));
      });
    }
    intercept(world, 'inject', (real, token: Token) => {
      if (!this.facades.has(token)) this.facades.set(token, this.facadeOf(token, real));
      return this.facades.get(token) ?? real(token);
    });
  }

  /** Does something, unless the last run did it with the same values. */
  once(name: string, values: unknown, work: () => unknown): void {
    const print = printOf(values);
    this.calls.take(name, (old) => {
      if (!this.setup.again) work();
      else if (old?.print !== print) this.edits.push(work);
      return { name, print };
    });
  }

  /** Spawns a node, or writes what the edit changed in it to the entities that it made before. */
  spawn(node: Description, parent: Entity | undefined, spawn: () => Entity): Entity {
    const { world, setup } = this;
    return this.spawns.take('', (old) => {
      const result = old?.result ?? spawn();
      const described = this.tools.describe(node);
      const shape = JSON.stringify([parent, described.map(({ components, childCount }) => [components, childCount])]);
      const fields = described.map(seenOf);
      if (old) {
        if (old.shape !== shape) setup.restart('the entities that the setup spawns were edited');
        else this.edits.push(() => this.update(old, described, fields));
        return old;
      }
      const entities = [result];
      for (const [index, { childCount }] of described.entries()) {
        if (childCount > 0)
          for (const child of world.children(entities[index]).slice(0, childCount)) entities.push(child);
      }
      return { result, shape, entities: entities.map((entity) => world.ref(entity)), fields };
    }).result;
  }

  commit(): void {
    const { setup } = this;
    if (this.spawns.drop().length > 0) setup.restart('the setup spawns fewer entities');
    // State has been played with since, and a command has been handled: neither is there to take back.
    for (const { name } of this.calls.drop())
      if (name.startsWith('world.')) setup.restart(`the setup no longer calls ${name}`);
    for (const { timer } of this.timers.drop()) timer.cancel();
    for (const edit of this.edits.splice(0)) if (!setup.obstacle) edit();
  }

  private update(spawned: Spawned, described: readonly Described[], next: Map<string, Seen>[]): void {
    for (const [index, { entity }] of spawned.entities.entries()) {
      for (const { label, value, isDefault, write } of described[index].fields) {
        const before = spawned.fields[index].get(label);
        const after = next[index].get(label) as Seen;
        const same = before && (Object.is(before.value, value) || after.snapshot.sameData(before.snapshot));
        if (same) next[index].set(label, before);
        else if (entity !== undefined && !(isDefault && (before?.isDefault ?? true)))
          write(entity, this.setup.withKept(value));
      }
    }
    spawned.fields = next;
  }

  /** What a setup injects in the place of a token through which it could do its work twice. */
  private facadeOf(token: Token, inject: Maker): unknown {
    const { setup } = this;
    if (token === Timers) {
      const timers = inject(token) as Timers;
      const set =
        (method: 'after' | 'every'): Timers['after'] =>
        (seconds, callback, options) => {
          if (!setup.open) return timers[method](seconds, callback, options);
          const event = typeof callback === 'function' ? undefined : callback;
          return setup.record(() =>
            this.timers.take(printOf([method, seconds, options, event?.name]), (old) => {
              const stub = stubFor(typeof callback === 'function' ? callback : () => {}, old?.stub);
              return old ?? { timer: stable(timers[method](seconds, event ?? stub, options)), stub };
            }),
          ).timer;
        };
      return stable(overriding(timers, { after: set('after'), every: set('every') }));
    }
    if (token === Commands) {
      const commands = inject(token) as { send(command: { name: string }, payload: unknown): void };
      const send: typeof commands.send = (command, payload) => {
        if (setup.open) this.once(`send(${command?.name})`, payload, () => commands.send(command, payload));
        else commands.send(command, payload);
      };
      return stable(overriding(commands, { send }));
    }
    if (token?.kind !== 'state') return undefined;
    const handle = inject(token) as { getMut(): unknown; set(value: unknown): void; reset(): void };
    const repeats = (): boolean => setup.open && setup.again;
    const set = (value: unknown): void =>
      setup.open ? this.once(`set(${token.name})`, value, () => handle.set(value)) : handle.set(value);
    const getMut = (): unknown => (repeats() ? (token as State<unknown>).create() : handle.getMut());
    return stable(overriding(handle, { set, getMut, reset: () => void (repeats() || handle.reset()) }));
  }
}
