// Compares screenshots of real terminals with the image that they are to show.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openTerminal, startDisplay } from './desktop.ts';
import { DIALOG, FRAME, IMAGE, MARK, STEPS } from './picture-scene.ts';

let display;
beforeAll(async () => {
  display = await startDisplay();
});
afterAll(() => display?.stop());

const PATIENCE = { timeout: 45_000, interval: 200 };
const channels = (rgb) => [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
const holds = ({ x, y, width, height }, column, row) =>
  column >= x && column < x + width && row >= y && row < y + height;
const open = (name) => openTerminal(display, name, { subject: 'picture-subject', ready: 'step a' });

/** The colour at a point, which counts in cells. */
function wantedAt({ place, dialog }, paper, x, y) {
  if (dialog && holds(DIALOG, x, y)) return channels(DIALOG.bg);
  const [column, row] = [x - FRAME.x, y - FRAME.y];
  if (!place || !holds(FRAME, x, y) || !holds(place, column, row)) return paper;
  const across = Math.floor(((column - place.x) / place.width) * IMAGE.width);
  const down = Math.floor(((row - place.y) / place.height) * IMAGE.height);
  const pixel = IMAGE.data.subarray(4 * (down * IMAGE.width + across));
  return paper.map((under, at) => under + ((pixel[at] - under) * pixel[3]) / 255);
}

/** The first cell of the screen, which is marked, in pixels. */
function markOf({ at }) {
  const marked = Array.from({ length: 80 * 80 }, (_, index) => [index % 80, Math.floor(index / 80)]).filter(
    ([x, y]) => at(x, y) === MARK,
  );
  const [[left, top], [right, bottom]] = [marked[0], marked.at(-1)];
  return { left, top, width: right + 1 - left, height: bottom + 1 - top };
}

/** How many pixels of rows 1 to 17 are further than `slack` from what they should be. */
function wrongPixels(step, slack) {
  const shot = display.photograph();
  const { left, top, width, height } = markOf(shot);
  // xterm has 16 colours for it.
  const paper = channels(shot.at(left + 2 * width, top));
  let wrong = 0;
  for (let y = height; y < 18 * height; y++) {
    for (let x = 0; x < 56 * width; x++) {
      const shown = channels(shot.at(left + x, top + y));
      // A pixel whose middle lies on an edge of the image's own may go either way.
      const isNear = ([across, down]) =>
        wantedAt(step, paper, (x + across) / width, (y + down) / height).every(
          (value, at) => Math.abs(value - shown[at]) <= slack,
        );
      if (![0.49, 0.51].some((across) => isNear([across, 0.49]) || isNear([across, 0.51]))) wrong++;
    }
  }
  return wrong;
}

/** Text is grey, so any colour is left from the app. */
function colouredPixels() {
  const { at } = display.photograph();
  let count = 0;
  for (let index = 0; index < 400 * 270; index++) {
    const own = channels(at(index % 400, Math.floor(index / 400)));
    if (Math.max(...own) - Math.min(...own) > 24) count++;
  }
  return count;
}

// Sixel has 256 colours for the 2,400 of the image.
describe.each([
  ['kitty', 2],
  ['vt340', 24],
  ['wide vt340', 24],
])('%s', (name, slack) => {
  const shows = (key) => expect.poll(() => wrongPixels(STEPS[key], slack), PATIENCE).toBe(0);

  test('a picture has its real pixels, wherever it goes, and leaves none behind', async () => {
    const terminal = await open(name);
    for (const key of 'abcadaefa') {
      await terminal.press(key);
      await shows(key);
    }
    await terminal.resize(58, 19);
    await terminal.press('b');
    await shows('b');
    await terminal.press('q');
    await terminal.shows('status 0\nsame settings');
    await expect.poll(colouredPixels, PATIENCE).toBe(0);
    await terminal.press('o', 'k', 'Return');
    await terminal.shows('same settings\nok\nread [ok]');
  });

  test.skipIf(name.startsWith('wide'))('nor does Ctrl+Z, or a crash', async () => {
    const terminal = await open(name);
    await shows('a');
    await terminal.press('ctrl+z');
    await terminal.shows('stopped');
    await expect.poll(colouredPixels, PATIENCE).toBe(0);
    await terminal.press('Return');
    await shows('a');
    await terminal.press('x');
    await terminal.shows('status 1');
    await expect.poll(colouredPixels, PATIENCE).toBe(0);
  });
});

test.each(['xterm', 'tmux'])('%s shows blocks, and no part of a question', async (name) => {
  const terminal = await open(name);
  await terminal.press('b');
  expect(await terminal.shows('step b')).toMatch(/^[\s▀▄█]*▀{30}[\s▀▄█]*step b$/);
});
