import { Color, lightTheme } from 'runeframe';
import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

test('the form is filled in and saved by keyboard alone', async () => {
  const gallery = await play('gallery.tsx');
  gallery.press('tab', 'tab').type('Quinn q\tsecret\t').press('enter', 'down', 'enter', 'tab', 'right');
  gallery.type('\tOnce\nmore\t\n');
  expect(gallery.text()).toContain('Save Quinn q, level 4 Ranger?');
  expect(gallery.press('enter').text()).toContain('Saved Quinn q, level 4 Ranger');
  expect(gallery.text()).toMatch(/••••••[\s\S]*Once.*\n +more/);
  expect(gallery.press('q').app.running).toBe(false);
});

test('the other pages and the theme work by mouse', async () => {
  const gallery = await play('gallery.tsx');
  expect(gallery.click('Lists').click('Room 3').text()).toContain('Entered room 3');
  expect(gallery.click('Health').click('Health').locate('Dragon').y).toBe(gallery.locate('Health').y + 1);
  expect(gallery.click('Gauges').click('Download').text()).toContain('Downloading');
  expect(gallery.advance(4).text()).toMatch(/\[ Download \]\n\n █+ 100%/);
  expect(gallery.click('Reading').mouse('wheel', 9, 9).text()).not.toContain('Chapter 1.');
  expect(gallery.click('Light').cell(0, 0).bg).toBe(Color.from(lightTheme.background));
});

/** Opens a page through the palette, and leaves the focus on the switch before it. */
const open = async (page) => (await play('gallery.tsx')).type(`:${page}\n\t`);

test('the tree loads a branch, the divider moves and the chronicle is searched, by keyboard alone', async () => {
  const gallery = (await open('atl')).press('tab', 'end', 'right');
  expect(gallery.text()).toContain('Loading…');
  await gallery.advance(0.7).settle('Level 2');
  const { x } = gallery.press('down').locate('Level 1, day 1:');
  expect(gallery.press('tab', 'right', 'right').locate('Level 1, day 1:').x).toBe(x + 2);
  gallery.type('\t/day 777:\n').press('shift+right', 'shift+right', 'shift+right', 'ctrl+c');
  expect(gallery.text()).toMatch(/day 777:[\s\S]*Copied 3 characters/);
});

test('the notes show as Markdown, and stream in to their end', async () => {
  const gallery = (await play('gallery.tsx')).click('Notes');
  expect(gallery.text()).toMatch(/ HTML[\s\S]*河童 +│ +31 │/);
  expect(gallery.click('links').text()).toContain('That leads to https://example.com');
  expect(gallery.click('Stream').advance(0.2).text()).not.toContain('Troll');
  expect(gallery.advance(4).text()).toContain('That is all for today.');
});

test('a chart reads out a value, and its bars ease to new ones', async () => {
  const gallery = (await play('gallery.tsx')).click('Charts').click('Tue');
  const gold = () => gallery.text().match(/Tue {2}■ Gold (\S+)/)[1];
  expect(gold()).toBe('340');
  gallery.click('Another week').advance(0.1);
  const onTheWay = gold();
  gallery.advance(0.4);
  expect(new Set(['340', onTheWay, gold()]).size).toBe(3);
});

test('a tooltip, a popup and a toast work by keyboard alone', async () => {
  const gallery = (await open('pop')).press('tab');
  expect(gallery.advance(0.6).text()).toContain('Opens a menu');
  expect(gallery.press('enter', 'down', 'down', 'enter').text()).toContain('! Ordered: Sell');
  expect(gallery.advance(4.1).text()).not.toContain('Ordered');
});

test('a number eases, a banner slides in and out, the cat feels the mouse, and the focus comes back', async () => {
  const gallery = (await open('mot')).press('tab', 'enter');
  expect(gallery.advance(0.1).text()).toMatch(/ [89]\d HP/);
  expect(gallery.advance(0.5).text()).toContain(' 70 HP');
  expect(gallery.press('tab', 'enter').text()).toContain('Resting');
  const rest = gallery.advance(1.1).locate('[ Rest ]');
  expect(gallery.cell(rest.x, rest.y).inverse).toBe(true);

  const entering = gallery.click('Banner').advance(0.1).locate('For the realm!').x;
  const there = gallery.advance(0.3).locate('For the realm!').x;
  const leaving = gallery.click('Banner').advance(0.2).locate('For the realm!').x;
  expect([entering > there, leaving > there]).toEqual([true, true]);
  expect(gallery.advance(0.2).text()).not.toContain('For the realm!');

  const cat = gallery.locate('The cat');
  expect(gallery.mouse('move', cat.x, cat.y).text()).toContain('purrs');
  expect(gallery.mouse('move', 0, 0).text()).not.toContain('purrs');
});
