import { createApp, resource, service, state } from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { system } from '../../support/mount.ts';

const Score = state('Score', () => ({ points: 0 }));
const Level = resource('Level');

test('state starts from its function, and can be changed, replaced and reset', () => {
  const score = createApp().world.inject(Score);
  score.getMut().points++;
  expect(score.get()).toEqual({ points: 1 });
  score.set({ points: 5 });
  expect(score.get()).toEqual({ points: 5 });
  score.reset();
  expect(score.get()).toEqual({ points: 0 });
});

test('each app has its own value for a token, and tokens of one name are distinct', () => {
  const [first, second] = [createApp().insertState(Score, { points: 9 }), createApp()];
  expect([first, second].map(({ world }) => world.inject(Score).get().points)).toEqual([9, 0]);
  expect(first.world.inject(state('Score', () => 'other')).get()).toBe('other');
});

test('insertState writes through handles that were already injected', () => {
  const app = createApp();
  const score = app.world.inject(Score);
  app.insertState(Score, { points: 3 });
  expect(score.get().points).toBe(3);
});

test('a new value of a resource reaches systems and views, even if it is undefined', () => {
  const seen = [];
  const app = createApp((ctx) => `level ${ctx.inject(Level)}`)
    .insertResource(Level, 1)
    .addSystem(system('read', ({ level }) => seen.push(level), { inject: { level: Level } }));
  const screen = drive(app);
  app.insertResource(Level, undefined);
  expect(screen.step().text()).toBe('level undefined');
  expect(seen).toEqual([1, undefined]);
});

test('a service is injected as it is, and touch re-runs its views', () => {
  const Queue = service('Queue');
  const queue = [];
  const screen = drive(createApp((ctx) => ctx.inject(Queue).length).insertResource(Queue, queue));
  expect(screen.app.world.inject(Queue)).toBe(queue);
  expect(screen.app.world.tokens()).toContain(Queue);
  queue.push('job');
  expect(screen.step().text()).toBe('0');
  screen.app.world.touch(Queue);
  expect(screen.step().text()).toBe('1');
});

test('a resource that was never inserted is named, with who wanted it and the fix', () => {
  const fix = 'The resource "Level" was never inserted. Call app.insertResource(Level, value) first.';
  const reader = system('spawn', () => {}, { inject: { level: Level } });
  expect(() => drive(createApp().addSystem(reader))).toThrow(`System "spawn" cannot inject "level": ${fix}`);
  const Hud = (ctx) => ctx.inject(Level);
  expect(() => drive(createApp(Hud))).toThrow(`The view Hud threw: ${fix}`);
});

test('a token of the wrong kind is refused', () => {
  const app = createApp();
  expect(() => app.insertResource(Score, {})).toThrow('state takes insertState()');
  expect(() => app.insertState(Level, {})).toThrow('a resource takes insertResource()');
  expect(() => app.world.inject('Level')).toThrow('Cannot inject "Level"');
  expect(() => state('Lives', 3)).toThrow("state('Lives', () => value)");
});
