import type { World as BitecsWorld } from 'bitecs';
import { show } from '../core/show.ts';
import type { AnyComponent, Component, InitialValues, Patch, ReadableComponent, Schema, Values } from './component.ts';
import { type Entity, type EntityRef, NONE } from './entity.ts';
import { Hooks } from './hooks.ts';
import { NameIndex } from './names.ts';
import { NodeSpec } from './node-spec.ts';
import type { Query } from './query.ts';
import type { Reads } from './reads.ts';
import { Registry } from './registry.ts';
import { Signal } from './signal.ts';
import { Singletons } from './singletons.ts';
import type { Store } from './store.ts';
import type { Service, Token } from './tokens.ts';

/** An app's entities, with their components and their tree, and its resources and state. */
export class World {
  /** The screen: the vstack that holds everything else. */
  readonly root: Entity;
  /** @internal */
  readonly registry: Registry;
  /** @internal */
  readonly singletons: Singletons;
  /** @internal Notified once a frame, for the views that read what may change at any time. */
  readonly everyFrame = new Signal('every frame', () => {});
  /** @internal */
  readonly hooks: Hooks<World>;
  /** @internal Has the app end if a promise that user code returned rejects. */
  supervise: (work: Promise<unknown>, what: string) => void = () => {};
  private readonly names: NameIndex;

  /** @internal */
  constructor(capacity: number) {
    const registry = new Registry(capacity);
    this.registry = registry;
    this.root = registry.create([], NONE, NONE);
    const singleton = registry.create([], NONE, NONE);
    // It is no part of the tree, and no method may reach it.
    registry.alive[singleton] = 0;
    this.singletons = new Singletons(registry, singleton);
    this.hooks = new Hooks<World>(this, registry);
    this.names = new NameIndex(registry);
  }

  /** The bitecs world, for its queries and observers. Components are known to it by their tokens. */
  get ecs(): BitecsWorld {
    this.registry.mirrorAll();
    return this.registry.ecs;
  }

  /** How many entities there are, not counting the screen. */
  get size(): number {
    return this.registry.count;
  }

  /** Makes the entities that a node describes, as the last child of `parent` or of the screen. */
  spawn(node: NodeSpec, parent: Entity = this.root): Entity {
    if (!(node instanceof NodeSpec)) {
      throw new TypeError(
        `spawn() got ${show(node)}. Give it a node: text(), rect(), vstack(), hstack(), canvas() or view().`,
      );
    }
    this.checkAlive(parent, 'spawn under');
    const { registry } = this;
    const top = registry.create(node.components, parent, registry.tree.last[parent]);
    if (node.children.length > 0) this.spawnChildren(node, top);
    this.hooks.flush();
    return top;
  }

  private spawnChildren(node: NodeSpec, top: Entity): void {
    const { registry } = this;
    try {
      const open: [NodeSpec, Entity][] = [[node, top]];
      for (const [{ children }, entity] of open) {
        for (const child of children) {
          const made = registry.create(child.components, entity, registry.tree.last[entity]);
          if (child.children.length > 0) open.push([child, made]);
        }
      }
    } catch (error) {
      registry.destroy(top);
      throw error;
    }
  }

  /** Removes an entity with its subtree. */
  despawn(entity: Entity): void {
    this.checkAlive(entity, 'despawn');
    if (entity === this.root) throw new Error('The screen cannot be despawned. Despawn its children instead.');
    this.registry.destroy(entity);
    this.hooks.flush();
  }

  /** Whether an id names a living entity. */
  alive(entity: Entity): boolean {
    this.noteTreeRead();
    return this.registry.alive[entity] === 1;
  }

  /** A handle that knows when its entity is gone, even after the id is reused. */
  ref(entity: Entity): EntityRef {
    this.checkAlive(entity, 'make a ref to');
    const { registry } = this;
    const born = registry.generation[entity];
    return {
      get entity() {
        return registry.generation[entity] === born ? entity : undefined;
      },
    };
  }

  /** Whether an entity has a component. A dead one has none. */
  has(entity: Entity, component: AnyComponent): boolean {
    const store = this.registry.store(component);
    this.registry.reads?.noteEntity(store, entity);
    return store.members[entity] === 1;
  }

  /** A copy of an entity's values for a component that it has. */
  get<S extends Schema>(entity: Entity, component: ReadableComponent<S, unknown>): Values<S> {
    const store = this.registry.store(component);
    this.registry.reads?.noteEntity(store, entity);
    if (store.members[entity] === 1) return store.read(entity) as Values<S>;
    this.checkAlive(entity, `get ${component.name} of`);
    throw new Error(
      `Entity ${entity} has no ${component.name}. Add it first, or check world.has(entity, ${component.name}).`,
    );
  }

  /** Writes some fields, adding the component if it is missing. `undefined` is a field's default. */
  set<S extends Schema>(entity: Entity, component: Component<S>, values: Patch<S>): void {
    const store = this.writable(entity, component, 'set');
    const { shape } = component;
    if (store.members[entity] === 0) {
      this.registry.add(entity, store, shape.encodeAll(values));
      this.hooks.flush();
      return;
    }
    for (const name in values) {
      const index = shape.indexOf(name);
      this.registry.write(entity, store, index, shape.encode(index, values[name]));
    }
  }

  /** Gives an entity a component. Fields that are not given get their defaults. */
  add<S extends Schema>(entity: Entity, component: Component<S>, ...[values]: InitialValues<S>): void {
    this.registry.add(entity, this.writable(entity, component, 'add'), component.shape.encodeAll(values));
    this.hooks.flush();
  }

  /** Takes a component away, if the entity has it. */
  remove<S extends Schema>(entity: Entity, component: Component<S>): void {
    this.registry.remove(entity, this.writable(entity, component, 'remove'));
    this.hooks.flush();
  }

  /** The components that an entity has. */
  components(entity: Entity): ReadableComponent<Schema, unknown>[] {
    this.checkAlive(entity, 'list the components of');
    const owned = this.registry.stores.filter((store) => store.members[entity] === 1);
    return owned.map((store) => store.type as ReadableComponent<Schema, unknown>);
  }

  /** A component's columns in this world. They never move, and direct writes reach the screen. */
  store<Columns>(component: ReadableComponent<Schema, Columns>): Columns {
    const store = this.registry.store(component);
    store.handedOut = true;
    store.expose();
    this.registry.reads?.noteStore(store);
    // Outside a frame, the caller is about to write, and nothing else would wake the loop.
    if (!this.registry.changed) this.registry.onChange();
    return store.columns as Columns;
  }

  /** An entity's parent. The screen has none. */
  parent(entity: Entity): Entity | undefined {
    this.checkAlive(entity, 'get the parent of');
    this.noteTreeRead();
    return this.registry.tree.parent[entity] || undefined;
  }

  /** A list of an entity's children, in order. */
  children(entity: Entity): Entity[] {
    this.checkAlive(entity, 'get the children of');
    this.noteTreeRead();
    const { first, next } = this.registry.tree;
    const children: Entity[] = [];
    for (let child = first[entity]; child !== NONE; child = next[child]) children.push(child);
    return children;
  }

  /** Moves an entity, with its subtree, to be the last child of `parent`, or its child at `index`. */
  reparent(entity: Entity, parent: Entity, index?: number): void {
    this.checkAlive(entity, 'reparent');
    this.checkAlive(parent, 'reparent under');
    const { tree } = this.registry;
    if (tree.contains(entity, parent)) {
      throw new Error(
        `Cannot reparent entity ${entity} under entity ${parent}: that makes a cycle. Choose a parent outside its own subtree.`,
      );
    }
    let after: Entity = tree.last[parent];
    if (index !== undefined) {
      if (!(index >= 0 && Math.floor(index) === index))
        throw new RangeError(`reparent() got the index ${show(index)}. Give a whole number from 0.`);
      after = tree.childBefore(parent, index, entity);
    }
    this.registry.move(entity, parent, after);
  }

  /** An entity with this `name` prop, if there is one. */
  find(name: string): Entity | undefined {
    this.registry.reads?.noteStore(this.names.store);
    return this.names.find(name);
  }

  /** What a token is injected as. */
  inject<Injected>(token: Token<Injected>): Injected {
    if (token?.kind === 'component') return this.store(token as ReadableComponent<Schema, Injected>);
    const injected = this.resolve(token) as Injected;
    if (this.registry.reads !== undefined) this.noteToken(token, this.registry.reads);
    return injected;
  }

  /** The resources, services and state that have a value. */
  tokens(): Token[] {
    return [...this.singletons.values.keys()];
  }

  /** Tells the views that injected a service that it changed. */
  touch(token: Token): void {
    this.singletons.signal(token).notify();
  }

  /** @internal Like `inject`, for a caller that is done with any columns when it returns. */
  resolve(token: Token): unknown {
    switch (token?.kind) {
      case 'component': {
        const store = this.registry.store(token as AnyComponent);
        store.expose();
        return store.columns;
      }
      case 'query':
        return this.registry.query(token as Query);
      case 'resource':
      case 'service':
      case 'state':
        return this.singletons.get(token);
      default:
        throw new TypeError(`Cannot inject ${show(token)}. Give a component, a query, a resource, a service or state.`);
    }
  }

  /** @internal The signal that fires when what a token injects may have changed. */
  signalOf(token: Token): Signal {
    const volatile = token.kind === 'component' || token.kind === 'query' || (token as Service<unknown>).volatile;
    return volatile ? this.everyFrame : this.singletons.signal(token);
  }

  /** @internal Notes that what a token injects was read. */
  noteToken(token: Token, reads: Reads): void {
    if (token.kind === 'component') reads.noteStore(this.registry.store(token as AnyComponent));
    else if (token.kind === 'query') reads.note(this.registry.query(token as Query));
    else reads.note(this.singletons.signal(token));
    if ((token as Service<unknown>).volatile) reads.note(this.everyFrame);
  }

  private noteTreeRead(): void {
    this.registry.reads?.note(this.registry.structure);
  }

  private writable(entity: Entity, component: AnyComponent, verb: string): Store {
    const store = this.registry.store(component);
    if (this.registry.alive[entity] !== 1) this.checkAlive(entity, `${verb} ${component.name} on`);
    if (component.shape.computed) {
      throw new Error(`Cannot ${verb} ${component.name}: the engine computes it. Change Position or Sizing instead.`);
    }
    return store;
  }

  private checkAlive(entity: Entity, action: string): void {
    if (this.registry.alive[entity] === 1) return;
    throw new Error(
      `Cannot ${action} entity ${show(entity)}: it is dead or never existed. ` +
        'Check world.alive(entity), and keep entities across frames with world.ref(entity).',
    );
  }
}
