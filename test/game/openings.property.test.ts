import fc from 'fast-check';
import { createApp, defineSystem, Position, text } from 'runeframe';
import { Collider, gameKit, parseTileMap, TileBody, tilemap, Velocity } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

const SHAFT = ['# ###', '# ###', '# ###', '#    ', '# ###', '# ###', '# ###'];

/** Slides a body down the shaft, which may be mirrored or turned, and returns how far across it gets. */
function reach({ slide, push, along, flipped, mirrored, turned, fixedHz }) {
  const upright = (flipped ? SHAFT.toReversed() : SHAFT).map((row) => (mirrored ? [...row].reverse() : [...row]));
  const rows = turned ? upright[0].map((_, column) => upright.map((row) => row[column])) : upright;
  const point = (x, y) => (turned ? { x: y, y: x } : { x, y });
  const start = point(mirrored ? 3 : 1, flipped ? 6 - along : along);
  const velocity = point(mirrored ? -push : push, flipped ? -slide : slide);
  const map = parseTileMap(rows.map((row) => row.join('')).join('\n'), { '#': { look: '#', solid: true } });
  const steer = defineSystem({ name: 'steer', phase: 'fixed', run: (_, world) => world.set(body, Velocity, velocity) });
  const app = createApp(tilemap(map, {}, text('@', { ...start, name: 'body', with: [Collider, TileBody] })), {
    fixedHz,
  });
  const body = app.use(gameKit).addSystem(steer).world.find('body');
  drive(app).advance(3 / slide + 1 / push + 0.2);
  const end = app.world.get(body, Position)[turned ? 'y' : 'x'];
  return mirrored ? 4 - end : end;
}

test('a body that slides along a wall enters an opening of its own size, at any speeds', () => {
  // Whole speeds and places end steps right at the opening, where the error of the sum tells.
  const speed = fc.oneof(
    fc.integer({ min: 3, max: 20 }),
    fc.constantFrom(3.6, 7.2, 14.4),
    fc.double({ min: 3, max: 500, noNaN: true }),
  );
  const run = fc.record({
    slide: speed,
    push: speed,
    along: fc.oneof(fc.integer({ min: 0, max: 2 }), fc.double({ min: 0, max: 2.9, noNaN: true })),
    flipped: fc.boolean(),
    mirrored: fc.boolean(),
    turned: fc.boolean(),
    fixedHz: fc.constantFrom(60, 30, 25, 120),
  });
  fc.assert(
    fc.property(run, (each) => void expect(reach(each)).toBeGreaterThan(1.5)),
    { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: Number(process.env.PROPERTY_RUNS ?? 150) },
  );
});
