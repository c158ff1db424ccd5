import fc from 'fast-check';
import { Color, canvas, createApp, state, text, view, vstack } from 'runeframe';
import { PixelCanvas, Pixels } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';
import { emulator } from '../support/emulator.ts';

const RED = 0xff0000;
const BLUE = 0x0000ff;

const dots = (pixels, left = 0, top = 0, width = pixels.width, height = pixels.height) =>
  Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => (pixels.get(left + x, top + y) === Color.none ? '.' : '#')).join(''),
  );

test('half blocks reach a terminal with a colour for each half, over what lies beneath', async () => {
  const pixels = new Pixels([5, 1]);
  const screen = emulator(5, 1);
  const app = createApp(vstack({}, [text('abcde', { bg: 0x111111 }), canvas(pixels.surface, { x: 0, y: 0 })]));
  app.start(screen.backend()).step();
  pixels.line(0, 0, 2, 0, RED);
  pixels.line(1, 1, 3, 1, BLUE);
  pixels.set(2, 1, RED);
  app.step();
  await screen.settled();
  expect(screen.lines()).toEqual(['▀▀█▄e']);
  expect([0, 1, 3].map((x) => screen.cell(x, 0))).toMatchObject([
    { fg: RED, bg: 0x111111 },
    { fg: RED, bg: BLUE },
    { fg: BLUE, bg: 0x111111 },
  ]);
  await app.stop();
});

test('each braille dot has its place, and a cell takes the colour of a dot that it has', () => {
  const pixels = new Pixels([8, 1], 'braille');
  for (let dot = 0; dot < 8; dot++) pixels.set(2 * dot + (dot >> 2), dot % 4, RED);
  expect(pixels.surface.lines()).toEqual(['⠁⠂⠄⡀⠈⠐⠠⢀']);
  pixels.set(1, 0, BLUE);
  expect(pixels.surface.cell(0, 0)).toMatchObject({ char: '⠉', fg: BLUE });
  pixels.set(1, 0, Color.none);
  expect(pixels.surface.cell(0, 0)).toMatchObject({ char: '⠁', fg: RED });
  pixels.set(0, 0, Color.none);
  expect(pixels.surface.glyph[0]).toBe(0);
});

test('circles, lines and fills', () => {
  const pixels = new Pixels([22, 4]);
  pixels.circle(3, 3, 3, RED);
  pixels.fillCircle(10, 2, 2, RED);
  pixels.circle(10, 6, 0, RED);
  pixels.line(14, 0, 20, 2, RED);
  pixels.fill(19.5, 5, 9, 2, RED);
  expect(dots(pixels)).toEqual([
    '..###....###..##......',
    '.#...#..#####...###...',
    '#.....#.#####......##.',
    '#.....#.#####.........',
    '#.....#..###..........',
    '.#...#.............###',
    '..###.....#........###',
    '......................',
  ]);
  pixels.clear();
  expect(pixels.surface.lines().join('')).toBe('');
});

test('a clipped shape is the same as that part of the whole shape', () => {
  const near = fc.integer({ min: -15, max: 25 });
  const shapes = {
    line: (pixels, shift, [a, b, c, d]) => pixels.line(a + shift, b + shift, c + shift, d + shift, RED),
    fill: (pixels, shift, [a, b, c, d]) => pixels.fill(a + shift, b + shift, c, d, RED),
    circle: (pixels, shift, [a, b, c]) => pixels.circle(a + shift, b + shift, c, RED),
    fillCircle: (pixels, shift, [a, b, c]) => pixels.fillCircle(a + shift, b + shift, c, RED),
  };
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(shapes)), fc.tuple(near, near, near, near), (shape, numbers) => {
      const [part, whole] = [new Pixels([5, 3], 'braille'), new Pixels([100, 50])];
      shapes[shape](part, 0, numbers);
      shapes[shape](whole, 44, numbers);
      expect(dots(part)).toEqual(dots(whole, 44, 44, 10, 12));
    }),
    runs(300),
  );
});

test('a line has both its ends, one pixel a step, and is the same from either end', () => {
  fc.assert(
    fc.property(fc.nat(19), fc.nat(19), fc.nat(19), fc.nat(19), (a, b, c, d) => {
      const [there, back] = [new Pixels([20, 10]), new Pixels([20, 10])];
      there.line(a, b, c, d, RED);
      back.line(c, d, a, b, RED);
      expect([there.get(a, b), there.get(c, d)]).toEqual([RED, RED]);
      expect(dots(there).join('').replaceAll('.', '')).toHaveLength(Math.max(Math.abs(a - c), Math.abs(b - d)) + 1);
      expect(dots(back)).toEqual(dots(there));
    }),
    runs(200),
  );
});

test('huge shapes end at once, and NaN draws nothing', () => {
  const pixels = new Pixels([4, 1]);
  for (const bad of [Number.NaN, Infinity, -Infinity]) {
    pixels.set(bad, 0, RED);
    pixels.line(0, 0, bad, 1, RED);
    pixels.fill(bad, 0, 2, 2, RED);
    pixels.circle(1, 1, bad, RED);
    pixels.fillCircle(0, bad, 3, RED);
    pixels.blit(bad, 0, { width: 1, height: 1, data: [1, 1, 1, 255] });
  }
  pixels.circle(1, 1, 1e12, RED);
  pixels.set(-0.5, 0, RED);
  expect(dots(pixels)).toEqual(['....', '....']);
  pixels.line(-1e15, 1, 1e15, 1, RED);
  expect(dots(pixels)).toEqual(['....', '####']);
  pixels.fill(0, 0, Infinity, Infinity, RED);
  expect(dots(pixels)).toEqual(['####', '####']);
  expect(() => pixels.set(0, 0, 'rouge')).toThrow('not a colour');
  expect(() => new Pixels(2, 'quarter')).toThrow("Give 'half' or 'braille'");
});

test('a picture blends by its alpha, and is clipped', () => {
  const pixels = new Pixels([4, 1]);
  pixels.fill(0, 0, 4, 1, BLUE);
  const row = [9, 255, 128, 127, 0].flatMap((alpha) => [255, 0, 0, alpha]);
  pixels.blit(-1, 0, { width: 5, height: 3, data: new Uint8ClampedArray([...row, ...row, ...row]) });
  expect([0, 1, 2, 3].map((x) => pixels.get(x, 0))).toEqual([RED, 0x80007f, 0x7f0080, BLUE]);
  const half = Color.alpha(RED, 0.5);
  expect([0, 1, 2, 3].map((x) => pixels.get(x, 1))).toEqual([RED, half, half, Color.none]);
  expect(() => pixels.blit(0, 0, { width: 2, height: 2, data: [0, 0, 0] })).toThrow('2 by 2 has 3 bytes');
});

test('a PixelCanvas follows its size and its state, and otherwise does not draw again', () => {
  const Row = state('Row', () => 0);
  let draws = 0;
  const draw = (pixels, ctx) => {
    draws++;
    pixels.fill(0, ctx.inject(Row).get(), pixels.width, 1, RED);
  };
  const game = drive(createApp(view(PixelCanvas, { draw, border: true })), { width: 5, height: 3 });
  expect(game.lines()).toEqual(['┌───┐', '│▀▀▀│', '└───┘']);
  game.app.world.inject(Row).set(1);
  expect(game.step(5).lines()[1]).toBe('│▄▄▄│');
  expect(game.resize(7, 3).lines()[1]).toBe('│▄▄▄▄▄│');
  expect(draws).toBe(3);
  expect(game.resize(1, 1).app.running).toBe(true);
});
