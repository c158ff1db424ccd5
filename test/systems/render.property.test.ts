import fc from 'fast-check';
import {
  Bounds,
  canvas,
  createApp,
  Hidden,
  hstack,
  Layer,
  Position,
  rect,
  Scroll,
  Sizing,
  Style,
  Surface,
  TextContent,
  text,
  vstack,
} from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { colour, content, length, nodeProps, offset, runs, stackProps, textProps } from '../support/arbitraries.ts';
import { emulator, picture } from '../support/emulator.ts';

const pick = fc.nat(1000);
const op = (type, fields) => fc.record({ type: fc.constant(type), target: pick, ...fields });
const spawn = fc.oneof(
  op('spawn', { kind: fc.constant('text'), props: nodeProps, more: textProps, content }),
  op('spawn', { kind: fc.constantFrom('vstack', 'hstack'), props: nodeProps, more: stackProps }),
  op('spawn', { kind: fc.constantFrom('rect', 'canvas'), props: nodeProps, content }),
);
const edit = fc.oneof(
  { weight: 8, arbitrary: spawn },
  op('despawn'),
  op('reparent', { parent: pick, index: fc.nat(3) }),
  op('move', { x: offset, y: offset }),
  op('nudge', { by: fc.constantFrom(-40, -2, -1, -0.5, 0, 0.25, 0.75, 1, 2, 40) }),
  op('unfloat'),
  op('size', { width: length, height: length }),
  op('style', { fg: colour, bg: fc.option(colour, { nil: undefined }) }),
  op('text', { content }),
  op('hide'),
  op('layer', { z: fc.integer({ min: -1, max: 1 }) }),
  op('scroll', { y: fc.nat(5) }),
  op('draw', { x: fc.nat(8), y: fc.nat(2), content }),
  op('resize', { width: fc.integer({ min: 2, max: 30 }), height: fc.integer({ min: 1, max: 12 }) }),
);

/** Applies edits to an app, and keeps its entities in an order that two apps share. */
function editor({ world }) {
  const surface = new Surface(10, 3);
  let all = [];
  const make = ({ kind, props, more, content }) => {
    if (kind === 'text') return text(content, { ...props, ...more });
    if (kind === 'rect') return rect({ ...props, fill: content });
    return kind === 'canvas' ? canvas(surface, props) : (kind === 'vstack' ? vstack : hstack)({ ...props, ...more });
  };
  const parentFor = (n) => (n % 3 === 0 ? world.root : (all[n % all.length] ?? world.root));
  const inside = (entity, ancestor) =>
    entity !== undefined && (entity === ancestor || inside(world.parent(entity), ancestor));
  const apply = (edit) => {
    const entity = all[edit.target % all.length];
    if (edit.type === 'spawn') all.push(world.spawn(make(edit), parentFor(edit.target)));
    if (edit.type === 'draw') surface.write([edit.x, edit.y], edit.content);
    if (entity === undefined) return;
    if (edit.type === 'despawn') world.despawn(entity);
    if (edit.type === 'reparent' && !inside(parentFor(edit.parent), entity))
      world.reparent(entity, parentFor(edit.parent), edit.index);
    if (edit.type === 'move') world.set(entity, Position, { x: edit.x, y: edit.y });
    if (edit.type === 'nudge') world.store(Position).x[entity] += edit.by;
    if (edit.type === 'unfloat') world.remove(entity, Position);
    if (edit.type === 'size') world.set(entity, Sizing, { width: edit.width, height: edit.height });
    if (edit.type === 'style') world.set(entity, Style, { fg: edit.fg, bg: edit.bg });
    if (edit.type === 'text') world.set(entity, TextContent, { content: edit.content });
    if (edit.type === 'hide') world[world.has(entity, Hidden) ? 'remove' : 'add'](entity, Hidden);
    if (edit.type === 'layer') world.set(entity, Layer, { z: edit.z });
    if (edit.type === 'scroll') world.set(entity, Scroll, { y: edit.y });
    all = all.filter((each) => world.alive(each));
  };
  return { apply, entities: () => all };
}

test('after any edits, the bytes sent give the cells of a fresh render, and Bounds are those of one', async () => {
  const frames = fc.array(fc.array(edit, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 14, size: 'max' });
  await fc.assert(
    fc.asyncProperty(frames, async (script) => {
      let size = { width: 24, height: 10 };
      const screen = emulator(size.width, size.height);
      const app = createApp(undefined, { capacity: 100 }).start(screen.backend());
      const live = editor(app);
      const bounds = app.world.store(Bounds);
      for (const [index, edits] of script.entries()) {
        for (const each of edits) {
          if (each.type === 'resize') {
            size = { width: each.width, height: each.height };
            screen.resize(size.width, size.height);
          } else live.apply(each);
        }
        app.step();
        await screen.settled();

        const fresh = createApp(undefined, { capacity: 100 });
        const copy = editor(fresh);
        for (const each of script.slice(0, index + 1).flat()) copy.apply(each);
        expect(picture(screen, size.width, size.height)).toEqual(picture(drive(fresh, size), size.width, size.height));
        expect(
          live
            .entities()
            .map((e) => ({ x: bounds.x[e], y: bounds.y[e], width: bounds.width[e], height: bounds.height[e] })),
        ).toEqual(copy.entities().map((e) => fresh.world.get(e, Bounds)));
      }
      await app.stop();
    }),
    runs(80),
  );
}, 600_000);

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
