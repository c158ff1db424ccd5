import { rune, runes, text } from 'runeframe';
import { expect, test } from 'vitest';
import { mount } from '../../support/mount.ts';

const cellOf = (content, x = 0) => mount(text(content, { fg: 1, bg: 2 })).cell(x, 0);

test.each(['bold', 'dim', 'italic', 'underline', 'undercurl', 'inverse', 'strike'])(
  '%s gives a new value, and can be taken off',
  (name) => {
    const plain = rune('a');
    const styled = plain[name]();
    expect(cellOf(styled)).toEqual({ ...cellOf('a'), [name]: true });
    expect([cellOf(plain), cellOf(styled[name](false))]).toEqual([cellOf('a'), cellOf('a')]);
  },
);

test('their colours win over the node’s until they are cleared', () => {
  const coloured = runes('a').fg(3).bg(4);
  expect(cellOf(coloured)).toMatchObject({ fg: 3, bg: 4 });
  expect(cellOf(coloured.clearFg())).toMatchObject({ fg: 1, bg: 4 });
  expect(cellOf(coloured.clearBg())).toMatchObject({ fg: 3, bg: 2 });
});

test('what is added keeps its own style, and a later method styles all', () => {
  const joined = runes('a').bold().add('b', 1, rune('c').link('https://example.com'));
  expect(String(joined)).toBe('ab1c');
  expect([0, 1].map((x) => cellOf(joined, x).bold)).toEqual([true, false]);
  expect(cellOf(joined.fg(9), 3)).toMatchObject({ fg: 9, link: 'https://example.com' });
});

test('a style given to runes() fills in what they leave unset', () => {
  expect(cellOf(runes(rune('a').fg(3), { fg: 5, bg: 6, italic: true }))).toMatchObject({ fg: 3, bg: 6, italic: true });
});

test('a rune is one grapheme, and content is text', () => {
  expect([rune(), rune('e\u0301'), rune('🚀')].map(String)).toEqual([' ', 'e\u0301', '🚀']);
  for (const bad of ['ab', '', 1]) expect(() => rune(bad)).toThrow(/takes one character.*Use runes\(\)/);
  expect(() => runes({})).toThrow('Give a string, a number or runes');
  expect(() => runes('a').add(undefined)).toThrow('Text content is undefined');
  expect(() => runes('a').link(5)).toThrow('link is 5. Give a string');
});
