import {
  createApp,
  defineComponent,
  defineEvent,
  defineSystem,
  i32,
  Log,
  obj,
  Position,
  query,
  Random,
  state,
  Timers,
  text,
} from 'runeframe';
import {
  defineSprite,
  gameKit,
  Scenes,
  scenes,
  sprite,
  TileMap,
  TileMapContent,
  Tweens,
  tilemap,
} from 'runeframe/game';
import { Unsaved } from 'runeframe/lowlevel';
import { defineSave } from 'runeframe/save';
import { drive } from 'runeframe/testing';
import { expect, test, vi } from 'vitest';

const Poison = defineComponent('Poison', { strength: i32 });
const Aim = defineComponent('Aim', { at: obj() });
const Burst = defineEvent('Burst');
const Stuff = state('Stuff', () => ({ gold: 0, any: undefined }));
const art = defineSprite({ frames: [['s']] });
const tiles = { '.': { look: '.' }, '#': { look: '#' } };
const named = vi.fn();
const Game = defineSave({ name: 'whole', state: [Stuff], transient: [Aim], assets: { art, tiles, named } });

const captured = (world, root = world.root) => JSON.parse(JSON.stringify(Game.capture(world, root)));

function start() {
  const bursts = [];
  const hear = defineSystem({ name: 'hear', inject: { Burst }, run: (got) => void bursts.push(...got.Burst) });
  const screen = drive(createApp().use(gameKit).addSystem(hear), { width: 30, height: 2 });
  const { world } = screen.app;
  return { screen, world, bursts, timers: world.inject(Timers), tweens: world.inject(Tweens) };
}

function loaded(data) {
  const game = start();
  game.world.spawn([]);
  Game.restore(game.world, data);
  return game;
}

function viaSave(any) {
  const { world } = createApp().insertState(Stuff, { gold: 0, any });
  return loaded(captured(world)).world.inject(Stuff).get().any;
}

test('every component is saved unless it is transient, and every entity unless it is Unsaved', () => {
  const { world } = start();
  world.spawn(text('@', { name: 'hero', with: [Poison({ strength: 2 }), Aim({ at: () => {} })] }));
  world.spawn([Poison], world.spawn([Unsaved]));
  const later = loaded(captured(world)).world;
  const hero = later.find('hero');
  expect([later.get(hero, Poison), later.has(hero, Aim), later.inject(query(Poison)).size]).toEqual([
    { strength: 2 },
    false,
    1,
  ]);
});

test('two components of one name are refused, until the save is told which it means', () => {
  const [older, newer] = [defineComponent('Twin', { a: i32 }), defineComponent('Twin', { b: i32 })];
  const { world } = start();
  world.spawn([older({ a: 1 })]);
  world.inject(newer);
  expect(() => captured(world)).toThrow(/Twin: it shares its name.*components/);
  const Told = defineSave({ name: 'told', components: [older] });
  expect(world.get(Told.restore(world, Told.capture(world, world.root))[0], older)).toEqual({ a: 1 });
});

test('a tween and timers that are halfway go on, and send their events with the new entity', () => {
  const { screen, world, timers, tweens } = start();
  const bolt = world.spawn(text('*', { x: 0, y: 0, name: 'bolt' }));
  tweens.to(bolt, Position, { x: 20 }, { seconds: 1, done: Burst });
  timers.after(2, Burst, { on: bolt });
  timers.after(3, Burst);
  timers.after(1, named, { on: bolt });
  timers.after(1, () => {}, { on: bolt, transient: true });
  screen.advance(0.5);
  const later = loaded(captured(world));
  const entity = later.world.find('bolt');
  expect([later.screen.advance(0.26).locate('*').x, later.bursts]).toEqual([15, []]);
  expect([later.screen.advance(0.3).locate('*').x, later.bursts, named.mock.calls.length]).toEqual([
    20,
    [{ entity }],
    1,
  ]);
  later.screen.advance(2);
  expect(later.bursts).toEqual([{ entity }, { entity }, { entity: later.world.root }]);
});

test('a callback that belongs to what is saved is refused by name', () => {
  const { world, timers, tweens } = start();
  const rune = world.spawn(text('r', { x: 0, name: 'rune' }));
  timers.after(1, () => {});
  const fuse = timers.after(1, function explode() {}, { on: rune });
  expect(() => captured(world)).toThrow(/timer of entity \d+ \("rune"\): it calls function explode.*transient/);
  fuse.cancel();
  const glide = tweens.to(rune, Position, { x: 2 }, { seconds: 1, done: function land() {} });
  expect(() => captured(world)).toThrow(/tween of Position of entity \d+ \("rune"\): it calls function land/);
  glide.cancel();
  expect(captured(world).entities).toHaveLength(1);
});

test('a timer that enter sets again has the time that it had left, and one that it does not is reported', () => {
  const run = (saved, again = true) => {
    let timer;
    const enter = (world, root) => {
      if (saved) Game.restore(world, saved, root);
      if (again) timer = world.inject(Scenes).timers.after(10, () => {});
    };
    const screen = drive(createApp().use(scenes({ play: { enter } })));
    return { screen, world: screen.app.world, timer };
  };
  const { screen, world } = run();
  screen.advance(4);
  const saved = captured(world, world.inject(Scenes).root);
  expect(run(saved).timer.remaining).toBeCloseTo(6);
  expect(run(saved, false).world.inject(Log).entries[0].text).toMatch(/timer with a callback.*has not set that again/);
});

test('a load is no spawn: onAdd and added do not see it, and onLoad does', () => {
  const [added, loads] = [[], []];
  const create = () => {
    const news = defineSystem({
      name: 'news',
      inject: { born: query(Poison).added(Poison) },
      run: ({ born }) => void added.push(...born),
    });
    const app = createApp()
      .addSystem(news)
      .onLoad(Poison, (entity, world) => loads.push(world.get(entity, Poison)));
    return drive(
      app.onAdd(Poison, (entity, world) => {
        world.set(entity, Poison, { strength: 10 });
        world.spawn(text('bar'));
      }),
    );
  };
  const [first, second] = [create(), create()];
  const { world } = first.app;
  world.set(world.spawn([Poison]), Poison, { strength: 3 });
  first.step();
  Game.restore(second.app.world, captured(world));
  expect([second.step().text(), added.length, loads]).toEqual(['bar', 1, [{ strength: 3 }]]);
});

test('a load whose hook throws leaves nothing behind', () => {
  const map = new TileMap([2, 1], tiles);
  const Mapped = defineSave({ name: 'mapped', state: [Stuff], assets: { map } });
  const { world, timers } = start();
  world.spawn(tilemap(map, { with: [Poison] }));
  world.inject(Stuff).getMut().gold = 5;
  timers.after(1, Burst);
  const data = Mapped.capture(world, world.root);
  map.fill('#');
  const later = start();
  later.screen.app.onLoad(Poison, (_, world) => {
    world.spawn(text('bar'));
    throw new Error('no');
  });
  const { seed } = later.world.inject(Random);
  expect(() => Mapped.restore(later.world, data)).toThrow(/onLoad\(Poison\).*no/);
  expect([later.screen.advance(2).text(), later.world.size, later.bursts]).toEqual(['', 0, []]);
  expect([later.world.inject(Stuff).get().gold, later.world.inject(Random).seed, map.get(1, 0)]).toEqual([
    0,
    seed,
    '#',
  ]);
});

class Bag extends Map {
  weight = 3;
}

test.each([
  [new Bag(), /Stuff.any: it is a Bag/],
  [Object.assign(new Set(), { owner: 1 }), /property "owner"/],
  [Object.assign([1, 2], { cursor: 1 }), /property "cursor"/],
  [Object.assign(new Uint8Array(2), { width: 1 }), /property "width"/],
  [
    {
      get entity() {
        return 1;
      },
      health: 3,
    },
    /getter or setter "entity"/,
  ],
  [
    {
      get entity() {
        return 'goblin';
      },
    },
    /getter or setter "entity"/,
  ],
  [{ [Symbol('secret')]: 1 }, /hidden property Symbol\(secret\)/],
])('what would lose a field is refused by name: %#', (value, message) => {
  expect(() => viaSave(value)).toThrow(message);
});

test.each([256, 30_000])('%i rooms that hold their neighbours are saved', (count) => {
  const rooms = Array.from({ length: count }, (_, id) => ({ id, doors: new Set() }));
  for (const room of rooms) for (const step of [1, count - 1]) room.doors.add(rooms[(room.id + step) % count]);
  const back = viaSave(rooms);
  expect(back.filter(({ id, doors }, at) => id === at && [...doors][0] === back[(at + 1) % count])).toHaveLength(count);
});

test('state may hold another type than it began with', () => {
  const { world } = createApp().insertState(Stuff, { gold: 'plenty' });
  expect(loaded(captured(world)).world.inject(Stuff).get()).toEqual({ gold: 'plenty' });
});

const mapOf = (data) => data.entities[1].components['game:TileMapContent'].map;

test.each([
  [/lacks Sprite.art/, (data) => delete data.entities[0].components['game:Sprite'].art],
  [/Its art is 5/, (data) => Object.assign(data.entities[0].components['game:Sprite'], { art: 5 })],
  [/should be a tile map/, (data) => Object.assign(data.entities[1].components['game:TileMapContent'], { map: {} })],
  [/"n\/a" for Stuff.gold, where the game has a number/, (data) => Object.assign(data.state.Stuff, { gold: 'n/a' })],
  [/wrong number of tiles/, (data) => Object.assign(mapOf(data), { width: 8000, height: 8000 })],
  [/claims a map of 16000 by 16000/, (data) => Object.assign(mapOf(data), { width: 16_000, height: 16_000 })],
  [/damaged: its "entities"/, (data) => Object.assign(data.entities[0].timers[0], { seconds: 0 })],
  [/event "Gone"/, (data) => Object.assign(data.entities[0].timers[0], { action: { event: 'Gone' } })],
  [/has no field "w"/, (data) => Object.assign(data.entities[0].tweens[0].fields, { w: [0, 1] })],
])('all that a save holds is checked first: %s', (message, spoil) => {
  const { world, timers, tweens } = start();
  const hero = world.spawn(sprite(art, { x: 0, y: 0 }));
  world.spawn(tilemap(new TileMap([2, 2], tiles)));
  timers.every(1, Burst, { on: hero });
  tweens.to(hero, Position, { x: 1 }, { seconds: 1 });
  const data = captured(world);
  Game.check(world, data);
  spoil(data);
  expect(() => Game.check(world, data)).toThrow(message);
  expect(() => Game.restore(world, data)).toThrow(message);
  expect(world.size).toBe(2);
});

test('a vast map is saved as its runs, with its flips and lights', () => {
  const { world } = createApp();
  const map = new TileMap([4096, 2048], tiles);
  map.fill('.');
  map.set(7, 9, '#', 1, 3);
  map.setLight(8, 9, 0x102030);
  world.spawn([TileMapContent({ map })]);
  const data = captured(world);
  const back = world.get(Game.restore(world, data)[0], TileMapContent).map;
  expect([back.get(4095, 2047), back.get(7, 9, 1), back.get(8, 9, 1), back.flip(7, 9, 1), back.flip(8, 9, 1)]).toEqual([
    '.',
    '#',
    ' ',
    3,
    0,
  ]);
  expect([back.light(8, 9), back.light(9, 9), JSON.stringify(data).length < 1000]).toEqual([0x102030, 0xffffff, true]);
});
