import { type Entity, type Point, type RectLike, service } from 'runeframe';

/** Which colliders a search of `Space` finds. */
export interface SpaceFilter {
  /** Those that have one of these bits in their `layer`. The default is all bits. */
  readonly mask?: number | undefined;
  /** Those for which this is true. */
  readonly where?: ((entity: Entity) => boolean) | undefined;
}

/** A filter, with the way to measure. */
export interface SpaceOptions extends SpaceFilter {
  /** How many units across one unit down counts as: 2 makes a range in cells look round. The default is 1. */
  readonly aspect?: number | undefined;
}

/** Where a ray first meets a collider. */
export interface RayHit extends Point {
  readonly entity: Entity;
  /** From the ray's start. It is 0 if that lies inside the collider. */
  readonly distance: number;
}

/**
 * Finds colliders by place, in any phase, leaving out those that are `Frozen`. A distance is to the nearest point of a box.
 * It knows of what was spawned or despawned at once, and of what moved from the next `collide` on.
 */
export interface Space {
  /** The colliders that lie no further than `radius` from a point, nearest first. */
  within(point: Point, radius: number, options?: SpaceOptions): Entity[];
  /** The colliders that overlap a rectangle, from the top. Sharing an edge is no overlap. */
  overlapping(rect: RectLike, filter?: SpaceFilter): Entity[];
  /** The collider nearest to a point, and no further than `radius`, if there is one. */
  nearest(point: Point, options?: SpaceOptions & { readonly radius?: number | undefined }): Entity | undefined;
  /** The first collider on the straight way between two points. A box holds its top and left edges, as a cell does. */
  raycast(from: Point, to: Point, filter?: SpaceFilter): RayHit | undefined;
  /** Has the next search look at where every collider is now, for a system that moves some and then searches. */
  refresh(): void;
}

/** Injects the search for colliders. */
export const Space = service<Space>('Space', { plugin: 'gameKit', everyFrame: true });
