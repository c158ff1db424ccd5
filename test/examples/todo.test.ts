import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { record } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { afterAll, expect, test, vi } from 'vitest';
import { appOf, load } from '../support/load.ts';
import { play } from '../support/play.ts';

const folder = mkdtempSync(join(tmpdir(), 'runeframe-todo-'));
afterAll(() => rmSync(folder, { recursive: true }));

const until = (game, text) => vi.waitFor(() => expect(game.step().text()).toContain(text), 20_000);

function open(name) {
  vi.stubEnv('TODO_FILE', join(folder, name));
  return play('todo.tsx', { width: 60, height: 9 });
}

test('todo adds, ticks and removes items, and has them back after a restart', async () => {
  const game = await open('list.json');
  expect(game.text()).toContain('Loading…');
  await until(game, 'Kept in');
  game.type('quilt\nmilk\nbreads').press('backspace', 'enter', 'up', 'enter', 'up', 'delete');
  await vi.waitFor(
    () => expect(readFileSync(join(folder, 'list.json'), 'utf8')).toMatch(/^\[\{"title":"milk"/),
    20_000,
  );
  await until(game, 'Saved 2 to');
  expect(game.press('escape').app.running).toBe(false);

  const again = await open('list.json');
  await until(again, 'Kept in');
  expect(again.text()).toMatch(/│ \[x\] milk +│\n│ \[ \] bread +│/);
});

test('a long list scrolls to the selection', async () => {
  writeFileSync(
    join(folder, 'long.json'),
    JSON.stringify(Array.from({ length: 30 }, (_, index) => ({ title: `item ${index}.`, done: false }))),
  );
  const game = await open('long.json');
  await until(game, 'item 0.');
  for (let index = 1; index < 30; index++) {
    const { x, y } = game.press('down').locate(`item ${index}.`);
    expect(game.cell(x, y).inverse).toBe(true);
  }
  const last = game.locate('item 29.');
  expect(game.press('up', 'up').locate('item 29.')).toEqual(last);
  expect(game.resize(60, 6).text()).toContain('item 27.');
});

test('it says that the list is saved only once the last change is', async () => {
  vi.stubEnv('TODO_FILE', join(folder, 'slow.json'));
  const { app, WriteTodos } = await load('todo.tsx');
  const writes = [];
  const game = drive(app.mockIo(WriteTodos, () => new Promise((finish) => writes.push(finish))));
  (await game.settle('Kept in', 20)).type('pins\nwool\n');
  const finish = async (write) => {
    write('a slow disk');
    for (let turn = 0; turn < 3; turn++) await setImmediate(game.step());
    return game.text();
  };
  expect(await finish(writes[0])).toContain('Saving…');
  expect(await finish(writes[1])).toContain('Saved 2 to a slow disk');
  expect(existsSync(join(folder, 'slow.json'))).toBe(false);
});

test('a file that it cannot read stops it, and is left as it was', async () => {
  writeFileSync(join(folder, 'bad.json'), 'not json');
  const game = await open('bad.json');
  await expect(game.settle()).rejects.toThrow('The task "load" failed');
  expect(readFileSync(join(folder, 'bad.json'), 'utf8')).toBe('not json');
});

test('a recording plays without the list, and writes nothing', async () => {
  const [list, elsewhere, recording] = ['mine.json', 'theirs.json', 'run.jsonl'].map((name) => join(folder, name));
  writeFileSync(list, '[{"title":"thread","done":false}]');
  vi.stubEnv('TODO_FILE', list);
  const game = await drive((await appOf('todo.tsx')).use(record(recording))).settle('Kept in', 20);
  await game.type('pins\n').settle('Saved 2', 20);
  await game.type('wool\n').press('escape').stop();
  expect(readFileSync(list, 'utf8')).toContain('wool');

  rmSync(list);
  vi.stubEnv('TODO_FILE', elsewhere);
  const { surface } = await replay(() => appOf('todo.tsx'), recording);
  expect(surface.lines().join('\n')).toMatch(/thread[\s\S]*pins[\s\S]*wool/);
  expect([list, elsewhere].filter(existsSync)).toEqual([]);
});
