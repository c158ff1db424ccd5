// What a host keeps of its players, and what they hear of it.
import { createApp, defineSystem, headless, Position, state, text, vstack } from 'runeframe';
import { Collider, gameKit, parseTileMap, seenAt, tilemap, Velocity, Viewport } from 'runeframe/game';
import { toolsOf } from 'runeframe/lowlevel';
import { Players, players, Shared } from 'runeframe/players';
import { Autosave, autosave, defineSave, persist, Saves, saves } from 'runeframe/save';
import { defineSound, Sound, Speaker, sound } from 'runeframe/sound';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

const Gold = state('Gold', () => 0);
const Game = defineSave({ name: 'arena', state: [Gold] });
const load = defineSystem({
  name: 'load',
  phase: 'startup',
  inject: { auto: Autosave },
  run: ({ auto }, world) => void (auto.saved && Game.restore(world, auto.saved, world.find('field'))),
});

function arena(memory, { loads = true, root = 'field' } = {}) {
  const app = createApp().use(gameKit);
  const map = parseTileMap('###\n...', { '#': { look: '#' }, '.': { look: '.' } });
  const field = app.world.spawn(tilemap(map, { name: 'field' }));
  const table = players((player) => {
    player.spawn(text(player.name[0], { x: 0, y: 1, with: [Velocity, Collider({ mask: 1 })] }), field);
    return createApp();
  });
  app.use(table, saves('arena', { memory }), autosave(Game, { root }));
  return { map, field, host: drive(loads ? app.addSystem(load) : app) };
}

test('what a player spawns goes with them, and no save holds it, even while it touches what is saved', async () => {
  const memory = new Map();
  const { host, field } = arena(memory);
  host.app.world.spawn(text('$', { x: 0, y: 1, z: -1, with: [Collider({ mask: 1 })] }), field);
  const [ann] = [host.join({ name: 'ann' }), host.join({ name: 'bob' })];
  const player = host.app.world.inject(Players).get(1);
  for (let x = 0; x < 20; x++) host.app.world.despawn(player.spawn([Position], field));
  player.spawn(text('!', { x: 2, y: 1 }), field);
  expect(host.advance(1).lines()[1]).toBe('b.!');
  await ann.stop();
  expect(host.step().lines()[1]).toBe('b..');
  await host.stop();
  expect(arena(memory).host.lines()[1]).toBe('$..');
});

test('the tiles of a root that is a map are saved', async () => {
  const memory = new Map();
  const { host, map } = arena(memory);
  map.set(1, 0, '.');
  await host.step().stop();
  expect(arena(memory).host.lines()[0]).toBe('#.#');
});

test('a host that forgets to load never writes over its save, and says so', async () => {
  const memory = new Map();
  const first = arena(memory).host;
  first.app.world.inject(Gold).set(9);
  await first.step().stop();
  const before = new Map(memory);
  const { host } = arena(memory, { loads: false });
  await host.advance(11).settle();
  expect(host.app.world.inject(Autosave).problem).toMatch(/never loaded\. Call restore\(\)/);
  await host.stop();
  expect(memory).toEqual(before);
});

test('a root that does not exist is an error at once', () => {
  expect(() => arena(new Map(), { root: 'typo' })).toThrow(/root, "typo", does not exist/);
});

test("each player's saves are their own, and one who cannot be known again stores nothing", async () => {
  const memory = new Map();
  const screen = (ctx) => `Gold ${ctx.inject(Gold).get()}`;
  const host = drive(createApp().use(players(() => createApp(screen).use(saves('arena', { memory }), persist(Gold)))));
  const visit = async (who, gold) => {
    const player = host.join(who);
    const found = player.text();
    const { world } = player.app;
    world.inject(Gold).set(gold);
    const [slots] = await Promise.all([world.inject(Saves).list(), player.step().settle()]);
    void world.inject(Saves).write(`slot ${gold}`, Game.capture(world, world.spawn(vstack())));
    await player.step().stop();
    return [found, ...slots].join();
  };
  const who = [{ key: 'A' }, { key: 'A slot' }, { identity: 'page:1' }, { name: 'A' }];
  const seen = [];
  for (const [index, each] of [...who, ...who].entries()) seen.push(await visit(each, index + 1));
  expect(seen).toEqual([...Array(4).fill('Gold 0'), 'Gold 1,slot 1', 'Gold 2,slot 2', 'Gold 3,slot 3', 'Gold 0']);
});

function concert() {
  const app = createApp().use(sound);
  const field = app.world.spawn(vstack({ name: 'field', width: 200, height: 3 }));
  const look = (x) => (ctx) => <Viewport world={ctx.inject(Shared).world} stage="field" center={{ x, y: 1 }} />;
  const host = drive(app.use(players(({ name }) => createApp(look(Number(name))).use(sound))));
  const [west, east] = [host.join({ name: '80', width: 80 }), host.join({ name: '120', width: 80 })];
  return { world: app.world, field, host, west, east };
}
const horn = defineSound({ name: 'horn' });
const heard = (player) => player.sounds.map(({ clip, pan }) => `${clip.name} ${pan}`);

test("all players hear the host's speaker, each from where their viewport shows the place", () => {
  const { world, field, host, west, east } = concert();
  const bomb = world.spawn([Position({ x: 100, y: 1 })], field);
  expect(seenAt(west.app.world, bomb, world)).toMatchObject({ x: 60 });
  world.inject(Speaker).play(horn, { from: bomb });
  west.app.world.inject(Speaker).play(defineSound({ name: 'own' }), { from: bomb });
  world.despawn(bomb);
  host.step();
  expect([heard(west), heard(east)]).toEqual([['horn 0.4', 'own 0.4'], ['horn -0.4']]);
});

test("a Sound in the host's world reaches a player who comes later, follows its entity, and ends with it", () => {
  const { world, field, host } = concert();
  const bee = world.spawn(text('*', { x: 60, y: 1, with: [Sound({ clip: horn, loop: true })] }), field);
  world.inject(Speaker).play(horn);
  const links = ['80', '60'].map((name) => {
    const link = headless({ width: 80, height: 3 });
    toolsOf(host.step().app).guests.connect(link, { name });
    return link;
  });
  const sounding = () => host.step(3) && links.map(({ effects }) => effects.at(-1).voices.map(({ pan }) => pan));
  expect(sounding()).toEqual([[-0.4], [0]]);
  world.set(bee, Position, { x: 80 });
  expect(sounding()).toEqual([[0], [0.4]]);
  world.despawn(bee);
  expect(sounding()).toEqual([[], []]);
});

test('a viewport that has never found its stage says so', () => {
  expect(drive(createApp(<Viewport stage="nope" />)).text()).toContain('No stage "nope"');
});
