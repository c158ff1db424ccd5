import { readFileSync, writeFileSync } from 'node:fs';
import { createApp, defineIo, Keyboard, Random, state } from 'runeframe';
import { record, toAsciicast } from 'runeframe/devtools';
import { players, Shared } from 'runeframe/players';
import { drive, replay } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { createDelve } from '../../../examples/delve/game.ts';
import { openSsh } from '../../serve/support.ts';
import { onPty, WITH_TSX } from '../../support/pty.ts';
import { scratchFile } from '../../support/scratch.ts';

const NO_SCREEN = { width: 0, height: 0 };
const Rolls = state('Rolls', () => '');
const Own = state('Own', () => '');
let calls = 0;
const Motto = defineIo('Motto', async () => `motto ${++calls}`);

const createTable = (options, { label = (name) => name, breaks = '' } = {}) =>
  createApp(undefined, options).use(
    players(({ name }) => {
      const app = createApp((ctx) => {
        const [rolls, keys] = [ctx.inject(Shared).inject(Rolls), ctx.inject(Keyboard)];
        if (keys.is('r')) rolls.set(rolls.get() + ctx.inject(Random).int(1, 6));
        if (keys.is('r') && name === breaks) throw new Error('No dice');
        return `${label(name)} ${ctx.inject(Own).get()} ${rolls.get()}`;
      });
      return app.task(async ({ world }) => world.inject(Own).set(await world.io(Motto)));
    }),
  );

async function evening() {
  const path = scratchFile('run.jsonl');
  const host = drive(createTable({ seed: 3 }).use(record(path)), NO_SCREEN);
  const [ann, bob] = [host.join({ name: 'ann', key: 'k' }), host.join({ name: 'bob', width: 30, height: 2 })];
  await host.settle();
  ann.press('r');
  bob.press('r').resize(25, 3);
  const bobs = bob.text();
  await bob.stop();
  const anns = ann.press('r').text();
  await host.stop();
  return { path, anns, bobs };
}

test('one recording replays all players, with their own chance and I/O, and shows any one’s screen', async () => {
  const { path, anns, bobs } = await evening();
  const made = calls;
  const shown = async (player) => (await replay(createTable, path, { player })).surface.lines()[0];
  expect([anns, bobs]).toEqual([expect.stringMatching(/^ann motto \d+ \d{3}$/), expect.stringMatching(/ \d\d$/)]);
  expect([await shown(undefined), await shown('bob'), calls]).toEqual([anns, bobs, made]);
  await expect(shown('cy')).rejects.toThrow('no player "cy". Give one of: ann, bob.');
  expect(await toAsciicast(createTable, path, { player: 'bob' })).toMatch(/"width":30,.*bob has yet.*"r","25x3"/s);
});

test('a difference names the player, whoever is shown', async () => {
  const { path } = await evening();
  const changed = (changes, options) => replay((given) => createTable(given, changes), path, options);
  const label = (name) => name.replace('bob', 'rob');
  await expect(changed({ label })).rejects.toThrow(/on the screen of "bob".*"b" is now "r"/s);
  await expect(changed({ breaks: 'bob' })).rejects.toThrow('"bob" is no longer in the game');
  const afresh = scratchFile('new.jsonl');
  expect((await changed({ label }, { record: afresh })).differed).toBeGreaterThan(0);
  await replay((options) => createTable(options, { label }), afresh);
});

test('a file that is cut off anywhere in its last line plays, and a damaged player is named by line', async () => {
  const { path } = await evening();
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  const last = lines.findLastIndex((line) => line.includes('"players":{"1":{'));
  for (let length = 1; length < lines[last].length; length += 9) {
    writeFileSync(path, [...lines.slice(0, last), lines[last].slice(0, length)].join('\n'));
    const hasInput = length >= lines[last].indexOf(',"screen":') + ',"screen":'.length;
    expect((await replay(createTable, path)).frames).toBe(hasInput ? last : last - 1);
  }
  writeFileSync(path, lines.join('\n').replace('"name":"bob"', '"name":7'));
  await expect(replay(createTable, path)).rejects.toThrow(/line \d+: "name" is 7/);
});

test('a game of delve replays', async () => {
  const path = scratchFile('run.jsonl');
  const host = drive(createDelve({ seed: 5 }).use(record(path)), NO_SCREEN);
  const party = ['ann', 'bob'].map((name) => host.join({ name }));
  for (let turn = 0; turn < 40; turn++) party[turn % 2].press('x').advance(0.1);
  const end = party[1].text();
  await host.stop();
  expect((await replay(createDelve, path, { player: 'bob' })).surface.lines().join('\n').trimEnd()).toBe(end);
});

describe.skipIf(process.platform === 'win32')('a served game', () => {
  test('is recorded by a variable, and watched on a terminal with no port open', async () => {
    const [path, data] = [scratchFile('run.jsonl'), scratchFile('data')];
    const delve = (env) =>
      onPty(process.execPath, [...WITH_TSX, 'examples/delve/main.ts'], {
        env: { GAME_SSH: '0', GAME_WEB: '0', XDG_DATA_HOME: data, ...env },
      });
    const server = delve({ RUNEFRAME_RECORD: path });
    const [, port] = await server.shows(/ssh -p (\d+)/);
    const ann = openSsh(port, 'ann');
    await ann.shows('ann joins');
    const bob = openSsh(port, 'bob');
    await bob.shows('bob joins');
    bob.send('xxxt');
    await bob.shows('Say');
    bob.send('hello\r');
    await ann.shows('bob: hello');
    bob.send('i');
    await bob.shows('heals you');
    server.send('\x03');
    await server.exited();
    const watching = delve({ RUNEFRAME_REPLAY: path, RUNEFRAME_PLAYER: 'bob' });
    expect((await watching.exited()).exitCode).toBe(0);
    expect(watching.history()).toMatch(/^Replayed (\d+) of \1 frames: the screens match\.$/);
    expect(watching.output()).toContain('heals');
  });
});
