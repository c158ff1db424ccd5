import fc from 'fast-check';
import * as runeframe from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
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

test.each([{ TERM: 'xterm-256color' }, { TERM: 'xterm' }, { TERM: 'xterm', NO_COLOR: '1' }])(
  'with %o, long runs of cells show as they do when each is sent in a frame of its own',
  async (env) => {
    const [width, height] = [24, 2];
    const near = stroke.map((each) => ({ ...each, x: each.x % width, y: each.y % height }));
    const property = fc.asyncProperty(fc.array(fc.array(near, { maxLength: 6 }), { maxLength: 4 }), async (frames) => {
      const [whole, single] = [0, 1].map(() => start(runeframe, [width, height], env));
      let shown = await whole.draw([]);
      for (const strokes of frames) shown = await whole.draw(strokes);
      // From the last to the first, so that each needs a move and a pen of its own.
      for (let at = width * height - 1; at >= 0; at--) {
        const { char, fg, bg, bold } = whole.surface.cell(at % width, Math.floor(at / width));
        single.surface.write([at % width, Math.floor(at / width)], char, { fg, bg, bold });
        single.app.step();
      }
      expect(shown).toEqual(await single.draw([]));
      for (const { app } of [whole, single]) await app.stop();
    });
    await fc.assert(property, runs(30));
  },
);
