import { Color, runes, text } from 'runeframe';
import { expect, test } from 'vitest';
import { mount } from '../../support/mount.ts';

test('every spelling of a colour reaches the cell', () => {
  const fgOf = (fg) => mount(text('a', { fg })).cell(0, 0).fg;
  for (const orange of [0xff8800, '#ff8800', '#FF8800', '#f80', Color.rgb(255, 136, 0)])
    expect(fgOf(orange)).toBe(0xff8800);
  expect(['red', 'gray', 'brightWhite', Color.palette(200)].map(fgOf)).toEqual([1, 8, 15, 200].map(Color.palette));
  expect([0, 'default', Color.none].map(fgOf)).toEqual([0, undefined, undefined]);
});

test('rgb rounds and clamps, hsl wraps its hue, and mix goes between', () => {
  expect(Color.rgb(300, -4, 15.6)).toBe(0xff0010);
  expect([0, 120, 240, 420, -120].map((hue) => Color.hsl(hue, 1, 0.5))).toEqual([
    0xff0000, 0x00ff00, 0x0000ff, 0xffff00, 0x0000ff,
  ]);
  expect([0, 0.5, 1].map((amount) => Color.mix(0x000000, '#ff4020', amount))).toEqual([0, 0x802010, 0xff4020]);
});

test('toRgb knows the palette of xterm', () => {
  expect(
    ['red', Color.palette(208), Color.palette(232), Color.palette(255)].map((color) => Color.toRgb(color)),
  ).toEqual([0xcd0000, 0xff8700, 0x080808, 0xeeeeee]);
  expect(Color.toRgb('default', 0x123456)).toBe(0x123456);
});

test.each(['reddish', '#12', '#gggggg', -1, 0.5, Number.NaN, 0xffffffff, null])('%s is not a colour', (bad) => {
  expect(() => text('a', { bg: bad })).toThrow(
    /The prop "bg" is .*not a colour. Use 0xRRGGBB, '#rrggbb' or one of: black, red/,
  );
  expect(() => runes('a').fg(bad)).toThrow(/fg is .*not a colour/);
});

test('a bad channel or index is refused', () => {
  expect(() => Color.rgb(Number.NaN, 0, 0)).toThrow('channel is NaN');
  expect(() => Color.rgb(1, 2)).toThrow('channel is undefined');
  expect(() => Color.palette(256)).toThrow('from 0 to 255');
});
