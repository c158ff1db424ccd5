import { type App, defineSystem, type Entity, service, type World } from 'runeframe';
import { onlyIn } from 'runeframe/lowlevel';
import { Frozen } from '../scenes/frozen.ts';
import type { BoxSet, PairList } from './box-set.ts';
import { COLLIDERS, ContactTracker } from './contact-tracker.ts';
import { Collided } from './motion.ts';

/** `entity` has a bit of `other`'s layer in its mask. A loop reuses this object, so take it apart at once. */
export interface Contact<Other = Entity> {
  readonly entity: Entity;
  readonly other: Other;
}

/** The colliders that overlap in this fixed step. A loop skips the pairs that it has despawned one of. */
export interface Collisions {
  /** The pairs that began to overlap. */
  readonly entered: Iterable<Contact>;
  /** All that overlap. */
  readonly touching: Iterable<Contact>;
  /** The pairs that ceased to. `other` is `undefined` if that is because it is gone, or has lost its collider. */
  readonly exited: Iterable<Contact<Entity | undefined>>;
}

/** Injects the collisions, into `fixed` systems that run `after: 'collide'`. */
export const Collisions = onlyIn(
  service<Collisions>('Collisions', { plugin: 'gameKit' }),
  'fixed',
  "It would miss steps there. Give it phase: 'fixed' and after: 'collide'.",
);

/** Counts the steps that found a collider changed. */
export const ColliderChanges = service<{ readonly count: number }>('game:ColliderChanges');

/** Picks pairs as a loop asks for them, so a list that nobody reads is free. It is its own result, and makes no garbage. */
class ContactIterator implements Iterator<Contact> {
  entity = 0;
  other: number | undefined = undefined;
  readonly value = this as unknown as Contact;
  done = false;
  private index = 0;
  private readonly kind: keyof Collisions;
  private readonly tracker: ContactTracker;
  private readonly pairs: PairList;
  /** The other step, in which a pair that entered or exited does not touch. */
  private readonly apart: BoxSet;
  private readonly world: World;

  constructor(kind: keyof Collisions, tracker: ContactTracker, world: World) {
    this.kind = kind;
    this.tracker = tracker;
    this.pairs = (kind === 'exited' ? tracker.before : tracker.now).pairs;
    this.apart = kind === 'exited' ? tracker.now : tracker.before;
    this.world = world;
  }

  next(): IteratorResult<Contact> {
    const { kind, tracker, apart } = this;
    const { ids, length } = this.pairs;
    for (let index = this.index; index < length; index += 2) {
      const entity = ids[index];
      const other = ids[index + 1];
      const lasted = tracker.lasted(entity) && tracker.lasted(other);
      if (kind !== 'touching' && lasted && apart.meets(entity, other)) continue;
      const gone = kind === 'exited' && !lasted;
      if (!this.isLive(entity) || !(gone ? tracker.lasted(entity) : this.isLive(other))) continue;
      this.entity = entity;
      this.other = gone ? undefined : other;
      this.index = index + 2;
      return this as never;
    }
    this.done = true;
    return this as never;
  }

  private isLive(entity: Entity): boolean {
    return this.world.alive(entity) && !this.world.has(entity, Frozen);
  }
}

/** Adds `Collisions` and the system that finds them. */
export function collisions(app: App): void {
  const tracker = new ContactTracker(app.world);
  const listed = (kind: keyof Collisions): Iterable<Contact> => ({
    [Symbol.iterator]: () => new ContactIterator(kind, tracker, app.world),
  });
  app.insertResource(Collisions, {
    entered: listed('entered'),
    touching: listed('touching'),
    exited: listed('exited'),
  });
  app.insertResource(ColliderChanges, tracker).onLoad(Collided, (entity) => tracker.onLoaded(entity));
  app.addSystem(
    defineSystem({
      name: 'collide',
      keepsColumns: false,
      phase: 'fixed',
      after: 'sweep',
      inject: COLLIDERS,
      runIf: (colliders) => colliders.time.scale > 0 && tracker.isStale(colliders),
      run: (colliders) => tracker.update(colliders),
    }),
  );
}
