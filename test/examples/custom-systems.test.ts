import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

const start = (size?) => play('custom-systems/main.tsx', size);

test('keys and clicks turn the ring, and the note in its middle tells of the world at its top', async () => {
  const game = await start();
  const top = game.locate('Ash').y;
  expect([game.locate('Too hot').y, game.locate('Dusk').y]).toEqual([top + 7, top + 14]);
  expect(game.press('right').advance(1).locate('Brine').y).toBe(top);
  expect(game.click('Frost').advance(1).locate('Frost').y).toBe(top);
  expect(game.locate('The last stop').y).toBe(top + 7);
});

test('the minimap marks the chosen world, and follows its orbit', async () => {
  const game = await start();
  const marked = () =>
    game
      .lines()
      .flatMap((line, y) =>
        [...line].flatMap((char, x) => (x > 48 && game.cell(x, y).inverse ? [`${char} ${x} ${y}`] : [])),
      );
  const [before] = marked();
  game.advance(2);
  expect([before[0], marked()[0][0], marked()[0] === before]).toEqual(['A', 'A', false]);
});

test('scan lines darken every other row by the same amount in every frame, until switched off', async () => {
  const game = await start();
  const rows = () => [20, 21].map((y) => game.cell(1, y).bg);
  expect([rows(), game.step(10) && rows()]).toEqual([
    [0x0d1f1a, 0x081411],
    [0x0d1f1a, 0x081411],
  ]);
  game.press('s');
  expect(rows()).toEqual([0x0d1f1a, 0x0d1f1a]);
});

test('every world shows on a small screen', async () => {
  expect((await start({ width: 50, height: 14 })).text()).toMatch(/Ash[\s\S]*Frost[\s\S]*Ember[\s\S]*Dusk/);
});
