import fc from 'fast-check';
import { createApp, defineSystem, Position, Time } from 'runeframe';
import { Collider, Frozen, gameKit, Space, Velocity } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

function start() {
  const app = createApp().use(gameKit);
  const { world } = app;
  const put = (x, y, collider, ...more) => world.spawn([Position({ x, y }), Collider(collider), ...more]);
  return { app, world, put, space: world.inject(Space), screen: drive(app, { width: 1, height: 1 }) };
}

const ORIGIN = { x: 0, y: 0 };

test('searches find by distance, mask and filter, and leave out what is frozen', () => {
  const { put, space } = start();
  const [far, below, near] = [put(5, 0), put(0, 3, { layer: 2 }), put(2, 0)];
  put(1, 0, {}, Frozen);
  expect(space.within(ORIGIN, 5)).toEqual([near, below, far]);
  expect(space.within(ORIGIN, 5, { aspect: 2 })).toEqual([near, far]);
  expect(space.overlapping({ x: 0, y: 0, width: 5, height: 4 })).toEqual([near, below]);
  expect(space.nearest(ORIGIN, { mask: 2 })).toBe(below);
  expect(space.nearest(ORIGIN, { mask: 1, where: (entity) => entity !== near })).toBe(far);
  expect(space.nearest(ORIGIN, { radius: 1.9 })).toBeUndefined();
  expect(space.raycast({ x: 9, y: 0 }, ORIGIN)).toEqual({ entity: far, x: 6, y: 0, distance: 3 });
  expect(space.raycast({ x: 9, y: 1 }, { x: 0, y: 1 })).toBeUndefined();
  expect(space.raycast(ORIGIN, { x: 1.9, y: 0 })).toBeUndefined();
});

test('it follows what moves: in steps, between keys, while time stands still, and on request', () => {
  const { app, world, put, space, screen } = start();
  const mover = put(0, 0, {}, Velocity({ x: 60 }));
  const isAt = (x) => space.nearest({ x: x + 0.5, y: 0 }, { radius: 0 }) === mover;
  expect(isAt(0)).toBe(true);
  screen.step(10);
  expect(isAt(10)).toBe(true);
  world.remove(mover, Velocity);
  const seen = [];
  const jump = () => {
    seen.push(isAt(world.get(mover, Position).x));
    world.store(Position).x[mover] += 10;
  };
  app.addSystem(defineSystem({ name: 'jump', phase: 'input', run: jump }));
  screen.press('a', 'a', 'a');
  expect(seen).toEqual([true, true, true]);
  world.inject(Time).scale = 0;
  expect(isAt(40)).toBe(true);
  world.set(mover, Position, { x: 70 });
  screen.step();
  expect(isAt(70)).toBe(true);
  world.set(mover, Position, { x: 90 });
  space.refresh();
  expect(isAt(90)).toBe(true);
});

test('bad input names the fix', () => {
  const { space } = start();
  expect(() => space.within({ x: Number.NaN, y: 0 }, 1)).toThrow('finite numbers');
  expect(() => space.within(ORIGIN, -1)).toThrow('from 0');
  expect(() => space.nearest(ORIGIN, 2)).toThrow('{ mask: 2 }');
  expect(() => space.nearest(ORIGIN, { aspect: 0 })).toThrow('above 0');
});

test('after any edits, searches equal brute force', () => {
  const quarters = (min, max) => fc.integer({ min: 4 * min, max: 4 * max }).map((value) => value / 4);
  const at = fc.oneof({ arbitrary: quarters(-20, 20), weight: 20 }, fc.constantFrom(0, 1e12));
  const box = fc.record({
    x: at,
    y: at,
    width: quarters(1, 6),
    height: quarters(1, 3),
    layer: fc.constantFrom(1, 2, 2 ** 31),
  });
  const point = fc.record({ x: quarters(-25, 25), y: quarters(-25, 25) });
  const round = fc.record({
    spawned: fc.array(box, { maxLength: 90, size: 'max' }),
    despawned: fc.nat(20),
    steps: fc.boolean(),
    from: point,
    to: point,
    radius: quarters(0, 12),
    mask: fc.constantFrom(undefined, 1, 3, 2 ** 31),
  });
  let hits = 0;
  fc.assert(
    fc.property(fc.array(round, { minLength: 1, maxLength: 5 }), (rounds) => {
      const { world, put, space, screen } = start();
      const boxes = [];
      for (const { spawned, despawned, steps, from, to, radius, mask } of rounds) {
        for (const { entity } of boxes.splice(0, despawned)) world.despawn(entity);
        // A frame without a step frees the ids.
        screen.app.step(steps ? 1 / 60 : 0);
        for (const { x, y, ...collider } of spawned) boxes.push({ x, y, ...collider, entity: put(x, y, collider) });
        const wanted = boxes.filter(({ layer }) => layer & (mask ?? -1));
        const gap = (start, size, at) => Math.max(start - at, at - start - size, 0);
        const away = ({ x, y, width, height }) => gap(x, width, from.x) ** 2 + gap(y, height, from.y) ** 2;
        const awayOf = (entity) => away(boxes.find((each) => each.entity === entity));
        const sorted = wanted.map(away).sort((a, b) => a - b);
        expect(space.within(from, radius, { mask }).map(awayOf)).toEqual(sorted.filter((each) => each <= radius ** 2));
        if (wanted.length > 0) expect(awayOf(space.nearest(from, { mask }))).toBe(sorted[0]);

        const hit = space.raycast(from, to, { mask });
        const length = Math.hypot(to.x - from.x, to.y - from.y);
        const holds = ({ x, y, width, height }, point, margin) =>
          point.x > x - margin && point.x < x + width + margin && point.y > y - margin && point.y < y + height + margin;
        for (let share = 0; share * length < (hit?.distance ?? length); share += 1 / 64) {
          const point = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
          expect(wanted.some((each) => holds(each, point, -1e-6))).toBe(false);
        }
        if (hit === undefined) continue;
        hits++;
        expect(
          holds(
            wanted.find(({ entity }) => entity === hit.entity),
            hit,
            1e-6,
          ),
        ).toBe(true);
      }
    }),
    runs(20),
  );
  expect(hits).toBeGreaterThan(3);
});
