import { expect, test } from 'vitest';
import { fingersOn, gamepadOn, phone, SIDEWAYS, UPRIGHT } from './hands.ts';
import { frames, photograph, useChromium } from './page.ts';

const open = useChromium();

async function onPhone(program, viewport = UPRIGHT) {
  const page = await open(phone(viewport));
  await page.evaluate(() =>
    Object.assign(window, { did: [], rows: Array.from({ length: 500 }, (_, at) => `row ${at}`) }),
  );
  await page.evaluate(program);
  await frames(page);
  return { page, fingers: await fingersOn(page), did: () => page.evaluate(() => did) };
}

const topRow = async ({ text }) => Number(/row (\d+)/.exec(await text())[1]);

test.each(['List', 'TextView', 'LogView', 'ScrollView', 'TextArea'])(
  'a swipe scrolls a %s with the finger, chooses and copies nothing, and a fling goes on',
  async (widget) => {
    const { fingers, did } = await onPhone(`{
      const note = (...what) => did.push(what);
      navigator.clipboard.writeText = note;
      const props = {
        List: { items: rows, onSelect: note, onChange: note },
        TextView: { content: rows.join('\\n') },
        LogView: { lines: rows },
        ScrollView: { children: rows.map((label) => rf.view(rf.Button, { label, onPress: note })) },
        TextArea: { value: rows.join('\\n') },
      }.${widget};
      void start(rf.view(rf.${widget}, { ...props, width: 'fill', height: 'fill' }));
    }`);
    await fingers.shows(/row \d+/);
    const first = await topRow(fingers);
    const [from, to] = first === 0 ? [25, 15] : [15, 25];
    const gone = async () => Math.abs((await topRow(fingers)) - first);
    // The wrong way, there is nothing to scroll.
    await fingers.swipe([3, to], [3, from]);
    await fingers.swipe([3, from], [3, to + 0.03 * (to - from)]);
    await expect.poll(gone).toBe(10);
    await fingers.swipe([3, from], [3, to], { fling: true });
    await expect.poll(gone).toBeGreaterThan(35);
    expect(await did()).toEqual([]);
  },
);

test('in a form that scrolls, a swipe along a slider drags it, and one across it scrolls', async () => {
  const { fingers, did } = await onPhone(() => {
    const slider = rf.view(rf.Slider, { width: 21, min: 0, max: 20, onChange: (value) => did.push(value) });
    start(rf.view(rf.ScrollView, { children: [...rows.slice(0, 20), slider, ...rows.slice(20)], height: 'fill' }));
  });
  await fingers.swipe([2, 20], [15, 20]);
  expect((await did()).at(-1)).toBe(15);
  await fingers.swipe([5, 20], [5, 14.8]);
  await expect.poll(() => topRow(fingers)).toBe(5);
  expect((await did()).at(-1)).toBe(15);
});

test('a handler of drags still gets one, and a camera without a target pans', async () => {
  const { fingers, did } = await onPhone(() => {
    const onMouse = ({ action, x }) => action !== 'wheel' && did.push(`${action} ${x}`) > 0;
    const stage = rf.vstack({ width: 200, height: 500, with: [rf.Camera({ x: 0, y: 0 })] }, rows);
    start(
      rf.vstack({}, [rf.rect({ height: 5, width: 'fill', onMouse }), rf.vstack({ width: 'fill', height: 25 }, stage)]),
      {},
      rf.gameKit,
    );
  });
  await fingers.swipe([2, 2], [22, 2]);
  expect((await did()).filter((_, at, all) => at === 0 || at >= all.length - 2)).toEqual([
    'press 2',
    'drag 22',
    'release 22',
  ]);
  await fingers.swipe([9, 25], [9, 14.8]);
  await expect.poll(() => topRow(fingers)).toBe(10);
});

test('a long press hovers and presses nothing, a tap clicks, and one beside a dialog closes it', async () => {
  const { fingers, did } = await onPhone(() => {
    const Open = rf.state('Open', () => false);
    start((ctx) => {
      const isOpen = ctx.inject(Open);
      const button = rf.view(rf.Button, { label: 'Ask', onPress: () => did.push('asked') && isOpen.set(true) });
      const dialog = isOpen.get() && rf.view(rf.Dialog, { onClose: () => isOpen.set(false), children: 'Sure?' });
      return rf.vstack({}, [rf.view(rf.Tooltip, { label: 'It asks', children: button }), dialog]);
    });
  });
  await fingers.press('Ask');
  await fingers.shows('It asks');
  await fingers.lift();
  expect(await did()).toEqual([]);
  await fingers.tap('Ask');
  await fingers.tap('Sure?');
  await fingers.shows(/^(?!.*It asks).*Sure\?/s);
  await fingers.tap('Ask');
  await expect.poll(fingers.text).not.toContain('Sure?');
  expect(await did()).toEqual(['asked']);
});

function game(options) {
  const keys = { left: ['left'], right: ['right'], up: ['up'], down: ['down'], fire: ['space'], shield: ['s'] };
  window.Controls = rf.defineActions('Controls', keys, {
    x: { minus: 'left', plus: 'right' },
    y: { minus: 'up', plus: 'down' },
  });
  const Shown = (ctx) => {
    const controls = ctx.inject(Controls);
    ctx.invalidate();
    return `[${controls.axis('x')} ${controls.axis('y')} ${controls.held('fire')}]`;
  };
  start(Shown, options, Controls);
}

test.each([
  ['upright', UPRIGHT, 'undefined'],
  ['sideways', SIDEWAYS, 'undefined'],
  [
    'in an element',
    UPRIGHT,
    "{ element: Object.assign(document.body.appendChild(document.createElement('div')), { style: 'height:500px' }) }",
  ],
])(
  '%s, controls lie beside the cells, take several fingers, and can be switched off',
  async (name, viewport, options) => {
    const { page, fingers } = await onPhone(`(${game})(${options})`, viewport);
    await fingers.press({ button: 'left' }, 1);
    await fingers.press({ button: 'fire' }, 2);
    await fingers.shows('[-1 0 true]');
    await photograph(page, `controls-${name}`);
    const [right, up] = await Promise.all(
      ['right', 'up'].map((way) => page.getByRole('button', { name: way }).boundingBox()),
    );
    await fingers.slide({ x: right.x + 20, y: up.y + 20 }, 1);
    await fingers.lift(2);
    await fingers.shows('[1 -1 false]');
    await fingers.lift(1);
    await fingers.shows('[0 0 false]');

    const cells = () => page.locator('canvas').boundingBox();
    const before = await cells();
    for (const button of await page.getByRole('button').all()) {
      const { x, y, width, height } = await button.boundingBox();
      expect(x + width <= before.x || x >= before.x + before.width || y >= before.y + before.height).toBe(true);
      expect([Math.min(width, height) >= 44, x + width <= viewport.width, y + height <= viewport.height]).toEqual([
        true,
        true,
        true,
      ]);
    }
    await page.evaluate(() => app.world.inject(Controls.touch).set(false));
    await expect
      .poll(async () => (await cells()).width * (await cells()).height)
      .toBeGreaterThan(1.1 * before.width * before.height);
    expect(await page.getByRole('button').count()).toBe(0);
  },
);

test('without touch there are no controls, and without a gamepad no polling', async () => {
  const page = await open();
  await page.evaluate(() => {
    window.polls = 0;
    navigator.getGamepads = () => [polls++ && null];
  });
  await page.evaluate(`(${game})()`);
  await frames(page);
  expect([await page.getByRole('button').count(), await page.evaluate(() => polls)]).toEqual([0, 0]);
});

test('the font shrinks until minSize fits, and grows again', async () => {
  const { page, fingers } = await onPhone(() => {
    const Size = (ctx) => rf.text(`${ctx.size().width} by ${ctx.size().height}`, { x: 'end', y: 'end' });
    void rf.createApp(Size, { minSize: [60, 20] }).run();
  });
  await fingers.shows(/6\d by \d\d/);
  await page.setViewportSize(SIDEWAYS);
  await fingers.shows(/ by 2[01]\n/);
  await page.setViewportSize({ width: 1000, height: 600 });
  await fingers.shows(/10\d by 3\d/);
});

test('the screen slides up from under the keyboard, for as long as it would cover the caret', async () => {
  const { page, fingers } = await onPhone(
    () =>
      void start(
        rf.vstack({}, [
          rf.view(rf.Button, { label: 'Done' }),
          rf.view(rf.TextInput, { y: 'end', placeholder: 'Name' }),
        ]),
      ),
  );
  await fingers.tap('Name');
  // Chromium has no keyboard to show, so the view is shortened as one would.
  const shorten = (height) =>
    page.evaluate(
      (value) =>
        Object.defineProperty(visualViewport, 'height', { value, configurable: true }).dispatchEvent(
          new Event('resize'),
        ),
      height,
    );
  const caret = () => page.locator('textarea').evaluate((field) => field.getBoundingClientRect().bottom);
  await shorten(400);
  expect(await caret()).toBeGreaterThan(350);
  expect(await caret()).toBeLessThanOrEqual(400);
  await shorten(720);
  expect(await caret()).toBeGreaterThan(690);
});

test('a gamepad has a dead zone and analogue axes, and lets go when it is unplugged', async () => {
  const page = await open();
  await page.evaluate(`(${game})()`);
  const [pad, { shows }] = [await gamepadOn(page), await fingersOn(page)];
  await pad.tilt(0.1, -0.15);
  expect(await page.evaluate(() => events.filter(({ type }) => type === 'pad' || type === 'key'))).toEqual([]);
  await pad.tilt(-0.4, 0);
  await shows('[-0.25 0 false]');
  await pad.tilt(0.6, 0.8);
  await pad.push('a', 1);
  await shows('[0.6 0.8 true]');
  await pad.unplug();
  await shows('[0 0 false]');
});

test('on AZERTY a key is known by its place', async () => {
  const page = await open();
  await page.evaluate(() => {
    window.Controls = rf.defineActions('Controls', { up: ['at:w'], left: ['at:a'] });
    window.app = rf.createApp(rf.text('')).use(Controls);
    void app.run();
  });
  const session = await page.context().newCDPSession(page);
  for (const [key, code] of [
    ['z', 'KeyW'],
    ['q', 'KeyA'],
  ])
    await session.send('Input.dispatchKeyEvent', { type: 'keyDown', key, code });
  await frames(page);
  expect(
    await page.evaluate(() => [app.running, ...['up', 'left'].map((way) => app.world.inject(Controls).held(way))]),
  ).toEqual([true, true, true]);
});
