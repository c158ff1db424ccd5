import { Rect, Size, Surface } from 'runeframe';
import { expect, test } from 'vitest';

test('a size is a pair, an object or one number for both', () => {
  for (const size of [[3, 3], { width: 3, height: 3 }, 3, new Size(3, 3)])
    expect(Size.from(size)).toEqual(new Size(3, 3));
});

test.each([
  [
    [
      [1, 2],
      [3, 4],
    ],
    [1, 2, 3, 4],
  ],
  [
    [{ x: 1, y: 2 }, new Size(3, 4)],
    [1, 2, 3, 4],
  ],
  [
    [1, [3, 4]],
    [1, 1, 3, 4],
  ],
  [
    [[1, 2], 3],
    [1, 2, 3, 3],
  ],
  [{ x: 1, y: 2, width: 3, height: 4 }, [1, 2, 3, 4]],
  [
    [3, 4],
    [0, 0, 3, 4],
  ],
  [new Size(3, 4), [0, 0, 3, 4]],
  [3, [0, 0, 3, 3]],
])('%j is the rect %j', (rect, expected) => {
  expect(Rect.from(rect)).toEqual(new Rect(...expected));
});

test('sizes add and subtract, and stop at 0', () => {
  const size = new Size(10, 4);
  expect([size.add([1, 2]), size.subtract(2), size.subtract([1, 9]), size]).toEqual([
    new Size(11, 6),
    new Size(8, 2),
    new Size(9, 0),
    new Size(10, 4),
  ]);
});

test('translate stops at 0, and expand at 1 cell', () => {
  const rect = new Rect(2, 2, 5, 5);
  expect(rect.translate([3, -9])).toEqual(new Rect(5, 0, 5, 5));
  expect(rect.expand([2, -9])).toEqual(new Rect(2, 2, 7, 1));
});

test('a rect contains its top left, but not its far edges', () => {
  const rect = new Rect(1, 1, 2, 2);
  expect([1, [2, 2], [3, 2], [2, 3], [0, 1]].map((point) => rect.contains(point))).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});

test('what is not geometry is named', () => {
  expect(() => new Size(Number.NaN, 1)).toThrow('width is NaN. Give a number of cells.');
  expect(() => Rect.from([[1], [2, 2]])).toThrow('y is undefined');
  expect(() => new Size(1, 1).add(['1', 1])).toThrow('width is "1"');
  expect(() => Size.from(undefined)).toThrow('The size is undefined. Give [width, height]');
  expect(() => new Surface(1, 1).write('hello')).toThrow('The position is "hello". Give [x, y]');
  expect(() => Rect.from(null)).toThrow('The rectangle is null. Give [position, size]');
  expect(() => Rect.from([1, 2, 3, 4])).toThrow('The rectangle is [1,2,3,4]. Give [position, size]');
});
