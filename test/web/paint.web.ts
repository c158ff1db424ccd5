import { expect, test } from 'vitest';
import { cellOf, frames, photograph, screenOf, useChromium } from './page.ts';

const open = useChromium();
const WHITE = 0xffffff;

/** Shows lines of white text, and returns a reader of the pixels of cells. */
async function shown(page, lines, options = {}, name = undefined) {
  await page.evaluate(([all, own]) => void start(rf.text(all.join('\n'), { fg: 0xffffff }), own), [lines, options]);
  return cellsOf(page, name);
}

async function cellsOf(page, name = undefined) {
  await frames(page);
  const ratio = await page.evaluate(() => devicePixelRatio);
  const cell = await cellOf(page);
  const [width, height] = [cell.width, cell.height].map((size) => Math.round(size * ratio));
  const { area, at } = await photograph(page, name);
  const cells = (x, y, across = 1, down = 1) => area(x * width, y * height, across * width, down * height);
  return { cells, at, width, height };
}

/** The sizes of the patches of lit pixels. */
function patches(pixels, width) {
  const left = new Set(pixels.flatMap((pixel, index) => ((pixel & 255) > 40 ? [index] : [])));
  const sizes = [];
  for (const seed of left) {
    const patch = [seed];
    left.delete(seed);
    for (const at of patch)
      for (const step of [1, width - 1, width, width + 1].flatMap((each) => [each, -each]))
        if (left.delete(at + step)) patch.push(at + step);
    sizes.push(patch.length);
  }
  return sizes;
}

test.each([
  [1, 'monospace'],
  [1.25, 'serif'],
  [1.5, 'sans-serif'],
  [3, 'monospace'],
])('at a pixel ratio of %d in %s, shapes are sharp and join', async (deviceScaleFactor, fontFamily) => {
  const page = await open({ deviceScaleFactor, viewport: { width: 400, height: 160 } });
  const lines = ['██▄▐⣿⣿ ┌┬─┐ ┏┳┓ ╔╦╗ ╭─╮', '██▀▐⣿⣿ ├┼─┤ ┣╋┫ ╠╬╣ │ │', '       └┴─┘ ┗┻┛ ╚╩╝ ╰─╯'];
  const { cells, width, height } = await shown(
    page,
    lines,
    { fontSize: 15, fontFamily },
    `shapes-${deviceScaleFactor}`,
  );
  expect(await page.evaluate((cell) => document.querySelector('canvas').width % cell, width)).toBe(0);
  expect(height).toBeGreaterThan(15 * deviceScaleFactor);
  expect(new Set([...cells(0, 0, 2, 2), ...cells(4, 0, 2, 2)])).toEqual(new Set([WHITE]));
  expect(new Set(cells(0, 0, 20, 3))).toEqual(new Set([WHITE, 0]));
  expect(patches(cells(2, 0, 1, 2), width)).toEqual([width * height]);
  const count = (x, across) => patches(cells(x, 0, across + 1, 3), (across + 1) * width).length;
  // A double grid is one frame around four panes.
  expect([count(7, 4), count(12, 3), count(16, 3), count(20, 3)]).toEqual([1, 1, 5, 1]);
});

test('each box line reaches the sides of its cell that its arms name, and no others', async () => {
  const page = await open();
  // Left, right, up and down.
  const wanted = { '╴╸': 'l', '╷╻': 'd', '┍┎╒╓': 'rd', '┙┚╛╜': 'lu', '┝┞┟┠┡┢╞╟': 'rud', '┥┦┧┨┩┪╡╢': 'lud' };
  Object.assign(wanted, { '┭┮┯┰┱┲╤╥': 'lrd', '┵┶┷┸┹┺╧╨': 'lru', '┽┾┿╀╁╂╃╄╅╆╇╈╉╊╪╫': 'lrud', '╼╾═': 'lr', '╽╿║': 'ud' });
  const { cells, width } = await shown(page, Object.keys(wanted));
  for (const [y, [chars, arms]] of Object.entries(wanted).entries()) {
    for (const [x, char] of [...chars].entries()) {
      const pixels = cells(x, y);
      const column = (at) => pixels.filter((_, index) => index % width === at);
      const sides = { l: column(0), r: column(width - 1), u: pixels.slice(0, width), d: pixels.slice(-width) };
      expect(char + [...'lrud'].filter((side) => sides[side].includes(WHITE)).join('')).toBe(char + arms);
    }
  }
});

test('wide text and emoji fill their two cells and no more, and an emoji keeps its colours', async () => {
  const page = await open();
  const wide = ['勇', '한', '🚀', '👨‍👩‍👧‍👦', '🇯🇵', '❤️'];
  const { cells } = await shown(
    page,
    wide.map((char) => ` ${char} `),
    {},
    'wide',
  );
  for (const y of wide.keys())
    expect([0, 1, 2, 3].map((x) => cells(x, y).some(Boolean))).toEqual([false, true, true, false]);
  expect(cells(1, 5, 2).some((pixel) => pixel >> 16 > 200 && (pixel & 255) < 100)).toBe(true);
  await screenOf(page).toContain(wide.map((char) => ` ${char}\n`).join(''));
});

test('every attribute shows', async () => {
  const page = await open();
  const names = ['plain', 'bold', 'italic', 'underline', 'undercurl', 'strike', 'dim', 'inverse'];
  await page.evaluate((all) => {
    const styleOf = (name) => ({ fg: 0xff8040, bg: 0x000020, ...(name !== 'plain' && { [name]: true }) });
    start(
      rf.vstack(
        {},
        all.map((name) => rf.text(`Hi ${name}`, styleOf(name))),
      ),
    );
  }, names);
  const { cells } = await cellsOf(page, 'attributes');
  const look = Object.fromEntries(names.map((name, y) => [name, cells(0, y, 3)]));
  const red = (pixels) => pixels.reduce((sum, pixel) => sum + (pixel >> 16), 0);
  expect(new Set(Object.values(look).map(String)).size).toBe(names.length);
  expect(red(look.bold)).toBeGreaterThan(red(look.plain));
  expect(red(look.dim)).toBeLessThan(red(look.plain) * 0.7);
  expect([look.plain[0], look.inverse[0]]).toEqual([0x000020, 0xff8040]);
  expect(names.filter((_, y) => new Set(cells(2, y)).size > 1)).toEqual(['underline', 'undercurl', 'strike']);
});

test('only the cells that changed are painted', async () => {
  const page = await open();
  await page.evaluate(() => {
    start();
    window.label = app.world.spawn(rf.text('score 10', { x: 5, y: 3 }));
  });
  await screenOf(page).toContain('score 10');
  // Whatever is painted from now on covers the magenta.
  await page.evaluate(() => {
    const context = document.querySelector('canvas').getContext('2d');
    context.fillStyle = '#f0f';
    context.fillRect(0, 0, 1e4, 1e4);
    app.world.set(label, rf.TextContent, { content: 'score 20' });
  });
  await screenOf(page).toContain('score 20');
  const { cells, width, height } = await cellsOf(page);
  expect(cells(0, 0, 40, 10).filter((pixel) => pixel !== 0xff00ff)).toHaveLength(width * height);
  expect(cells(11, 3)).not.toContain(0xff00ff);
});

test('after any edits the canvas and the text are what a fresh start gives', async () => {
  const page = await open();
  const differences = await page.evaluate(async () => {
    let seed = 7;
    const pick = (from) => {
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
      return from[(seed >>> 8) % from.length];
    };
    const places = [...Array(28).keys()];
    const props = () => ({
      x: pick(places) - 2,
      y: pick(places) % 5,
      fg: pick(['red', 0x80ff80]),
      bg: pick([undefined, 0x203040]),
    });
    const label = () => ({
      text: pick(['ab', '勇者', 'x🚀', ' ', '─▀', 'é']),
      ...props(),
      [pick(['bold', 'underline', 'inverse'])]: true,
    });
    const run = (labels) => {
      const element = document.body.appendChild(document.createElement('div'));
      element.style.cssText = 'width:240px;height:100px';
      const app = rf.createApp().start(rf.browser({ element }));
      const spawn = ({ text, ...rest }) => app.world.spawn(rf.text(text, rest));
      const entities = labels.map(spawn);
      app.step();
      return { app, element, spawn, entities, picture: () => element.querySelector('canvas').toDataURL() };
    };
    const labels = Array.from({ length: 25 }, label);
    const live = run(labels);
    const found = [];
    for (let step = 1; step <= 200; step++) {
      labels.shift();
      labels.push(label());
      live.app.world.despawn(live.entities.shift());
      live.entities.push(live.spawn(labels.at(-1)));
      live.app.step();
      if (step % 20 !== 0) continue;
      const fresh = run(labels);
      if (fresh.picture() !== live.picture()) found.push(step);
      if (step === 200) await live.app.stop();
      if (step === 200 && fresh.element.textContent !== live.element.textContent) found.push('text');
    }
    return found;
  });
  expect(differences).toEqual([]);
});

test('the cursor shows where the app puts it', async () => {
  const page = await open();
  await page.evaluate(() => void start(rf.view(rf.TextInput, { autofocus: true, width: 10 })));
  await page.keyboard.type('ab');
  await screenOf(page).toContain('ab');
  const { cells } = await cellsOf(page);
  expect(cells(2, 0)).not.toEqual(cells(3, 0));
  expect(cells(3, 0)).toEqual(cells(4, 0));
});

test('a new pixel ratio is painted afresh', async () => {
  const page = await open();
  const before = await shown(page, ['▌']);
  const session = await page.context().newCDPSession(page);
  await session.send('Emulation.setDeviceMetricsOverride', {
    width: 700,
    height: 480,
    deviceScaleFactor: 2,
    mobile: false,
  });
  const canvas = () =>
    page.evaluate(
      () => document.querySelector('canvas').width / document.querySelector('canvas').getBoundingClientRect().width,
    );
  await expect.poll(canvas).toBe(2);
  expect(Math.abs((await cellOf(page)).width - before.width)).toBeLessThan(1);
});

test('a link opens in a new tab, and text stays text', async () => {
  const page = await open();
  const markup = '<img src=x onerror="window.hacked=1">';
  await page.evaluate((hostile) => {
    const { text, vstack } = rf;
    start(
      vstack({ onMouse() {} }, [
        text('manual', { link: `${location.href}?linked` }),
        text('run', { link: 'javascript:hacked=1' }),
        text(hostile),
      ]),
    );
    app.world.inject(rf.Terminal).title = hostile;
  }, markup);
  await screenOf(page).toContain(markup);
  await expect.poll(() => page.title()).toBe(markup);
  expect(await page.getByRole('link').count()).toBe(1);
  expect(await page.getByRole('link', { name: 'manual' }).count()).toBe(1);
  const cell = await cellOf(page);
  await page.mouse.click(cell.width, 1.5 * cell.height);
  const [tab] = await Promise.all([
    page.context().waitForEvent('page'),
    page.mouse.click(5.5 * cell.width, cell.height / 2),
  ]);
  await tab.waitForURL(/\?linked$/);
  expect(await tab.evaluate(() => window.opener)).toBeNull();
  expect(await page.evaluate(() => [window.hacked, document.images.length])).toEqual([undefined, 0]);
});
