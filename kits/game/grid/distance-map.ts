import type { Point } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { cellOf } from './cell-of.ts';
import {
  type CostGrid,
  checkGrid,
  costOf,
  GridSearch,
  indexIn,
  NOWHERE,
  pointOf,
  STEP_X,
  STEP_Y,
} from './grid-search.ts';

/** What `distanceMap` measures to, and across what. */
export interface DistanceMapOptions extends CostGrid {
  /** The cells to head for. Those that are blocked or off the map are left out. */
  readonly goals: readonly Point[];
}

/** The cheapest ways from every cell to its nearest goal. Fractions floor. */
export interface DistanceMap {
  /** What the way from a cell costs: 0 on a goal, and `Infinity` if it is blocked, cut off or off the map. */
  at(x: number, y: number): number;
  /** The first step of that way. It is `undefined` on a goal and where there is no way. */
  next(x: number, y: number): Point | undefined;
}

/** Finds the way from every cell at once, which is cheaper than a `findPath` for each of many hunters. */
export function distanceMap(options: DistanceMapOptions): DistanceMap {
  checkGrid(options);
  const { goals, width, height, cost } = options;
  if (!Array.isArray(goals)) throw new TypeError(`goals is ${show(goals)}. Give a list of positions: [{ x, y }].`);
  const size = { width, height };
  const distances = new Float64Array(width * height).fill(Infinity);
  const steps = new Int32Array(width * height).fill(NOWHERE);
  /** With diagonals: what the way from each cell costs one who has yet to enter it. */
  const totals = new Float64Array(options.diagonal ? width * height : 0).fill(Infinity);
  /** The goal that each cell's way ends on, once that has been asked. */
  const ends = new Int32Array(totals.length).fill(NOWHERE);

  GridSearch.borrow(options, (search) => {
    search.reset();
    for (const goal of goals) {
      const { x, y } = cellOf(goal, 'A goal');
      const cell = indexIn(size, x, y);
      const entering = cell === NOWHERE ? Infinity : costOf(cost, x, y);
      if (entering < Infinity) search.start(cell, entering);
    }
    search.run(options, NOWHERE, 0);
    for (let cell = 0; cell < distances.length; cell++) {
      if (!search.reached(cell)) continue;
      // The search ran backwards, so a cell's total includes its own cost, which one who stands there does not pay.
      const step = search.previous[cell];
      steps[cell] = step;
      distances[cell] = step === NOWHERE ? 0 : search.total[step];
      if (totals.length > 0) totals[cell] = search.total[cell];
    }
  });

  const endOf = (cell: number): number => {
    let last = cell;
    while (ends[last] === NOWHERE && steps[last] !== NOWHERE) last = steps[last];
    const end = ends[last] === NOWHERE ? last : ends[last];
    for (let at = cell; at !== last; at = steps[at]) ends[at] = end;
    return end;
  };

  /** A diagonal step costs no more than a straight one, so many ways are as cheap. This picks the one that heads for its goal. */
  const straightest = (cell: number): number => {
    let best = steps[cell];
    // Over cells that cost nothing, other steps could lead in circles.
    if (!(totals[cell] > totals[best])) return best;
    const from = pointOf(cell, width);
    let least = Infinity;
    for (let direction = 0; direction < STEP_X.length; direction++) {
      const [x, y] = [from.x + STEP_X[direction], from.y + STEP_Y[direction]];
      const step = indexIn(size, x, y);
      if (step === NOWHERE || totals[step] !== distances[cell]) continue;
      if (options.cutCorners === false && totals[from.y * width + x] + totals[y * width + from.x] === Infinity)
        continue;
      const goal = pointOf(endOf(step), width);
      const away = (x - goal.x) ** 2 + (y - goal.y) ** 2;
      if (away < least) [best, least] = [step, away];
    }
    return best;
  };

  return {
    at: (x, y) => distances[indexIn(size, x, y)] ?? Infinity,
    next(x, y) {
      const cell = indexIn(size, x, y);
      if ((steps[cell] ?? NOWHERE) === NOWHERE) return undefined;
      return pointOf(totals.length > 0 ? straightest(cell) : steps[cell], width);
    },
  };
}
