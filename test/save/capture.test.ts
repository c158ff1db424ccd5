import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import {
  createApp,
  defineComponent,
  defineSystem,
  f64,
  i32,
  Name,
  obj,
  Position,
  query,
  Random,
  relation,
  state,
  text,
  vstack,
} from 'runeframe';
import { Collider, Collisions, gameKit, parseTileMap, TileMapContent, tilemap, Velocity } from 'runeframe/game';
import { defineSave } from 'runeframe/save';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import * as v1 from '../fixtures/save-v1/game.ts';
import { runs } from '../support/arbitraries.ts';

const VERSION_1 = readFileSync(new URL('../fixtures/save.v1.json', import.meta.url), 'utf8');
const viaJson = (data) => JSON.parse(JSON.stringify(data));
const { Bag, Health, Held, Run } = v1;

function filled() {
  const app = v1.createGame();
  v1.fill(app);
  return drive(app, { width: 20, height: 8 });
}

test.each([
  ['a save of format 1', () => JSON.parse(VERSION_1)],
  ['a new save', ({ app: { world } }) => viaJson(v1.Game.capture(world, world.root))],
])('%s loads whole', (_, dataOf) => {
  const original = filled();
  const screen = drive(v1.createGame(), { width: 20, height: 8 });
  const { world } = screen.app;
  world.spawn([]);
  world.inject(Random).next();
  expect(v1.Game.restore(world, dataOf(original))).toHaveLength(3);
  expect([screen.step().lines(), screen.surface.fg, screen.surface.attrs]).toEqual([
    original.lines(),
    original.surface.fg,
    original.surface.attrs,
  ]);
  const hero = world.find('hero');
  const [holder] = world.referrers(hero, Held, 'by');
  const { map, hero: ref, ...run } = world.inject(Run).get();
  const { contents } = world.get(holder, Bag);
  expect([world.get(hero, Health), contents, ref.entity]).toEqual([
    { points: 7, ratio: 0.5, cause: 'é' },
    { path: [1, 2], $: 1, when: new Date(0), big: 2n ** 70n },
    hero,
  ]);
  expect(run).toEqual({
    gold: Infinity,
    odd: [Number.NaN, -0, undefined, null],
    seen: new Set([1]),
    prices: new Map([['gem', 3]]),
    heights: Float32Array.of(0.5, Number.NaN),
    path: [1, 2],
  });
  expect([
    run.path === contents.path,
    map === world.get(world.parent(hero), TileMapContent).map,
    map.light(1, 0),
  ]).toEqual([true, true, 0x804020]);
  expect(world.inject(Random).next()).toBe(original.app.world.inject(Random).next());
});

test('cycles and a key called __proto__ come back as they were, and a listed map is refilled in place', () => {
  const map = parseTileMap('..', { '.': {}, '#': {} });
  const Game = defineSave({ name: 'g', state: [Run], assets: { map } });
  const { world } = createApp();
  const loop = JSON.parse('{"__proto__": 1}');
  loop.self = new Map([[loop, [loop]]]);
  world.inject(Run).set({ loop, map });
  const data = viaJson(Game.capture(world, world.root));
  map.set(0, 0, '#', 1);
  Game.restore(world, data);
  const { loop: back, map: same } = world.inject(Run).get();
  expect([back !== loop, back.self.get(back)[0] === back, Object.keys(back), same === map, map.get(0, 0, 1)]).toEqual([
    true,
    true,
    ['__proto__', 'self'],
    true,
    ' ',
  ]);
});

test('an added field gets its default, and migrations run in order on a copy', () => {
  const [Old, New] = [
    defineComponent('Gem', { power: i32 }),
    defineComponent('Gem', { might: i32, level: i32 }, { level: 4 }),
  ];
  const [OldRun, NewRun] = [{ keys: { up: 'w' } }, { keys: { up: 'k', down: 'j' }, lives: 3 }].map((initial) =>
    state('Run', () => initial),
  );
  const { world } = createApp();
  world.spawn([Old({ power: 2 })]);
  const data = defineSave({ name: 'g', components: [Old], state: [OldRun] }).capture(world, world.root);
  const rename = ({ entities }) => {
    for (const { components } of entities) components.Gem = { might: components.Gem.power };
  };
  const double = (save) => ({ ...save, entities: [...save.entities, ...save.entities] });
  const fresh = createApp().world;
  const made = defineSave({
    name: 'g',
    version: 4,
    components: [New],
    state: [NewRun],
    migrate: { 1: rename, 3: double },
  }).restore(fresh, data);
  expect([made.map((gem) => fresh.get(gem, New)), fresh.inject(NewRun).get()]).toEqual([
    Array(2).fill({ might: 2, level: 4 }),
    { keys: { up: 'w', down: 'j' }, lives: 3 },
  ]);
  expect(data.entities[0].components.Gem).toEqual({ power: 2 });
});

test.each([
  [/version 2 of "fixture", which is newer/, (data) => Object.assign(data, { version: 2 })],
  [/format 3, which is newer/, (data) => Object.assign(data, { formatVersion: 3 })],
  [/another game: "chess"/, (data) => Object.assign(data, { name: 'chess' })],
  [/damaged: its "entities"/, (data) => Object.assign(data.entities[1], { parent: 5 })],
  [/damaged: it points at the entity 99/, (data) => Object.assign(data.entities.at(-1).components.Held, { by: 99 })],
  [/damaged: "n\/a" should be a number/, (data) => data.state.Run.fields.heights.values.push('n/a')],
  [/Health.points is "many"/, (data) => Object.assign(data.entities[1].components.Health, { points: 'many' })],
  [/no field "mana" any more/, (data) => Object.assign(data.entities[1].components.Health, { mana: 1 })],
  [/component "Wings"/, (data) => Object.assign(data.entities.at(-1).components, { Wings: {} })],
  [/needs the asset "lost"/, (data) => Object.assign(data.state.Run.fields, { gold: { $: 'asset', name: 'lost' } })],
  [
    /world is full/,
    (data) => Object.assign(data, { entities: [...data.entities, ...Array(200).fill({ parent: -1, components: {} })] }),
  ],
])('a save that cannot be loaded says so and changes nothing: %s', (message, spoil) => {
  const hooked = [];
  const { world } = createApp(undefined, { capacity: 100, seed: 1 }).onAdd(Name, (entity) => hooked.push(entity));
  const data = JSON.parse(VERSION_1);
  spoil(data);
  expect(() => v1.Game.restore(world, data)).toThrow(message);
  expect([world.size, hooked, world.inject(Run).get(), world.inject(Random).seed]).toEqual([
    0,
    [],
    { gold: 0, dropped: true },
    1,
  ]);
});

describe('capture', () => {
  const capture = (setUp) => {
    const screen = drive(createApp(() => vstack({ name: 'made' })));
    const { world } = screen.app;
    return () => v1.Game.capture(world, setUp(world) ?? world.root);
  };
  const inPane = (world, node) => world.parent(world.spawn(node, world.spawn(vstack())));

  test('names the entity, the component and the field of what cannot be saved', () => {
    expect(capture((world) => inPane(world, text('a', { name: 'door', onKey() {} })))).toThrow(
      /entity \d+ \("door"\), OnKey.handler: it is function onKey.*assets/,
    );
    expect(capture((world) => inPane(world, [Bag({ contents: { list: [new Error()] } })]))).toThrow(
      /Bag.contents.list\[0\]: it is a Error, which is not plain data/,
    );
    expect(capture((world) => inPane(world, [Held({ by: world.spawn([]) })]))).toThrow(
      /Held.by: it points at entity \d+, which is not in the save/,
    );
    expect(capture((world) => inPane(world, tilemap(parseTileMap('x', { x: {} }))))).toThrow(
      /TileMapContent.map: it is a TileMap. Give its tile set/,
    );
    expect(capture((world) => world.inject(Run).set({ done() {} }) || world.find('made'))).toThrow(
      /the state.Run.done: it is function done/,
    );
    expect(capture((world) => world.parent(world.parent(world.spawn([], world.find('made')))))).toThrow(
      /a view made its parent/,
    );
  });
});

test('a game that is saved at any frame, and loaded into a fresh app, goes on exactly as the original does', () => {
  const Bug = defineComponent('Bug', { age: f64, chases: relation(), trail: obj() });
  const Score = state('Score', () => ({ meetings: 0, deaths: [] }));
  const Game = defineSave({ name: 'bugs', components: [Bug], state: [Score] });
  const live = defineSystem({
    name: 'live',
    phase: 'fixed',
    after: 'collide',
    inject: { bugs: query(Bug, Position), bug: Bug, random: Random, score: Score, collisions: Collisions },
    run({ bugs, bug, random, score, collisions }, world) {
      score.getMut().meetings += [...collisions.entered].length;
      for (const each of bugs) {
        bug.trail[each].add(random.int(0, 3));
        if (random.chance(0.2)) world.set(each, Bug, { chases: random.pick([...bugs]) });
        bug.age[each] += random.next();
        if (bug.age[each] < 6) continue;
        score.getMut().deaths.push(world.referrers(each, Bug, 'chases').map((other) => bug.age[other]));
        world.despawn(each);
      }
      const parts = [
        Bug({ trail: new Set() }),
        Velocity({ x: random.range(-30, 30) }),
        Collider({ mask: 1, width: 3 }),
      ];
      world.spawn(text(random.pick([...'abc']), { x: random.int(0, 20), y: random.int(0, 2), with: parts }));
    },
  });
  const start = (seed) => drive(createApp(undefined, { seed }).use(gameKit).addSystem(live), { width: 24, height: 3 });
  fc.assert(
    fc.property(fc.nat(), fc.nat(60), (seed, frames) => {
      const [original, copy] = [start(seed).step(frames + 1), start(0)];
      Game.restore(copy.app.world, viaJson(Game.capture(original.app.world, original.app.world.root)));
      for (let frame = 0; frame < 30; frame++) {
        const [a, b] = [original, copy].map((game) => [game.step().text(), game.app.world.inject(Score).get()]);
        expect(b).toEqual(a);
      }
    }),
    runs(25),
  );
});

test('a query that was read after a despawn has one order in the saved game and in the loaded one', () => {
  const Die = defineComponent('Die', { value: i32 });
  const Game = defineSave({ name: 'dice', components: [Die] });
  const orderIn = ({ app: { world } }) => [...world.inject(query(Die))].map((each) => world.get(each, Die).value);
  const [original, copy] = [drive(createApp()), drive(createApp())];
  const { world } = original.app;
  const [first] = [1, 2, 3, 4].map((value) => world.spawn([Die({ value })]));
  expect(orderIn(original.step())).toEqual([1, 2, 3, 4]);
  world.despawn(first);
  expect(orderIn(original)).toEqual([2, 3, 4]);
  original.step();
  Game.restore(copy.app.world, viaJson(Game.capture(world, world.root)));
  expect(orderIn(copy.step())).toEqual(orderIn(original.step()));
});
