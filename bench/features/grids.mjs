// Field of view and path finding against rot-js, on the same maps. The results are checked before they are timed.
import assert from 'node:assert/strict';
import * as ROT from 'rot-js';
import { distanceMap, fieldOfView, findPath } from 'runeframe/game';
import { medians, quick, report } from '../measure.mjs';

const QUERIES = quick ? 2 : 12;

/** A map whose walls `fill` sets, with pairs of floor cells picked at random. */
function mapOf(name, width, height, fill) {
  ROT.RNG.setSeed(2026);
  const walls = new Uint8Array(width * height);
  fill(width, height, (x, y, wall) => {
    walls[y * width + x] = wall;
  });
  const floors = [...walls.keys()].filter((cell) => !walls[cell]);
  const pick = () => {
    const cell = ROT.RNG.getItem(floors);
    return { x: cell % width, y: Math.floor(cell / width) };
  };
  const open = (x, y) => x >= 0 && y >= 0 && x < width && y < height && walls[y * width + x] === 0;
  // Each is written out, so that neither side pays for a second call.
  const opaque = (x, y) => x < 0 || y < 0 || x >= width || y >= height || walls[y * width + x] !== 0;
  const cost = (x, y) => (x >= 0 && y >= 0 && x < width && y < height && walls[y * width + x] === 0 ? 1 : Infinity);
  const pairs = Array.from({ length: QUERIES }, () => ({ from: pick(), to: pick() }));
  return { name: `${name} ${width}x${height}`, width, height, open, opaque, cost, pairs };
}

const scattered = (share) => (width, height, set) => {
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) set(x, y, ROT.RNG.getUniform() < share);
};

const MAPS = [
  mapOf('rooms', 80, 40, (width, height, set) => new ROT.Map.Digger(width, height, { timeLimit: 1e9 }).create(set)),
  mapOf('rubble', 120, 120, scattered(0.25)),
  mapOf('open', 200, 60, scattered(0)),
];

/** Reports how many times faster `ours` is than each of rot-js's ways. */
async function race(name, ours, theirs) {
  const [own, ...others] = await medians([ours, ...Object.values(theirs)], { calls: 15, turns: quick ? 1 : 5 });
  for (const [index, way] of Object.keys(theirs).entries()) {
    report({ name: `${name}: speed over rot-js's ${way}`, value: others[index] / own, unit: 'x', min: 3 });
  }
}

async function raceSight({ name, open, opaque, pairs }, radius) {
  const theirs = [ROT.FOV.PreciseShadowcasting, ROT.FOV.RecursiveShadowcasting].map((Kind) => {
    const fov = new Kind(open);
    return (origin, visit) => fov.compute(origin.x, origin.y, radius, visit);
  });
  const all = [(origin, visit) => fieldOfView({ origin, radius, opaque }, visit), ...theirs];

  // rot-js shows a cell if any of it is in sight, and runeframe if its middle is: so theirs must hold nearly all of ours.
  const [seen, ...others] = all.map((look) => {
    const cells = new Set();
    for (const [index, { from }] of pairs.entries())
      look(from, (x, y) => open(x, y) && cells.add(`${index}:${x},${y}`));
    return cells;
  });
  for (const other of others) {
    const shared = [...seen].filter((cell) => other.has(cell)).length;
    assert(
      shared > 0.9 * seen.size && shared > 0.5 * other.size,
      `${name}: ${shared} of ${seen.size} and ${other.size}`,
    );
  }

  let visits = 0;
  const count = () => visits++;
  const [ours, precise, recursive] = all.map((look) => () => {
    for (let repeat = 0; repeat < 20; repeat++) for (const { from } of pairs) look(from, count);
  });
  await race(`Field of view, ${name}, radius ${radius}`, ours, {
    PreciseShadowcasting: precise,
    RecursiveShadowcasting: recursive,
  });
}

async function racePaths({ name, width, height, open, cost, pairs }, diagonal) {
  const ours = () => pairs.map(({ from, to }) => findPath({ from, to, width, height, cost, diagonal }));
  const AStar = () =>
    pairs.map(({ from, to }) => {
      const path = [];
      const search = new ROT.Path.AStar(to.x, to.y, open, { topology: diagonal ? 8 : 4 });
      search.compute(from.x, from.y, (x, y) => path.push({ x, y }));
      return path.length > 0 ? path.slice(1) : undefined;
    });
  const summary = (paths) =>
    paths.map((path) => path && [path.length, path.at(-1), path.every(({ x, y }) => open(x, y))]);
  assert.deepEqual(summary(ours()), summary(AStar()));
  await race(`Paths, ${name}, ${diagonal ? 8 : 4} ways`, ours, { AStar });
}

async function raceHunters({ name, width, height, open, cost, pairs }) {
  const goal = pairs[0].to;
  const ours = () => {
    const map = distanceMap({ goals: [goal], width, height, cost });
    return pairs.map(({ from }) => map.at(from.x, from.y));
  };
  const Dijkstra = () => {
    const search = new ROT.Path.Dijkstra(goal.x, goal.y, open, { topology: 4 });
    // Looking for a cell that is not there makes it fill the whole map, as ours does.
    search.compute(-1, -1, () => {});
    return pairs.map(({ from }) => {
      let cells = 0;
      search.compute(from.x, from.y, () => cells++);
      return cells === 0 ? Infinity : cells - 1;
    });
  };
  assert.deepEqual(ours(), Dijkstra());
  await race(`Distance map, ${name}`, ours, { Dijkstra });
}

for (const map of MAPS) await raceSight(map, 12);
for (const map of MAPS) for (const diagonal of [false, true]) await racePaths(map, diagonal);
await raceHunters(MAPS[1]);
