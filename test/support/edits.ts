// Random edits of a world that has every kind of node, a camera, and a user's layout, painter, effect and system.
import fc from 'fast-check';
import {
  Anchor,
  Bounds,
  canvas,
  createApp,
  defineComponent,
  defineEffect,
  defineLayout,
  definePaint,
  defineSystem,
  GridCell,
  grid,
  Hidden,
  hstack,
  i32,
  Layer,
  Opacity,
  Position,
  query,
  rect,
  rune,
  Scroll,
  Sizing,
  Style,
  Surface,
  state,
  TextContent,
  text,
  view,
  vstack,
} from 'runeframe';
import { Camera, CameraTarget, defineSprite, gameKit, parseTileMap, Sprite, sprite, tilemap } from 'runeframe/game';
import { colour, content, length, nodeProps, offset, small, sometimes, stackProps, textProps } from './arbitraries.ts';

const Step = state('Step', () => 1);
const Stairs = defineComponent('Stairs', { run: i32 });
const Gauge = defineComponent('Gauge', { run: i32 });
const Mirror = defineComponent('Mirror', { run: i32 });
const Shadow = defineComponent('Shadow', { of: i32 });
const EXTENSIONS = { Stairs, Gauge, Mirror };

const stairs = defineLayout(Stairs, (box, { run }) => {
  let [x, y, width] = [0, 0, 0];
  for (const [index, child] of box.children.entries()) {
    const size = box.measure(child, [Math.max(0, box.width - x), box.height]);
    if (index % 4 < 3) box.place(child, [x, y], index % 2 ? [size.width + 1, size.height] : undefined);
    width = Math.max(width, x + size.width);
    x += run;
    y += box.world.inject(Step).get();
  }
  return [width, y + 1];
});

const gauge = (surface) =>
  definePaint(Gauge, (pen, { run }) => {
    pen.fill([0, [run, 2]], rune('中').fg('green'));
    pen.write([pen.width - 2, pen.height - 1], `${pen.world.inject(Step).get()}e\u0301`, { bg: '#00ffff40' });
    if (run % 2) pen.blit([pen.visible.x + 1, pen.visible.y], surface);
  });

const mirror = defineEffect(Mirror, (cells, { run }, _entity, { world, visible }) => {
  for (let y = 0; y < cells.height; y++) cells.bg.subarray(y * cells.width, (y + 1) * cells.width).reverse();
  for (let at = run; at < cells.glyph.length; at += 5) [cells.glyph[at], cells.bg[at]] = [0, 0x3000000];
  cells.write([visible.x, world.inject(Step).get()], 'o\u0308');
});

/** A user's system that sizes a floating entity by where another ended up. */
const shadows = defineSystem({
  name: 'shadows',
  phase: 'layout',
  before: 'layout',
  inject: { all: query(Shadow) },
  run({ all }, world) {
    for (const entity of all) {
      const target = world.find(`e${world.get(entity, Shadow).of}`);
      world.set(entity, Sizing, { width: target === undefined ? 1 : Math.min(9, world.get(target, Bounds).width) });
    }
  },
});

const Sized = (ctx) => `${ctx.size().width}:${ctx.inject(Step).get()}`;
const Rows = (ctx) =>
  Array.from({ length: ctx.inject(Step).get() }, (_, n) => text(`r${n}`, { y: n === 1 ? 2 : undefined }));
const art = defineSprite({
  frames: [
    ['o>', '/中'],
    ['O', '|'],
  ],
});

const pick = fc.nat(1000);
const op = (type, fields?) => fc.record({ type: fc.constant(type), target: pick, ...fields });
const track = fc.constantFrom(3, 'auto', '1fr', '2fr', '30%', [2, 'auto'], ['auto', '1fr']);
const gridProps = fc.record({
  columns: fc.array(track, { maxLength: 3 }),
  rows: fc.array(track, { maxLength: 2 }),
  gap: small(1),
  scrollY: sometimes(small(3)),
});
const spawn = fc.oneof(
  { weight: 3, arbitrary: op('spawn', { kind: fc.constant('text'), props: nodeProps, more: textProps, content }) },
  {
    weight: 2,
    arbitrary: op('spawn', { kind: fc.constant('text'), props: fc.record({ x: sometimes(offset, 2) }), content }),
  },
  {
    weight: 3,
    arbitrary: op('spawn', { kind: fc.constantFrom('vstack', 'hstack'), props: nodeProps, more: stackProps }),
  },
  { weight: 1, arbitrary: op('spawn', { kind: fc.constant('grid'), props: nodeProps, more: gridProps }) },
  {
    weight: 3,
    arbitrary: op('spawn', {
      kind: fc.constantFrom('rect', 'canvas', 'sprite', 'map', 'sized', 'rows'),
      props: fc.oneof(nodeProps, fc.constant({})),
      content,
    }),
  },
);

export const edit = fc.oneof(
  { weight: 16, arbitrary: spawn },
  { weight: 4, arbitrary: op('extend', { name: fc.constantFrom(...Object.keys(EXTENSIONS)), run: small(3) }) },
  op('despawn'),
  op('reparent', { parent: pick, index: sometimes(fc.nat(3), 2) }),
  op('move', { x: offset, y: offset }),
  op('nudge', { by: fc.constantFrom(-40, -2, -1, -0.5, 0, 0.25, 0.75, 1, 2, 40) }),
  op('unfloat'),
  op('size', { width: length, height: length, shrink: small(1) }),
  op('style', { fg: colour, bg: fc.option(colour, { nil: undefined }) }),
  op('text', { content }),
  op('hide'),
  op('layer', { z: small(1, -1) }),
  op('scroll', { y: fc.nat(5) }),
  op('draw', { x: fc.nat(8), y: fc.nat(2), content }),
  op('fade', { value: fc.constantFrom(0, 0.4, 0.6, 1) }),
  op('cell', { column: small(2, -1), row: small(2, -1), columnSpan: small(2, 1) }),
  op('anchor', { to: fc.nat(2), side: fc.constantFrom('top', 'bottom', 'left', 'right', 'over') }),
  op('step', { value: fc.nat(3) }),
  op('frame', { frame: fc.nat(1) }),
  op('tile', { x: fc.nat(20), y: fc.nat(5), tile: fc.constantFrom('#', 'w', ' ') }),
  op('aim', { x: fc.nat(40), y: fc.nat(8) }),
  op('shadow', { of: fc.nat(2) }),
  op('resize', { width: small(30, 2), height: small(12, 1) }),
);

/** An app and the function that edits it. It keeps its entities in an order that two apps share. */
export function editor() {
  const surface = new Surface(10, 3);
  const map = parseTileMap('#.w#..##w.#..w..#.w#\n'.repeat(7), {
    '#': { look: '#' },
    '.': { look: '.' },
    w: { look: '界' },
  });
  const app = createApp(undefined, { capacity: 400 }).use(gameKit, stairs, gauge(surface), mirror).addSystem(shadows);
  const { world } = app;
  let all = [];
  // Targets are kept apart from the edits, so that nothing is anchored to, or sized by, what depends on it.
  const targets = [0, 1, 2].map((n) => world.spawn(text('T'.repeat(n + 1), { name: `e${n}`, x: 7 * n, y: 3 * n })));
  const hero = world.spawn(
    text('@', { x: 0, y: 0, with: [CameraTarget] }),
    world.spawn(tilemap(map, { with: [Camera] }), world.spawn(vstack({ x: 'end', y: 'end', width: '40%', height: 3 }))),
  );
  const make = ({ kind, props, more, content }) =>
    ({
      text: () => text(content, { ...props, ...more }),
      rect: () => rect({ ...props, fill: content }),
      canvas: () => canvas(surface, props),
      sprite: () => sprite(art, props),
      map: () => tilemap(map, props),
      sized: () => view(Sized, props),
      rows: () => view(Rows, props),
      vstack: () => vstack({ ...props, ...more }),
      hstack: () => hstack({ ...props, ...more }),
      grid: () => grid({ ...props, ...more }),
    })[kind]();
  const isView = new Set();
  const parentFor = (n) =>
    n % 4 === 0 ? world.root : (all.filter((each) => !isView.has(each))[n % all.length] ?? world.root);
  const inside = (entity, ancestor) =>
    entity !== undefined && (entity === ancestor || inside(world.parent(entity), ancestor));
  const toggle = (entity, component, values?) =>
    world.has(entity, component) ? world.remove(entity, component) : world.add(entity, component, values);
  const apply = ({ type, target, ...edit }) => {
    const entity = all[target % all.length];
    if (type === 'spawn') {
      all.push(world.spawn(make(edit), parentFor(target)));
      isView[edit.kind === 'sized' || edit.kind === 'rows' ? 'add' : 'delete'](all.at(-1));
    }
    if (type === 'draw') surface.write([edit.x, edit.y], edit.content);
    if (type === 'step') world.inject(Step).set(edit.value);
    if (type === 'tile') map.set(edit.x, edit.y, edit.tile);
    if (type === 'aim') for (const each of [hero, targets[target % 3]]) world.set(each, Position, edit);
    if (type === 'shadow') world.spawn(rect({ x: 1, y: 1, height: 1, bg: 'red', with: [Shadow(edit)] }));
    if (type === 'shadow') world.set(targets[target % 3], TextContent, { content: 'T'.repeat(target % 7) });
    if (type === 'extend' && edit.name === 'Mirror' && target % 5 === 0) toggle(world.root, Mirror, { run: edit.run });
    if (entity === undefined) return;
    if (type === 'despawn') world.despawn(entity);
    if (type === 'reparent' && !inside(parentFor(edit.parent), entity))
      world.reparent(entity, parentFor(edit.parent), edit.index);
    if (type === 'move') world.set(entity, Position, edit);
    if (type === 'nudge') world.store(Position).x[entity] += edit.by;
    if (type === 'unfloat') world.remove(entity, Position);
    if (type === 'size') world.set(entity, Sizing, edit);
    if (type === 'style') world.set(entity, Style, edit);
    if (type === 'text') world.set(entity, TextContent, edit);
    if (type === 'hide') toggle(entity, Hidden);
    if (type === 'layer') world.set(entity, Layer, edit);
    if (type === 'scroll') world.set(entity, Scroll, edit);
    if (type === 'fade') world.set(entity, Opacity, edit);
    if (type === 'cell') world.set(entity, GridCell, edit);
    if (type === 'anchor') toggle(entity, Anchor, { target: targets[edit.to], side: edit.side });
    if (type === 'frame' && world.has(entity, Sprite)) world.set(entity, Sprite, edit);
    if (type === 'extend' && edit.run === 0) world.remove(entity, EXTENSIONS[edit.name]);
    else if (type === 'extend') world.set(entity, EXTENSIONS[edit.name], { run: edit.run });
    all = all.filter((each) => world.alive(each));
  };
  return { app, apply, entities: () => all };
}
