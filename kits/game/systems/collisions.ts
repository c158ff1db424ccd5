import {
  type App,
  defineSystem,
  type Entity,
  type Injected,
  Position,
  query,
  service,
  Time,
  type World,
} from 'runeframe';
import { grown } from 'runeframe/lowlevel';
import { Frozen } from '../components/frozen.ts';
import { Collider } from '../components/motion.ts';
import { BoxSet, type PairList } from './box-set.ts';
import { SpatialHash, scaleOf } from './spatial-hash.ts';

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
export const Collisions = service<Collisions>('Collisions', {
  plugin: 'gameKit',
  only: { phase: 'fixed', advice: "It would miss steps there. Give it phase: 'fixed' and after: 'collide'." },
});

const inject = { colliders: query(Position, Collider), pos: Position, box: Collider, time: Time };
type Colliders = { readonly [Name in keyof typeof inject]: Injected<(typeof inject)[Name]> };

/** What is nowhere, or inside out, touches nothing. */
function isBox(left: number, top: number, right: number, bottom: number): boolean {
  return Number.isFinite(right + bottom) && right >= left && bottom >= top;
}

/** The boxes of two steps. What entered and exited follows from them, so it needs no set of pairs. */
class ContactTracker {
  now = new BoxSet();
  before = new BoxSet();
  private readonly hash = new SpatialHash();
  /** The last step in which each id named the same collider as in the step before. */
  private lastedIn = new Int32Array(0);
  private step = 1;
  /** Whether the two steps are alike, so that nothing entered or exited. */
  private still = true;

  /** Whether another step could give another result. */
  isStale(colliders: Colliders): boolean {
    return !this.still || this.differs(colliders);
  }

  /** Takes a step. */
  update(colliders: Colliders): void {
    const { now, before } = this;
    this.still = !this.differs(colliders);
    this.now = before;
    this.before = now;
    while (!this.read(colliders)) this.grow(Math.max(64, 2 * this.lastedIn.length));
    this.hash.findPairs(this.now);
  }

  lasted(entity: number): boolean {
    return this.lastedIn[entity] === this.step;
  }

  private grow(length: number): void {
    this.lastedIn = grown(this.lastedIn, length);
    this.now.grow(length);
    this.before.grow(length);
  }

  private differs({ colliders, pos, box }: Colliders): boolean {
    const { edges, layer, mask, stamp, count } = this.now;
    let placed = 0;
    for (const entity of colliders) {
      const at = 4 * entity;
      const right = pos.x[entity] + box.width[entity];
      const bottom = pos.y[entity] + box.height[entity];
      if (!isBox(pos.x[entity], pos.y[entity], right, bottom)) continue;
      placed++;
      if (box.known[entity] === 0 || stamp[entity] !== this.step) return true;
      if (edges[at] !== pos.x[entity] || edges[at + 1] !== pos.y[entity]) return true;
      if (edges[at + 2] !== right || edges[at + 3] !== bottom) return true;
      if (layer[entity] !== (box.layer[entity] | 0) || mask[entity] !== (box.mask[entity] | 0)) return true;
    }
    return placed !== count;
  }

  /** Returns false if it met an id that there is no room for. It can then be run again. */
  private read({ colliders, pos: { x, y }, box }: Colliders): boolean {
    const { edges, layer, mask, scale, stamp, entities } = this.now;
    const { width, height, known, layer: layers, mask: masks } = box;
    const { lastedIn, step: lastStep } = this;
    const lastStamp = this.before.stamp;
    const step = (lastStep + 1) | 0;
    let count = 0;
    let wanted = 0;
    let lastExtent = 0;
    let lastScale = 0;
    for (const entity of colliders) {
      if (entity >= lastedIn.length) return false;
      const at = entity << 2;
      const left = x[entity];
      const top = y[entity];
      const across = width[entity];
      const down = height[entity];
      const right = left + across;
      const bottom = top + down;
      if (!isBox(left, top, right, bottom)) continue;
      if (known[entity] === 0) {
        known[entity] = 1;
        lastStamp[entity] = 0;
      } else if (lastStamp[entity] === lastStep) lastedIn[entity] = step;
      edges[at] = left;
      edges[at | 1] = top;
      edges[at | 2] = right;
      edges[at | 3] = bottom;
      layer[entity] = layers[entity];
      mask[entity] = masks[entity];
      wanted |= masks[entity];
      // Neighbours are mostly of one size.
      if (across > lastExtent || down > lastExtent || (across !== lastExtent && down !== lastExtent)) {
        lastExtent = Math.max(across, down);
        lastScale = scaleOf(lastExtent);
      }
      scale[entity] = lastScale;
      stamp[entity] = step;
      entities[count++] = entity;
    }
    this.now.count = count;
    this.now.wanted = wanted;
    this.step = step;
    return true;
  }
}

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
      if (kind !== 'touching' && lasted && apart.touches(entity, other)) continue;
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
  const tracker = new ContactTracker();
  const listed = (kind: keyof Collisions): Iterable<Contact> => ({
    [Symbol.iterator]: () => new ContactIterator(kind, tracker, app.world),
  });
  app.insertResource(Collisions, {
    entered: listed('entered'),
    touching: listed('touching'),
    exited: listed('exited'),
  });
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
