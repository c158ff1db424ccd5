import fc from 'fast-check';
import { fieldOfView } from 'runeframe/game';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

function seenFrom(origin, radius, opaque) {
  const seen = [];
  fieldOfView({ origin, radius, opaque }, (x, y) => seen.push(`${x},${y}`));
  return seen;
}

const SIDE = 11;
const walls = fc.array(fc.nat(3), { minLength: SIDE * SIDE, maxLength: SIDE * SIDE });
const radii = fc.constantFrom(0, 1, 2.5, 4, 7, Infinity);
const opaqueIn = (cells) => (x, y) => x < 0 || y < 0 || x >= SIDE || y >= SIDE || cells[y * SIDE + x] === 0;
const everyCell = Array.from({ length: SIDE * SIDE }, (_, index) => ({ x: index % SIDE, y: Math.floor(index / SIDE) }));

test('a pillar casts a shadow, and the walls of the room are seen', () => {
  const room = ['#########', '#.......#', '#@.#....#', '#.......#', '#########'];
  const seen = new Set(seenFrom({ x: 1, y: 2 }, 20, (x, y) => room[y][x] === '#'));
  expect(room.map((row, y) => row.replace(/./g, (char, x) => (seen.has(`${x},${y}`) ? char : ' ')))).toEqual([
    '######## ',
    '#.....   ',
    '#@.#     ',
    '#.....   ',
    '######## ',
  ]);
});

test('on open ground it sees exactly the disc', () => {
  for (const radius of [0, 0.5, 1, 1.5, 5, 8.5]) {
    const disc = [];
    for (let y = -9; y <= 9; y++) {
      for (let x = -9; x <= 9; x++) if (x * x + y * y <= radius * radius) disc.push(`${x},${y}`);
    }
    expect(seenFrom({ x: 0.9, y: 0.2 }, radius, () => false).sort()).toEqual(disc.sort());
  }
});

test('sight between floor cells is symmetric, and no cell is visited twice', () => {
  fc.assert(
    fc.property(walls, radii, (cells, radius) => {
      const opaque = opaqueIn(cells);
      const views = new Map();
      for (const origin of everyCell.filter(({ x, y }) => !opaque(x, y))) {
        const seen = seenFrom(origin, radius, opaque);
        views.set(`${origin.x},${origin.y}`, new Set(seen));
        expect(new Set(seen).size).toBe(seen.length);
      }
      const oneWay = [...views].flatMap(([a, seen]) => [...seen].filter((b) => views.get(b)?.has(a) === false));
      expect(oneWay).toEqual([]);
    }),
    runs(60),
  );
});

test('a floor cell is seen if and only if the line to it passes no wall', () => {
  // A line that runs exactly between two cells may pass on either side, but on the same side all the way.
  const clear = (opaque, from, to, lean) => {
    const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y));
    const along = (axis, step) => Math.round(from[axis] + ((to[axis] - from[axis]) * step) / steps + lean);
    for (let step = 1; step < steps; step++) if (opaque(along('x', step), along('y', step))) return false;
    return true;
  };
  fc.assert(
    fc.property(walls, radii, fc.constantFrom(...everyCell), (cells, radius, origin) => {
      const opaque = opaqueIn(cells);
      const seen = new Set(seenFrom(origin, radius, opaque));
      const floors = everyCell.filter(({ x, y }) => !opaque(x, y));
      const inSight = (cell) =>
        (cell.x - origin.x) ** 2 + (cell.y - origin.y) ** 2 <= radius ** 2 &&
        (clear(opaque, origin, cell, 1e-6) || clear(opaque, origin, cell, -1e-6));
      expect(floors.filter(({ x, y }) => seen.has(`${x},${y}`))).toEqual(floors.filter(inSight));
    }),
    runs(300),
  );
});

test('it can be called from its own callbacks', () => {
  const pillars = (x, y) => x % 3 === 1 && y % 2 === 1;
  const nested = [];
  const opaque = (x, y) => seenFrom({ x, y }, 2, pillars).length > 0 && pillars(x, y);
  fieldOfView({ origin: { x: 0, y: 0 }, radius: 6, opaque }, (x, y) => {
    seenFrom({ x, y }, 3, pillars);
    nested.push(`${x},${y}`);
  });
  expect(nested).toEqual(seenFrom({ x: 0, y: 0 }, 6, pillars));
});

test('a corridor of any length needs no stack', () => {
  const seen = seenFrom({ x: 0, y: 0 }, Infinity, (x, y) => y !== 0 || x < 0 || x > 30_000);
  expect(seen).toContain('30000,0');
});

test('bad input gets an error, and open ground without a radius does not hang', () => {
  const open = () => false;
  expect(() => seenFrom({ x: Number.NaN, y: 0 }, 3, open)).toThrow('The origin of a field of view is NaN, 0');
  expect(() => seenFrom({ x: 0, y: 0 }, Number.NaN, open)).toThrow('radius of a field of view is NaN');
  expect(() => seenFrom({ x: 0, y: 0 }, -1, open)).toThrow('Give a number from 0');
  expect(() => fieldOfView({ origin: { x: 0, y: 0 }, radius: Infinity, opaque: open }, open)).toThrow('smaller radius');
});
