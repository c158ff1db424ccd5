import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createApp, headless, Keyboard, Log, state } from 'runeframe';
import { record } from 'runeframe/devtools';
import { defineSave, persist, Saves, saves } from 'runeframe/save';
import { drive, replay } from 'runeframe/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ROOT, WITH_TSX } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';

const Gold = state('Gold', () => ({ coins: 0 }));
const Game = defineSave({ name: 'g', state: [Gold] });
const saveOf = (coins) => Game.capture(createApp().insertState(Gold, { coins }).world);

function dataFolder() {
  const folder = dirname(scratchFile());
  vi.stubEnv('XDG_DATA_HOME', folder);
  return join(folder, 'game');
}
afterEach(() => vi.unstubAllEnvs());

/** Runs `work` in an app that uses the disk. */
async function withSlots(work) {
  const app = createApp().use(saves('game'));
  let result;
  await app
    .task(async ({ world }) => {
      result = await work(world.inject(Saves));
      void app.stop();
    })
    .run(headless());
  return result;
}

test('slots are written, listed, read and removed, keep their previous save, and stay in their folder', async () => {
  const folder = dataFolder();
  await withSlots(async (slots) => {
    for (const [slot, coins] of [
      ['a', 1],
      ['a', 2],
      ['../b', 3],
    ])
      await slots.write(slot, saveOf(coins));
    const coins = async (...what) => (await slots.read(...what))?.state.Gold.coins;
    expect([await slots.list(), await coins('a'), await coins('a', { previous: true }), await coins('none')]).toEqual([
      ['../b', 'a'],
      2,
      1,
      undefined,
    ]);
    await slots.remove('a');
    expect(await slots.list()).toEqual(['../b']);
    await expect(slots.write('a', { coins: 1 })).rejects.toThrow(/is not a save/);
  });
  expect(readdirSync(dirname(folder))).toEqual(['game']);
});

test('CRLF, a BOM and indenting change nothing; a cut or foreign file is an error, and stays as it is', async () => {
  const file = join(dataFolder(), 'a.json');
  await withSlots(async (slots) => {
    const data = saveOf(5);
    await slots.write('a', data);
    const pretty = `\uFEFF${JSON.stringify(data, null, '\t').replaceAll('\n', '\r\n')}\r\n`;
    for (const encoding of ['utf8', 'utf16le']) {
      writeFileSync(file, pretty, encoding);
      expect(await slots.read('a')).toEqual(data);
    }
    for (const text of [pretty.slice(0, 90), '', '{"level": 3}']) {
      writeFileSync(file, text);
      await expect(slots.read('a')).rejects.toThrow(/slot "a": The save is damaged/);
      expect(readFileSync(file, 'utf8')).toBe(text);
    }
  });
});

test('a process that is killed while it saves leaves a whole save', async () => {
  dataFolder();
  const program = `
    import { createApp, headless, state } from 'runeframe';
    import { defineSave, Saves, saves } from 'runeframe/save';
    const Gold = state('Gold', () => ({ coins: 7, ballast: 'x'.repeat(2e6) }));
    await createApp().use(saves('game')).task(async ({ world }) => {
      const data = defineSave({ name: 'g', state: [Gold] }).capture(world, world.root);
      await world.inject(Saves).write('a', data);
      for (let more = 0; more < 30; more++) void world.inject(Saves).write('a', data);
      process.stdout.write('writing');
    }).run(headless());`;
  for (const delay of [5, 40]) {
    const child = spawn(process.execPath, [...WITH_TSX, '--input-type=module', '-e', program], {
      cwd: ROOT,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    await once(child.stdout, 'data');
    setTimeout(() => child.kill('SIGKILL'), delay);
    await once(child, 'exit');
    expect((await withSlots((slots) => slots.read('a'))).state.Gold.ballast).toHaveLength(2e6);
  }
});

describe('persist', () => {
  function Purse(ctx) {
    const gold = ctx.inject(Gold);
    if (ctx.inject(Keyboard).is('+')) gold.getMut().coins++;
    return gold.get().coins;
  }
  const purse = (options?, memory?) => createApp(Purse, options).use(saves('game', { memory }), persist(Gold));

  test('has state there in the first frame, and saves each change, the last one too', async () => {
    const memory = new Map();
    const first = await drive(purse({}, memory)).press('+').step().settle();
    expect(drive(purse({}, memory)).text()).toBe('1');
    await first.press('+').stop();
    expect(drive(purse({}, memory)).text()).toBe('2');
  });

  test('keeps to memory under the driver', async () => {
    const folder = dataFolder();
    await drive(purse()).press('+').stop();
    expect(existsSync(folder)).toBe(false);
  });

  test('reports what it cannot load, sets that aside, and goes on saving', async () => {
    const memory = new Map([['state:Gold', '{"format":']]);
    const screen = drive(purse({}, memory)).press('+');
    expect([screen.text(), screen.app.world.inject(Log).entries[0].text]).toEqual([
      '1',
      expect.stringMatching(/"Gold" could not be loaded.*damaged/),
    ]);
    await screen.stop();
    expect([memory.get('state:Gold (unreadable)'), drive(purse({}, memory)).text()]).toEqual(['{"format":', '1']);
  });

  test('a replay reads what was recorded, and writes nothing', async () => {
    const [folder, path, memory] = [dataFolder(), scratchFile('run.jsonl'), new Map()];
    await drive(purse({}, memory)).press('+').stop();
    await (
      await drive(purse({}, memory).use(record(path)))
        .press('+')
        .step()
        .settle()
    )
      .press('+')
      .stop();
    expect([(await replay(purse, path)).surface.lines()[0], existsSync(folder)]).toEqual(['3', false]);
  });
});
