import fc from 'fast-check';
import {
  createApp,
  defineComponent,
  defineEffect,
  definePaint,
  hstack,
  Position,
  rect,
  Scroll,
  TextContent,
  text,
  vstack,
} from 'runeframe';
import { Zoom } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs, small, sometimes } from '../support/arbitraries.ts';
import { picture } from '../support/emulator.ts';

const [WIDTH, HEIGHT, ROWS] = [24, 12, 30];
const [Painted, Mirrored] = [defineComponent('Painted'), defineComponent('Mirrored')];
// Both depend on where they are cut.
const paint = definePaint(Painted, (pen) => pen.write([pen.visible.x + 1, pen.visible.y], `top ${pen.visible.y}`));
const mirror = defineEffect(Mirrored, (cells) => void cells.bg.reverse());
const PARTS = { painter: Painted, effect: Mirrored, zoom: Zoom({ scale: 2 }) };
const unusual = sometimes(
  fc.tuple(fc.constantFrom('outer', 'list', 'row', 'badge', 'foot'), fc.constantFrom(...Object.keys(PARTS))),
  2,
);
const look = fc.record({
  unusual,
  anchor: sometimes(fc.constantFrom('row12', 'pin', 'foot'), 2),
  border: fc.boolean(),
  wide: fc.boolean(),
  floats: fc.boolean(),
  under: sometimes(fc.constantFrom(-1, 1)),
  backdrop: sometimes(fc.constant('./'), 6),
  bg: fc.constantFrom(undefined, 'blue', '#ff000080'),
});
const change = fc.record({
  by: small(4, -4),
  outer: sometimes(small(2), 5),
  row: sometimes(small(ROWS - 1), 2),
  badge: sometimes(small(HEIGHT)),
  pin: sometimes(small(ROWS)),
});

function scene({ border, wide, floats, under, backdrop, bg, unusual, anchor }, state) {
  const parts = (place) => (unusual?.[0] === place ? [PARTS[unusual[1]]] : []);
  const rows = state.texts.map((content, n) => {
    const label = text(content, { name: `row${n}`, opacity: n % 9 === 4 ? 0.5 : undefined });
    if (n % 10 === 3)
      return vstack({ with: parts('row'), width: 12 }, [label, rect({ width: 3, height: 2, bg: 'red' })]);
    return n % 3 ? hstack({ bg: n % 4 ? undefined : 'green' }, [`${n}中`, label]) : label;
  });
  const list = vstack(
    {
      name: 'list',
      with: parts('list'),
      border,
      bg,
      width: wide ? 'fill' : 15,
      height: 9,
      scrollY: state.y,
      x: floats ? 2 : undefined,
    },
    [rows, text('pin', { name: 'pin', x: 6, y: state.pin })],
  );
  return vstack({ name: 'outer', with: parts('outer'), scrollY: state.outer }, [
    backdrop && rect({ x: 0, y: 0, z: -2, width: 'fill', height: 5, fill: backdrop }),
    'head',
    list,
    vstack({ name: 'foot', with: parts('foot') }, 'a\nb\nc\nd'),
    anchor && text('tip\ntop', { anchor, side: anchor === 'foot' ? 'top' : undefined }),
    under && text('badge', { name: 'badge', with: parts('badge'), x: 4, y: state.badge, z: under }),
  ]);
}

test('a list that scrolls under and over other things, while they and its rows change, shows as in a fresh render', () => {
  const show = (look, state) =>
    drive(createApp(scene(look, state), { capacity: 200 }).use(paint, mirror), { width: WIDTH, height: HEIGHT });
  const property = fc.property(look, fc.array(change, { maxLength: 8, size: 'max' }), (look, changes) => {
    const state = { y: 8, outer: 0, badge: 3, pin: 12, texts: Array.from({ length: ROWS }, (_, n) => `row ${n}`) };
    const screen = show(look, state);
    const { world } = screen.app;
    for (const [step, { by, outer, row, badge, pin }] of changes.entries()) {
      Object.assign(state, { y: Math.max(0, state.y + by), outer: outer ?? state.outer });
      Object.assign(state, { badge: badge ?? state.badge, pin: pin ?? state.pin });
      world.set(world.find('list'), Scroll, { y: state.y });
      world.set(world.find('outer'), Scroll, { y: state.outer });
      world.set(world.find('pin'), Position, { y: state.pin });
      if (look.under) world.set(world.find('badge'), Position, { y: state.badge });
      if (row !== undefined) {
        state.texts[row] = `new ${step}`;
        world.set(world.find(`row${row}`), TextContent, { content: state.texts[row] });
      }
      screen.step();
      expect(picture(screen, WIDTH, HEIGHT)).toEqual(picture(show(look, state), WIDTH, HEIGHT));
    }
  });
  fc.assert(property, runs(250));
});
