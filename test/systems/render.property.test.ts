import fc from 'fast-check';
import { createApp, hstack, Position, Scroll, text, vstack } from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';
import { emulator, picture } from '../support/emulator.ts';

const pick = fc.nat(1000);

test('however a list scrolls beside other things, the bytes sent give the cells of a fresh render', async () => {
  const scene = (scrollY, sidebar) =>
    vstack({}, [
      text('header', { bg: 'blue', width: 'fill' }),
      hstack({ grow: 1, width: 'fill' }, [
        sidebar && text('a\nb\nc\nd\ne', { bg: 0x202020 }),
        vstack(
          { name: 'list', grow: 1, height: 'fill', scrollY },
          Array.from({ length: 60 }, (_, n) =>
            text(n % 7 === 3 ? '' : `${n} ${'中x'.repeat(n % 4)}${String.fromCharCode(97 + (n % 26)).repeat(30)}`, {
              bg: n % 5 ? undefined : 'red',
            }),
          ),
        ),
      ]),
      text('footer'),
    ]);
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 6 }),
      fc.boolean(),
      async (moves, sidebar) => {
        const screen = emulator(36, 14);
        let y = 20;
        const app = createApp(scene(y, sidebar), { capacity: 100 }).start(screen.backend());
        app.step();
        for (const move of moves) {
          y += move;
          app.world.set(app.world.find('list'), Scroll, { y });
          app.step();
          await screen.settled();
          expect(picture(screen, 36, 14)).toEqual(
            picture(drive(createApp(scene(y, sidebar), { capacity: 100 }), { width: 36, height: 14 }), 36, 14),
          );
        }
        await app.stop();
      },
    ),
    runs(30),
  );
}, 600_000);

test('sprites that drift by parts of a cell, and into and out of view, show as in a fresh render', () => {
  const place = fc.integer({ min: -12, max: 40 }).map((quarters) => quarters / 4);
  const sprite = fc.record({ x: place, y: place, z: fc.integer({ min: -1, max: 1 }) });
  const drift = fc.record({ target: pick, field: fc.constantFrom('x', 'y'), by: fc.constantFrom(-9, -0.25, 0.25, 9) });
  const show = (sprites) => {
    const nodes = sprites.map((props, n) => text(String.fromCharCode(65 + n).repeat(2), { ...props, name: `s${n}` }));
    return drive(createApp(vstack({ width: 5, height: 3 }, nodes), { capacity: 100 }), { width: 8, height: 4 });
  };
  const frames = fc.array(fc.array(drift, { maxLength: 80, size: 'max' }), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(fc.array(sprite, { minLength: 40, maxLength: 50 }), frames, (start, script) => {
      const sprites = start.map((each) => ({ ...each }));
      const game = show(sprites);
      for (const drifts of script) {
        for (const { target, field, by } of drifts) {
          const n = target % sprites.length;
          sprites[n][field] += by;
          game.app.world.set(game.app.world.find(`s${n}`), Position, { [field]: sprites[n][field] });
        }
        game.app.step();
        expect(game.lines()).toEqual(show(sprites).lines());
      }
    }),
    runs(40),
  );
});

test.each([{}, { border: true }])('a long line of ASCII shows the right part at any offset, with %j', (props) => {
  const line = Array.from({ length: 40 }, (_, n) => String(n).padStart(4, '.')).join('');
  const game = drive(createApp(vstack({}, text(line, { name: 'line', x: 0, y: 0, ...props }))), {
    width: 70,
    height: 3,
  });
  const inset = props.border ? 1 : 0;
  for (const x of [-1, -37, -60]) {
    game.app.world.set(game.app.world.find('line'), Position, { x });
    game.app.step();
    expect(game.lines()[inset]).toBe(line.slice(-x - inset, 70 - x - inset));
  }
});
