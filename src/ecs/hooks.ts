import { blame, show } from '../core/show.ts';
import type { AnyComponent } from './component.ts';
import type { Entity } from './entity.ts';
import type { Registry } from './registry.ts';
import type { Store } from './store.ts';

const MAX_CHAIN = 1000;

interface Hook<World> {
  onAdd?(entity: Entity, world: World): unknown;
  onRemove?(entity: Entity, last: object, world: World): unknown;
}

/** An entity gained a component, or with `last` lost it. */
interface Happening {
  readonly store: Store;
  readonly entity: Entity;
  readonly generation: number;
  readonly last: object | undefined;
}

/** A callback that waits with the hooks. */
interface Deferred {
  readonly name: string;
  readonly callback: () => unknown;
}

interface Supervisor {
  supervise(work: Promise<unknown>, what: string): void;
}

/** The callbacks for components that come and go. They wait until the edit is whole, so they never see half of one. */
export class Hooks<World extends Supervisor> {
  /** Times each callback. */
  spans: { begin(name: string, kind: 'user'): void; end(): void } | undefined = undefined;
  private readonly world: World;
  private readonly registry: Registry;
  private readonly byStore = new Map<Store, Hook<World>[]>();
  private readonly loadHooks: [Store, (entity: Entity, world: World) => unknown][] = [];
  /** While a set-up runs: what waits for its end. */
  private afterwards: (() => void)[] | undefined = undefined;
  private queue: (Happening | Deferred)[] = [];
  private flushing = false;

  constructor(world: World, registry: Registry) {
    this.world = world;
    this.registry = registry;
  }

  onAdd(component: AnyComponent, onAdd: NonNullable<Hook<World>['onAdd']>): void {
    this.register(component, onAdd, { onAdd });
  }

  onRemove(component: AnyComponent, onRemove: NonNullable<Hook<World>['onRemove']>): void {
    this.register(component, onRemove, { onRemove });
  }

  onLoad(component: AnyComponent, hook: (entity: Entity, world: World) => unknown): void {
    this.loadHooks.push([this.storeFor(component, hook), hook]);
  }

  /** Whether the caller is a set-up, which a loaded game runs again. A hook inside one is not. */
  get settingUp(): boolean {
    return this.afterwards !== undefined && !this.flushing;
  }

  /** Runs a set-up. */
  setUp<Result>(work: () => Result): Result {
    const outer = this.afterwards;
    const afterwards: (() => void)[] = [];
    this.afterwards = afterwards;
    try {
      const result = work();
      for (const callback of afterwards) callback();
      return result;
    } finally {
      this.afterwards = outer;
    }
  }

  /** Calls back when the set-up that is running has ended, or else at once. */
  afterSetUp(callback: () => void): void {
    if (this.afterwards) this.afterwards.push(callback);
    else callback();
  }

  /** Has user code called once the edit that is under way is whole. */
  defer(name: string, callback: () => unknown): void {
    this.queue.push({ name, callback });
    this.registry.markChanged();
  }

  /** Makes edits that call no hook. */
  silently(work: () => void): void {
    const { flushing } = this;
    const before = this.queue.length;
    this.flushing = true;
    try {
      work();
    } finally {
      this.flushing = flushing;
      this.queue = this.queue.filter((each, index) => index < before || 'callback' in each);
    }
  }

  /** Calls the `onLoad` hooks of some entities. */
  announceLoad(entities: readonly Entity[]): void {
    for (const [store, hook] of [...this.loadHooks]) {
      const name = `onLoad(${store.type.name})`;
      for (const entity of entities)
        if (store.has(entity))
          this.invoke(name, `The hook ${name} of entity ${entity}`, () => hook(entity, this.world));
    }
  }

  /** Calls the hooks of all that has happened, and of what they do in turn. */
  flush(): void {
    if (this.queue.length === 0 || this.flushing) return;
    const { registry } = this;
    const { reads } = registry;
    this.flushing = true;
    registry.reads = undefined;
    try {
      for (let round = 0; this.queue.length > 0; round++) {
        const batch = this.queue;
        this.queue = [];
        if (round === MAX_CHAIN) {
          throw new Error(
            `The hooks of ${'store' in batch[0] ? batch[0].store.type.name : 'views'} are in a chain of over ${MAX_CHAIN}. Do not let them add and remove for ever.`,
          );
        }
        for (const each of batch) {
          if ('callback' in each) this.invoke(each.name, each.name, each.callback);
          else for (const hook of this.byStore.get(each.store) ?? []) this.call(hook, each);
        }
      }
    } finally {
      this.flushing = false;
      registry.reads = reads;
    }
  }

  private storeFor(component: AnyComponent, callback: unknown): Store {
    const store = this.registry.store(component);
    if (typeof callback !== 'function')
      throw new TypeError(`A hook of ${component.name} is ${show(callback)}. Give a function.`);
    return store;
  }

  private register(component: AnyComponent, callback: unknown, hook: Hook<World>): void {
    const store = this.storeFor(component, callback);
    store.implied?.demand();
    this.byStore.set(store, [...(this.byStore.get(store) ?? []), hook]);
    store.onMembership = (entity, last) =>
      this.queue.push({ store, entity, generation: this.registry.generation[entity], last });
  }

  private call({ onAdd, onRemove }: Hook<World>, { store, entity, generation, last }: Happening): void {
    const { world } = this;
    // An earlier hook may have taken it away again.
    const stillThere = store.members[entity] === 1 && this.registry.generation[entity] === generation;
    if (last === undefined ? !onAdd || !stillThere : !onRemove) return;
    const name = `${last === undefined ? 'onAdd' : 'onRemove'}(${store.type.name})`;
    this.invoke(name, `The hook ${name} of entity ${entity}`, () =>
      last === undefined ? onAdd?.(entity, world) : onRemove?.(entity, last, world),
    );
  }

  private invoke(span: string, subject: string, callback: () => unknown): void {
    this.spans?.begin(span, 'user');
    try {
      const result = callback();
      if (result instanceof Promise) this.world.supervise(result, `${subject} failed`);
    } catch (error) {
      throw blame(`${subject} threw`, error);
    } finally {
      this.spans?.end();
    }
  }
}
