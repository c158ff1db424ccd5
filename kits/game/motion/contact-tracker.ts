import { type Entity, type Injected, Position, query, Time, type World } from 'runeframe';
import { grown } from 'runeframe/lowlevel';
import { Frozen } from '../scenes/frozen.ts';
import { BoxSet, isBox } from './box-set.ts';
import { Collided, Collider, TileBody, Velocity } from './motion.ts';
import { SpatialHash, scaleOf } from './spatial-hash.ts';

/** What the tracker reads. */
export const COLLIDERS = {
  colliders: query(Position, Collider),
  pos: Position,
  vel: Velocity,
  box: Collider,
  past: Collided,
  time: Time,
};

type Colliders = { readonly [Name in keyof typeof COLLIDERS]: Injected<(typeof COLLIDERS)[Name]> };

/** An id that no entity has. */
const GONE = 0;
/** Keeps a damaged save from asking for endless contacts. */
const MAX_GONE = 65_536;

/** The boxes of two steps. What entered and exited follows from them, so it needs no set of pairs. */
export class ContactTracker {
  now = new BoxSet();
  before = new BoxSet();
  /** How many steps have found a collider changed. */
  count = 0;
  private readonly world: World;
  private readonly hash = new SpatialHash();
  /** The last step in which each id named the same collider as in the step before. */
  private lastedIn = new Int32Array(0);
  private step = 1;
  /** Whether the two steps are alike, so that nothing entered or exited. */
  private still = true;
  /** The colliders that came from a save since the last step. */
  private readonly loaded = new Set<Entity>();

  constructor(world: World) {
    this.world = world;
  }

  /** Whether another step could give another result. */
  isStale(colliders: Colliders): boolean {
    return !this.still || this.differs(colliders);
  }

  /** Takes a step. */
  update(colliders: Colliders): void {
    this.still = !this.differs(colliders);
    if (!this.still) this.count++;
    if (this.loaded.size > 0) this.recall(colliders);
    const { now, before } = this;
    this.now = before;
    this.before = now;
    while (!this.read(colliders)) this.grow();
    for (const entity of this.now.swept) this.trace(entity, colliders);
    this.hash.findPairs(this.now);
    this.remember(colliders);
  }

  lasted(entity: number): boolean {
    return this.lastedIn[entity] === this.step;
  }

  /** A save has brought an entity with `Collided`. */
  onLoaded(entity: Entity): void {
    this.loaded.add(entity);
  }

  private grow(): void {
    const length = Math.max(64, 2 * this.lastedIn.length);
    this.lastedIn = grown(this.lastedIn, length);
    this.now.grow(length);
    this.before.grow(length);
  }

  private differs({ colliders, pos, box }: Colliders): boolean {
    const { edges, layer, mask, stamp, count, travels } = this.now;
    if (travels || this.loaded.size > 0) return true;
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
  private read({ colliders, pos: { x, y }, box, past }: Colliders): boolean {
    const { edges, layer, mask, scale, stamp, entities, swept } = this.now;
    const { width, height, known, layer: layers, mask: masks, swept: sweeps } = box;
    const { lastedIn, step: lastStep } = this;
    const { x: pastX, y: pastY, width: pastWidth, height: pastHeight, layer: pastLayer, mask: pastMask } = past;
    const { travelX, travelY, contacts } = past;
    const lastStamp = this.before.stamp;
    const step = (lastStep + 1) | 0;
    let count = 0;
    let wanted = 0;
    let lastExtent = 0;
    let lastScale = 0;
    for (const entity of this.before.swept) travelX[entity] = travelY[entity] = 0;
    this.now.forgetTravels();
    for (const entity of colliders) {
      if (entity >= lastedIn.length) return false;
      const at = entity << 2;
      const left = x[entity];
      const top = y[entity];
      const across = width[entity];
      const down = height[entity];
      const right = left + across;
      const bottom = top + down;
      if (!isBox(left, top, right, bottom)) {
        pastX[entity] = Number.NaN;
        continue;
      }
      if (known[entity] === 1 && lastStamp[entity] === lastStep) lastedIn[entity] = step;
      else {
        known[entity] = 1;
        lastStamp[entity] = 0;
        this.world.add(entity, Collided, { rooms: this.hash.rooms });
      }
      pastX[entity] = left;
      pastY[entity] = top;
      pastWidth[entity] = across;
      pastHeight[entity] = down;
      pastLayer[entity] = layers[entity];
      pastMask[entity] = masks[entity];
      contacts[entity] = 0;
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
      if (sweeps[entity] === 1) swept.push(entity);
    }
    this.now.count = count;
    this.now.wanted = wanted;
    this.step = step;
    return true;
  }

  /** Finds the way that a swept collider came. `Velocity` tells it from its first step on, and tells a move from a jump. */
  private trace(entity: Entity, { vel: { x, y }, time }: Colliders): void {
    const { world, now, before } = this;
    if (world.has(entity, Frozen)) return;
    const hasVelocity = world.has(entity, Velocity);
    // A tile may have cut a body's move short, and its velocity with it.
    if (this.lasted(entity) && (!hasVelocity || world.has(entity, TileBody))) {
      const at = 4 * entity;
      now.setTravel(entity, now.edges[at] - before.edges[at], now.edges[at + 1] - before.edges[at + 1]);
    } else if (hasVelocity) {
      now.setTravel(entity, (x[entity] || 0) * time.delta, (y[entity] || 0) * time.delta);
    }
  }

  /** Writes into `Collided` what was not known when the boxes were read. */
  private remember({ past: { travelX, travelY, contacts } }: Colliders): void {
    const { travel, swept, pairs } = this.now;
    for (const entity of swept) {
      travelX[entity] = travel[2 * entity];
      travelY[entity] = travel[2 * entity + 1];
    }
    const { ids, length } = pairs;
    for (let index = 0; index < length; index += 2) contacts[ids[index]]++;
  }

  /** Puts the colliders that were loaded into the last step, as they were in the last step before their save. */
  private recall({ colliders, past }: Colliders): void {
    const { world, now, loaded, hash } = this;
    const recalled: Entity[] = [];
    const staying = now.entities.subarray(0, now.count).filter((entity) => !loaded.has(entity));
    for (const entity of colliders) {
      if (!loaded.has(entity) || !world.has(entity, Collided)) continue;
      while (entity >= this.lastedIn.length) this.grow();
      const { x: left, y: top, width, height, travelX, travelY, layer, mask, rooms } = world.get(entity, Collided);
      const [right, bottom] = [left + width, top + height];
      if (recalled.length === 0) hash.setRooms(rooms);
      past.rooms[entity] = hash.rooms;
      now.stamp[entity] = 0;
      if (!isBox(left, top, right, bottom)) continue;
      now.edges.set([left, top, right, bottom], 4 * entity);
      now.layer[entity] = layer;
      now.mask[entity] = mask;
      now.wanted |= mask;
      now.scale[entity] = scaleOf(Math.max(width, height));
      now.stamp[entity] = this.step;
      now.setTravel(entity, travelX, travelY);
      recalled.push(entity);
    }
    now.entities.set(staying);
    now.entities.set(recalled, staying.length);
    now.count = staying.length + recalled.length;
    now.swept = Array.from(now.entities.subarray(0, now.count));
    hash.findPairs(now);
    // What they touched that was despawned before the save has yet to be listed as exited.
    const { pairs } = now;
    for (let index = 0; index < pairs.length; index += 2)
      if (loaded.has(pairs.ids[index])) past.contacts[pairs.ids[index]]--;
    for (const entity of recalled) {
      for (let missing = Math.min(past.contacts[entity], MAX_GONE); missing > 0; missing--) pairs.push(entity, GONE);
    }
    loaded.clear();
  }
}
