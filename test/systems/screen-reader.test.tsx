import { readdirSync, readFileSync } from 'node:fs';
import { createApp, Keyboard, state, Terminal } from 'runeframe';
import { Button, LogView, TextView } from 'runeframe/widgets';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emulator, TRUE_COLOR } from '../support/emulator.ts';
import { appended, DOWN, listen, READ_ALL, UP } from '../support/listen.ts';
import { modesOf, ROOT } from '../support/pty.ts';

const Shown = state('Shown', () => undefined);

/** Listens to an app that shows a value. `show` changes it, lets time pass, and returns what was said. */
async function listenTo(first, render, options) {
  const app = createApp((ctx) => render(ctx.inject(Shown).get() ?? first, ctx));
  const tty = await listen(app, options);
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  async function show(value, ms = 1000) {
    app.world.inject(Shown).set(value);
    for (const step of [130, ms]) {
      now += step;
      await tty.frame();
    }
    return tty.until(() => {});
  }
  return { ...tty, show };
}

test('it keeps to the main screen with its cursor, tells the app, and leaves the modes as they were', async () => {
  const { term, app, world, settled, opening } = await listen(<Button label="Go" autofocus />);
  expect(opening.slice(1)).toEqual(['Go, button']);
  expect(modesOf(term)).toMatchObject({ screen: 'normal', isCursorHidden: false, mouseTrackingMode: 'none' });
  expect(world.inject(Terminal).capabilities.screenReader).toBe(true);
  await app.stop();
  await settled();
  expect(modesOf(term)).toEqual(modesOf(emulator().term));
});

test("users' text stays text, in every place that is read", async () => {
  const evil = 'a\x1b[2J\x1b]0;t\x07\x9b1m\r\u202eb';
  const { opening } = await listen(
    <vstack title={evil}>
      <text>Says {evil}</text>
      <Button label={evil} aria-description={evil} autofocus />
      <LogView lines={[evil]} height={2} />
    </vstack>,
  );
  expect(opening.join('\n').match(/a \[2J \]0;t 1m b/g)).toHaveLength(5);
});

test('right-to-left text is said in the order that it was written in', async () => {
  expect((await listen(<text>שלום עולם 12</text>)).opening[1]).toBe('שלום עולם 12');
});

test('a clock falls silent, and is still read on request', async () => {
  const { show, press } = await listenTo(0, (seconds) => <text>Time {seconds}</text>);
  const said = [];
  for (let seconds = 1; seconds <= 9; seconds++) said.push(...(await show(seconds)));
  expect(said).toEqual(['Time 1', 'Time 2']);
  expect(await press(READ_ALL)).toEqual(['Time 9']);
});

test('a log says each new entry once, even the same words, and even while old ones go', async () => {
  const { show } = await listenTo(['a1', 'b1'], (lines) => <LogView lines={lines} height={2} focusable={false} />);
  expect(await show(['a1', 'b1', 'b1', 'c1', 'd1'])).toEqual(['b1', 'c1', 'd1']);
  expect(await show(['b1', 'b1', 'c1', 'd1', 'e1'])).toEqual(['e1']);
  expect(await show(['b1', 'b1', 'c1'])).toEqual([]);
});

test('a scroll reads the lines that it brings, though the same words showed before', async () => {
  const content = ['one', 'again', 'two', 'again', 'three', 'again', 'four'].join('\n');
  const { opening, press } = await listen(<TextView content={content} height={3} autofocus />);
  expect(opening.slice(1)).toEqual(['document', 'one', 'again', 'two']);
  const said = [];
  for (const key of [DOWN, DOWN, DOWN, UP, UP]) said.push(await press(key));
  expect(said).toEqual([['again'], ['three'], ['again'], ['two'], ['again']]);
});

test('text that streams in is read a whole line at a time, and none is lost as it scrolls', async () => {
  const lines = ['Chat', 'the first line', 'the second line', 'the third line', 'the fourth line', 'the end'];
  const whole = lines.join('\n');
  const { show } = await listenTo('Chat', (content) => <TextView content={content} height={4} follow />);
  const said = [];
  for (let length = 5; length < whole.length; length += 4) said.push(...(await show(whole.slice(0, length), 0)));
  expect([...said, ...(await show(whole))]).toEqual(lines.slice(1));
});

test('the request for a larger window is read, and then the app', async () => {
  const tty = await listen(createApp(<text>Hello</text>, { minSize: [90, 10] }));
  expect(tty.opening.slice(1, 3)).toEqual(['Enlarge the window', 'to 90 x 10.']);
  tty.resize(100, 24);
  await tty.until((lines) => expect(lines).toEqual(['Hello']));
});

test('what a key changed is said though that key ends the app', async () => {
  const { all, input, app, settled } = await listen((ctx) => {
    if (!ctx.inject(Keyboard).is('x')) return 'Sure?';
    ctx.exit();
    return 'Deleted';
  });
  input.write('x');
  await new Promise((resolve) => setImmediate(resolve));
  app.step();
  await app.stop();
  await settled();
  expect(all().slice(1)).toEqual(['Sure?', 'Deleted']);
});

test('an inline app that ends with its first frame is still read', async () => {
  const tty = emulator(40, 5, { ...TRUE_COLOR, RUNEFRAME_SCREEN_READER: '1' });
  const app = createApp(<text border>Done in 3 s</text>).start(tty.backend({ mode: 'inline' }));
  app.step();
  await app.stop();
  expect(appended(Buffer.concat(tty.writes).toString()).slice(1)).toEqual(['Done in 3 s']);
});

test('the built package loads the narrator only when it is asked for', () => {
  const files = readdirSync(`${ROOT}dist`).filter((file) => file.endsWith('.js'));
  const loads = (entry) =>
    [...readFileSync(`${ROOT}dist/${entry}`, 'utf8').matchAll(/^(?:import|export) .*"\.\/(.*)";$/gm)].flatMap(
      ([, file]) => [file, ...loads(file)],
    );
  const narrators = files.filter((file) =>
    /Narrator = class|class Narrator/.test(readFileSync(`${ROOT}dist/${file}`, 'utf8')),
  );
  expect(narrators).not.toEqual([]);
  const loaded = ['index.js', 'widgets.js', 'game.js'].flatMap(loads);
  expect(loaded).toContainEqual(expect.stringMatching(/^core/));
  expect(loaded.filter((file) => narrators.includes(file))).toEqual([]);
});
