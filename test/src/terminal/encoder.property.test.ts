import fc from 'fast-check';
import * as runeframe from 'runeframe';
import { drive } from 'runeframe/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { runs } from '../../support/arbitraries.ts';
import { emulator, picture, TRUE_COLOR } from '../../support/emulator.ts';

const { Color } = runeframe;
const colour = fc.constantFrom(
  undefined,
  undefined,
  0,
  0x0a64ff,
  0xfedcba,
  'red',
  Color.palette(12),
  Color.palette(200),
);
const stroke = fc.record({
  x: fc.nat(69),
  y: fc.nat(5),
  content: fc
    .array(fc.constantFrom('a', 'b c', 'word ', ' ', ' '.repeat(12), '█▀', '─', '⣿', 'é', '中', 'x'.repeat(33)), {
      maxLength: 9,
    })
    .map((parts) => parts.join('')),
  fg: colour,
  bg: colour,
  bold: fc.constantFrom(false, false, false, true),
});
/** Each frame goes to one of two apps, which differ in size. */
const frames = fc.array(fc.record({ app: fc.nat(1), strokes: fc.array(stroke, { maxLength: 14 }) }), { maxLength: 8 });
const SIZES = [
  [70, 6],
  [45, 4],
];

function start({ canvas, createApp, Surface, terminal }, [width, height], env) {
  const surface = new Surface(width, height);
  const screen = emulator(width, height);
  const app = createApp(canvas(surface)).start(terminal({ input: screen.input, output: screen.output, env }));
  async function draw(strokes) {
    for (const { x, y, content, ...style } of strokes) surface.write([x, y], content, style);
    app.step();
    await screen.settled();
    return picture(screen, width, height);
  }
  return { app, surface, draw };
}

afterEach(() => vi.unstubAllGlobals());

test('apps that take turns to draw much each show their own cells', async () => {
  const property = fc.asyncProperty(frames, async (frames) => {
    const apps = SIZES.map((size) => start(runeframe, size, TRUE_COLOR));
    for (const { app, strokes } of frames) {
      const [width, height] = SIZES[app];
      const shown = await apps[app].draw(strokes);
      const expected = drive(runeframe.createApp(runeframe.canvas(apps[app].surface)), { width, height });
      expect(shown).toEqual(picture(expected, width, height));
    }
    for (const { app } of apps) await app.stop();
  });
  await fc.assert(property, runs(40));
});

test('a terminal of any colour depth shows the same where WebAssembly is missing', async () => {
  const first = start(runeframe, SIZES[0], TRUE_COLOR);
  await first.draw([]);
  await first.app.stop();
  vi.resetModules();
  const plain = await import('runeframe');
  const Module = vi.fn(function forbidden() {
    throw new Error('Forbidden');
  });
  vi.stubGlobal('WebAssembly', { Module });
  const env = fc.constantFrom(
    TRUE_COLOR,
    { TERM: 'xterm-256color' },
    { TERM: 'xterm' },
    { TERM: 'xterm', NO_COLOR: '1' },
  );
  const property = fc.asyncProperty(frames, env, async (frames, env) => {
    const both = [runeframe, plain].map((copy) => start(copy, SIZES[0], env));
    for (const { strokes } of frames) expect(await both[0].draw(strokes)).toEqual(await both[1].draw(strokes));
    for (const { app } of both) await app.stop();
  });
  await fc.assert(property, runs(40));
  expect(Module).toHaveBeenCalledOnce();
});
