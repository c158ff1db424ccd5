// Playwright drives only its own build of Firefox, so this one file uses Puppeteer.
import { mkdirSync } from 'node:fs';
import { PNG } from 'pngjs';
import puppeteer from 'puppeteer-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { findFirefox } from '../../scripts/chromium.mjs';
import { serve } from '../../scripts/serve.mjs';
import { PAGES } from '../../scripts/site-pages.mjs';
import { served } from '../serve/support.ts';
import { OUT, ROOT, SCREEN } from './page.ts';
import { PLAYS } from './plays.ts';

let browser;
let server;
beforeAll(async () => {
  mkdirSync(`${OUT}/shots`, { recursive: true });
  server = await serve(`${ROOT}out`);
  browser = await puppeteer.launch({ browser: 'firefox', executablePath: findFirefox(), timeout: 180_000 });
});
afterAll(async () => {
  server?.close();
  await browser?.close();
});

async function open(url) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.setViewport({ width: 1100, height: 680 });
  await page.goto(url);
  const text = () =>
    page.evaluate((cells) => {
      const inner = document.querySelector('iframe')?.contentDocument ?? document;
      return inner.querySelector(cells)?.textContent ?? '';
    }, SCREEN);
  return { page, screen: () => expect.poll(text) };
}

test.each(PAGES)('$name is played in Firefox', async ({ name }) => {
  const { page, screen } = await open(`${server.url}site/${name}/index.html`);
  const pixels = async () => {
    const { data } = PNG.sync.read(Buffer.from(await page.screenshot({ path: `${OUT}/shots/firefox-${name}.png` })));
    return Array.from({ length: 1100 * 620 }, (_, at) => data.readUInt32BE(4 * (1100 * 60 + at)));
  };
  const [first, ...steps] = PLAYS[name];
  await screen().toMatch(first);
  const before = await pixels();
  for (const [keys, wanted] of steps) {
    for (const key of keys.split(' ')) await page.keyboard.press(key === 'Space' ? ' ' : key);
    await screen().toMatch(wanted);
  }
  const after = await pixels();
  expect(new Set(after).size).toBeGreaterThan(50);
  expect(after.filter((pixel, index) => pixel !== before[index]).length).toBeGreaterThan(200);
});

test('a served game is played in Firefox', async () => {
  const { web } = await served();
  const { page, screen } = await open(`http://127.0.0.1:${web}/?name=ann`);
  await screen().toContain('I am ann');
  await page.keyboard.type('hi');
  await screen().toContain('Typed: hi.');
});
