import fc from 'fast-check';
import { createApp, defineSystem, Position, rect } from 'runeframe';
import { Collider, Collisions, gameKit, TileBody, TileMap, tilemap, Velocity } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const quarters = (min, max) => fc.integer({ min: 4 * min, max: 4 * max }).map((value) => value / 4);
const often = (usual, rare) =>
  fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: fc.constantFrom(...rare), weight: 1 });
const coordinate = often(quarters(-10, 10), [Number.NaN, Infinity, 1e15, -1e15, -400]);
const extent = often(quarters(0, 5), [0, 800, 1e18, -1, Number.NaN]);
const bits = fc.constantFrom(0, 1, 2, 3, 2 ** 31, 2 ** 32 - 1);
const box = fc.record({ x: coordinate, y: coordinate, width: extent, height: extent, layer: bits, mask: bits });
const edit = fc.record({ kind: fc.constantFrom('spawn', 'spawn', 'move', 'change', 'despawn'), index: fc.nat(), box });

const isBox = ({ x, y, width, height }) => Number.isFinite(x + y + width + height) && width >= 0 && height >= 0;
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test('collisions and their events equal brute force', () => {
  let entries = 0;
  fc.assert(
    fc.property(fc.array(fc.array(edit, { maxLength: 30, size: 'max' }), { minLength: 2, maxLength: 8 }), (steps) => {
      const boxes = [];
      const nameOf = (entity) => boxes.find((each) => each.entity === entity)?.name ?? 'gone';
      const named = (pairs) => Array.from(pairs, ({ entity, other }) => `${nameOf(entity)} ${nameOf(other)}`).sort();
      let actual;
      const read = defineSystem({
        name: 'read',
        phase: 'fixed',
        after: 'collide',
        inject: { hits: Collisions },
        run({ hits }) {
          actual = { entered: named(hits.entered), touching: named(hits.touching), exited: named(hits.exited) };
        },
      });
      const app = createApp(undefined, { capacity: 512 }).use(gameKit).addSystem(read);
      const { world } = app;
      const pos = world.store(Position);
      const pool = world.spawn(rect({ hidden: true }));
      const screen = drive(app, { width: 1, height: 1 });
      let spawned = 0;
      let before = [];
      for (const edits of steps) {
        for (const { kind, index, box } of edits) {
          const { x, y, ...collider } = box;
          let target = boxes[index % boxes.length];
          if (kind === 'spawn' || !target) {
            target = {
              ...box,
              name: `#${spawned++}`,
              entity: world.spawn(rect({ x: 0, y: 0, with: [Collider(collider)] }), pool),
            };
            boxes.push(target);
          } else if (kind === 'despawn') {
            world.despawn(target.entity);
            boxes.splice(boxes.indexOf(target), 1);
            // A frame without a fixed step frees the id for the next spawn.
            app.step(0);
            continue;
          } else if (kind === 'change') {
            world.set(target.entity, Collider, collider);
            Object.assign(target, collider);
          } else Object.assign(target, { x, y });
          pos.x[target.entity] = target.x;
          pos.y[target.entity] = target.y;
        }
        screen.step();
        const placed = boxes.filter(isBox);
        const has = (name) => placed.some((each) => each.name === name);
        const touching = placed
          .flatMap((a) =>
            placed.filter((b) => a !== b && a.mask & b.layer && overlap(a, b)).map((b) => `${a.name} ${b.name}`),
          )
          .sort();
        const ended = before.filter((pair) => !touching.includes(pair)).map((pair) => pair.split(' '));
        const exited = ended
          .filter(([a]) => has(a))
          .map(([a, b]) => `${a} ${has(b) ? b : 'gone'}`)
          .sort();
        expect(actual).toEqual({ entered: touching.filter((pair) => !before.includes(pair)), touching, exited });
        entries += actual.entered.length;
        before = touching;
      }
    }),
    runs(100),
  );
  expect(entries).toBeGreaterThan(100);
});

test('at any speed a body stays out of walls, and inside the room that they close off', () => {
  const SIZE = 9;
  const speed = fc.oneof(quarters(-600, 600), fc.constantFrom(0, 120, -120, 60, -60, 1e6, -1e6, 1e30, -1e30));
  const cell = fc.integer({ min: 1, max: SIZE - 2 });
  const side = fc.constantFrom(0.1, 0.3, 0.75, 1);
  const walls = fc.array(fc.tuple(cell, cell), { maxLength: 30, size: 'max' });
  const moves = fc.array(fc.tuple(speed, speed), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(walls, cell, cell, side, side, moves, (walls, startX, startY, width, height, moves) => {
      const map = new TileMap(SIZE, { '#': { look: '##', solid: true } });
      for (let at = 0; at < SIZE; at++) for (const edge of [0, SIZE - 1]) walls = [...walls, [at, edge], [edge, at]];
      for (const [x, y] of walls) map.set(x, y, '#');
      map.set(startX, startY, ' ');
      const room = new Set([startY * SIZE + startX]);
      for (const at of room)
        for (const next of [at - 1, at + 1, at - SIZE, at + SIZE])
          if (!map.solid(next % SIZE, next / SIZE)) room.add(next);
      const app = createApp(undefined, { capacity: 16 }).use(gameKit);
      const { world } = app;
      const node = rect({ x: 2 * startX, y: startY, with: [Collider({ width: 2 * width, height }), TileBody] });
      const body = world.spawn(node, world.spawn(tilemap(map)));
      const screen = drive(app, { width: 1, height: 1 });
      for (const [x, y] of moves) {
        world.set(body, Velocity, { x, y });
        screen.step();
        const at = world.get(body, Position);
        for (const column of [at.x / 2 + 1e-6, at.x / 2 + width - 1e-6]) {
          for (const row of [at.y + 1e-6, at.y + height - 1e-6])
            expect(room).toContain(Math.floor(row) * SIZE + Math.floor(column));
        }
      }
    }),
    runs(150),
  );
});
