import type { Point } from 'runeframe';
import { cellOf } from './cell-of.ts';
import { type CostGrid, checkGrid, costOf, GridSearch, indexIn, NOWHERE, pointOf } from './grid-search.ts';

/** What `findPath` joins, and across what. Fractions floor. */
export interface PathOptions extends CostGrid {
  readonly from: Point;
  readonly to: Point;
}

/** The lowest cost within so many steps of a cell, or `limit` if that is lower. */
function cheapestNear(
  { width, height, cost, diagonal }: CostGrid,
  middle: Point,
  steps: number,
  limit: number,
): number {
  const bottom = Math.min(height - 1, middle.y + steps) | 0;
  let cheapest = limit;
  for (let y = Math.max(0, middle.y - steps) | 0; y <= bottom; y++) {
    const reach = diagonal ? steps : steps - Math.abs(y - middle.y);
    const right = Math.min(width - 1, middle.x + reach) | 0;
    for (let x = Math.max(0, middle.x - reach) | 0; x <= right; x++) {
      if (!(cost(x, y) >= cheapest)) cheapest = costOf(cost, x, y);
    }
  }
  return cheapest;
}

/**
 * The cheapest way between two cells: the positions after `from`, up to and including `to`.
 * It is empty if they are the same cell, and `undefined` if there is no way or either is off the map.
 */
export function findPath(options: PathOptions): Point[] | undefined {
  checkGrid(options);
  const from = cellOf(options.from, 'The start of a path');
  const to = cellOf(options.to, 'The end of a path');
  const start = indexIn(options, from.x, from.y);
  const goal = indexIn(options, to.x, to.y);
  if (start === NOWHERE || goal === NOWHERE) return undefined;
  if (start === goal) return [];
  const lastStep = costOf(options.cost, to.x, to.y);
  if (lastStep === Infinity) return undefined;

  return GridSearch.borrow(options, (search) => {
    // A* is right only if it knows the least that a step costs, and nobody has said. So guess, then check the guess
    // around both ends, far enough that just walking out of one area and into the other costs as much as the way found.
    // A wrong guess gives way to the lowest cost found, and a second wrong one to 0, which is always right.
    let least = Math.min(1, lastStep);
    for (let guesses = 1; ; guesses++) {
      search.reset();
      search.start(start, 0);
      search.run(options, goal, least);
      if (!search.reached(goal)) return undefined;
      if (least === 0) break;
      const steps = Math.ceil(search.total[goal] / least / 2);
      let cheapest = Math.min(least, search.cheapest);
      for (const end of [from, to]) cheapest = cheapestNear(options, end, steps, cheapest);
      if (cheapest >= least) break;
      least = guesses === 1 ? cheapest : 0;
    }
    const path: Point[] = [];
    for (let cell = goal; cell !== start; cell = search.previous[cell]) path.push(pointOf(cell, options.width));
    return path.reverse();
  });
}
