import { createApp, defineSystem, headless, Keyboard, state, text, vstack } from 'runeframe';
import { record } from 'runeframe/devtools';
import { toolsOf } from 'runeframe/lowlevel';
import { players } from 'runeframe/players';
import { Autosave, autosave, persist, Saves, saves } from 'runeframe/save';
import { drive, replay } from 'runeframe/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile } from '../support/scratch.ts';
import { createCellar, Game } from './cellar.ts';

const NO_MODIFIERS = { shift: false, control: false, alt: false, super: false, hyper: false, meta: false };
const open = (memory) => drive(createCellar(memory), { width: 200, height: 3 });
const earn = (game, coins) => game.type(' '.repeat(coins));
const coinsIn = (memory, slot = 'auto') => JSON.parse(memory.get(slot) ?? 'null')?.state.Gold.coins;
const autoOf = ({ app }) => app.world.inject(Autosave);

/** Storage with a game of 2 coins, and one of 1 before it. */
async function played() {
  const memory = new Map();
  for (let run = 0; run < 2; run++) await earn(open(memory).press('enter'), 1).stop();
  return memory;
}

function printed() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy.mock.calls;
}

test('it writes every few seconds if something changed, and lets an idle app sleep', async () => {
  const memory = new Map();
  const game = earn(open(memory).press('enter'), 2);
  expect(coinsIn(memory)).toBeUndefined();
  await game.advance(10.1).settle();
  expect(coinsIn(memory)).toBe(2);
  const tools = toolsOf(game.app);
  game.app.step(tools.idleFor);
  expect([tools.idleFor, tools.io.callsOf('Autosave.write')]).toEqual([Infinity, 1]);
  await earn(game, 1).advance(10.1).settle();
  expect(coinsIn(memory)).toBe(3);
});

test('a game that moves is saved as it goes, and not after it was cleared', async () => {
  const memory = new Map();
  const game = earn(open(memory).press('enter'), 2);
  game.app.addSystem(defineSystem({ name: 'drift', run() {} }));
  await game.advance(10.1).settle();
  expect(coinsIn(memory)).toBe(2);
  const capture = vi.spyOn(Game, 'capture');
  for (earn(game, 1); capture.mock.calls.length === 0; ) game.step();
  capture.mockRestore();
  await game.press('d').advance(1).settle();
  expect(memory.size).toBe(0);
});

test('the game beneath a pause overlay is saved at the end, and a game is when its scene is left', async () => {
  const memory = new Map();
  await earn(open(memory).press('enter'), 2).press('p').stop();
  const game = earn(open(memory).press('enter'), 1);
  expect(game.press('t').text()).toBe('Continue');
  await game.settle();
  expect([coinsIn(memory), game.press('enter').text()]).toEqual([3, 'Gold 3\n@']);
});

test('a save that was cleared stays removed, through the fade and the end, until a new game starts', async () => {
  const memory = await played();
  await open(memory).press('enter', 'd').stop();
  expect([...memory.keys()]).toEqual([]);
  const game = open(memory).press('enter', 'd').advance(11);
  await earn(game.press('enter'), 1).stop();
  expect(coinsIn(memory)).toBe(1);
});

test.each([
  [['enter', 'space', 'e'], /a bug/],
  [['b'], /no level/],
])('nothing is written after an error: %s', async (keys, message) => {
  const memory = await played();
  const before = new Map(memory);
  const game = open(memory);
  expect(() => game.press(...keys)).toThrow(message);
  await game.stop();
  expect(memory).toEqual(before);
});

test('a save with a renamed component is explained, never written over, and offered again once it loads', async () => {
  const memory = await played();
  for (const [name, text] of memory) memory.set(name, text.replace('Lamp', 'Torch'));
  const before = new Map(memory);
  const title = open(memory);
  expect(title.text()).toMatch(/^New The save cannot be loaded: .*"Torch"/);
  await title.stop();
  expect(memory).toEqual(before);
  for (let run = 0; run < 3; run++) await earn(open(memory).press('enter'), 5).stop();
  expect([memory.get('auto (unreadable)'), memory.get('auto (unreadable 2)')].sort()).toEqual(
    [...before.values()].sort(),
  );
  expect(autoOf(await open(memory).settle()).others).toEqual([]);
  memory.set('auto (unreadable)', memory.get('auto (unreadable)').replace('Torch', 'Lamp'));
  expect(autoOf(await open(memory).settle()).others).toEqual(['auto (unreadable)']);
});

test.each([
  ['cut off', (text) => text.slice(0, 50)],
  ['retyped', (text) => text.replace('"coins":2', '"coins":"n/a"')],
  ['newer', (text) => text.replace('"version":1', '"version":2')],
])('the spare takes the place of a save that is %s', async (_, spoil) => {
  const memory = await played();
  const bad = spoil(memory.get('auto'));
  const game = open(memory.set('auto', bad));
  expect(game.text()).toMatch(/^Continue The last save cannot be loaded/);
  await earn(game.press('enter'), 3).stop();
  expect([coinsIn(memory), coinsIn(memory, 'previous:auto'), memory.get('auto (unreadable)')]).toEqual([4, 1, bad]);
});

test('of two games at once both are kept, the player is told, and either can be continued', async () => {
  const memory = await played();
  const [far, near, idle] = [1, 2, 3].map(() => open(memory).press('enter'));
  await earn(far, 20).stop();
  await idle.stop();
  await earn(near, 1).advance(11).settle();
  expect(near.text()).toMatch(/Another window has saved this game too.*"auto \(2\)"/);
  await earn(near, 1).stop();
  const later = await open(memory).settle();
  expect([autoOf(later).saved.state.Gold.coins, autoOf(later).others]).toEqual([22, ['auto (2)']]);
  void autoOf(later).use('auto (2)');
  await earn((await later.settle()).press('enter'), 1).stop();
  expect([coinsIn(memory), coinsIn(memory, 'auto (2)'), autoOf(later).others]).toEqual([22, 5, ['auto']]);
});

test("a death does not remove another's progress, and a conflict at the end is printed", async () => {
  const [memory, lines] = [await played(), printed()];
  const [far, dying, last] = [1, 2, 3].map(() => open(memory).press('enter'));
  await earn(far, 20).stop();
  await dying.press('d').stop();
  await earn(last, 1).stop();
  expect([coinsIn(memory), lines]).toEqual([22, [[expect.stringContaining('Both are kept')]]]);
});

test('it waits for a callback, and says so if the game ends first', async () => {
  const [memory, lines] = [new Map(), printed()];
  const game = earn(open(memory).press('enter'), 1).advance(9).press('g');
  await game.advance(1.5).settle();
  expect([coinsIn(memory), autoOf(game).problem]).toEqual([undefined, undefined]);
  await game.advance(0.7).settle();
  expect(coinsIn(memory)).toBe(1);
  await game.press('g').stop();
  expect(lines).toEqual([[expect.stringMatching(/could not be saved.*function done/)]]);
});

test('a full disk is a problem until a write succeeds', async () => {
  const memory = new Map();
  const game = earn(open(memory).press('enter'), 1);
  vi.spyOn(memory, 'set').mockImplementationOnce(() => {
    throw new Error('No room');
  });
  expect((await game.advance(11).settle()).text()).toContain('could not be saved: No room');
  expect([(await game.advance(11).settle()).text(), coinsIn(memory)]).toEqual(['Gold 1\n@', 1]);
});

test('a run that was hidden saves at once, and replays without writing', async () => {
  const [memory, path] = [await played(), scratchFile('run.jsonl')];
  const backend = headless();
  const start = vi.spyOn(backend, 'start');
  const app = createCellar(memory).use(record(path));
  app.start(backend);
  const [[host]] = start.mock.calls;
  const press = async (...keys) => {
    for (const code of keys) backend.emit({ ...NO_MODIFIERS, type: 'key', code, char: '', action: 'press' });
    for (const seconds of [0, 0]) await new Promise(setImmediate).then(() => app.step(seconds));
  };
  await press('enter', 'space');
  host.setPaused(true);
  expect(coinsIn(memory)).toBe(3);
  host.setPaused(false);
  await press('space', 't');
  await press('enter');
  await app.stop();
  const empty = new Map();
  expect([(await replay(() => createCellar(empty), path)).surface.lines()[0], empty.size]).toEqual(['Gold 4', 0]);
});

test.each(['name', 'entity'])('a host without scenes saves a root that is given by %s', async (by) => {
  const memory = new Map();
  const host = () => {
    const app = createApp().use(players(() => createApp(text('hello'))));
    const { world } = app;
    const level = world.spawn(vstack({ name: 'level' }));
    const load = ({ auto }) => void (auto.saved && Game.restore(world, auto.saved, level));
    app.addSystem(defineSystem({ name: 'load', phase: 'startup', inject: { auto: Autosave }, run: load }));
    return drive(app.use(saves('host', { memory }), autosave(Game, { root: by === 'name' ? 'level' : level })));
  };
  const first = host();
  first.join({ name: 'ann' });
  first.app.world.spawn(text('chest'), first.app.world.find('level'));
  await first.advance(11).settle();
  const second = host();
  expect(second.text()).toBe('chest');
  void autoOf(second).clear();
  await second.advance(11).stop();
  expect(memory.size).toBe(0);
});

test('Saves.write keeps its save beside one that it has not read', async () => {
  const memory = await played();
  const game = open(memory);
  const slots = game.app.world.inject(Saves);
  const settled = async (work) => (await Promise.all([work.catch((error) => error), game.settle()]))[0];
  const old = await settled(slots.read('auto'));
  await earn(open(memory).press('enter'), 5).stop();
  expect(await settled(slots.write('auto', old))).toMatchObject({ code: 'CONFLICT', slot: 'auto (2)' });
  expect(await settled(slots.remove('auto'))).toMatchObject({ code: 'CONFLICT' });
  expect([coinsIn(memory), coinsIn(memory, 'auto (2)')]).toEqual([7, 2]);
  await settled(slots.read('auto').then(() => slots.write('auto', old)));
  expect(coinsIn(memory)).toBe(2);
});

describe('persist', () => {
  const Best = state('Best', () => 0);
  function Score(ctx) {
    const [best, keys] = [ctx.inject(Best), ctx.inject(Keyboard)];
    for (const digit of '279') if (keys.is(digit)) best.set(10 * Number(digit));
    return best.get();
  }
  const tab = (memory, options) => drive(createApp(Score).use(saves('best', { memory }), persist(Best, options)));

  test.each([
    [{}, '2', '70'],
    [{ merge: Math.max }, '2', '70'],
    [{ merge: Math.max }, '9', '90'],
  ])("takes in the other's value: %o %s", async (options, key, best) => {
    const memory = new Map();
    const [first, second, quitter] = [1, 2, 3].map(() => tab(memory, options));
    await first.press('7').stop();
    expect((await second.press(key).step().settle()).step().text()).toBe(best);
    await second.stop();
    await quitter.press('2').stop();
    expect(tab(memory).text()).toBe(best);
  });

  test('loads the spare of a file that is cut off, sets that aside, and goes on saving', async () => {
    const memory = new Map();
    for (const key of '27') await tab(memory).press(key).stop();
    const game = tab(memory.set('state:Best', '{"form'));
    expect(game.text()).toBe('20');
    await game.press('9').stop();
    expect([tab(memory).text(), memory.get('state:Best (unreadable)')]).toEqual(['90', '{"form']);
  });
});
