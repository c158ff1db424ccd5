import { Attribute, canvas, rect, rune, runes, Surface, text } from 'runeframe';
import { expect, test } from 'vitest';
import { boundsOf, mount } from '../../support/mount.ts';

test('write draws lines, clipped, from a position that floors', () => {
  const surface = new Surface(4, 3);
  surface.write([-1, 0], 'abcdefg');
  surface.write([1.9, 1.9], 'hi\nthere\ngone');
  surface.write([1e12, 0], 'far');
  expect(surface.lines()).toEqual(['bcde', ' hi', ' the']);
});

test('the planes hold code points, 0xRRGGBB and attribute bits, row by row', () => {
  const surface = new Surface(3, 2);
  surface.write([1, 1], 'A', { fg: '#102030', bg: 0x405060, bold: true });
  expect(['glyph', 'fg', 'bg', 'attrs'].map((plane) => surface[plane][4])).toEqual([
    65,
    0x102030,
    0x405060,
    Attribute.bold,
  ]);
});

test('fill takes a rune, a pattern or a colour, and text without a background keeps it', () => {
  const surface = new Surface(5, 3);
  surface.fill(99, rune('.'));
  surface.fill(
    [
      [0, 1],
      [5, 1],
    ],
    runes('ab'),
  );
  surface.fill(
    [
      [1, 2],
      [3, 1],
    ],
    0x0000ff,
  );
  surface.write([2, 2], 'x');
  expect(surface.lines()).toEqual(['.....', 'ababa', '. x .']);
  expect(surface.cell(2, 2).bg).toBe(0x0000ff);
  surface.clear();
  expect([surface.lines(), surface.cell(2, 2).bg]).toEqual([['', '', ''], undefined]);
});

test('blit leaves what lies under transparent cells', () => {
  const [back, front] = [new Surface(5, 1), new Surface(3, 1)];
  back.write(0, 'abcde');
  front.write([1, 0], '* ');
  back.blit([1, 0], front);
  expect(back.lines()).toEqual(['ab* e']);
});

test('a canvas takes the size of its surface, is transparent, and shows later drawing', () => {
  const surface = new Surface(3, 2);
  const screen = mount([text('under', { x: 0 }), canvas(surface, { name: 'canvas' })]);
  expect(boundsOf(screen, 'canvas')).toEqual([0, 0, 3, 2]);
  surface.write([1, 0], 'XYZ');
  expect(screen.step().text()).toBe('uXYer');
  surface.clear();
  expect(screen.step().text()).toBe('under');
});

test('touch reports direct writes, to each canvas of the surface', () => {
  const surface = new Surface(2, 1);
  const screen = mount([canvas(surface), rect({ height: 1 }), canvas(surface)]);
  surface.glyph[1] = 0x23;
  surface.touch([[1, 0], 1]);
  expect(screen.step().text()).toBe(' #\n\n #');
  surface.glyph[0] = 0x40;
  surface.touch();
  expect(screen.step().text()).toBe('@#\n\n@#');
});

test('bad use is named', () => {
  const surface = new Surface(2, 2);
  for (const width of [-1, 1.5, Number.NaN, 2 ** 30])
    expect(() => new Surface(width, 1)).toThrow('A surface cannot be');
  expect(() => surface.cell(2, 0)).toThrow('no cell at 2, 0');
  expect(() => surface.blit(0, surface)).toThrow('onto itself');
  expect(() => surface.blit(0, 'text')).toThrow('blit() got "text". Give it a Surface');
  expect(() => surface.fill(1, '#')).toThrow(/if it is not a rune\(\).*not a colour/);
  expect(() => surface.write(0, null)).toThrow('Text content is null');
  expect(() => canvas({})).toThrow('new Surface(width, height)');
});
