import { createApp, defineSystem, Position, text } from 'runeframe';
import { Collider, Collisions, gameKit, parseTileMap, TileBody, tilemap, Velocity } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

function throwBody(rows, from, velocity) {
  const body = text('@', { ...from, name: 'body', with: [Velocity(velocity), Collider, TileBody] });
  const app = createApp(tilemap(parseTileMap(rows, { '#': { look: '#', solid: true } }), {}, body)).use(gameKit);
  const screen = drive(app).step();
  const read = (component) => ({ ...app.world.get(app.world.find('body'), component) });
  return { app, screen, read };
}

test('a wall stops one axis and the body slides along the other', () => {
  const { read } = throwBody('\n\n########', { x: 0, y: 0 }, { x: 300, y: 6000 });
  expect([read(Position), read(Velocity), read(TileBody)]).toEqual([
    { x: 5, y: 1 },
    { x: 300, y: 0 },
    { hitX: 0, hitY: 1 },
  ]);
});

test('a body moves in a straight line, not around a corner', () => {
  expect(throwBody('  #\n\n\n#', { x: 0, y: 0 }, { x: 180, y: 180 }).read(Position)).toEqual({ x: 3, y: 3 });
  expect(throwBody(' #\n#', { x: 0, y: 0 }, { x: 180, y: 180 }).read(Position)).toEqual({ x: 0, y: 0 });
});

test('off the map nothing is solid, and a body from far away still hits', () => {
  const { app, screen, read } = throwBody('  #', { x: -1e9, y: 0 }, { x: 1e30 });
  expect(screen.text()).toBe(' @#');
  screen.step(2);
  expect([read(TileBody).hitX, app.runner.busy]).toEqual([0, false]);
  expect(throwBody('  #', { x: 0, y: 0 }, { x: -600 }).read(Position).x).toBe(-10);
});

test('a NaN velocity is none, and what cannot be swept is an error', () => {
  expect(throwBody('  #', { x: 0, y: 0 }, { x: 30, y: Number.NaN }).read(Position)).toEqual({ x: 0.5, y: 0 });
  expect(() => throwBody('  #', { x: 0, y: 0 }, { x: Infinity })).toThrow(/Keep them all finite/);
  const stray = text('@', { x: 0, y: 0, with: [Velocity({ x: 1 }), Collider, TileBody] });
  expect(() => drive(createApp(stray).use(gameKit)).step()).toThrow(/spawn it under a tilemap/);
});

test('a bullet that is despawned hits only once, and then the app sleeps', () => {
  const hit = defineSystem({
    name: 'hit',
    phase: 'fixed',
    after: 'collide',
    inject: { collisions: Collisions },
    runIf: ({ collisions }) => Array.from(collisions.entered).length > 0,
    run({ collisions }, world) {
      for (const { entity, other } of collisions.entered) for (const each of [entity, other]) world.despawn(each);
    },
  });
  const app = createApp().use(gameKit).addSystem(hit);
  app.world.spawn(text('|', { x: 0, y: 0.5, with: [Velocity({ x: 10 }), Collider({ layer: 2, mask: 1 })] }));
  for (const y of [0, 1]) app.world.spawn(text('X', { x: 5, y, with: [Collider] }));
  const screen = drive(app).advance(1);
  expect([screen.text().trim(), app.runner.busy]).toEqual(['X', false]);
});

test('collisions cannot be read from a phase that would miss some', () => {
  const late = defineSystem({ name: 'late', inject: { collisions: Collisions }, run() {} });
  expect(() => createApp().use(gameKit).addSystem(late)).toThrow(/phase: 'fixed' and after: 'collide'/);
});
