import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

test('rows run from the right, a click finds its button, and a text that changes keeps to the edge', async () => {
  const screen = await play('right-to-left.ts', { width: 50, height: 7 });
  expect(screen.lines()[1]).toMatch(/^ {6}│ +.*Third.*Second.*First.{0,2}│$/);
  expect(screen.click('Third').lines()[3]).toMatch(/ You chose Third│$/);
  expect(screen.press('shift+tab', 'enter').lines()[3]).toMatch(/ You chose Second│$/);
});
