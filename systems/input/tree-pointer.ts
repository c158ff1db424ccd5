import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import { Signal } from '../../src/ecs/signal.ts';
import type { Pointer } from '../views/view-instance.ts';

/** Points at one entity, and tells just the views that it enters or leaves. */
export class TreePointer implements Pointer {
  /** Whether a view has ever asked about it. */
  watched = false;
  /** The entity and its ancestors, innermost first. It is another set whenever it differs. */
  path = new Set<Entity>();

  private readonly name: string;
  private readonly registry: Registry;
  private readonly onMove: () => void;
  private readonly signals = new Map<Entity, Signal>();
  private target = NONE;
  private generation = 0;

  constructor(name: string, registry: Registry, onMove: () => void) {
    this.name = name;
    this.registry = registry;
    this.onMove = onMove;
  }

  /** The entity, unless it is gone. */
  get entity(): Entity | undefined {
    return this.target !== NONE && this.registry.generation[this.target] === this.generation ? this.target : undefined;
  }

  /** Whether it points at anything, dead or alive. */
  get isSet(): boolean {
    return this.target !== NONE;
  }

  isWithin(entity: Entity): boolean {
    return this.path.has(entity);
  }

  signalFor(entity: Entity): Signal {
    const signal = this.signals.get(entity) ?? new Signal(this.name, () => {});
    this.signals.set(entity, signal);
    this.watched = true;
    return signal;
  }

  /** Drops what is kept for an entity that is gone. */
  forget(entity: Entity): void {
    if (this.watched) this.signals.delete(entity);
    if (this.isSet) this.path.delete(entity);
  }

  /** Points at an entity, or again at the same one after the tree changed. */
  moveTo(entity: Entity | undefined): void {
    const moved = entity !== this.entity || (entity === undefined && this.isSet);
    if (!moved && this.pathHolds()) return;
    const before = this.path;
    this.target = entity ?? NONE;
    this.generation = this.registry.generation[this.target];
    this.path = new Set();
    for (let at = this.target; at !== NONE; at = this.registry.tree.parent[at]) this.path.add(at);
    for (const left of before) if (!this.path.has(left)) this.signals.get(left)?.notify();
    for (const entered of this.path) if (!before.has(entered)) this.signals.get(entered)?.notify();
    if (moved) this.onMove();
  }

  /** Whether the entity's ancestors are still those of `path`. */
  private pathHolds(): boolean {
    let length = 0;
    for (let at = this.target; at !== NONE; at = this.registry.tree.parent[at], length++) {
      if (!this.path.has(at)) return false;
    }
    return length === this.path.size;
  }
}
