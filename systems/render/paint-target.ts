import type { Capabilities } from '../../src/core/backend.ts';
import type { Damage } from '../../src/core/damage.ts';
import type { Surface } from '../../src/core/surface.ts';

/** Where a tree is painted: the screen, or the cells of a viewport. Only the stale cells are written. */
export interface PaintTarget {
  readonly surface: Surface;
  readonly stale: Damage;
  /** Those of the screen that the cells end up on. */
  readonly capabilities: Pick<Capabilities, 'reducedMotion'>;
}
