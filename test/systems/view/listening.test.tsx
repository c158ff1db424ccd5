import { createApp, Profiler, state } from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

const Wanted = state('Wanted', () => []);
const States = Object.fromEntries([...'abc'].map((name) => [name, state(name, () => 0)]));

test('a view re-runs for just what its last run used, in whatever order it did', () => {
  const { app } = drive(
    createApp((ctx) =>
      ctx
        .inject(Wanted)
        .get()
        .map((name) => ctx.inject(States[name]).get()),
    ),
  );
  const { world } = app;
  const reRunsFor = (name) => {
    const handle = world.inject(States[name]);
    handle.set(handle.get() + 1);
    app.step();
    return world.inject(Profiler).counts.viewsRun > 0;
  };
  for (const names of ['abc', 'ab', 'ba', 'aab', 'c', '', 'cab']) {
    world.inject(Wanted).set([...names]);
    app.step();
    expect([...'abc'].filter(reRunsFor)).toEqual([...new Set(names)].sort());
  }
});

test('a view that changes state before it reads it comes to rest', () => {
  const app = createApp((ctx) => {
    ctx.inject(States.a);
    const handle = app.world.inject(States.b);
    handle.set(handle.get() + 1);
    return ctx.inject(States.b).get();
  });
  const screen = drive(app);
  app.world.inject(States.a).set(1);
  app.step();
  expect(screen.text()).toBe('2');
});
