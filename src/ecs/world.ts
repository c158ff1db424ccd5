import type { World as BitecsWorld } from 'bitecs';
import type { CallIo } from '../core/io.ts';
import { show } from '../core/show.ts';
import {
  type AnyComponent,
  type Component,
  type ComponentValue,
  type InitialValues,
  type Patch,
  type ReadableComponent,
  type Schema,
  toComponentValue,
  type Values,
} from './component.ts';
import { type Entity, type EntityRef, NONE } from './entity.ts';
import { Hooks } from './hooks.ts';
import { Inboxes, needsInbox } from './inboxes.ts';
import { NameIndex } from './names.ts';
import { NodeSpec } from './node-spec.ts';
import type { Query } from './query.ts';
import type { Reads } from './reads.ts';
import { Registry } from './registry.ts';
import type { Relation } from './relation.ts';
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
  readonly inboxes: Inboxes;
  /** @internal */
  readonly hooks: Hooks<World>;
  /** @internal Treats a promise as a task: if it rejects, the app ends with an error that starts with `what`. */
  supervise: (work: Promise<unknown>, what: string) => void = () => {};
  /** Runs I/O from `defineIo`. Its result enters the app with a frame, and is recorded. A stream is read with `for await`. */
  io!: CallIo;
  /** @internal */
  readonly names: NameIndex;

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
    this.inboxes = new Inboxes(registry);
    registry.onEndFrame = () => this.inboxes.endFrame();
    this.names = new NameIndex(registry);
  }

  /** The bitecs world, which knows components by their tokens. What is added or set through it is so in this world. */
  get ecs(): BitecsWorld {
    this.registry.open(() => this.hooks.flush());
    this.registry.catchUp();
    return this.registry.ecs;
  }

  /** How many entities there are, not counting the screen. */
  get size(): number {
    this.registry.catchUp();
    return this.registry.count;
  }

  /**
   * Makes the entities that a node describes, as the last child of `parent` or of the screen. From a list of components
   * it makes one entity that is only data: it takes no space and is not drawn.
   */
  spawn(node: NodeSpec | readonly (ComponentValue | AnyComponent)[], parent: Entity = this.root): Entity {
    const isNode = node instanceof NodeSpec;
    const components = isNode ? node.components : Array.isArray(node) ? node.map(toComponentValue) : undefined;
    if (components === undefined || (!isNode && (components as readonly unknown[]).includes(undefined))) {
      throw new TypeError(
        `spawn() got ${show(node)}. Give it a node: text(), rect(), vstack(), hstack(), canvas() or view(), or a list of components.`,
      );
    }
    this.checkAlive(parent, 'spawn under');
    const top = this.createChecked(components as readonly ComponentValue[], parent);
    if (isNode && node.children.length > 0) this.spawnChildren(node, top);
    this.hooks.flush();
    return top;
  }

  private spawnChildren(node: NodeSpec, top: Entity): void {
    const { registry } = this;
    try {
      const open: [NodeSpec, Entity][] = [[node, top]];
      for (const [{ children }, entity] of open) {
        for (const child of children) {
          // An observer may have despawned it.
          if (registry.alive[entity] === 0) break;
          const made = this.createChecked(child.components, entity);
          if (child.children.length > 0) open.push([child, made]);
        }
      }
    } catch (error) {
      if (registry.alive[top] === 1) registry.destroy(top);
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
    this.registry.catchUp();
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
    this.registry.foreign?.check(entity, store);
    return store.has(entity);
  }

  /** A copy of an entity's values for a component that it has. */
  get<S extends Schema>(entity: Entity, component: ReadableComponent<S, unknown>): Values<S> {
    const store = this.registry.store(component);
    this.registry.reads?.noteEntity(store, entity);
    this.registry.foreign?.check(entity, store);
    if (store.has(entity)) return store.read(entity) as Values<S>;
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
      const stored = this.checkTargets(store, shape.encodeAll(values));
      // One who uses bitecs sees real members only.
      if (this.registry.foreign === undefined && store.isListedWith(entity, stored)) return;
      this.registry.add(entity, store, stored);
      this.registry.foreign?.announce(entity, store, values);
      this.hooks.flush();
      return;
    }
    if (store.relations.length > 0) this.checkTargets(store, shape.encodeAll(values));
    for (const name in values) {
      const index = shape.indexOf(name);
      this.registry.write(entity, store, index, shape.encode(index, values[name]));
    }
    this.registry.foreign?.announce(entity, store, values);
  }

  /** Gives an entity a component. Fields that are not given get their defaults. */
  add<S extends Schema>(entity: Entity, component: Component<S>, ...[values]: InitialValues<S>): void {
    const store = this.writable(entity, component, 'add');
    this.registry.add(entity, store, this.checkTargets(store, component.shape.encodeAll(values)));
    if (values !== undefined) this.registry.foreign?.announce(entity, store, values);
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
    const stores = this.registry.stores.filter(
      ({ members, implied }) => members[entity] === 1 || implied?.lists(entity),
    );
    return stores.map((store) => store.type as ReadableComponent<Schema, unknown>);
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

  /** The entities whose relation points at a target, in the order in which they came to. */
  referrers<S extends Schema>(
    target: Entity,
    component: ReadableComponent<S, unknown>,
    field: { [Key in keyof S & string]: S[Key] extends Relation ? Key : never }[keyof S & string],
  ): Entity[] {
    const store = this.registry.store(component);
    const column = store.relationAt(component.shape.indexOf(field));
    if (column === undefined)
      throw new TypeError(`${component.name}.${field} is not a relation. Define it with relation().`);
    this.registry.reads?.noteStore(store);
    return column.referrers(target);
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
  resolve(token: Token, keepsColumns = true): unknown {
    if (needsInbox(token)) return this.inboxes.withoutReader(token);
    switch (token?.kind) {
      case 'component': {
        const store = this.registry.store(token as AnyComponent);
        store.expose(keepsColumns);
        return store.columns;
      }
      case 'query':
        return this.registry.query(token as Query);
      case 'resource':
      case 'service':
      case 'state':
        return this.singletons.get(token);
      default:
        throw new TypeError(
          `Cannot inject ${show(token)}. Give a component, a query, an event, a resource, a service or state.`,
        );
    }
  }

  /** @internal The signal that fires when what a token injects may have changed. */
  signalOf(token: Token): Signal {
    const volatile = token.kind === 'component' || token.kind === 'query' || (token as Service<unknown>).volatile;
    return volatile ? this.everyFrame : this.singletons.signal(token);
  }

  /** @internal Notes that what a token injects was read. */
  noteToken(token: Token, reads: Reads): void {
    if (needsInbox(token)) return;
    if (token.kind === 'component') reads.noteStore(this.registry.store(token as AnyComponent));
    else if (token.kind === 'query') reads.note(this.registry.query(token as Query));
    else reads.note(this.singletons.signal(token));
    if ((token as Service<unknown>).volatile) reads.note(this.everyFrame);
  }

  /** Returns the values, if each relation among them points at a living entity. */
  private checkTargets(store: Store, stored: readonly unknown[]): readonly unknown[] {
    for (let at = 0; at < store.relations.length; at++)
      store.relationAt(store.relations[at])?.check(stored[store.relations[at]]);
    return stored;
  }

  private createChecked(components: readonly ComponentValue[], parent: Entity): Entity {
    const { registry } = this;
    for (let index = 0; index < components.length; index++) {
      const { type, stored } = components[index];
      if (type.shape.related) this.checkTargets(registry.store(type), stored);
    }
    return registry.create(components, parent, registry.tree.last[parent]);
  }

  private noteTreeRead(): void {
    this.registry.reads?.note(this.registry.structure);
  }

  private writable(entity: Entity, component: AnyComponent, verb: string): Store {
    const store = this.registry.store(component);
    this.registry.foreign?.check(entity, store);
    if (this.registry.alive[entity] !== 1) this.checkAlive(entity, `${verb} ${component.name} on`);
    if (component.shape.computed) {
      throw new Error(`Cannot ${verb} ${component.name}: the engine computes it. Change Position or Sizing instead.`);
    }
    return store;
  }

  private checkAlive(entity: Entity, action: string): void {
    this.registry.catchUp();
    if (this.registry.alive[entity] === 1) return;
    throw new Error(
      `Cannot ${action} entity ${show(entity)}: it is dead or never existed. ` +
        'Check world.alive(entity), and keep entities across frames with world.ref(entity).',
    );
  }
}
