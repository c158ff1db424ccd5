import fc from 'fast-check';
import { createApp, defineComponent, defineSystem, i32, Position, query, Random, text, view, vstack } from 'runeframe';
import {
  Camera,
  Collider,
  Collisions,
  defineActions,
  Flash,
  Frozen,
  gameKit,
  KeyBindings,
  Particles,
  particles,
  Scenes,
  Space,
  scenes,
  Velocity,
} from 'runeframe/game';
import { defineSave, persist, saves } from 'runeframe/save';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const Ball = defineComponent('Ball', { number: i32 });
const Game = defineSave({ name: 'balls', components: [Ball] });

function fillStage(world, root) {
  const random = world.inject(Random);
  const stage = world.spawn(
    vstack({ name: 'stage', width: 14, height: 8, with: [Camera({ zoom: 2 })] }, particles()),
    root,
  );
  for (let number = 0; number < 40; number++) {
    const swept = number % 5 === 0;
    const speed = swept ? 90 : 15;
    const velocity = Velocity({ x: random.range(-speed, speed), y: random.range(-speed, speed) });
    const parts = [Ball({ number }), velocity, Collider({ mask: 1, swept })];
    world.spawn(text('o', { x: random.range(0, 14), y: random.range(0, 8), with: parts }), stage);
  }
}

/** Balls that meet may burst, so the order of contacts decides which are left. */
function start(seed, saved) {
  const log = [];
  const rules = defineSystem({
    name: 'rules',
    phase: 'fixed',
    after: 'collide',
    inject: {
      contacts: Collisions,
      sparks: Particles,
      space: Space,
      random: Random,
      ball: Ball,
      pos: Position,
      balls: query(Ball),
    },
    run({ contacts, sparks, space, random, ball, pos, balls }, world) {
      const named = (pairs) => Array.from(pairs, ({ entity, other }) => `${ball.number[entity]} ${ball.number[other]}`);
      log.push(named(contacts.entered), named(contacts.exited).sort(), ball.number[space.nearest({ x: 7, y: 4 })]);
      for (const { entity } of contacts.entered) {
        if (!random.chance(0.15)) continue;
        sparks.emit({ x: pos.x[entity], y: pos.y[entity], count: 3, speed: 9, color: 0xff8000, fade: 0 });
        world.set(world.find('stage'), Camera, { shake: 2 });
        world.add(world.find('stage'), Flash);
        world.despawn(entity);
      }
      for (const entity of balls)
        world.set(entity, Position, { x: (pos.x[entity] + 14) % 14, y: (pos.y[entity] + 8) % 8 });
    },
  });
  const enter = (world, root) => void (saved ? Game.restore(world, saved, root) : fillStage(world, root));
  const app = createApp(undefined, { seed }).use(gameKit, scenes({ play: { enter, systems: [rules] }, pause: {} }));
  return { log, world: app.world, stack: app.world.inject(Scenes), screen: drive(app, { width: 20, height: 12 }) };
}

const captured = (world, root) => JSON.parse(JSON.stringify(Game.capture(world, root)));

test('contacts, shakes, flashes and particles go on after a load exactly as they would have', () => {
  fc.assert(
    fc.property(fc.nat(1000), fc.integer({ min: 1, max: 20 }), (seed, frames) => {
      const original = start(seed);
      original.screen.step(frames);
      const loaded = start(seed + 1, captured(original.world, original.stack.root));
      original.log.length = 0;
      for (let frame = 0; frame < 8; frame++) {
        const [expected, actual] = [original, loaded].map(({ screen }) => screen.step().surface);
        expect([actual.lines(), actual.bg.join()]).toEqual([expected.lines(), expected.bg.join()]);
      }
      expect(loaded.log).toEqual(original.log);
      expect(loaded.log.flat().length).toBeGreaterThan(8);
    }),
    runs(8),
  );
});

test('a game that was saved from its pause menu is not frozen when it is loaded', () => {
  const { world, stack, screen } = start(1);
  const { root } = stack;
  world.spawn(text('s', { name: 'statue', with: [Frozen] }), root);
  stack.push('pause');
  screen.step();
  const loaded = start(2, captured(world, root)).world;
  expect([...loaded.inject(query(Frozen))]).toEqual([loaded.find('statue')]);
});

test('a scene with a view is saved from its root, and shows that view once when it is loaded', () => {
  const play = {
    view: (_ctx, saved) => (saved ? 'Continued' : 'New'),
    enter: (world, root, saved) =>
      saved ? Game.restore(world, saved, root) : world.spawn(text('o', { x: 2, y: 1 }), root),
  };
  const app = createApp().use(scenes({ play: { ...play, view: (ctx) => play.view(ctx) }, again: play }));
  const screen = drive(app, { width: 10, height: 2 });
  const stack = app.world.inject(Scenes);
  const saved = captured(app.world, stack.root);
  stack.go('again', { args: saved });
  expect(screen.step().text()).toBe('Continued\n  o');
  expect(captured(app.world, stack.root).entities).toEqual(saved.entities);
  expect(saved.entities).toHaveLength(1);
});

test('keys that the player chose are there in the next run', async () => {
  const Controls = defineActions('Controls', { jump: ['space'] });
  const memory = new Map();
  const run = () => {
    const app = createApp(view(KeyBindings, { actions: Controls, autofocus: true }));
    return drive(app.use(Controls, saves('keys', { memory }), persist(Controls.bindings)));
  };
  const first = run().press('enter', 'j');
  await first.settle();
  await first.stop();
  expect(run().lines()[0]).toBe('jump  j');
});
