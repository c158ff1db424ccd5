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
  private queue: Happening[] = [];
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
            `The hooks of ${batch[0].store.type.name} are in a chain of over ${MAX_CHAIN}. Do not let them add and remove for ever.`,
          );
        }
        for (const happening of batch)
          for (const hook of this.byStore.get(happening.store) ?? []) this.call(hook, happening);
      }
    } finally {
      this.flushing = false;
      registry.reads = reads;
    }
  }

  private register(component: AnyComponent, callback: unknown, hook: Hook<World>): void {
    const store = this.registry.store(component);
    if (typeof callback !== 'function')
      throw new TypeError(`A hook of ${component.name} is ${show(callback)}. Give a function.`);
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
    this.spans?.begin(name, 'user');
    try {
      const result = last === undefined ? onAdd?.(entity, world) : onRemove?.(entity, last, world);
      if (result instanceof Promise) world.supervise(result, `The hook ${name} of entity ${entity} failed`);
    } catch (error) {
      throw blame(`The hook ${name} of entity ${entity} threw`, error);
    } finally {
      this.spans?.end();
    }
  }
}
