// Fingers, which Chromium turns into trusted events, and a gamepad. A machine without a device has only a stand-in for that.
import { expect } from 'vitest';
import { frames, SCREEN } from './page.ts';

export const UPRIGHT = { width: 390, height: 720 };
export const SIDEWAYS = { width: 844, height: 340 };
export const phone = (viewport = UPRIGHT) => ({ viewport, hasTouch: true, isMobile: true, deviceScaleFactor: 2 });

/** `app` is the page, or the frame in it that has the app. */
export async function fingersOn(page, app = page) {
  const session = await page.context().newCDPSession(page);
  const down = new Map();
  // Events carry their own times, so that a busy machine changes no gesture.
  let now = Date.now();
  const send = (type, touchPoints, ms = 16) => {
    now += ms;
    return session.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp: now / 1000 });
  };
  const text = () => app.locator(SCREEN).textContent();

  /** A point, a cell as [x, y], the middle of the button with a name, or the start of some text on the screen. */
  async function pointOf(target) {
    if (target.x !== undefined) return target;
    if (target.button) {
      const box = await app.getByRole('button', { name: target.button, exact: true }).boundingBox();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    }
    if (typeof target === 'string') {
      await expect.poll(text).toContain(target);
      const find = async () => {
        const lines = (await text()).split('\n');
        const y = lines.findLastIndex((line) => line.includes(target));
        return y < 0 ? cell : [lines[y].indexOf(target) + 1, y];
      };
      // The text may be a quarter of a second old, and so from before the controls made the screen smaller.
      let cell;
      for (let last = null; String(cell) !== last; cell = await find()) {
        last = String(cell);
        if (cell) await page.waitForTimeout(300);
      }
      return pointOf(cell);
    }
    const screen = app.locator('[data-runeframe]');
    const { x, y } = await screen.boundingBox();
    const [width, height] = await screen.evaluate(({ style }) =>
      ['width', 'height'].map((side) => Number.parseFloat(style.getPropertyValue(`--cell-${side}`))),
    );
    return { x: x + (target[0] + 0.5) * width, y: y + (target[1] + 0.5) * height };
  }

  const place =
    (type) =>
    async (target, id = 0) => {
      down.set(id, { ...(await pointOf(target)), id });
      await send(type, [...down.values()]);
    };
  const fingers = {
    text,
    shows: (wanted) => expect.poll(text).toMatch(wanted),
    press: place('touchStart'),
    slide: place('touchMove'),
    async lift(id = 0, ms = 16) {
      const finger = down.get(id);
      down.delete(id);
      await send('touchEnd', [finger], ms);
    },
    async tap(target) {
      const point = { ...(await pointOf(target)), id: 9 };
      await Promise.all([send('touchStart', [...down.values(), point], 600), send('touchEnd', [point])]);
      await frames(page);
    },
    /** With `fling` the finger leaves at speed, and otherwise rests first. */
    async swipe(from, to, { fling = false } = {}) {
      const [a, b] = [await pointOf(from), await pointOf(to)];
      const at = (step) => [{ x: a.x + ((b.x - a.x) * step) / 5, y: a.y + ((b.y - a.y) * step) / 5, id: 9 }];
      await Promise.all([send('touchStart', at(0), 600), send('touchMove', at(1))]);
      for (const step of [2, 3, 4, 5]) await send('touchMove', at(step));
      await send('touchEnd', at(5), fling ? 4 : 300);
      await frames(page);
    },
  };
  return fingers;
}

const BUTTONS = 'a b x y lb rb lt rt select start ls rs up down left right'.split(' ');

/** Plugs a gamepad into the page. */
export async function gamepadOn(page) {
  await page.evaluate(() => {
    const buttons = Array.from({ length: 17 }, () => ({ value: 0 }));
    window.pad = { mapping: 'standard', connected: true, axes: [0, 0, 0, 0], buttons, polls: 0 };
    navigator.getGamepads = () => [null, pad.polls++ >= 0 && pad.connected ? pad : null];
    dispatchEvent(new Event('gamepadconnected'));
  });
  await page.waitForFunction(() => pad.polls > 0);
  const change = async (edit, values) => {
    await page.evaluate(edit, values);
    await frames(page);
  };
  const push = (name, value) =>
    change(([at, value]) => Object.assign(pad.buttons[at], { value }), [BUTTONS.indexOf(name), value]);
  return {
    push,
    tilt: (x, y) => change((axes) => pad.axes.splice(0, 2, ...axes), [x, y]),
    unplug: () => change(() => Object.assign(pad, { connected: false })),
    async tap(...names) {
      for (const name of names) for (const value of [1, 0]) await push(name, value);
    },
  };
}
