import { shallowEqual } from '../../components/view.ts';
import type { AnyComponent } from '../../src/ecs/component.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Inbox } from '../../src/ecs/inbox.ts';
import type { Store } from '../../src/ecs/store.ts';
import type { Token } from '../../src/ecs/tokens.ts';
import type { World } from '../../src/ecs/world.ts';

interface OpenInbox {
  readonly name: string;
  readonly inbox: Inbox;
  used: boolean;
}

interface WatchedEntity {
  readonly entity: Entity;
  readonly store: Store;
  readonly values: object | undefined;
  stamp: number;
}

function stampOf(store: Store, entity: Entity): number {
  return store.source === undefined ? store.stampOf(entity) : store.source.revision;
}

/** The events, changes and single entities that one view follows. */
export class Watches {
  private readonly world: World;
  private readonly inboxes = new Map<unknown, OpenInbox>();
  private entities: WatchedEntity[] = [];

  constructor(world: World) {
    this.world = world;
  }

  /** Comes before a run. */
  begin(): void {
    this.entities = [];
    for (const open of this.inboxes.values()) open.used = false;
  }

  /** Comes after it, and closes what it did not use. */
  end(): void {
    for (const [key, { inbox, used }] of this.inboxes) {
      inbox.end();
      if (used) continue;
      this.world.inboxes.listen(inbox, false);
      this.inboxes.delete(key);
    }
  }

  release(): void {
    this.begin();
    this.end();
  }

  inbox(token: Token): Inbox {
    const { inboxes } = this.world;
    const key = inboxes.keyOf(token);
    const open = this.inboxes.get(key) ?? { name: token.name, inbox: inboxes.open(token), used: false };
    this.inboxes.set(key, open);
    if (!open.used) open.inbox.begin();
    open.used = true;
    return open.inbox;
  }

  entity(entity: Entity, component: AnyComponent, values: object | undefined): void {
    const store = this.world.registry.store(component);
    this.entities.push({ entity, store, values, stamp: stampOf(store, entity) });
  }

  /** The name of something that has changed since the last run, if anything has. */
  news(): string | undefined {
    for (const watched of this.entities) {
      const { entity, store, values } = watched;
      const stamp = stampOf(store, entity);
      if (stamp === watched.stamp) continue;
      watched.stamp = stamp;
      const now = store.has(entity) ? store.read(entity) : undefined;
      if (now === undefined || values === undefined ? now !== values : !shallowEqual(now, values))
        return store.type.name;
    }
    for (const { name, inbox } of this.inboxes.values()) if (inbox.pending) return name;
    return undefined;
  }
}
