/**
 * The id of an entity. It is typed as an enum so that a column indexed by it gives a plain number,
 * even under `noUncheckedIndexedAccess`. Ids are reused: to keep one across frames, use `world.ref`.
 */
export declare enum Entity {
  A = -1,
  B = -2,
}

/** No entity. Real ids start at 1. */
export const NONE = 0 as number as Entity;

/** A handle to keep across frames. */
export interface EntityRef {
  /** The entity, or `undefined` once it is gone. */
  readonly entity: Entity | undefined;
}
