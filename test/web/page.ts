// What the browser tests share. They use the built package, as a user's bundler does.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.mjs';
import { serve } from '../../scripts/serve.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const OUT = `${ROOT}out/web`;

/** Writes out/web/NAME/index.html, which runs a program. */
export async function writePage(name, program) {
  mkdirSync(`${OUT}/${name}`, { recursive: true });
  const stdin = { contents: program, resolveDir: ROOT };
  const jsx = { jsx: 'automatic', jsxImportSource: 'runeframe' } as const;
  await build({ stdin, bundle: true, format: 'esm', outfile: `${OUT}/${name}/main.js`, tsconfigRaw: {}, ...jsx });
  writeHtml(name);
}

export function writeHtml(name) {
  const html =
    '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,"><body style="margin:0">';
  writeFileSync(`${OUT}/${name}/index.html`, `${html}<script type="module" src="main.js"></script>`);
}

/** The package as the global `rf`, and `start`, which runs an app that notes its events in `events`. */
const KIT = `
  import * as main from 'runeframe';
  import * as web from 'runeframe/web';
  import * as widgets from 'runeframe/widgets';
  import * as game from 'runeframe/game';
  import * as devtools from 'runeframe/devtools';
  import * as lowlevel from 'runeframe/lowlevel';
  window.rf = { ...game, ...main, ...web, ...widgets, ...devtools, ...lowlevel };
  window.start = (root, options, ...plugins) => {
    const app = main.createApp(root, { quitKey: false }).use(...plugins);
    const inner = web.browser(options);
    const events = [];
    const emit = (host) => (event) => (events.push(event), host.emit(event));
    const ended = app.run({ ...inner, start: (host) => inner.start({ ...host, emit: emit(host), movePad: (move) => (events.push(move), host.movePad(move)) }) });
    const started = { app, events, ended: ended.catch((error) => error.message) };
    Object.assign(window, started);
    return started;
  };`;

/** Starts Chromium for a test file. It returns the function that opens a page under out/, by default the kit's. */
export function useChromium(launch = {}) {
  let browser;
  let server;
  beforeAll(async () => {
    [browser, server] = await Promise.all([launchChromium([], launch), serve(`${ROOT}out`), writePage('kit', KIT)]);
  });
  afterAll(async () => {
    server?.close();
    await browser?.close();
  });
  return async ({ path = 'web/kit/', mayThrow = false, ...options } = {}) => {
    const context = await browser.newContext({ viewport: { width: 800, height: 480 }, ...options });
    context.setDefaultTimeout(60_000);
    const page = await context.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await context.close();
      if (!mayThrow) expect(errors).toEqual([]);
    });
    await page.goto(server.url + path);
    return page;
  };
}

/** Selects the text of the cells, without the ARIA mirror and the notices beside it. */
export const SCREEN = '[data-runeframe] pre:not([role])';

/** Waits for the text of the cells. */
export const screenOf = (page, within = '') => expect.poll(() => page.locator(`${within} ${SCREEN}`).textContent());

/** Resolves once frames that were asked for have run. */
export const frames = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });

/** The size of a cell in CSS pixels. */
export const cellOf = (page) =>
  page.evaluate(() => {
    const { width, height } = window.app.world.inject(window.rf.Terminal);
    const box = document.querySelector('canvas').getBoundingClientRect();
    return { width: box.width / width, height: box.height / height };
  });

/** What the user sees, in device pixels. With a name it is also kept in out/web/shots. */
export async function photograph(page, name) {
  const png = PNG.sync.read(await page.screenshot(name ? { path: `${OUT}/shots/${name}.png` } : {}));
  const at = (x, y) => png.data.readUInt32BE(4 * (y * png.width + x)) >>> 8;
  const area = (left = 0, top = 0, width = png.width - left, height = png.height - top) =>
    Array.from({ length: width * height }, (_, index) => at(left + (index % width), top + Math.floor(index / width)));
  return { at, area };
}
