// Two tabs and the Back button, in the games of the site.
import { expect, test } from 'vitest';
import { frames, photograph, SCREEN, screenOf, useChromium } from './page.ts';

// Playwright turns the back/forward cache off by default.
const open = useChromium({ ignoreDefaultArgs: ['--disable-back-forward-cache'] });
const viewport = { width: 1100, height: 680 };

async function play(page, ...steps) {
  await page.bringToFront();
  for (const [keys, wanted] of steps) {
    for (const key of keys.split(' ').filter(Boolean)) {
      await page.keyboard.press(key);
      await frames(page);
    }
    await screenOf(page).toMatch(wanted);
  }
  return page;
}

async function secondTab(page) {
  const other = await page.context().newPage();
  await other.goto(page.url());
  return other;
}

test('dungeon in two tabs keeps both runs, says so, and offers both', async () => {
  const far = await play(
    await open({ path: 'site/dungeon/app/index.html', viewport }),
    ['', /Descend/],
    ['Enter .', /Turn +1 /],
  );
  const near = await play(await secondTab(far), ['', /Continue/], ['Enter', /Turn +1 /]);
  const idle = await play(await secondTab(far), ['', /Continue/], ['Enter', /Turn +1 /]);
  await play(far, ['. . . . .', /Turn +6 /]);
  await play(near, ['.', /Another window has saved this game too/]);
  await photograph(near, 'dungeon-conflict');
  for (const tab of [idle, near, far]) await tab.reload();
  await play(far, ['', /Other run/], ['Enter', /Turn +6 /]);
  await play(near, ['', /Other run/], ['ArrowDown Enter', /Turn +2 /]);
  await play(idle, ['', /Other run/], ['ArrowDown ArrowDown Enter', /Replace it\?/], ['Enter', /Continue/]);
});

test('keep is saved when it is left by a link, and goes on after Back from the cache', async () => {
  const page = await open({ path: 'site/keep/app/index.html', viewport });
  await play(page, ['', /New game/], ['Enter', /Build Bow/], ['Enter', /● 90/]);
  const savedGold = () =>
    page.evaluate(() => JSON.parse(localStorage['runeframe/runeframe-keep/siege']).state.Run.gold);
  const leave = async () => {
    await page.evaluate(() => {
      addEventListener('pageshow', ({ persisted }) => Object.assign(window, { persisted }));
      Object.assign(document.createElement('a'), { href: '../../' }).click();
    });
    await page.waitForURL(/site\/$/, { waitUntil: 'commit' });
  };
  await leave();
  await expect.poll(savedGold).toBe(90);
  await page.goBack({ waitUntil: 'commit' });
  await expect.poll(() => page.evaluate(() => window.persisted)).toBe(true);
  const text = () => expect.poll(() => page.evaluate((cells) => document.querySelector(cells).textContent, SCREEN));
  for (const key of ['ArrowRight', 'Enter']) await page.keyboard.press(key);
  await text().toMatch(/● 50/);
  await leave();
  await expect.poll(savedGold).toBe(50);
  expect(await page.evaluate(() => Object.keys(localStorage).filter((key) => /siege./.test(key)))).toEqual([
    'runeframe/runeframe-keep/siege.previous',
  ]);
});
