import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

const rocksByRow = (range) => [3, 6, 9].map((y) => [...range.lines()[y].matchAll(/\(#\)/g)].map(({ index }) => index));

test('a shot takes the first rock in its way, and none if it falls short', async () => {
  const range = await play('aiming.tsx');
  expect(range.click(8, 6).lines()[0]).toBe('Rocks: 12');
  expect(range.click(43, 6).lines()[0]).toBe('Rocks: 11');
  expect(rocksByRow(range)[1]).toEqual([22, 32, 42]);
});

test('a dragged box tints the rocks under it, and clears those that it touches', async () => {
  const range = await play('aiming.tsx');
  range.mouse('press', 32, 7).mouse('move', 24, 2, 'left');
  expect([range.cell(24, 3).bg, range.cell(23, 3).bg, rocksByRow(range)[0].length]).toEqual([0x204880, 0, 4]);
  expect(rocksByRow(range.mouse('release', 24, 2))).toEqual([
    [12, 42],
    [12, 42],
    [12, 22, 32, 42],
  ]);
  expect(range.cell(24, 3).bg).toBe(0);
});
