import { readFileSync } from 'node:fs';
import { Random } from 'runeframe';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BACK_TAB, DOWN, ENTER, ESCAPE, LEFT, listen, READ_ALL, RIGHT, TAB, UP } from '../support/listen.ts';
import { appOf } from '../support/load.ts';
import { eventually } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';

function inScratch(variable) {
  const file = scratchFile('kept');
  vi.stubEnv(variable, file);
  onTestFinished(() => void vi.unstubAllEnvs());
  return file;
}

test("the gallery's form is filled in and saved by ear, and its password is never said", async () => {
  const { opening, answers, press, all } = await listen(await appOf('gallery.tsx'));
  expect(opening.slice(0, 3)).toEqual([
    'Screen reader mode. Control L reads the whole screen.',
    'Light, check box, not checked',
    'Name, edit, blank',
  ]);
  expect(opening.slice(-3)).toEqual([
    'Keys: tab next, arrows move, enter choose, colon go to, q quit',
    'What you do shows here.',
    'Now on Pages, tabs, Form, 1 of 9',
  ]);
  await answers(TAB, 'Light, check box, not checked');
  await answers(' ', 'checked');
  await answers(TAB, 'Name, edit, blank');
  await answers('Ann', 'Save, button, available', 'Ann');
  await answers(LEFT, 'n');
  await answers(TAB, 'Password, protected edit');
  for (const key of ['xyzzy', LEFT]) expect(await press(key)).toEqual([]);
  await answers(TAB, 'Role, choice, Knight, collapsed');
  await answers(ENTER, 'Choices, list, Knight, 1 of 4');
  await answers(DOWN, 'Ranger, 2 of 4');
  await answers(ENTER, 'Role, choice, Ranger, collapsed');
  await answers(TAB, 'Level, slider, 3');
  await answers(RIGHT, '4');
  await answers(TAB, 'Story, edit, blank');
  await answers('one\rtwo', 'two');
  await answers(UP, 'one');
  await answers(TAB, 'Save, button');
  await answers(ENTER, 'Save, dialog', 'Save Ann, level 4 Ranger?', 'No, button', 'Now on Yes, button');
  await answers(ENTER, 'Saved Ann, level 4 Ranger', 'Now on Save, button');
  expect(await press(READ_ALL)).toEqual(expect.arrayContaining(['Name, edit, Ann', 'Password, protected edit']));
  expect(all().join()).not.toMatch(/xyz|•|\*/);
});

test('each other page of the gallery is read, and worked', async () => {
  const { answers, press, until, all } = await listen(await appOf('gallery.tsx'));
  /** Goes into a page, and back to the tabs after the visit. */
  async function visit(name, first, work) {
    expect((await press(RIGHT))[0]).toContain(name);
    await press(TAB);
    expect(await press(TAB)).toContainEqual(expect.stringContaining(first));
    await work();
    for (let tries = 0; !(await press(BACK_TAB)).at(-1)?.includes('Pages, tabs'); tries++)
      expect(tries).toBeLessThan(9);
  }
  const hears = (pattern) => until((lines) => expect(lines).toContainEqual(expect.stringMatching(pattern)));
  await visit('Lists', 'Rooms, list, Room 1, 1 of 100000', async () => {
    await answers('\x1b[F', 'Room 100000, 100000 of 100000');
    await answers(ENTER, 'Entered room 100000');
    await answers(TAB, 'Bestiary, table, Monster Goblin, Home Caves, Health 7, 1 of 5');
    await answers(DOWN, 'Monster Dragon, Home Mountains, Health 256, 2 of 5');
  });
  await visit('Gauges', 'Download, button', async () => {
    expect(await press(ENTER)).toEqual(['Pause, button', 'Downloading, progress bar']);
    await press(ENTER);
  });
  await visit('Reading', 'A long page, group', async () => {
    expect((await press('\x1b[F')).at(-1)).toMatch(/^Chapter 20\./);
  });
  await visit('Atlas', 'Places, tree, Highlands, collapsed, level 1, 1 of 3', async () => {
    await answers(RIGHT, 'Highlands, expanded, level 1, 1 of 3');
    const preview = await press(DOWN);
    expect([preview[0], ...preview.slice(4)]).toEqual(['Watchtower, level 2, 1 of 2', '13 more lines']);
    await answers(TAB, 'divider, 30%');
    expect((await press(TAB)).slice(0, 2)).toEqual(['Chronicle, document', 'Watchtower, day 1: found a rusty key.']);
    await answers('/', 'Search, edit, blank');
    await press('slept');
    await press(ENTER);
    await answers('n', 'line 6: Watchtower, day 6: slept.');
  });
  await visit('Notes', 'Troll 84 Sunlight', () => {});
  await visit('Charts', 'Chart of Harbour and Marsh', () => answers(LEFT, '23:00, Harbour -2.0 m, Marsh -1.0 m'));
  await visit('Popups', 'Tower, button', async () => {
    expect(await press(ENTER)).toEqual(['Orders, dialog', 'Now on list, Upgrade, 1 of 4']);
    await press(ENTER);
    await until(() => expect(all()).toContain('Success, Ordered: Upgrade'));
  });
  await visit('Motion', 'Fight, button', async () => {
    await press(ENTER);
    await hears(/^Health, progress bar, 70 HP$/);
  });
  expect(all().join()).not.toMatch(/[─-◿⠀-⣿]/);
});

test('todo adds, ticks and removes by ear', async () => {
  const file = inScratch('TODO_FILE');
  const { answers, press, until, all } = await listen(await appOf('todo.tsx'));
  await until(() => expect(all()).toEqual(expect.arrayContaining(['Tasks, list, empty', 'New:'])));
  await answers('milk', 'New: milk');
  await answers(ENTER, 'milk, not checked, 1 of 1', 'New:');
  await answers('eggs', 'New: eggs');
  await answers(ENTER, 'eggs, not checked, 2 of 2', 'New:');
  await answers(UP, 'milk, not checked, 1 of 2');
  await answers(ENTER, 'milk, checked, 1 of 2');
  expect((await press(READ_ALL)).slice(1, 4)).toEqual([
    'Tasks, list',
    'milk, checked, 1 of 2',
    'eggs, not checked, 2 of 2',
  ]);
  await answers('\x1b[3~', 'eggs, not checked, 1 of 1');
  await eventually(() => expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual([{ title: 'eggs', done: false }]));
  await answers('\x1b[3~', 'empty');
  await eventually(() => expect(readFileSync(file, 'utf8')).toBe('[]'));
});

test.each([1, 2, 3])('a floor of the dungeon is crossed by what is said alone, with seed %i', async (seed) => {
  inScratch('XDG_DATA_HOME');
  const app = await appOf('dungeon/main.ts');
  app.world.inject(Random).reseed(seed);
  const { press, until, all } = await listen(app);
  await until(() => expect(all().at(-1)).toMatch(/Menu, list, Descend, 1 of 3$/));
  await press(ENTER);
  await until(() => expect(all()).toContain('Floor 1. The amulet lies deeper down.'));
  const stepsLeft = () => Number(/Free:.* (\d+) left/.exec(all().findLast((line) => line.includes('Free:')))[1]);
  const before = stepsLeft();
  await press(LEFT);
  expect(stepsLeft()).toBe(before - 1);
  expect(await press('i')).toContain('Pack, dialog');
  expect(await press(ESCAPE)).toEqual(['Pack closed']);

  let goal = 'x';
  for (let keys = 0; !all().includes('Floor 2. The amulet lies deeper down.'); keys++) {
    expect(keys, all().slice(-20).join('\n')).toBeLessThan(200);
    const seesFoe = /(?:rat|goblin) \d/.test(all().findLast((line) => line.includes('Free:')));
    const said = await press(seesFoe ? 'f' : goal);
    if (said.some((line) => /stairs \d/.test(line))) goal = '>';
    if (!said.some((line) => /^Your health (?:\d|1[0-2]) of/.test(line))) continue;
    const hasPotion = (await press('i')).at(-1).includes('potion');
    await press(hasPotion ? ENTER : ESCAPE);
  }
  expect(all()).toContainEqual(expect.stringMatching(/^Your health \d+ of 40$/));
});
