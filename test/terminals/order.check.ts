import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { FROM_SOURCE } from '../../scripts/setup.mjs';
import { scratchFile } from '../support/scratch.ts';
import { startDisplay } from './desktop.ts';

let display;
beforeAll(async () => {
  display = await startDisplay();
});
afterAll(() => display?.stop());

const TERMINALS = {
  xterm: ['xterm', '-fa', 'DejaVu Sans Mono', '-fs', '20', '-geometry', '20x10', '-e'],
  VTE: ['sakura', '-c', '20', '-r', '10', '-f', 'DejaVu Sans Mono 20', '-e'],
  kitty: ['kitty', '--config', 'NONE', '-o', 'font_size=20', '-o', 'update_check_interval=0'],
};

/** For each cell of the first row, which of the lone cells it looks most like. */
function likenesses() {
  const { at } = display.photograph();
  const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
  for (let y = 0; y < 500; y++) {
    for (let x = 0; x < 300; x++) {
      if (at(x, y) !== 0x00ff00) continue;
      Object.assign(box, { left: Math.min(box.left, x), top: Math.min(box.top, y) });
      Object.assign(box, { right: Math.max(box.right, x + 1), bottom: y + 1 });
    }
  }
  const [width, height] = [(box.right - box.left) / 7, (box.bottom - box.top) / 8].map(Math.round);
  if (!(width > 4)) return [];
  const ink = (column, row) =>
    Array.from({ length: width * height }, (_, n) => {
      const pixel = at(box.left + column * width + (n % width), box.top + row * height + Math.floor(n / width));
      return (pixel >> 8) & 255;
    });
  const columns = [0, 1, 2, 3, 4, 5, 6];
  const lone = columns.map((x) => ink(x, x + 1));
  return columns.map((x) => {
    const cell = ink(x, 0);
    const distances = lone.map((other) => other.reduce((sum, value, n) => sum + Math.abs(value - cell[n]), 0));
    return distances.indexOf(Math.min(...distances));
  });
}

test.each(Object.keys(TERMINALS))('Hebrew is turned round once in %s', async (name) => {
  const [program, ...options] = TERMINALS[name];
  const env = { PATH: process.env.PATH, HOME: dirname(scratchFile()), LANG: 'C.UTF-8', DISPLAY: display.name };
  const subject = [process.execPath, ...FROM_SOURCE, 'test/terminals/order-subject.ts'];
  const child = spawn(program, [...options, ...subject], {
    env: { ...env, LIBGL_ALWAYS_SOFTWARE: '1', COLORTERM: 'truecolor' },
    stdio: 'ignore',
  });
  onTestFinished(async () => void (child.kill('SIGKILL') && (await once(child, 'exit'))));
  await expect.poll(likenesses, { timeout: 45_000, interval: 200 }).toEqual([0, 1, 2, 3, 4, 5, 6]);
});
