import type { Point } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { CellQueue } from './cell-queue.ts';

/** A map to find ways across. */
export interface CostGrid {
  readonly width: number;
  readonly height: number;
  /** The cost of entering a cell: any number from 0, or `Infinity` to block it. It is asked only about cells on the map. */
  cost(x: number, y: number): number;
  /** Allows diagonal steps. They cost the same as straight ones. */
  readonly diagonal?: boolean | undefined;
  /** With `false`, a diagonal step needs both cells beside it to be open. By default it may pass between blocked ones. */
  readonly cutCorners?: boolean | undefined;
}

/** No cell: what a search's starts were reached from. */
export const NOWHERE = -1;

const MAX_CELLS = 2 ** 24;
export const STEP_X = [1, -1, 0, 0, 1, -1, 1, -1];
export const STEP_Y = [0, 0, 1, -1, 1, 1, -1, -1];

/** Throws unless a grid can be searched. */
export function checkGrid({ width, height, cost }: CostGrid): void {
  const whole = Number.isInteger(width) && Number.isInteger(height);
  if (!(whole && width >= 0 && height >= 0 && width * height <= MAX_CELLS)) {
    throw new RangeError(
      `Cannot search a map of ${show(width)} by ${show(height)}. Give a width and a height in whole numbers from 0, for at most ${MAX_CELLS} cells.`,
    );
  }
  if (typeof cost !== 'function') throw new TypeError(`cost is ${show(cost)}. Give a function: (x, y) => number.`);
}

/** The index of the cell at a position, or `NOWHERE` off the map. */
export function indexIn({ width, height }: Pick<CostGrid, 'width' | 'height'>, x: number, y: number): number {
  return x >= 0 && y >= 0 && x < width && y < height ? Math.floor(y) * width + Math.floor(x) : NOWHERE;
}

/** The position of a cell. */
export function pointOf(cell: number, width: number): Point {
  return { x: cell % width, y: (cell / width) | 0 };
}

/** The checked cost of entering a cell. */
export function costOf(cost: CostGrid['cost'], x: number, y: number): number {
  const value = cost(x, y);
  return typeof value === 'number' && value >= 0 ? value : rejectCost(value, x, y);
}

function rejectCost(value: unknown, x: number, y: number): never {
  throw new RangeError(`cost(${x}, ${y}) is ${show(value)}. Give a number from 0, or Infinity to block the cell.`);
}

/** Working memory that no search is using. It holds nothing between searches, and the collector may take it. */
let spare: WeakRef<GridSearch> | undefined;

/** A* over a grid. Its arrays are stamped instead of cleared, so a search costs only what it reaches. */
export class GridSearch {
  /** The cost of the best way to each cell that was reached. */
  readonly total: Float64Array;
  /** The cell before it on that way. */
  readonly previous: Int32Array;
  /** The lowest cost that this search has met. */
  cheapest = Infinity;

  private readonly entering: Float64Array;
  /** `stamp` for a cell that is queued, `stamp + 1` for one that is settled, and less for any other. */
  private readonly marks: Float64Array;
  private readonly queue = new CellQueue();
  private readonly ref = new WeakRef(this);
  private stamp = 0;

  private constructor(cells: number) {
    this.total = new Float64Array(cells);
    this.previous = new Int32Array(cells);
    this.entering = new Float64Array(cells);
    this.marks = new Float64Array(cells);
  }

  /** Lends a search to `work`. One that starts meanwhile, inside a callback, gets memory of its own. */
  static borrow<Result>({ width, height }: CostGrid, work: (search: GridSearch) => Result): Result {
    const kept = spare?.deref();
    const search = kept && kept.marks.length >= width * height ? kept : new GridSearch(width * height);
    spare = undefined;
    try {
      return work(search);
    } finally {
      spare = search.ref;
    }
  }

  /** Forgets the search before. */
  reset(): void {
    this.stamp += 2;
    this.queue.size = 0;
    this.cheapest = Infinity;
  }

  /** Adds a cell to start from, with what has been paid on it. */
  start(cell: number, paid: number): void {
    this.marks[cell] = this.stamp;
    this.total[cell] = this.entering[cell] = paid;
    this.previous[cell] = NOWHERE;
    this.queue.push(cell, paid, 0);
  }

  /** Whether a way to a cell was found. */
  reached(cell: number): boolean {
    return this.marks[cell] > this.stamp && this.total[cell] < Infinity;
  }

  /** Searches until `goal` is settled, or all that can be reached. It takes each step to come to cost at least `least`. */
  run({ width, height, cost, diagonal, cutCorners = true }: CostGrid, goal: number, least: number): void {
    const { total, previous, entering, marks, queue, stamp } = this;
    const { x: goalX, y: goalY } = pointOf(goal, width);
    const directions = diagonal ? 8 : 4;
    while (queue.size > 0) {
      const cell = queue.pop();
      if (marks[cell] > stamp) continue;
      marks[cell] = stamp + 1;
      if (cell === goal) return;
      const fromY = (cell / width) | 0;
      const fromX = cell - fromY * width;
      for (let direction = 0; direction < directions; direction++) {
        const x = fromX + STEP_X[direction];
        const y = fromY + STEP_Y[direction];
        if (x < 0 || y < 0 || x >= width || y >= height) continue;
        const next = y * width + x;
        if (marks[next] > stamp) continue;
        // The straight steps came first, so the costs of the cells beside a diagonal one are known.
        if (direction > 3 && !cutCorners && entering[fromY * width + x] + entering[y * width + fromX] === Infinity)
          continue;
        if (marks[next] < stamp) {
          entering[next] = costOf(cost, x, y);
          if (entering[next] < this.cheapest) this.cheapest = entering[next];
          total[next] = Infinity;
          marks[next] = stamp;
        }
        const paid = total[cell] + entering[next];
        if (paid >= total[next]) continue;
        total[next] = paid;
        previous[next] = cell;
        const across = Math.abs(x - goalX);
        const down = Math.abs(y - goalY);
        const steps = diagonal ? Math.max(across, down) : across + down;
        // Of equal ways, the one that heads straight for the goal looks natural and ends soonest.
        queue.push(next, paid + steps * least, goal === NOWHERE ? 0 : across * across + down * down);
      }
    }
  }
}
