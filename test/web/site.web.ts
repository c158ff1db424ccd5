import { expect, test } from 'vitest';
import { PAGES } from '../../scripts/site-pages.mjs';
import { photograph, SCREEN, useChromium } from './page.ts';
import { PLAYS } from './plays.ts';

const open = useChromium();
const viewport = { width: 1100, height: 680 };

test('the front page lists every example with its picture', async () => {
  const page = await open({ path: 'site/', viewport });
  expect(await page.locator('li h2').allInnerTexts()).toEqual(PAGES.map(({ title }) => title));
  expect(await page.evaluate(() => [...document.images].filter((image) => !image.naturalWidth).length)).toBe(0);
  await photograph(page, 'site');
});

test("a game's page passes its query on, and Escape then Tab leaves the game", async () => {
  const page = await open({ path: 'site/gallery/index.html?RUNEFRAME_DEVTOOLS=1', viewport });
  const screen = () => expect.poll(() => page.frameLocator('iframe').locator(SCREEN).textContent());
  await screen().toMatch(/Password/);
  await page.keyboard.press('F12');
  await screen().toMatch(/budget/);
  for (const key of ['F12', 'Escape', 'Shift+Tab']) await page.keyboard.press(key);
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe('All examples');
});

test.each(PAGES)('$name is played from its link, without a click on it', async ({ name, title, how }) => {
  const page = await open({ path: 'site/', viewport });
  const failed = [];
  page.on('response', (response) => response.ok() || failed.push(response.url()));
  await page.getByRole('heading', { name: title, exact: true }).click();
  expect(await page.locator('header').innerText()).toContain(how);
  const app = page.frameLocator('iframe');
  const screen = () => expect.poll(() => app.locator(SCREEN).textContent());
  expect(PLAYS, `Say in PLAYS how to play ${name}`).toHaveProperty([name]);
  const [first, ...steps] = PLAYS[name];
  await screen().toMatch(first);
  const before = (await photograph(page, `${name}-start`)).area(0, 60);
  for (const [keys, wanted] of steps) {
    for (const key of keys.split(' ')) await page.keyboard.press(key);
    await screen().toMatch(wanted);
  }
  const after = (await photograph(page, name)).area(0, 60);
  expect(new Set(after).size).toBeGreaterThan(50);
  expect(after.filter((pixel, index) => pixel !== before[index]).length).toBeGreaterThan(200);
  expect([failed, await app.getByRole('alert').count()]).toEqual([[], 0]);
});
