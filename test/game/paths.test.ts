import fc from 'fast-check';
import { distanceMap, findPath } from 'runeframe/game';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const COSTS = { '.': 1, '#': Infinity, '~': 5, '=': 0.125, o: 0 };
const gridOf = (...rows) => ({ width: rows[0].length, height: rows.length, cost: (x, y) => COSTS[rows[y][x]] });
const at = (x, y) => ({ x, y });

/** Dijkstra's algorithm at its plainest: the cost from one cell to every other. */
function dijkstra({ width, height, cost, diagonal }, from) {
  const best = new Array(width * height).fill(Infinity);
  const open = new Set(best.keys());
  best[from.y * width + from.x] = 0;
  while (open.size > 0) {
    const cell = [...open].reduce((a, b) => (best[b] < best[a] ? b : a));
    open.delete(cell);
    for (const other of open) {
      const to = at(other % width, Math.floor(other / width));
      if (!adjacent(at(cell % width, Math.floor(cell / width)), to, diagonal)) continue;
      best[other] = Math.min(best[other], best[cell] + cost(to.x, to.y));
    }
  }
  return ({ x, y }) => best[y * width + x];
}

function adjacent(a, b, diagonal) {
  const [across, down] = [Math.abs(a.x - b.x), Math.abs(a.y - b.y)];
  return (diagonal ? Math.max(across, down) : across + down) === 1;
}

/** What a path costs, having checked that it can be walked. */
function walk(grid, from, path) {
  expect(path.every((step, index) => adjacent(path[index - 1] ?? from, step, grid.diagonal))).toBe(true);
  return path.reduce((sum, { x, y }) => sum + grid.cost(x, y), 0);
}

const palettes = fc.constantFrom(
  [1, 1, 1, Infinity],
  [1, 2, 9, Infinity],
  [0, 1, 1, 3, Infinity],
  [0.1, 0.3, 1, 1, 1, 1, 7.7],
  [0.9, 0.5, 0.25, 0.01, 0, Infinity],
  [...new Array(30).fill(1), 0],
  [0, Infinity],
);
const maps = fc
  .tuple(fc.integer({ min: 1, max: 14 }), fc.integer({ min: 1, max: 10 }), palettes)
  .chain(([w, h, costs]) => {
    const point = fc.record({ x: fc.nat(w - 1), y: fc.nat(h - 1) }, { noNullPrototype: true });
    const cells = fc.array(fc.constantFrom(...costs), { minLength: w * h, maxLength: w * h });
    const grid = fc.tuple(cells, fc.boolean()).map(([values, diagonal]) => {
      const cost = (x, y) => (x >= 0 && x < w ? values[y * w + x] : undefined);
      return { width: w, height: h, diagonal, cost, values };
    });
    return fc.tuple(grid, point, point, fc.array(point, { maxLength: 3 }));
  });

test('a path costs what Dijkstra says, for any costs', () => {
  fc.assert(
    fc.property(maps, ([grid, from, to]) => {
      const best = dijkstra(grid, from)(to);
      const path = findPath({ ...grid, from, to });
      if (best === Infinity) return void expect(path).toBeUndefined();
      expect(path.at(-1) ?? from).toEqual(to);
      expect(walk(grid, from, path)).toBeCloseTo(best, 9);
    }),
    runs(500),
  );
});

test('a distance map agrees with Dijkstra, and its steps lead to a goal at that cost', () => {
  fc.assert(
    fc.property(maps, ([grid, from, , goals]) => {
      const map = distanceMap({ ...grid, goals });
      const best = grid.cost(from.x, from.y) === Infinity ? Infinity : Math.min(...goals.map(dijkstra(grid, from)));
      const path = [];
      for (let step = map.next(from.x, from.y); step && path.length < 999; step = map.next(step.x, step.y))
        path.push(step);
      if (best === Infinity) return void expect([map.at(from.x, from.y), path]).toEqual([Infinity, []]);
      expect(map.at(from.x, from.y)).toBeCloseTo(best, 9);
      expect(walk(grid, from, path)).toBeCloseTo(best, 9);
      expect(goals).toContainEqual(path.at(-1) ?? from);
    }),
    runs(300),
  );
});

test('it takes a cheap road that starts in the wrong direction, wherever that lies', () => {
  for (let away = 1; away < 14; away++) {
    for (const diagonal of [false, true]) {
      const rows = [...new Array(away).fill('.'.repeat(21)), 'o'.repeat(21), '.'.repeat(21)];
      const grid = { ...gridOf(...rows), diagonal };
      const path = findPath({ ...grid, from: at(0, 0), to: at(20, 0) });
      expect(walk(grid, at(0, 0), path)).toBe(Math.min(20, 2 * away - 1));
    }
  }
});

test('it lists the positions after the start, and keeps a straight line straight', () => {
  const grid = gridOf('.#.', '...');
  expect(findPath({ ...grid, from: at(0.7, 0.2), to: at(2, 0) })).toEqual([at(0, 1), at(1, 1), at(2, 1), at(2, 0)]);
  expect(findPath({ ...grid, from: at(0, 0), to: at(2, 0), diagonal: true })).toEqual([at(1, 1), at(2, 0)]);
  const open = { ...gridOf('.....', '.....', '.....'), diagonal: true };
  expect(findPath({ ...open, from: at(0, 1), to: at(4, 1) }).map(({ y }) => y)).toEqual([1, 1, 1, 1]);
});

test('the same cell, blocked ends and points off the map', () => {
  const grid = gridOf('.#.');
  expect(findPath({ ...grid, from: at(0, 0), to: at(0, 0) })).toEqual([]);
  expect(findPath({ ...grid, from: at(1, 0), to: at(2, 0) })).toEqual([at(2, 0)]);
  for (const to of [at(1, 0), at(2, 0), at(3, 0), at(-0.5, 0), at(0, 1e20)]) {
    expect(findPath({ ...grid, from: at(0, 0), to })).toBeUndefined();
  }
  expect(findPath({ ...grid, from: at(-1, 0), to: at(0, 0) })).toBeUndefined();
  expect(findPath({ ...grid, width: 0, from: at(0, 0), to: at(0, 0) })).toBeUndefined();
  const map = distanceMap({ ...grid, goals: [at(0, 0), at(1, 0), at(9, 9)] });
  expect([0, 1, 2, 3, -1, Number.NaN].map((x) => map.at(x, 0))).toEqual([0, ...new Array(5).fill(Infinity)]);
  expect(map.next(7, 7)).toBeUndefined();
});

test.each([-1, Number.NaN, undefined, true, null, '1'])('the cost %s is an error that names its cell', (bad) => {
  const grid = { width: 3, height: 1, cost: (x) => (x === 1 ? bad : 1) };
  expect(() => findPath({ ...grid, from: at(0, 0), to: at(2, 0) })).toThrow(/^cost\(1, 0\) is .*Give a number from 0/);
  expect(() => distanceMap({ ...grid, goals: [at(0, 0)] })).toThrow('cost(1, 0) is');
  expect(findPath({ ...gridOf('...'), from: at(0, 0), to: at(2, 0) })).toHaveLength(2);
});

test('bad points and sizes are errors', () => {
  const ends = { ...gridOf('..'), from: at(0, 0), to: at(1, 0) };
  expect(() => findPath({ ...ends, to: at(Number.NaN, 0) })).toThrow('The end of a path is NaN, 0');
  expect(() => findPath({ ...ends, from: [0, 0] })).toThrow('The start of a path is [0,0]. Give { x, y }');
  expect(() => findPath({ ...ends, width: Infinity })).toThrow('Cannot search a map of Infinity by 1');
  expect(() => distanceMap({ ...ends, goals: at(0, 0) })).toThrow('Give a list of positions');
});

test('a cost function can search too, and a map outlives later searches', () => {
  const grid = gridOf('..~..', '.#~#.', '.===.');
  const ends = { from: at(0, 0), to: at(4, 0) };
  const first = distanceMap({ ...grid, goals: [ends.to] });
  const cost = (x, y) => {
    findPath({ ...grid, from: at(4, 2), to: at(x, y) });
    distanceMap({ ...grid, goals: [at(x, y)] });
    return grid.cost(x, y);
  };
  expect(findPath({ ...grid, ...ends, cost })).toEqual(findPath({ ...grid, ...ends }));
  expect([distanceMap({ ...grid, cost, goals: [ends.to] }).at(0, 0), first.at(0, 0)]).toEqual([5.375, 5.375]);
});

test('a short path on a huge map looks only nearby', () => {
  let asked = 0;
  const cost = () => (asked++ >= 0 ? 1 : 0);
  expect(findPath({ width: 2000, height: 2000, cost, from: at(900, 900), to: at(910, 900) })).toHaveLength(10);
  expect(asked).toBeLessThan(400);
});

test('with cutCorners: false, ways are the cheapest that pass no blocked corner', () => {
  const maps = fc.array(fc.constantFrom(1, 1, 1, 2, 0.5, Infinity, Infinity), { minLength: 42, maxLength: 42 });
  fc.assert(
    fc.property(maps, fc.nat(41), (costs, end) => {
      costs[end] = 1;
      const [width, height, to] = [7, 6, { x: end % 7, y: Math.floor(end / 7) }];
      const cost = (x, y) => (x >= 0 && x < width ? (costs[y * width + x] ?? Infinity) : Infinity);
      const mayStep = (a, b) => cost(a.x, b.y) + cost(b.x, a.y) + cost(b.x, b.y) < Infinity;
      const cells = costs.map((_, at) => ({ x: at % width, y: Math.floor(at / width) }));
      const best = cells.map((_, at) => (at === end ? 0 : Infinity));
      for (const _ of cells)
        for (const [at, a] of cells.entries())
          for (const [next, b] of cells.entries())
            if (Math.hypot(a.x - b.x, a.y - b.y) < 1.5 && mayStep(a, b))
              best[at] = Math.min(best[at], best[next] + costs[next]);
      const grid = { width, height, cost, diagonal: true, cutCorners: false };
      const distances = distanceMap({ ...grid, goals: [to] });
      for (const [at, from] of cells.entries()) {
        if (costs[at] === Infinity) continue;
        const path = findPath({ ...grid, from, to });
        expect(path?.reduce((sum, { x, y }) => sum + cost(x, y), 0) ?? Infinity).toBe(best[at]);
        expect(path?.every((step, index) => mayStep(path[index - 1] ?? from, step))).not.toBe(false);
        expect(distances.at(from.x, from.y)).toBe(best[at]);
        expect(mayStep(from, distances.next(from.x, from.y) ?? from)).toBe(true);
      }
    }),
    runs(30),
  );
});
