import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

test('hello stays in the middle through a resize, and quits on q', async () => {
  const game = await play('hello.ts', { width: 40, height: 11 });
  expect(game.locate('Hello, terminal!')).toEqual({ x: 12, y: 4 });
  expect(game.resize(60, 21).locate('Hello, terminal!')).toEqual({ x: 22, y: 9 });
  expect(game.press('q').app.running).toBe(false);
});
