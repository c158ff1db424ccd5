import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

test('components shows cards with their children, and gauges that follow the keys', async () => {
  const game = await play('components.tsx');
  expect(game.text()).toMatch(/╭ Ship ─.*\n.*│ Fuel {4}█{6}░{4} .*\n.*│ Shield {2}█{9}░ /);
  expect(game.press('up').text()).toContain('Fuel    ███████░░░');
  expect(game.text()).toContain('q quits');
});

test('a system moves the ship that a view made, and the view’s re-run leaves it there', async () => {
  const game = await play('components.tsx');
  const start = game.locate('=■▶').x;
  expect(game.advance(1.1).locate('=■▶').x).toBe(start + 6);
  game.press(...Array(6).fill('down')).advance(1);
  expect(game.text()).toContain('Adrift');
  expect(game.locate(' ■▶').x).toBe(start + 6);
});
