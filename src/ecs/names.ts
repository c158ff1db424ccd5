import { Changes } from './changes.ts';
import { defineComponent } from './component.ts';
import type { Entity } from './entity.ts';
import { str } from './fields.ts';
import type { Registry } from './registry.ts';
import type { Store } from './store.ts';

/** The name that `world.find` looks for. */
export const Name = defineComponent('Name', { value: str });

/** Finds entities by name, and catches up with renamed ones only when asked. */
export class NameIndex {
  readonly store: Store;
  private readonly changes = new Changes();
  private readonly byName = new Map<string, Set<Entity>>();
  private readonly indexed = new Map<Entity, string>();

  constructor(registry: Registry) {
    this.store = registry.store(Name);
    this.store.watch(this.changes, { added: 1, written: 1, removed: 1 });
  }

  find(name: string): Entity | undefined {
    this.catchUp();
    return this.byName.get(name)?.values().next().value;
  }

  /** The entities that share a name, in the order in which `find` would come to them. */
  namesakes(): Entity[] {
    this.catchUp();
    return [...this.byName.values()].flatMap((entities) => (entities.size > 1 ? [...entities] : []));
  }

  /** Gives entities this order among their namesakes. */
  reorder(entities: readonly Entity[]): void {
    this.catchUp();
    for (const entity of entities) this.reindex(entity);
  }

  private catchUp(): void {
    const { changes } = this;
    for (let index = 0; index < changes.count; index++) {
      changes.take(changes.entities[index]);
      this.reindex(changes.entities[index]);
    }
    changes.count = 0;
  }

  private reindex(entity: Entity): void {
    const old = this.indexed.get(entity);
    if (old !== undefined) {
      const namesakes = this.byName.get(old);
      namesakes?.delete(entity);
      if (namesakes?.size === 0) this.byName.delete(old);
      this.indexed.delete(entity);
    }
    if (this.store.members[entity] === 0) return;
    const name = (this.store.columns.value as string[])[entity];
    this.indexed.set(entity, name);
    this.byName.set(name, (this.byName.get(name) ?? new Set<Entity>()).add(entity));
  }
}
