import axe from 'axe-core';
import { createApp, Terminal, text, view, vstack } from 'runeframe';
import { players } from 'runeframe/players';
import { Button, TextInput, Toasts, toast } from 'runeframe/widgets';
import { expect, test } from 'vitest';
import { served } from '../serve/support.ts';
import { screenOf, useChromium } from './page.ts';

const open = useChromium();
const viewport = { width: 1100, height: 680 };

/** What the browser gives a screen reader as the focus: the node that the page's field points at. */
async function focusIn(page) {
  const session = await page.context().newCDPSession(page);
  const { nodes } = await session.send('Accessibility.getFullAXTree');
  await session.detach();
  const property = (node, wanted) => node?.properties?.find(({ name }) => name === wanted)?.value;
  const field = nodes.findLast((node) => property(node, 'focused')?.value);
  const id = property(field, 'activedescendant')?.relatedNodes[0].backendDOMNodeId;
  const active = id && nodes.find(({ backendDOMNodeId }) => backendDOMNodeId === id);
  return active && `${active.role.value} ${active.name.value}`;
}
const focusOf = (page) => expect.poll(() => focusIn(page));
const newsOf = (page, how = 'polite') => expect.poll(() => page.locator(`[aria-live=${how}] > *`).allTextContents());

async function seriousIn(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

test('axe-core finds nothing serious on any page of the gallery, nor in what opens over them', async () => {
  const page = await open({ path: 'site/gallery/app/index.html', viewport });
  const found = [];
  async function check(focus, ...keys) {
    await press(page, ...keys);
    await focusOf(page).toBe(focus);
    found.push(...(await seriousIn(page)));
  }
  await check('tab Form');
  await check('textbox Name', 'Tab', 'Tab', 'A');
  await check('button Yes', 'Enter');
  await check('option Knight', 'Escape', 'Tab', 'Tab', 'Enter');
  await check('textbox Type to search', 'Escape', 'Control+p');
  await press(page, 'Escape', ...Array(4).fill('Shift+Tab'));
  for (const name of ['Lists', 'Gauges', 'Reading', 'Atlas', 'Notes', 'Charts', 'Popups'])
    await check(`tab ${name}`, 'ArrowRight');
  await check('option Upgrade', 'Tab', 'Tab', 'Enter');
  await check('button Alarm', 'Enter', 'Tab', 'Enter');
  await newsOf(page).toContain('Success, Ordered: Upgrade');
  await newsOf(page, 'assertive').toEqual(['Danger, The gate is open']);
  await check('tab Motion', ...Array(3).fill('Shift+Tab'), 'ArrowRight');
  expect(found).toEqual([]);
});

test("the gallery's form is mirrored with its values and states, but not its password", async () => {
  const page = await open({ path: 'site/gallery/app/index.html', viewport });
  await focusOf(page).toBe('tab Form');
  expect(await page.getByRole('button', { name: 'Save' }).isDisabled()).toBe(true);
  // So a screen reader presses what its own cursor is on.
  await page.getByRole('checkbox', { name: 'Light' }).dispatchEvent('click');
  await page.getByRole('checkbox', { name: 'Light', checked: true }).waitFor({ state: 'attached' });
  await press(page, 'Tab');
  await page.keyboard.type('<b>Ann</b>');
  await expect.poll(() => page.getByRole('textbox', { name: 'Name' }).textContent()).toBe('<b>Ann</b>');
  await press(page, 'ArrowLeft');
  await newsOf(page).toContain('>');
  await press(page, 'Tab');
  await page.keyboard.type('xyzzy');
  await press(page, 'ArrowLeft', 'Tab', 'Tab', 'ArrowRight');
  await expect.poll(() => page.getByRole('slider', { name: 'Level' }).getAttribute('aria-valuenow')).toBe('4');
  await press(page, 'Tab', 'Tab', 'Enter');
  await focusOf(page).toBe('button Yes');
  expect(await page.getByRole('slider').count()).toBe(0);
  await press(page, 'Enter');
  await newsOf(page).toEqual(['What you do shows here.', '>', 'Saved <b>Ann</b>, level 4 Knight']);
  expect(await page.content()).not.toContain('xyzzy');
  expect([await page.locator('b').count(), await page.locator('textarea').inputValue()]).toEqual([0, '']);
});

test("the dungeon's log and map are announced", async () => {
  const page = await open({ path: 'site/dungeon/app/index.html', viewport });
  await focusOf(page).toBe('option Descend');
  await press(page, 'Enter');
  await newsOf(page).toEqual(['Floor 1. The amulet lies deeper down.', expect.stringMatching(/^Map, .*Free: /)]);
  expect(await seriousIn(page)).toEqual([]);
});

test('an app follows prefers-reduced-motion', async () => {
  const page = await open({ reducedMotion: 'reduce' });
  await page.evaluate(() => void start((ctx) => `Still: ${ctx.inject(rf.Terminal).capabilities.reducedMotion}`));
  await screenOf(page).toContain('Still: true');
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await screenOf(page).toContain('Still: false');
});

test('a player of a served game gets the mirror, the news and the motion setting, and again after a reload', async () => {
  const Screen = (ctx) =>
    vstack({}, [
      text(`Still: ${ctx.inject(Terminal).capabilities.reducedMotion}`),
      view(TextInput, { mask: true, autofocus: true, 'aria-label': 'Password' }),
      view(Button, { label: 'Ring', onPress: () => toast(ctx, '<i>Ding</i>') }),
      view(Toasts, {}),
    ]);
  const { web } = await served({}, createApp().use(players(() => createApp(Screen))));
  const page = await open({ reducedMotion: 'reduce' });
  const received = [];
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => received.push(String(payload))));
  await page.goto(`http://127.0.0.1:${web}/?name=ann`);
  await screenOf(page).toContain('Still: true');
  await focusOf(page).toBe('textbox Password');
  await page.keyboard.type('xyzzy');
  await press(page, 'Tab', 'Enter');
  await newsOf(page).toEqual(['Notice, <i>Ding</i>']);
  expect(await seriousIn(page)).toEqual([]);
  await page.reload();
  await focusOf(page).toBe('button Ring');
  expect(received.join()).toContain('Password');
  expect(received.join()).not.toContain('xyzzy');
});
