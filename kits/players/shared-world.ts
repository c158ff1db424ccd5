import type { AnyComponent, Entity, Token, World } from 'runeframe';
import { type Reading, readingOf } from 'runeframe/lowlevel';
import { Shared } from './player.ts';

/** What `Shared` injects for one player. */
export class SharedWorld implements Shared {
  readonly world: World;
  private readonly reading: Reading;
  /** What `reading` has of single entities, so that a system which asks in each frame adds nothing. */
  private readonly watched = new Map<AnyComponent, Set<Entity>>();

  constructor(world: World) {
    this.world = world;
    this.reading = readingOf(world);
  }

  inject<Injected>(token: Token<Injected>): Injected {
    return this.reading.add(() => this.world.inject(token));
  }

  readonly watch: Shared['watch'] = (entity, component) => {
    const { world, watched } = this;
    if (entity === undefined) return undefined;
    const entities = watched.get(component) ?? new Set();
    watched.set(component, entities);
    if (entities.size < entities.add(entity).size) this.reading.add(() => world.has(entity, component));
    return world.has(entity, component) ? world.get(entity, component) : undefined;
  };

  /** Has the views of a player's world run again, if anything that they read has changed. */
  refresh(own: World): void {
    if (!this.reading.outdated) return;
    this.reading.clear();
    this.watched.clear();
    own.touch(Shared);
  }
}
