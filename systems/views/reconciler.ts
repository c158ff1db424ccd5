import { ViewContent } from '../../components/view.ts';
import type { AnyComponent, ComponentValue } from '../../src/ecs/component.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { Key, NodeSpec } from '../../src/ecs/node-spec.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import { SlotFinder } from './slot-finder.ts';

/** An entity that a view described, with the children that it described there. */
export interface Described {
  readonly entity: Entity;
  children: readonly Mounted[];
}

interface Mounted extends Described {
  readonly generation: number;
  readonly slot: Key;
  node: NodeSpec;
  index: number;
}

/** What the reconciler tells and asks. */
export interface ReconcilerHost {
  mounted(entity: Entity, slot: Key): void;
  /** Returns true if it takes an entity that is no longer described off the reconciler's hands. */
  keeps(entity: Entity): boolean;
}

const NOTHING: readonly Mounted[] = [];

function find(components: readonly ComponentValue[], type: AnyComponent, likely: number): ComponentValue | undefined {
  return likely < components.length && components[likely].type === type
    ? components[likely]
    : components.find((value) => value.type === type);
}

/** Whether two functions are one view. A closure is a new object on each run, but has the same name and source. */
export function sameView(a: unknown, b: unknown): boolean {
  return (
    a === b || (typeof a === 'function' && typeof b === 'function' && a.name === b.name && String(a) === String(b))
  );
}

function sameKind(a: NodeSpec, b: NodeSpec): boolean {
  if (a.kind !== b.kind) return false;
  return (
    a.kind !== 'view' ||
    sameView(find(a.components, ViewContent, 4)?.stored[0], find(b.components, ViewContent, 4)?.stored[0])
  );
}

/**
 * Makes entities match what a view returned. It compares the new description with the old one, not
 * with the entities, so what a system wrote stays until the view describes that field differently.
 */
export class Reconciler {
  /** If set, it is given each view that was described again and kept its entity. */
  keptViews: Entity[] | undefined = undefined;
  private readonly registry: Registry;
  private readonly host: ReconcilerHost;
  private readonly open: Mounted[] = [];

  constructor(registry: Registry, host: ReconcilerHost) {
    this.host = host;
    this.registry = registry;
  }

  run(parent: Described, nodes: readonly NodeSpec[], slots: readonly Key[]): void {
    // An error that a boundary caught may have left some.
    if (this.open.length > 0) this.open.length = 0;
    this.matchChildren(parent, nodes, slots);
    for (let next = this.open.pop(); next !== undefined; next = this.open.pop()) {
      this.matchChildren(next, next.node.children, next.node.slots);
    }
  }

  private matchChildren(parent: Described, nodes: readonly NodeSpec[], slots: readonly Key[]): void {
    const { registry } = this;
    const kept = this.keep(parent.children, nodes, slots);
    // Mostly they are the same as before, and a new list would only burden the garbage collector.
    const unchanged = kept === parent.children && kept.length === nodes.length;
    const children: Mounted[] | undefined = unchanged ? undefined : [];
    let previous = NONE;
    let furthest = -1;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      const child = kept[index] ?? this.mount(node, slots[index], parent.entity, previous);
      if (child.node !== node) this.update(child, node);
      // One that a system moved to another parent stays there.
      if (registry.tree.parent[child.entity] === parent.entity) {
        if (child === kept[index] && child.index < furthest) registry.move(child.entity, parent.entity, previous);
        else if (child === kept[index]) furthest = child.index;
        previous = child.entity;
      }
      child.index = index;
      children?.push(child);
    }
    if (children) parent.children = children;
  }

  /** For each node, the old child that goes on as it. The other old children are despawned. */
  private keep(
    old: readonly Mounted[],
    nodes: readonly NodeSpec[],
    slots: readonly Key[],
  ): readonly (Mounted | undefined)[] {
    let same = 0;
    while (
      same < old.length &&
      same < nodes.length &&
      old[same].slot === slots[same] &&
      this.fits(old[same], nodes[same])
    )
      same++;
    if (same === old.length) return old;
    const kept: (Mounted | undefined)[] = old.slice(0, same);
    const rest: (Mounted | undefined)[] = old.slice(same);
    const finder = new SlotFinder(old, same);
    for (let index = same; index < nodes.length; index++) {
      const at = finder.find(slots[index]);
      const candidate = at < 0 ? undefined : rest[at - same];
      const fits = candidate !== undefined && this.fits(candidate, nodes[index]);
      kept.push(fits ? candidate : undefined);
      if (fits) rest[at - same] = undefined;
    }
    for (const gone of rest)
      if (gone !== undefined && this.isAlive(gone) && !this.host.keeps(gone.entity)) this.registry.destroy(gone.entity);
    return kept;
  }

  private isAlive({ entity, generation }: Mounted): boolean {
    return this.registry.generation[entity] === generation;
  }

  private fits(child: Mounted, node: NodeSpec): boolean {
    return this.isAlive(child) && sameKind(child.node, node);
  }

  private mount(node: NodeSpec, slot: Key, parent: Entity, after: Entity): Mounted {
    const entity = this.registry.create(node.components, parent, after);
    this.host.mounted(entity, slot);
    const child: Mounted = {
      entity,
      children: NOTHING,
      generation: this.registry.generation[entity],
      slot,
      node,
      index: 0,
    };
    if (node.children.length > 0) this.open.push(child);
    return child;
  }

  private update(child: Mounted, node: NodeSpec): void {
    const { registry } = this;
    const before = child.node.components;
    const after = node.components;
    let matched = 0;
    for (let index = 0; index < after.length; index++) {
      if (index < before.length && before[index] === after[index]) {
        matched++;
        continue;
      }
      const old = find(before, after[index].type, index);
      if (old === undefined) registry.add(child.entity, registry.store(after[index].type), after[index].stored);
      else if (old.stored !== after[index].stored) this.updateFields(child.entity, old, after[index]);
      if (old !== undefined) matched++;
    }
    for (let index = 0; matched < before.length && index < before.length; index++) {
      if (!find(after, before[index].type, index)) registry.remove(child.entity, registry.store(before[index].type));
    }
    child.node = node;
    if (node.kind === 'view') this.keptViews?.push(child.entity);
    if (node.children.length > 0 || child.children.length > 0) this.open.push(child);
  }

  private updateFields(entity: Entity, before: ComponentValue, { type, stored }: ComponentValue): void {
    const { registry } = this;
    for (let index = 0; index < stored.length; index++) {
      const old = before.stored[index];
      if (old === stored[index] || Object.is(old, stored[index]) || type.shape.fields[index].same?.(old, stored[index]))
        continue;
      const store = registry.store(type);
      if (store.members[entity] === 1) registry.write(entity, store, index, stored[index]);
      else registry.add(entity, store, stored);
    }
  }
}
