import type { Point } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { cellOf } from './cell-of.ts';

/** What `fieldOfView` looks from, and at. */
export interface FieldOfViewOptions {
  /** Where the eye is. Fractions floor. */
  readonly origin: Point;
  /** How far it sees, in a straight line. It may be `Infinity` on a map that is closed in. */
  readonly radius: number;
  /** Whether a cell blocks sight. It is asked about cells off the map too, unless walls close the map in. */
  opaque(x: number, y: number): boolean;
}

/** Ends a search that no wall and no radius would. */
const MAX_QUARTER_CELLS = 2 ** 24;

/** Each quarter's step away from the origin. Its rows run at right angles to that. */
const AWAY_X = [0, 1, 0, -1];
const AWAY_Y = [-1, 0, 1, 0];

/** Light that has reached a row, between two slopes. They are kept as fractions, since rounding would break the symmetry. */
interface Beam {
  readonly depth: number;
  readonly startRise: number;
  readonly startRun: number;
  readonly endRise: number;
  readonly endRun: number;
}

/** Symmetric shadowcasting, after Albert Ford. It follows one beam row by row, and those that split off wait their turn. */
function castQuarter(
  originX: number,
  originY: number,
  awayX: number,
  awayY: number,
  radius: number,
  opaque: FieldOfViewOptions['opaque'],
  visit: (x: number, y: number) => void,
  waiting: Beam[],
): void {
  let depth = 1;
  let startRise = -1;
  let startRun = 1;
  let endRise = 1;
  let endRun = 1;
  let cells = 0;
  for (;;) {
    // The last run of open cells in this row: the column where it began, and the one after it.
    let openFrom = 0;
    let openTo = 0;
    let first = 0;
    let last = -1;
    if (depth <= radius) {
      first = Math.floor((depth * startRise) / startRun + 0.5) | 0;
      last = Math.ceil((depth * endRise) / endRun - 0.5) | 0;
      const room = radius * radius - depth * depth;
      if (first * first > room || last * last > room) {
        const reach = Math.sqrt(room) | 0;
        first = Math.max(first, 0 - reach);
        last = Math.min(last, reach);
      }
    }
    cells += last - first + 1;
    if (cells > MAX_QUARTER_CELLS) {
      throw new RangeError(
        'A field of view has no end in sight. Give a smaller radius, or make cells off the map opaque.',
      );
    }

    let x = originX + ((depth * awayX - first * awayY) | 0);
    let y = originY + ((depth * awayY + first * awayX) | 0);
    for (let column = first; column <= last; column++, x -= awayY, y += awayX) {
      const wall = opaque(x, y);
      // A floor is seen only if its middle is lit, which at the beam's edges it may not be.
      const lit =
        wall ||
        ((column > first || column * startRun >= depth * startRise) &&
          (column < last || column * endRun <= depth * endRise));
      // Each diagonal lies in two quarters, which see the same of it, so one of them leaves it out.
      if (lit && column + depth !== 0) visit(x, y);
      if (wall) continue;
      if (openFrom === openTo) openFrom = column;
      else if (openTo !== column) {
        waiting.push({
          depth: depth + 1,
          startRise: openFrom > first ? 2 * openFrom - 1 : startRise,
          startRun: openFrom > first ? 2 * depth : startRun,
          endRise: 2 * openTo - 1,
          endRun: 2 * depth,
        });
        openFrom = column;
      }
      openTo = column + 1;
    }

    if (openFrom === openTo) {
      const beam = waiting.pop();
      if (!beam) return;
      ({ depth, startRise, startRun, endRise, endRun } = beam);
      continue;
    }
    if (openFrom > first) {
      startRise = 2 * openFrom - 1;
      startRun = 2 * depth;
    }
    if (openTo <= last) {
      endRise = 2 * openTo - 1;
      endRun = 2 * depth;
    }
    depth++;
  }
}

/**
 * Calls `visit` once for each cell that can be seen from `origin`, the origin and walls included.
 * Between two cells that are not opaque, sight is symmetric: each sees the other, or neither does.
 */
export function fieldOfView(options: FieldOfViewOptions, visit: (x: number, y: number) => void): void {
  const { radius, opaque } = options;
  const { x: originX, y: originY } = cellOf(options.origin, 'The origin of a field of view');
  if (!(radius >= 0)) throw new RangeError(`The radius of a field of view is ${show(radius)}. Give a number from 0.`);
  visit(originX, originY);

  const waiting: Beam[] = [];
  for (let quarter = 0; quarter < 4; quarter++) {
    castQuarter(originX, originY, AWAY_X[quarter], AWAY_Y[quarter], radius, opaque, visit, waiting);
  }
}
