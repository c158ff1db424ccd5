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

test('slice cuts as a string does, and each part keeps its style', () => {
  const styled = runes('ab').fg(3).add('', runes('c😀').bold(), 'de');
  const offsets = [undefined, Number.NaN, -Infinity, -9, -2, -0.5, 0, 1, 2, 2.7, 5, 7, 9, Infinity];
  for (const start of offsets)
    for (const end of offsets) expect(String(styled.slice(start, end))).toBe(String(styled).slice(start, end));
  expect(cellOf(styled.slice(1, 3), 0)).toMatchObject({ char: 'b', fg: 3, bold: false });
  expect(cellOf(styled.slice(1, 3), 1)).toMatchObject({ char: 'c', fg: 1, bold: true });
  expect(() => styled.slice('1')).toThrow('slice() got "1"');
});

test('lines splits at each break, also one that a style ends inside', () => {
  const lines = runes('a\r\nb\r').fg(3).add('\nc', runes('d\n\n').bold()).lines();
  expect(lines.map(String)).toEqual(['a', 'b', 'cd', '', '']);
  expect([cellOf(lines[1]).fg, cellOf(lines[2]).fg, cellOf(lines[2], 1).bold]).toEqual([3, 1, true]);
  expect(runes().lines().map(String)).toEqual(['']);
});

test('a long chain of add, at either end, gives the runes of one call, and leaves its steps as they were', () => {
  const parts = Array.from({ length: 20_000 }, (_, index) => runes(index % 10).fg(index % 7));
  const whole = runes().add(...parts);
  const half = parts.slice(0, 10_000).reduce((all, part) => all.add(part), runes());
  const forked = half.add('!');
  expect(parts.slice(10_000).reduce((all, part) => all.add(part), half)).toEqual(whole);
  expect(runes().add(parts.reduceRight((all, part) => part.add(all)))).toEqual(whole);
  expect(String(Object.freeze(forked))).toBe(`${half}!`);
  expect(cellOf(half, 3)).toMatchObject({ char: '3', fg: 3 });
});
