import { createApp, defineComponent, f64, Position, Sizing, text } from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

test('among many apps, each has whole columns of its own, and its direct writes show', () => {
  const apps = Array.from({ length: 40 }, () => {
    const app = createApp();
    app.world.store(Sizing);
    // So many that a column is compared natively.
    const dots = Array.from({ length: 300 }, () => app.world.spawn(text('o', { x: 0, y: 0 })));
    return { dot: dots[299], x: app.world.store(Position).x, screen: drive(app, { width: 50, height: 1 }) };
  });
  for (const [index, { dot, x }] of apps.entries()) {
    x[x.length - 1] = index;
    x[dot] = index + 1;
  }
  for (const [index, { x, screen }] of apps.entries()) {
    screen.step();
    expect(screen.text()).toBe(`o${' '.repeat(index)}o`);
    expect(x.length).toBeGreaterThan(131_072);
    expect([x[0], x.at(-1)]).toEqual([0, index]);
  }
});

test('a component that is first used in a large world holds every entity', () => {
  const Late = defineComponent('Late', { value: f64 });
  const Never = defineComponent('Never', { value: f64 });
  const { world } = createApp();
  expect([world.has(world.root, Late), world.has(world.root, Never)]).toEqual([false, false]);
  const entities = Array.from({ length: 3000 }, () => world.spawn([]));
  world.add(entities[2999], Late, { value: 7 });
  expect(world.get(entities[2999], Late)).toEqual({ value: 7 });
  expect([world.has(entities[2999], Never), world.has(entities[2998], Late)]).toEqual([false, false]);
});
