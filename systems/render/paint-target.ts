import type { Damage } from '../../src/core/damage.ts';
import type { Surface } from '../../src/core/surface.ts';

/** Where a tree is painted: the screen, or the cells of a viewport. Only the stale cells are written. */
export interface PaintTarget {
  readonly surface: Surface;
  readonly stale: Damage;
}
