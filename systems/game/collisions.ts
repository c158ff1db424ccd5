import { Frozen } from '../../components/game/frozen.ts';
import { Collider } from '../../components/game/motion.ts';
import { Position } from '../../components/layout.ts';
import type { App } from '../../src/app/app.ts';
import { defineSystem } from '../../src/app/system.ts';
import { Time } from '../../src/app/time.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { query } from '../../src/ecs/query.ts';
import { type Injected, type Service, service } from '../../src/ecs/tokens.ts';
import type { World } from '../../src/ecs/world.ts';
import { BoxSet, PairList, SpatialHash } from './spatial-hash.ts';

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
export const Collisions: Service<Collisions> = {
  ...service<Collisions>('Collisions'),
  only: { phase: 'fixed', advice: "It would miss steps there. Give it phase: 'fixed' and after: 'collide'." },
};

const GONE = 0;
/** Ids also go to the screen and to the entity that holds the resources. */
const SPARE_IDS = 8;

const inject = { colliders: query(Position, Collider), pos: Position, box: Collider, time: Time };
type Colliders = { readonly [Name in keyof typeof inject]: Injected<(typeof inject)[Name]> };

/** Its own result and its own value, so that a loop makes no garbage per pair. */
class ContactIterator implements Iterator<Contact> {
  entity = GONE as Entity;
  other: Entity | undefined = undefined;
  readonly value = this as Contact;
  done = false;
  private index = 0;
  private readonly pairs: PairList;
  private readonly world: World;

  constructor(pairs: PairList, world: World) {
    this.pairs = pairs;
    this.world = world;
  }

  next(): IteratorResult<Contact> {
    const { ids, length } = this.pairs;
    while (this.index < length) {
      this.entity = ids[this.index++];
      this.other = ids[this.index++] || undefined;
      if (this.isLive(this.entity) && (this.other === undefined || this.isLive(this.other))) return this as never;
    }
    this.done = true;
    return this as never;
  }

  private isLive(entity: Entity): boolean {
    return this.world.alive(entity) && !this.world.has(entity, Frozen);
  }
}

/** Tells what entered and exited from the boxes of two steps, so it needs no set of pairs. */
class ContactTracker {
  readonly entered = new PairList();
  readonly touching = new PairList();
  readonly exited = new PairList();
  private readonly hash: SpatialHash;
  private now: BoxSet;
  private before: BoxSet;
  private step = 1;

  constructor(capacity: number) {
    this.hash = new SpatialHash(capacity);
    this.now = new BoxSet(capacity);
    this.before = new BoxSet(capacity);
  }

  /** Whether another step would give another result. */
  isStale({ colliders, pos, box }: Colliders): boolean {
    const { edges, layer, mask, stamp, count } = this.now;
    if (this.entered.length > 0 || this.exited.length > 0) return true;
    let placed = 0;
    for (const entity of colliders) {
      const at = 4 * entity;
      const right = pos.x[entity] + box.width[entity];
      const bottom = pos.y[entity] + box.height[entity];
      if (!(Number.isFinite(right + bottom) && right >= pos.x[entity] && bottom >= pos.y[entity])) continue;
      placed++;
      if (box.known[entity] === 0 || stamp[entity] !== this.step) return true;
      if (edges[at] !== pos.x[entity] || edges[at + 1] !== pos.y[entity]) return true;
      if (edges[at + 2] !== right || edges[at + 3] !== bottom) return true;
      if (layer[entity] !== (box.layer[entity] | 0) || mask[entity] !== (box.mask[entity] | 0)) return true;
    }
    return placed !== count;
  }

  update(colliders: Colliders): void {
    const { now: before, before: now, entered, touching, exited } = this;
    this.now = now;
    this.before = before;
    this.step++;
    this.read(colliders);
    entered.length = exited.length = 0;
    for (let index = 0; index < touching.length; index += 2) {
      const entity = touching.ids[index];
      const other = touching.ids[index + 1];
      if (!this.lasted(entity)) continue;
      if (!this.lasted(other)) exited.push(entity, GONE);
      else if (!now.touches(entity, other)) exited.push(entity, other);
    }
    this.hash.findPairs(now, touching);
    for (let index = 0; index < touching.length; index += 2) {
      const entity = touching.ids[index];
      const other = touching.ids[index + 1];
      if (!(this.lasted(entity) && this.lasted(other) && before.touches(entity, other))) entered.push(entity, other);
    }
  }

  /** Whether an id names the same collider in both steps. */
  private lasted(entity: number): boolean {
    return this.now.stamp[entity] === this.step && this.before.stamp[entity] === this.step - 1;
  }

  private read({ colliders, pos, box }: Colliders): void {
    const { edges, layer, mask, stamp, entities } = this.now;
    let count = 0;
    for (const entity of colliders) {
      const at = 4 * entity;
      const right = pos.x[entity] + box.width[entity];
      const bottom = pos.y[entity] + box.height[entity];
      // A box that is nowhere, or inside out, touches nothing.
      if (!(Number.isFinite(right + bottom) && right >= pos.x[entity] && bottom >= pos.y[entity])) continue;
      if (box.known[entity] === 0) {
        box.known[entity] = 1;
        this.before.stamp[entity] = 0;
      }
      edges[at] = pos.x[entity];
      edges[at + 1] = pos.y[entity];
      edges[at + 2] = right;
      edges[at + 3] = bottom;
      layer[entity] = box.layer[entity];
      mask[entity] = box.mask[entity];
      stamp[entity] = this.step;
      entities[count++] = entity;
    }
    this.now.count = count;
  }
}

/** Adds `Collisions` and the system that finds them. */
export function collisions(app: App): void {
  const tracker = new ContactTracker(app.options.capacity + SPARE_IDS);
  const listed = (pairs: PairList): Iterable<Contact> => ({
    [Symbol.iterator]: () => new ContactIterator(pairs, app.world),
  });
  const { entered, touching, exited } = tracker;
  app.insertResource(Collisions, { entered: listed(entered), touching: listed(touching), exited: listed(exited) });
  app.addSystem(
    defineSystem({
      name: 'collide',
      phase: 'fixed',
      after: 'sweep',
      inject,
      runIf: (colliders) => colliders.time.scale > 0 && tracker.isStale(colliders),
      run: (colliders) => tracker.update(colliders),
    }),
  );
}
