import { createApp, Position, Sizing, Style, text } from 'runeframe';
import { Frozen, gameKit, Tweening, Tweens } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test, vi } from 'vitest';

function start() {
  const app = createApp().use(gameKit);
  const { world } = app;
  const entity = world.spawn(text('o', { x: 0, y: 0, fg: 0x000000 }));
  return { app, world, entity, screen: drive(app), tweens: world.inject(Tweens) };
}

test('numbers and colours arrive on time, and then the app sleeps', () => {
  const { app, entity, screen, tweens } = start();
  const done = vi.fn();
  tweens.to(entity, Position, { x: 42 }, { seconds: 1, ease: 'in', done });
  tweens.to(entity, Style, { fg: '#c80064' }, { seconds: 1 });
  expect(screen.advance(0.5).cell(10, 0)).toMatchObject({ char: 'o', fg: 0x640032 });
  expect([app.runner.busy, done.mock.calls.length]).toEqual([true, 0]);
  expect(screen.advance(0.5).cell(42, 0)).toMatchObject({ char: 'o', fg: 0xc80064 });
  expect([app.runner.busy, done.mock.calls.length]).toEqual([false, 1]);
});

test('a later tween takes over only its own fields, and done can chain', () => {
  const { entity, screen, tweens } = start();
  tweens.to(entity, Position, { x: 40, y: 10 }, { seconds: 1 });
  screen.advance(0.25);
  const done = () => tweens.to(entity, Position, { x: 3 }, { seconds: 0 });
  tweens.to(entity, Position, { x: 0 }, { seconds: 0.1, done });
  expect(screen.advance(1).locate('o')).toEqual({ x: 3, y: 10 });
});

test('a tween waits while frozen and is dropped with its entity', () => {
  const { app, world, entity, screen, tweens } = start();
  const done = vi.fn();
  tweens.to(entity, Position, { x: 40 }, { seconds: 1, done });
  world.add(entity, Frozen);
  expect([screen.advance(2).text(), app.runner.busy]).toEqual(['o', false]);
  world.despawn(entity);
  screen.step();
  world.spawn(text('n', { x: 0, y: 0 }));
  expect([screen.advance(2).text(), done.mock.calls.length, app.runner.busy]).toEqual(['n', 0, false]);
});

test('what cannot be tweened is an error', () => {
  const { entity, tweens } = start();
  expect(() => tweens.to(entity, Sizing, { width: 4 }, { seconds: 1 })).toThrow(/Sizing.width from "auto" to 4/);
  expect(() => tweens.to(entity, Position, { x: Number.NaN }, { seconds: 1 })).toThrow(/finite/);
  expect(() => tweens.to(entity, Position, { x: 1 }, { seconds: -1 })).toThrow(/from 0/);
  expect(() => tweens.to(entity, Position, { x: 1 }, { seconds: 1, ease: 'bounce' })).toThrow(/inOut/);
});

test('a tween tells what is left of it, shows on its entity, and stops where it is cancelled', () => {
  const { app, world, entity, screen, tweens } = start();
  const done = vi.fn();
  const glide = tweens.to(entity, Position, { x: 42 }, { seconds: 1, done });
  screen.advance(0.25);
  expect([glide.remaining, ...world.get(entity, Tweening).tweens]).toMatchObject([
    expect.closeTo(0.75),
    { fields: { x: [0, 42] } },
  ]);
  glide.cancel();
  glide.cancel();
  expect([screen.advance(1).locate('o').x, glide.remaining, done.mock.calls.length]).toEqual([10, 0, 0]);
  expect([world.get(entity, Tweening).tweens.length, app.runner.busy]).toEqual([0, false]);
});
