import { createApp, view } from 'runeframe';
import { Picture } from 'runeframe/game';
import { players } from 'runeframe/players';
import { expect, test } from 'vitest';
import { served } from '../serve/support.ts';
import { photograph, useChromium, writePage } from './page.ts';

const open = useChromium();
const [RED, GREEN] = [0xff0000, 0x00ff00];
/** Stripes that blocks can only show as one mixed colour. */
const stripes = () => ({
  width: 200,
  height: 100,
  data: new Uint8Array(80_000).map((_, at) => (at % 4 === 3 || at % 4 === (at >> 2) % 2 ? 255 : 0)),
});

const colorsIn = async (page, ...area) => [...new Set((await photograph(page)).area(...area))].sort((a, b) => a - b);

test('a picture has its real pixels on a canvas, but not under a dialog, nor once it has gone', async () => {
  await writePage(
    'picture',
    `import { createApp, rect, state, view, vstack } from 'runeframe';
    import { Picture } from 'runeframe/game';
    const image = (${stripes})();
    const Step = state('Step', () => 0);
    const app = createApp((ctx) => {
      const step = ctx.inject(Step).get();
      const dialog = step === 1 && rect({ x: 0, y: 0, width: 20, height: 5, bg: 0x0000ff });
      return vstack({}, [step < 2 && view(Picture, { image, fit: 'stretch' }), dialog]);
    });
    window.go = (step) => app.world.inject(Step).set(step);
    app.run();`,
  );
  const page = await open({ path: 'web/picture/' });
  await expect.poll(() => colorsIn(page, 0, 0, 700, 400)).toEqual([GREEN, RED]);
  await page.evaluate(() => go(1));
  await expect.poll(() => colorsIn(page, 0, 0, 100, 50)).toEqual([0x0000ff]);
  expect(await colorsIn(page, 300, 0, 400, 400)).toEqual([GREEN, RED]);
  await page.evaluate(() => go(2));
  await expect.poll(() => colorsIn(page)).toEqual([0]);
});

test('so it has in a served page, also after a reload', async () => {
  const image = stripes();
  const { web } = await served(
    undefined,
    createApp().use(players(() => createApp(view(Picture, { image, fit: 'stretch' })))),
  );
  const page = await open();
  await page.goto(`http://127.0.0.1:${web}/`);
  await expect.poll(() => colorsIn(page, 0, 0, 700, 400)).toEqual([GREEN, RED]);
  await page.reload();
  await expect.poll(() => colorsIn(page, 0, 0, 700, 400)).toEqual([GREEN, RED]);
});
