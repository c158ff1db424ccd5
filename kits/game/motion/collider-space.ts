import {
  type App,
  type AppEvent,
  type Columns,
  defineSystem,
  type Entity,
  Input,
  type Point,
  Position,
  query,
  Rect,
  type RectLike,
  Time,
  type World,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { Frozen } from '../scenes/frozen.ts';
import { BoxIndex, type BoxSearch } from './box-index.ts';
import { isBox } from './box-set.ts';
import { ColliderChanges } from './collisions.ts';
import { Collider } from './motion.ts';
import { type RayHit, Space, type SpaceFilter, type SpaceOptions } from './space.ts';

const colliders = query(Position, Collider);
/** Up to so many colliders that came since the index was made are looked at one by one. */
const MAX_NEWCOMERS = 64;
const NO_FILTER: SpaceOptions = {};

type Score = BoxSearch['score'];

interface Found {
  readonly entity: Entity;
  readonly score: number;
  readonly left: number;
  readonly top: number;
  /** Its place in the query, which settles the last ties. An id would not survive a save. */
  readonly rank: number;
}

function byScore(a: Found, b: Found): number {
  return a.score - b.score || a.top - b.top || a.left - b.left || a.rank - b.rank;
}

function checkPoint(point: Point, what: string): Point {
  if (Number.isFinite(point?.x) && Number.isFinite(point.y)) return point;
  const shown = typeof point?.x === 'number' ? `${point.x}, ${show(point.y)}` : show(point);
  throw new TypeError(`${what} is ${shown}. Give { x, y } with finite numbers.`);
}

function squareOf(radius: number): number {
  if (typeof radius === 'number' && radius >= 0) return radius * radius;
  throw new RangeError(`The radius of a search is ${show(radius)}. Give a number from 0.`);
}

/** Scores a box by the square of its distance. */
function distanceFrom(point: Point, { aspect = 1 }: SpaceOptions): Score {
  const { x, y } = checkPoint(point, 'The middle of a search');
  if (!(aspect > 0 && aspect < Infinity))
    throw new RangeError(`The aspect of a search is ${show(aspect)}. Give a number above 0.`);
  return (edges, at) => {
    const across = Math.max(edges[at] - x, x - edges[at + 2], 0);
    const down = Math.max(edges[at + 1] - y, y - edges[at + 3], 0) * aspect;
    return across * across + down * down;
  };
}

/** Scores a box by the share of the way at which a ray enters it. With `strict`, to graze its far edges or a corner is to miss. */
function entryOf(from: Point, to: Point, strict: boolean): Score {
  const starts = [from.x, from.y];
  const lengths = [to.x - from.x, to.y - from.y];
  return (edges, at) => {
    let enters = 0;
    let leaves = Infinity;
    for (let axis = 0; axis < 2; axis++) {
      const near = edges[at + axis] - starts[axis];
      const far = edges[at + axis + 2] - starts[axis];
      const length = lengths[axis];
      if (length === 0) {
        if (near > 0 || far < 0 || (strict && far === 0)) return Infinity;
      } else {
        enters = Math.max(enters, (length > 0 ? near : far) / length);
        leaves = Math.min(leaves, (length > 0 ? far : near) / length);
      }
    }
    return enters < leaves || (!strict && enters === leaves) ? enters : Infinity;
  };
}

class ColliderSpace implements Space {
  private readonly app: App;
  private readonly world: World;
  private readonly index = new BoxIndex();
  /** The entity of each box of the index, and then the newcomers. */
  private readonly entities: Entity[] = [];
  private readonly newcomers = new Set<Entity>();
  private readonly live = new Float64Array(4);
  private columns: { pos: Columns<typeof Position.schema>; box: Columns<typeof Collider.schema> } | undefined;
  private stale = true;
  private changes = -1;
  private event: AppEvent | undefined = undefined;
  private searching = 0;

  constructor(app: App) {
    this.app = app;
    this.world = app.world;
  }

  within(point: Point, radius: number, options: SpaceOptions = NO_FILTER): Entity[] {
    const score = distanceFrom(point, options);
    return this.find(score, score, squareOf(radius), options, false).map(({ entity }) => entity);
  }

  overlapping(rect: RectLike, filter: SpaceFilter = NO_FILTER): Entity[] {
    const { x, y, width, height } = Rect.from(rect);
    const score: Score = (edges, at) =>
      edges[at] < x + width && x < edges[at + 2] && edges[at + 1] < y + height && y < edges[at + 3] ? 0 : 1;
    return this.find(score, score, 0, filter, false).map(({ entity }) => entity);
  }

  nearest(point: Point, options: SpaceOptions & { readonly radius?: number | undefined } = {}): Entity | undefined {
    const score = distanceFrom(point, options);
    return this.find(score, score, squareOf(options.radius ?? Infinity), options, true).at(0)?.entity;
  }

  raycast(from: Point, to: Point, filter: SpaceFilter = NO_FILTER): RayHit | undefined {
    checkPoint(from, 'The start of a ray');
    checkPoint(to, 'The end of a ray');
    const hit = this.find(entryOf(from, to, false), entryOf(from, to, true), 1, filter, true).at(0);
    if (hit === undefined) return undefined;
    const [across, down] = [(to.x - from.x) * hit.score, (to.y - from.y) * hit.score];
    return { entity: hit.entity, x: from.x + across, y: from.y + down, distance: Math.hypot(across, down) };
  }

  refresh(): void {
    this.stale = true;
  }

  /** The world has changed between two events, or a frame is ending. */
  settled(time: Time): void {
    this.event = undefined;
    // While time stands still no `collide` runs, but the game may move what it likes.
    this.stale ||= time.scale === 0;
  }

  /** The index says where to look. What counts is where a collider is now, by its `exact` score. */
  private find(score: Score, exact: Score, limit: number, filter: SpaceFilter, onlyBest: boolean): Found[] {
    if (typeof filter !== 'object' || !Number.isInteger(filter?.mask ?? 0)) {
      throw new TypeError(`The options of a search are ${show(filter)}. Give the bits of layers as { mask: 2 }.`);
    }
    const { world, live, entities, newcomers, index } = this;
    const { mask = -1, where } = filter;
    const { pos, box } = this.update();
    const found: Found[] = [];
    const visit = (rank: number): void => {
      const entity = entities[rank];
      // A newcomer may have the id of one that has gone.
      if (rank < index.count && newcomers.size > 0 && newcomers.has(entity)) return;
      const left = pos.x[entity];
      const top = pos.y[entity];
      live[0] = left;
      live[1] = top;
      live[2] = left + box.width[entity];
      live[3] = top + box.height[entity];
      if ((box.layer[entity] & mask) === 0 || !isBox(left, top, live[2], live[3])) return;
      const each = { entity, score: exact(live, 0), left, top, rank };
      if (each.score > search.limit || (onlyBest && found.length > 0 && byScore(each, found[0]) > 0)) return;
      if (!world.has(entity, Collider) || !world.has(entity, Position) || world.has(entity, Frozen)) return;
      if (where && !where(entity)) return;
      found[onlyBest ? 0 : found.length] = each;
      if (onlyBest) search.limit = each.score;
    };
    const search = { mask: mask | 0, limit, score, visit };
    this.searching++;
    try {
      index.search(search);
      for (let rank = index.count, end = entities.length; rank < end; rank++) visit(rank);
    } finally {
      this.searching--;
    }
    return found.length > 1 ? found.sort(byScore) : found;
  }

  private update(): NonNullable<ColliderSpace['columns']> {
    const { world, index, entities } = this;
    this.columns ??= this.start();
    const { count } = world.inject(ColliderChanges);
    // A game of turns moves its pieces between two keys, with no step between them.
    const { current } = world.inject(Input);
    const stale = this.stale || count !== this.changes || (current !== undefined && current !== this.event);
    // A search that a filter makes leaves the index to the one around it.
    if (!stale || this.searching > 0) return this.columns;
    this.stale = false;
    this.changes = count;
    this.event = current;
    this.newcomers.clear();
    index.clear();
    const { pos, box } = this.columns;
    for (const entity of world.inject(colliders)) {
      const right = pos.x[entity] + box.width[entity];
      const bottom = pos.y[entity] + box.height[entity];
      if (!isBox(pos.x[entity], pos.y[entity], right, bottom)) continue;
      entities[index.count] = entity;
      index.add(pos.x[entity], pos.y[entity], right, bottom, box.layer[entity]);
    }
    entities.length = index.count;
    return this.columns;
  }

  /** A game that never searches pays for none of this. */
  private start(): NonNullable<ColliderSpace['columns']> {
    const { app, world, newcomers, entities } = this;
    const welcome = (entity: Entity): void => {
      this.stale ||= newcomers.size === MAX_NEWCOMERS;
      if (this.stale || newcomers.has(entity)) return;
      newcomers.add(entity);
      entities.push(entity);
    };
    app.onAdd(Collider, welcome).onLoad(Collider, welcome);
    return { pos: world.store(Position), box: world.store(Collider) };
  }
}

/** Adds `Space`. */
export function space(app: App): void {
  const search = new ColliderSpace(app);
  const watch = defineSystem({
    name: 'game:space',
    phase: 'layout',
    inject: { time: Time },
    run: ({ time }) => search.settled(time),
  });
  app.insertResource(Space, search).addSystem(watch);
}
