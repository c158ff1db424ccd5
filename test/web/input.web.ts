import { expect, test } from 'vitest';
import { cellOf, frames, screenOf, useChromium } from './page.ts';

const open = useChromium();
const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };

/** The events of one type since the last call, in short. */
const taken = (page, type) =>
  page.evaluate((wanted) => {
    const flags = (event) =>
      ['control', 'alt', 'shift', 'super'].map((name) => (event[name] ? `${name}+` : '')).join('');
    return events
      .splice(0)
      .filter((event) => event.type === wanted)
      .map((event) =>
        `${event.action} ${flags(event)}${event.code ?? `${event.button} ${event.x},${event.y}`} ${event.char ?? ''}`.trim(),
      );
  }, type);

async function started(options = {}, backend = {}) {
  const page = await open(options);
  await page.evaluate((own) => {
    start(rf.text('one two\n勇者 three'), own);
    window.prevented = [];
    addEventListener('keydown', (event) => event.defaultPrevented && prevented.push(event.key));
  }, backend);
  await screenOf(page).toContain('one two');
  return page;
}

async function editor(options) {
  const page = await open(options);
  await page.evaluate(() => void start(rf.view(rf.TextArea, { autofocus: true, width: 40, height: 4 })));
  await frames(page);
  return page;
}

/** A key as another layout or system reports it. */
const dispatch = (page, ...events) =>
  page.evaluate((all) => {
    for (const [type, init] of all)
      document.activeElement.dispatchEvent(new KeyboardEvent(type, { bubbles: true, cancelable: true, ...init }));
  }, events);

const held = (page, code) => page.evaluate((key) => app.world.inject(rf.Input).held(key), code);

test('a key is held from its press to its release, or until the focus goes', async () => {
  const page = await started();
  await page.keyboard.down('ArrowLeft');
  await page.keyboard.down('ArrowLeft');
  await page.keyboard.down('w');
  await page.waitForTimeout(400);
  await page.keyboard.up('ArrowLeft');
  await expect.poll(async () => [await held(page, 'left'), await held(page, 'w')]).toEqual([false, true]);
  await page.evaluate(() => document.activeElement.blur());
  await expect.poll(() => held(page, 'w')).toBe(false);
  expect(await page.evaluate(() => events.at(-1))).toEqual({ type: 'focus', focused: false });
  expect(await taken(page, 'key')).toEqual(['press left', 'repeat left', 'press w w', 'release left', 'release w']);
  await page.mouse.click(300, 300);
  expect(await page.evaluate(() => events)).toEqual([{ type: 'focus', focused: true }]);
});

test('keys are named as in a terminal, on any layout', async () => {
  const page = await started();
  for (const chord of ['Shift+KeyA', 'Shift+Slash', 'Space', 'Shift+Tab', 'F2', 'Control+KeyZ', 'CapsLock'])
    await page.keyboard.press(chord);
  await dispatch(
    page,
    ['keydown', { key: 'ц', code: 'KeyW' }],
    ['keydown', { key: '@', code: 'KeyQ', ctrlKey: true, altKey: true, modifierAltGraph: true }],
  );
  expect((await taken(page, 'key')).filter((line) => line.startsWith('press'))).toEqual(
    ['shift+a A', '? ?', 'space', 'shift+tab', 'f2', 'control+z', 'w ц', '@ @'].map((key) => `press ${key}`),
  );
  // AltGr was let go first, and Command hides releases.
  await dispatch(page, ['keyup', { key: 'q', code: 'KeyQ' }], ['keyup', { key: 'Meta', code: 'MetaLeft' }]);
  expect(await taken(page, 'key')).toEqual(['release @', 'release w']);
});

test('the browser keeps its shortcuts, but for those that the app takes', async () => {
  const page = await started({}, { keys: ['ctrl+s'] });
  const chords = [
    ...[...'rltwnfp+-0s'].map((key) => ({ key, ctrlKey: true })),
    ...['F5', 'F11', 'F12', 'Tab', ' ', 'ArrowDown', '/'].map((key) => ({ key })),
    { key: 'r', metaKey: true },
    { key: 'ArrowLeft', altKey: true },
    { key: 'Tab', ctrlKey: true },
  ];
  await dispatch(page, ...chords.map((init) => ['keydown', init]));
  expect(await page.evaluate(() => prevented)).toEqual(['s', 'Tab', ' ', 'ArrowDown', '/']);
});

test('an input method, a dead key and a phone each type their text once', async () => {
  const page = await editor();
  const session = await page.context().newCDPSession(page);
  const compose = async (key, draft, text) => {
    await session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, windowsVirtualKeyCode: 229 });
    await session.send('Input.imeSetComposition', { text: draft, selectionStart: 1, selectionEnd: 1 });
    expect(await page.evaluate(() => getComputedStyle(document.activeElement).opacity)).toBe('1');
    await session.send('Input.insertText', { text });
  };
  await compose('Process', 'ゆうしゃ', '勇者');
  await compose('Dead', '´', 'é');
  await compose('Process', 'ka', '');
  await page.keyboard.insertText('👍🏽 ok!');
  await page.evaluate(() =>
    document.activeElement.dispatchEvent(new InputEvent('beforeinput', { inputType: 'deleteContentBackward' })),
  );
  await screenOf(page).toMatch(/^勇者é👍🏽 ok\n/);
  const cell = await cellOf(page);
  expect((await page.locator('textarea').boundingBox()).x).toBeCloseTo(10 * cell.width, 0);
});

test('pasted text arrives whole, and an app can copy', async () => {
  const page = await editor(CLIPBOARD);
  await page.evaluate(() => void app.world.inject(rf.Terminal).copy('one\r\n二'));
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain('二');
  await page.keyboard.press('Control+v');
  await screenOf(page).toMatch(/^one\n二\n/);
  expect(await page.evaluate(() => events.filter(({ type }) => type !== 'focus'))).toEqual([
    { type: 'paste', text: 'one\n二' },
  ]);
});

test('dragging selects text for Ctrl+C, which never ends the app', async () => {
  const page = await started(CLIPBOARD);
  const { width, height } = await cellOf(page);
  await page.mouse.move(4.5 * width, height / 2);
  await page.mouse.down();
  await page.mouse.move(3.5 * width, 1.5 * height);
  await page.mouse.up();
  await page.keyboard.press('Control+c');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('two\n勇者');
  expect(await page.evaluate(() => app.running)).toBe(true);
  await page.mouse.click(300, 300);
  await page.keyboard.press('Control+c');
  await frames(page);
  expect(await page.evaluate(() => app.running)).toBe(true);
});

test('Ctrl+A or a double click selects in a field, for Ctrl+C', async () => {
  const page = await editor(CLIPBOARD);
  const clipboard = () => expect.poll(() => page.evaluate(() => navigator.clipboard.readText()));
  await page.keyboard.type('one two');
  for (const chord of ['Control+a', 'Control+c', 'Control+c']) await page.keyboard.press(chord);
  await clipboard().toBe('one two');
  const { width, height } = await cellOf(page);
  await page.mouse.dblclick(5.5 * width, height / 2);
  await page.keyboard.press('Meta+c');
  await clipboard().toBe('two');
});

test('a chord that the app has a use for is kept from the browser, and a dialog does not take the others', async () => {
  const page = await open();
  await page.evaluate(() => {
    const Palette = (ctx) => void ctx.inject(rf.Keyboard).is('ctrl+p');
    start(rf.vstack({}, rf.view(rf.Dialog, { children: [Palette, rf.view(rf.TextInput, {})] })));
    window.prevented = [];
    addEventListener('keydown', (event) => event.defaultPrevented && prevented.push(event.key));
  });
  await frames(page);
  const chords = [
    { key: 'p', ctrlKey: true },
    { key: 'r', ctrlKey: true },
    { key: 'ArrowLeft', altKey: true },
    { key: 'F5' },
  ];
  await dispatch(page, ...chords.map((init) => ['keydown', init]));
  expect(await page.evaluate(() => prevented)).toEqual(['p', 'ArrowLeft']);
});

test("the browser's menu lets go of the keys", async () => {
  const page = await started();
  await page.keyboard.down('ArrowLeft');
  await expect.poll(() => held(page, 'left')).toBe(true);
  await page.mouse.click(300, 300, { button: 'right' });
  await expect.poll(() => held(page, 'left')).toBe(false);
});

test('text that is being composed stays in its field when another is clicked', async () => {
  const page = await open();
  await page.evaluate(
    () => void start(rf.vstack({}, [rf.view(rf.TextInput, { autofocus: true }), rf.view(rf.TextInput, {})])),
  );
  await frames(page);
  const session = await page.context().newCDPSession(page);
  await session.send('Input.imeSetComposition', { text: 'ゆう', selectionStart: 2, selectionEnd: 2 });
  const { width, height } = await cellOf(page);
  await page.mouse.click(18 * width, 1.5 * height);
  await page.keyboard.type('x');
  await screenOf(page).toMatch(/^ゆう\nx\n/);
});

test('an app that has ended offers to start again', async () => {
  const page = await started();
  await page.evaluate(() => app.stop());
  await page.getByRole('button', { name: 'Start again' }).waitFor();
  await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
  expect(await page.getByRole('status').count()).toBe(0);
});

test('the mouse and its wheel are reported by the cell, also at an odd pixel ratio', async () => {
  const page = await started({ deviceScaleFactor: 1.25 }, { mouse: true });
  const { width, height } = await cellOf(page);
  const move = (x, y) => page.mouse.move((x + 0.5) * width, (y + 0.5) * height);
  await move(70, 20);
  await move(70.2, 20);
  await page.mouse.down();
  await move(3, 2);
  await page.mouse.down({ button: 'right' });
  await page.mouse.up();
  await page.mouse.up({ button: 'right' });
  await page.mouse.wheel(0, 125);
  await expect.poll(() => page.evaluate(() => events.at(-1).action)).toBe('wheel');
  await page.evaluate(() => {
    const spin = (init) =>
      document.querySelector('canvas').dispatchEvent(new WheelEvent('wheel', { bubbles: true, ...init }));
    for (let step = 0; step < 4; step++) spin({ deltaX: -10 });
    spin({ deltaY: 100, ctrlKey: true });
  });
  expect(await taken(page, 'mouse')).toEqual([
    'move none 70,20',
    'press left 70,20',
    'drag left 3,2',
    'press right 3,2',
    'release left 3,2',
    'release right 3,2',
    'wheel wheeldown 3,2',
    'wheel wheelleft 0,0',
  ]);
});

test('a tap presses a button', async () => {
  const page = await open({ hasTouch: true });
  await page.evaluate(() => {
    window.presses = 0;
    start(rf.view(rf.Button, { label: 'Play', x: 10, y: 5, onPress: () => presses++ }));
  });
  await screenOf(page).toContain('Play');
  const { width, height } = await cellOf(page);
  await page.touchscreen.tap(13 * width, 5.5 * height);
  await expect.poll(() => page.evaluate(() => presses)).toBe(1);
  expect(await taken(page, 'mouse')).toEqual(['press left 13,5', 'release left 13,5']);
});

test('the app follows the size of the window', async () => {
  const page = await open();
  await page.evaluate(() => void start(rf.text('corner', { x: 'end', y: 'end' })));
  const { width, height } = await cellOf(page);
  await page.setViewportSize({ width: 20 * width + 3, height: 3 * height + 3 });
  await screenOf(page).toBe(`\n\n${'corner'.padStart(20)}\n`);
});

test('two apps share a page, each with its own keys, and Escape then Tab leaves one', async () => {
  const page = await open();
  await page.evaluate(() => {
    document.body.innerHTML = '<div id="a" style="height:100px"></div><div id="b"></div><button>after</button>';
    window.apps = ['a', 'b'].map(
      (id) => start(rf.view(rf.TextInput, { autofocus: true }), { element: document.getElementById(id) }).app,
    );
  });
  expect(await page.evaluate(() => document.activeElement.tagName)).toBe('BODY');
  expect(await page.evaluate(() => apps[1].world.inject(rf.Terminal).height)).toBe(24);
  await page.click('#a');
  await page.keyboard.type('first');
  for (const key of ['Tab', '!', 'Escape', 'Tab']) await page.keyboard.press(key);
  await screenOf(page, '#a').toContain('first!');
  await page.evaluate(() => apps[0].stop());
  await page.keyboard.type('second');
  await screenOf(page, '#b').toMatch(/^second\n/);
  await screenOf(page, '#a').toMatch(/^first!\n+$/);
});
