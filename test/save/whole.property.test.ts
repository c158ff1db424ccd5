import fc from 'fast-check';
import {
  createApp,
  defineComponent,
  defineEvent,
  defineSystem,
  i32,
  Position,
  query,
  Random,
  relation,
  removed,
  Style,
  state,
  Timers,
  text,
} from 'runeframe';
import { defineSprite, Frozen, gameKit, Scenes, scenes, sprite, Tweens, Velocity } from 'runeframe/game';
import { defineSave } from 'runeframe/save';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs, small } from '../support/arbitraries.ts';

const Imp = defineComponent('Imp', { health: i32 });
const Poison = defineComponent('Poison', { strength: i32 });
const Bar = defineComponent('Bar', { of: relation({ onGone: 'despawn' }) });
const [Hatch, Sting, Landed, Hurt] = ['Hatch', 'Sting', 'Landed', 'Hurt'].map((name) => defineEvent(name));
/** A hash of all that has happened, in its order. */
const Trace = state('Trace', () => 0);
const art = defineSprite({ fps: 7.3, frames: [['a'], ['b'], ['c']] });
const bounce = (time) => time ** 3;
const Game = defineSave({ name: 'imps', state: [Trace], assets: { art, bounce } });

const note = (world, number) => world.inject(Trace).set((world.inject(Trace).get() * 31 + number) % 1_000_003);

function hop(world, imp) {
  const random = world.inject(Random);
  const options = {
    seconds: random.pick([0, 0.25, random.range(0.1, 1)]),
    ease: random.pick(['linear', 'out', bounce]),
  };
  world
    .inject(Tweens)
    .to(imp, Position, { x: random.range(0, 20) }, { ...options, done: Landed, real: random.chance(0.2) });
}

const RULES = {
  hatch: [
    { hatches: Hatch, random: Random, timers: Timers },
    ({ hatches, random, timers }, world) => {
      for (const { entity: root } of hatches) {
        const props = { x: random.int(0, 20), y: random.int(1, 4), name: random.pick(['ann', 'bob']), with: [Imp] };
        const imp = world.spawn(random.chance(0.5) ? sprite(art, props) : text('i', { ...props, fg: 0 }), root);
        timers.every(random.pick([0.25, 0.5, random.range(0.1, 0.6)]), Sting, { on: imp, real: random.chance(0.2) });
        if (random.chance(0.3)) world.add(imp, Velocity, { y: random.range(-1, 1) });
        hop(world, imp);
      }
    },
  ],
  sting: [
    { stings: Sting, hurts: Hurt, random: Random },
    ({ stings, hurts, random }, world) => {
      for (const { entity } of stings) {
        if (!world.has(entity, Imp)) continue;
        world.add(entity, Poison, { strength: random.int(1, 4) });
        hurts.send({ who: world.ref(entity) });
      }
    },
  ],
  hurt: [
    { hurts: Hurt, imp: Imp, poison: Poison },
    ({ hurts, imp, poison }, world) => {
      for (const { who } of hurts) {
        if (who.entity === undefined) continue;
        imp.health[who.entity] -= poison.strength[who.entity];
        if (imp.health[who.entity] <= 0) world.despawn(who.entity);
      }
    },
  ],
  land: [
    { landings: Landed, random: Random, tweens: Tweens },
    ({ landings, random, tweens }, world) => {
      for (const { entity } of landings) {
        const namesake = world.find(random.pick(['ann', 'bob']));
        if (namesake) tweens.to(namesake, Style, { bg: random.int(0, 0xffffff) }, { seconds: 0.4 });
        if (world.has(entity, Imp)) hop(world, entity);
      }
    },
  ],
  watch: [
    {
      born: query(Imp).added(Imp),
      hit: query(Imp).changed(Imp),
      gone: removed(Imp),
      awake: query(Imp).without(Frozen),
      imp: Imp,
    },
    ({ born, hit, gone, awake, imp }, world) => {
      // Direct writes to a column are found in the order of ids, which a load does not keep.
      const hurt = [...hit].sort((a, b) => imp.health[a] - imp.health[b]);
      for (const each of [...born, ...hurt, ...awake]) note(world, imp.health[each]);
      note(world, gone.size);
    },
  ],
};

function start({ seed, fixedHz, order, fixed }, saved, paused) {
  const systems = order.map((name, at) =>
    defineSystem({ name, phase: fixed[at] ? 'fixed' : 'update', inject: RULES[name][0], run: RULES[name][1] }),
  );
  const play = {
    systems,
    view: (ctx) => `Trace ${ctx.inject(Trace).get()}`,
    enter(world, root) {
      const { timers } = world.inject(Scenes);
      timers.every(0.2, Hatch);
      timers.every(0.37, () => note(world, 1));
      if (saved) Game.restore(world, saved, root);
      if (paused) world.inject(Scenes).push('pause');
    },
  };
  const app = createApp(undefined, { seed: saved ? 0 : seed, fixedHz })
    .use(gameKit, scenes({ play, pause: { overlay: true } }))
    .onAdd(Imp, (imp, world) => {
      world.set(imp, Imp, { health: 10 });
      world.spawn(text('-', { x: world.inject(Random).int(0, 20), y: 5, with: [Bar({ of: imp })] }), world.parent(imp));
    })
    .onRemove(Imp, (_, { health }, world) => note(world, 50 + health));
  // So that no id is the same in both.
  if (saved) for (let count = 0; count < 7; count++) app.world.spawn([]);
  return drive(app, { width: 22, height: 6 });
}

const games = fc.record({
  seed: fc.nat(),
  fixedHz: fc.oneof(small(150, 1), fc.double({ min: 0.5, max: 90, noNaN: true })),
  fps: fc.constantFrom(60, 30, 47),
  order: fc.shuffledSubarray(Object.keys(RULES), { minLength: 5 }),
  fixed: fc.array(fc.boolean(), { minLength: 5, maxLength: 5 }),
  pauses: fc.array(small(200), { maxLength: 6 }),
  savedAt: fc.noBias(small(160)),
});

test('a random game that is saved at a random frame shows the same 200 screens as the one that went on', () => {
  const held = { timers: 0, tweens: 0, events: 0, changes: 0, paused: 0 };
  const property = fc.property(games, (game) => {
    const play = ({ app, surface }, frame) => {
      const stack = app.world.inject(Scenes);
      if (game.pauses.includes(frame)) stack.current === 'play' ? stack.push('pause') : stack.pop();
      app.step(1 / game.fps);
      return `${surface.lines().join('\n')}\n${surface.bg.join()}`;
    };
    const original = start(game);
    const { world } = original.app;
    const { root } = world.inject(Scenes);
    for (let frame = 0; frame < game.savedAt; frame++) play(original, frame);
    const saved = JSON.parse(JSON.stringify(Game.capture(world, root)));
    const paused = world.inject(Scenes).current === 'pause';
    const loaded = start(game, saved, paused);
    expect(loaded.text()).toBe(original.text());
    for (let frame = game.savedAt; frame < game.savedAt + 200; frame++)
      expect(play(loaded, frame), `frame ${frame}`).toBe(play(original, frame));
    held.timers += saved.entities.some(({ timers }) => timers);
    held.tweens += saved.entities.some(({ tweens }) => tweens);
    held.events += saved.events.length > 0;
    held.changes += saved.orders.some(({ unseen }) => unseen);
    held.paused += paused;
    for (const each of [original, loaded]) void each.stop();
  });
  fc.assert(property, runs(30));
  expect(Object.keys(held).filter((what) => held[what] === 0)).toEqual([]);
});
