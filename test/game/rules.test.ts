// The kit's rules, away from the usual frame rate, speed and numbers.
import { createApp, defineSystem, Position, Time, Timers, text } from 'runeframe';
import {
  Collider,
  Collisions,
  defineSprite,
  distanceMap,
  findPath,
  gameKit,
  parseTileMap,
  Sprite,
  sprite,
  TileBody,
  Tweens,
  tilemap,
  Velocity,
} from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test, vi } from 'vitest';
import { BoxSet } from '../../kits/game/motion/box-set.ts';

function start(options, ...systems) {
  const app = createApp(undefined, options)
    .use(gameKit)
    .addSystem(...systems);
  const { world } = app;
  const dot = world.spawn(text('o', { x: 0, y: 0 }));
  return {
    app,
    world,
    dot,
    time: world.inject(Time),
    tweens: world.inject(Tweens),
    screen: drive(app, { width: 1, height: 1 }),
  };
}

test.each([
  [5, 1],
  [60, 10],
])('a tween, a timer and an animation of 10 s end together at fps %i and scale %i', (fps, scale) => {
  const { world, dot, time, tweens, screen } = start({ fps });
  const bird = world.spawn(sprite(defineSprite({ frames: [['a'], ['b']], fps: 3 })));
  const ends = [];
  time.scale = scale;
  tweens.to(dot, Position, { x: 1 }, { seconds: 10, done: () => ends.push(time.frame) });
  world.inject(Timers).after(10, () => ends.push(time.frame));
  screen.advance(10 / scale);
  expect(ends).toEqual([time.frame, time.frame]);
  expect(world.get(bird, Sprite).frame).toBeCloseTo(30);
});

test.each([60, 5])('50 tweens of 0.04 s, each started from done, take 2 s at fps %i', (fps) => {
  const { dot, time, tweens, screen } = start({ fps });
  const ends = [];
  const hop = (left) =>
    tweens.to(
      dot,
      Position,
      { x: left },
      { seconds: 0.04, done: () => (left > 1 ? hop(left - 1) : ends.push(time.elapsed)) },
    );
  hop(50);
  screen.advance(3);
  expect(ends).toEqual([expect.closeTo(2, 6)]);
});

test('an endless chain of very short tweens does not hang a frame', () => {
  const { dot, tweens, screen } = start();
  let hops = 0;
  const hop = (seconds) => tweens.to(dot, Position, { x: hops++ }, { seconds, done: () => hop(seconds) });
  hop(0);
  screen.step(3);
  expect(hops).toBe(4);
  hop(1e-12);
  screen.step();
  expect(hops).toBe(1005);
});

test('a real tween runs while time stands still, and the others wait', () => {
  const { app, world, dot, time, tweens, screen } = start();
  time.scale = 0;
  tweens.to(dot, Position, { x: 8 }, { seconds: 1, real: true });
  tweens.to(dot, Position, { y: 8 }, { seconds: 0 });
  screen.advance(1);
  expect([world.get(dot, Position), app.runner.busy]).toEqual([{ x: 8, y: 0 }, false]);
});

const onContacts = (read) =>
  defineSystem({
    name: 'read',
    phase: 'fixed',
    after: 'collide',
    inject: { contacts: Collisions },
    run: ({ contacts }, world) => read(contacts, world),
  });

test.each([30, 180, 1000, 1e6])('a swept bullet at %i cells/s hits a 1x1 target once, from any start', (speed) => {
  const seen = { entered: 0, exited: 0 };
  const count = (contacts) => {
    for (const kind in seen) seen[kind] += Array.from(contacts[kind]).length;
  };
  const { world, screen } = start({}, onContacts(count));
  for (let row = 0; row < 30; row++) {
    world.spawn([
      Position({ x: -row / 10, y: 2 * row }),
      Velocity({ x: speed }),
      Collider({ layer: 2, mask: 1, swept: true }),
    ]);
    // The target of every other bullet lies just beside its way.
    world.spawn([Position({ x: 20, y: 2 * row + (row % 2) }), Collider]);
  }
  screen.advance(1);
  expect(seen).toEqual({ entered: 15, exited: 15 });
});

test('a swept bullet hits the first target on its way, and not those that its bounds merely cover', () => {
  const hit = [];
  const strike = ({ entered }, world) => {
    for (const { entity, other } of entered) {
      hit.push(world.get(other, Position).x);
      world.despawn(entity);
    }
  };
  const { world, screen } = start({}, onContacts(strike));
  for (const [x, y] of [
    [-9, -9],
    [-2, -8],
    [-5, -5],
    [-7, -7],
  ])
    world.spawn([Position({ x, y }), Collider]);
  world.spawn([Position({ x: 0, y: 0 }), Velocity({ x: -600, y: -600 }), Collider({ layer: 2, mask: 1, swept: true })]);
  screen.step(2);
  expect(hit).toEqual([-5]);
});

test('two swept colliders meet only if they are there at the same time, and one without Velocity is swept too', () => {
  const hits = (startY, move) => {
    let count = 0;
    const { world, screen } = start(
      {},
      onContacts(({ entered }) => (count += Array.from(entered).length)),
    );
    const parts = (x, y) => [Position({ x, y }), Collider({ mask: 1, swept: true })];
    const [a, b] = [world.spawn(parts(-10, 0)), world.spawn(parts(0, startY))];
    screen.step();
    move(world, a, b);
    screen.step();
    return count;
  };
  const byVelocity = (world, a, b) => [world.add(a, Velocity, { x: 1200 }), world.add(b, Velocity, { y: 1200 })];
  const byHand = (world, a, b) => [
    world.set(a, Position, { x: 10 }),
    world.set(b, Position, { y: world.get(b, Position).y + 20 }),
  ];
  expect([hits(-10, byVelocity), hits(-4, byVelocity), hits(-10, byHand), hits(-4, byHand)]).toEqual([2, 0, 2, 0]);
});

test('5,000 bullets that ignore each other are not compared, though a player watches their layer', () => {
  const compared = [vi.spyOn(BoxSet.prototype, 'pairIfTouching'), vi.spyOn(BoxSet.prototype, 'touches')];
  let touching;
  const { world, screen } = start(
    {},
    onContacts((contacts) => (touching = Array.from(contacts.touching).length)),
  );
  for (let made = 0; made < 5000; made++)
    world.spawn([Position({ x: made % 10, y: Math.floor(made / 10) % 5 }), Collider({ layer: 2, mask: 1 })]);
  const player = world.spawn([Position({ x: 150, y: 50 }), Collider({ layer: 1, mask: 2 })]);
  screen.step();
  expect(compared[0].mock.calls.length + compared[1].mock.calls.length).toBeLessThan(100);
  vi.restoreAllMocks();
  world.set(player, Position, { x: 3.5, y: 2.5 });
  screen.step();
  expect(touching).toBe(2 * 400);
});

const SHAFT = ['# ##', '# ##', '# ##', '#   ', '# ##', '# ##', '# ##', '####'];

test.each([0.7, 7, 60, 100, 5000])('a body that slides at %d cells/s enters the opening that it pushes at', (speed) => {
  for (const [turned, flipped] of [
    [false, false],
    [false, true],
    [true, false],
    [true, true],
  ]) {
    const rows = flipped ? SHAFT.toReversed() : SHAFT;
    const lines = turned ? [...rows[0]].map((_, column) => rows.map((row) => row[column]).join('')) : rows;
    const point = (across, along) => (turned ? { x: along, y: across } : { x: across, y: along });
    const push = defineSystem({
      name: 'push',
      phase: 'fixed',
      run: (_, world) => world.set(body, Velocity, point(5, flipped ? -speed : speed)),
    });
    const { world, screen } = start({ fps: 5 }, push);
    const map = world.spawn(tilemap(parseTileMap(lines.join('\n'), { '#': { look: '#', solid: true } })));
    const body = world.spawn(text('@', { ...point(1, flipped ? 6.7 : 0.3), with: [Collider, TileBody] }), map);
    const place = () =>
      turned ? point(world.get(body, Position).x, world.get(body, Position).y) : world.get(body, Position);
    for (let frame = 0; frame < 30 && place().x < 1.5; frame++) screen.step();
    expect(place().x).toBeGreaterThanOrEqual(1.5);
    expect(place().y).toBeCloseTo(flipped ? 4 : 3);
  }
});

test('with diagonals, a distance map leads straight over open ground, as findPath does', () => {
  const grid = { width: 15, height: 11, cost: () => 1, diagonal: true };
  const goal = { x: 9, y: 5 };
  const map = distanceMap({ ...grid, goals: [goal] });
  for (let y = 0; y < grid.height; y++) {
    for (let x = 0; x < grid.width; x++) {
      const way = [];
      for (let at = map.next(x, y); at; at = map.next(at.x, at.y)) way.push(at);
      expect(way).toEqual(findPath({ ...grid, from: { x, y }, to: goal }));
    }
  }
});
