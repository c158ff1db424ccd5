import { Color, canvas, createApp, vstack } from 'runeframe';
import { BigText, defineSprite, gameKit, Picture, Pixels, TileFlip, TileMap, tilemap } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { INK, letters } from '../assets/files.ts';
import { mount, rows } from '../support/mount.ts';

const rgba = (letter) =>
  letter in INK ? [INK[letter] >> 16, (INK[letter] >> 8) & 255, INK[letter] & 255, 255] : [0, 255, 0, 0];
const image = (...lines) => ({ width: lines[0].length, height: lines.length, data: [...lines.join('')].flatMap(rgba) });
const FLAG = image('rgbw', 'rgbw');

test.each([
  ['contain', ['....', 'rgbw', 'rgbw', '....']],
  ['cover', ['ggbb', 'ggbb', 'ggbb', 'ggbb']],
  ['stretch', ['rgbw', 'rgbw', 'rgbw', 'rgbw']],
])('a picture can %s', (fit, pixels) => {
  expect(letters(mount(<Picture image={FLAG} fit={fit} />, 4, 2).surface)).toEqual(pixels);
});

test('a picture follows its box, and takes one side from the other', () => {
  const screen = mount(<Picture image={FLAG} />, 4, 1);
  expect(letters(screen.resize(8, 2).surface)).toEqual(new Array(4).fill('rrggbbww'));
  expect(rows([<Picture image={FLAG} width={8} />, 'end'])).toEqual(['████████', '████████', 'end']);
  expect(rows(<Picture image={FLAG} height={1} mode="sextant" />)).toEqual(['████']);
  expect(rows(<Picture image={image('')} />)).toEqual(['']);
});

test('shrinking mixes light, and transparent pixels lend no colour', () => {
  const shrunk = (picture, filter) => mount(<Picture image={picture} filter={filter} />, 1, 1).cell(0, 0).fg;
  const checks = image('wk', 'kw', 'wk', 'kw');
  expect([shrunk(checks, 'area'), shrunk(checks, 'smooth'), shrunk(checks, 'nearest')]).toEqual([
    0xbcbcbc,
    0xbcbcbc,
    INK.w,
  ]);
  expect(shrunk(image('r.', 'rr', 'r.', 'rr'))).toBe(0xbe0000);
  expect(() => shrunk(checks, 'cubic')).toThrow("Give 'area'");
});

function cellOf(mode, colors) {
  const pixels = new Pixels(1, mode);
  for (const [at, color] of colors.entries()) pixels.set(at & 1, at >> 1, color);
  return mount(canvas(pixels.surface)).cell(0, 0);
}

test('quadrants and sextants have a glyph for every shape', () => {
  const shape = (mode, count, mask) =>
    cellOf(
      mode,
      Array.from({ length: count }, (_, at) => (mask & (1 << at) ? INK.r : Color.none)),
    ).char;
  expect([1, 2, 4, 8, 6, 7, 12].map((mask) => shape('quadrant', 4, mask)).join('')).toBe('▘▝▖▗▞▛▄');
  const sextants = Array.from({ length: 64 }, (_, mask) => shape('sextant', 6, mask));
  expect([0, 21, 42, 63].map((mask) => sextants[mask]).join('')).toBe(' ▌▐█');
  // Unicode lists the other sixty in this order.
  expect(sextants.filter((_, mask) => mask % 21 !== 0)).toEqual(
    Array.from({ length: 60 }, (_, at) => String.fromCodePoint(0x1fb00 + at)),
  );
});

test('a cell of quadrants takes the two colours that suit it', () => {
  expect(cellOf('quadrant', ['red', 'blue', 'blue', 'red'])).toMatchObject({
    char: '▚',
    fg: Color.from('red'),
    bg: Color.from('blue'),
  });
  expect(cellOf('quadrant', [0xf00000, 0x0000ff, 0xd00000, 0x0000fb])).toMatchObject({
    char: '▌',
    fg: 0xe00000,
    bg: 0x0000fd,
  });
});

test('big text is capitals in the colour of its parent, or in a gradient', () => {
  const screen = mount(
    <vstack fg={INK.g}>
      <BigText text="hí1" />
    </vstack>,
  );
  expect([screen.text().split('\n'), screen.cell(0, 0).fg]).toEqual([
    ['█  █ ▀█▀ ▄█', '█▀▀█  █   █', '▀  ▀ ▀▀▀ ▀▀▀'],
    INK.g,
  ]);
  expect(letters(mount(<BigText text="|" colors={[INK.r, INK.g, INK.b]} />, 1, 3).surface).join('')).toBe('r?g?b.');
  expect(rows(<BigText text={'界\x1b'} />)).toEqual(rows(<BigText text="??" />));
  expect(rows(<BigText text={'--\n|'} />)).toEqual(['', '▀▀▀ ▀▀▀', '', '   █', '   █', '   ▀']);
});

test('big text has a letter of its own for all of ASCII, and grows as far as it fits', () => {
  const ascii = Array.from({ length: 94 }, (_, at) => String.fromCharCode(33 + at).toUpperCase());
  expect(new Set(ascii.map((text) => rows(<BigText text={text} />).join())).size).toBe(new Set(ascii).size);
  const screen = mount(<BigText text="L" scale={3} />, 40, 20);
  expect([40, 9, 2].map((width) => screen.resize(width, 20).text().split('\n').length)).toEqual([8, 5, 3]);
});

test.each([256, 257, 65_536, 70_000])('a map takes %i numbered kinds', (count) => {
  const last = 3 * (count - 1);
  const map = new TileMap(
    [3, 1],
    new Map(
      Array.from({ length: count }, (_, kind) => [3 * kind, { look: String(kind % 10), solid: 3 * kind === last }]),
    ),
  );
  map.set(1, 0, last);
  expect([map.get(0, 0), map.get(1, 0), map.get(1, 0, 5), map.find(last), map.solid(1, 0), map.solid(0, 0)]).toEqual([
    0,
    last,
    0,
    [{ x: 1, y: 0 }],
    true,
    false,
  ]);
  expect(drive(createApp(vstack({}, tilemap(map))).use(gameKit)).text()).toBe(`0${(count - 1) % 10}0`);
  expect(() => map.set(0, 0, 1)).toThrow(/^1 is not a tile.{0,300}$/);
});

test('a tile can be flipped, and each layer can have ids of its own', () => {
  const arrow = new Map([[1, { look: defineSprite({ frames: [['->']] }) }]]);
  const map = new TileMap([2, 1], [arrow, new Map([[1, { look: '!', solid: true }]])]);
  const screen = drive(createApp(vstack({}, tilemap(map))).use(gameKit));
  map.set(0, 0, 1, 0, TileFlip.x);
  map.set(1, 0, 1);
  map.set(1, 0, 1, 1);
  expect([screen.step().text(), map.flip(0, 0), map.solid(0, 0), map.solid(1, 0)]).toEqual([
    '<-!>',
    TileFlip.x,
    false,
    true,
  ]);
  expect([map.layerCount, new TileMap(1, map.tileSet).tileWidth]).toEqual([2, 2]);
  map.set(0, 0, 1);
  expect(screen.step().text()).toBe('->!>');
  expect(() => new TileMap(1, { 300: {} })).toThrow('give a Map');
});
