import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

test('keyboard lists keys with their modifiers, newest first', async () => {
  const game = await play('keyboard.tsx', { width: 50, height: 8 });
  game.press('A', 'ctrl+alt+left', 'super+hyper+meta+f5');
  expect(
    game
      .lines()
      .slice(1, 4)
      .map((line) => line.slice(1, -1).trim()),
  ).toEqual(['super+hyper+meta+f5', 'control+alt+left', 'shift+a, which types "A"']);
});

test('it quits only on two q in a row', async () => {
  const game = await play('keyboard.tsx');
  expect(game.press('q').text()).toContain('Press q again');
  expect(game.press('x', 'q').app.running).toBe(true);
  expect(game.press('q').app.running).toBe(false);
});
