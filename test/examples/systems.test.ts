import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

const ballsOf = (game) => game.text().split('●').length - 1;

test('the balls move, and stay on a screen that shrinks', async () => {
  const game = await play('systems.ts', { width: 60, height: 20 });
  expect([game.locate('●'), ballsOf(game)]).toEqual([{ x: 0, y: 0 }, 8]);
  expect(game.advance(0.55).locate('●')).toEqual({ x: 16, y: 2 });
  game.resize(40, 12);
  const screens = new Set();
  for (let second = 0; second < 20; second++) {
    // Two balls can share a cell.
    expect(ballsOf(game.advance(1))).toBeGreaterThanOrEqual(6);
    screens.add(game.text());
  }
  expect(screens.size).toBe(20);
});
