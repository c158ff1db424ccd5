import { expect, test } from 'vitest';
import { blame, show } from '../../../src/core/show.ts';

test('any value is shown in a few printable characters', () => {
  const loop = {};
  loop.self = loop;
  expect([loop, { toJSON() {} }, 1n, Symbol('a\x1b'), show, 'a\x1b\x9b'].map(show)).toEqual([
    'an object',
    'an object',
    '1',
    'Symbol(a)',
    'function show',
    '"a\\u001b"',
  ]);
  expect(show('x'.repeat(1000))).toHaveLength(60);
});

test('blame keeps whatever was thrown as the cause', () => {
  expect(blame('It threw', 404)).toMatchObject({ message: 'It threw: 404', cause: 404 });
});
