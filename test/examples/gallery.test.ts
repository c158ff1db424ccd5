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
