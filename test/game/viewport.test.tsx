import fc from 'fast-check';
import {
  createApp,
  defineComponent,
  definePaint,
  Hidden,
  i32,
  Layer,
  Opacity,
  Position,
  rect,
  runes,
  Style,
  state,
  TextContent,
  text,
  view,
  vstack,
} from 'runeframe';
import {
  Camera,
  CameraTarget,
  defineSprite,
  Fade,
  gameKit,
  Particles,
  parseTileMap,
  particles,
  sprite,
  TileMap,
  Tint,
  tilemap,
  Viewport,
} from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const SIZE = { width: 24, height: 8 };
const TILES = { ' ': { look: runes('.').fg(0x406040).bg(0x102010) }, '#': { look: runes('#').fg(0xc0c0c0) } };
const palette = { r: 0xff0000, b: 0x2040ff };
const ARTS = [
  defineSprite({ pixels: true, palette, frames: [['r.b', 'rrb', '.b.']] }),
  defineSprite({ frames: [['ab'], ['界']], fps: 30 }),
];
const Level = state('Level', () => 0);
const Gauge = defineComponent('Gauge', { base: i32 });
const gauges = definePaint(Gauge, (pen, { base }) => pen.write(0, `${base + pen.world.inject(Level).get()}`));

const edit = fc.record({
  type: fc.constantFrom(
    ...['sprite', 'crowd', 'text', 'gauge', 'burst', 'tile', 'level', 'effect', 'opacity', 'hide', 'restyle'],
    ...['move', 'hero', 'hero', 'despawn', 'zoom', 'step', 'step', 'step', 'step'],
  ),
  target: fc.nat(30),
  x: fc.integer({ min: -2, max: 42 }),
  y: fc.integer({ min: -1, max: 14 }),
});

/** A stage that a `Camera` shows, a `Viewport` in its own world, or one in another. */
function start(how) {
  const map = new TileMap([40, 14], TILES);
  const frame = how === 'camera' ? { width: 'fill', height: 'fill' } : { width: 0, height: 0 };
  const app = createApp(vstack({}, vstack({ name: 'frame', ...frame })), { seed: 1 }).use(gameKit, gauges);
  const { world } = app;
  const stage = world.spawn(tilemap(map, { with: how === 'camera' ? [Camera] : [] }, particles()), world.find('frame'));
  const hero = world.spawn(sprite(ARTS[0], { x: 20, y: 7, with: [CameraTarget] }), stage);
  const Zoom = state('Zoom', () => 1);
  const Look = (ctx) => <Viewport world={world} stage={stage} follow={hero} zoom={ctx.inject(Zoom).get()} />;
  if (how === 'own') world.spawn(view(Look, { x: 0, y: 0, ...SIZE }));
  const host = drive(app, how === 'other' ? { width: 0, height: 0 } : SIZE);
  const screen = how === 'other' ? drive(createApp(Look), SIZE) : host;
  let all = [];
  function apply({ type, target, x, y }) {
    all = all.filter((each) => world.alive(each));
    const entity = all[target % all.length];
    const spawn = (node) => all.push(world.spawn(node, stage));
    if (type === 'step') for (const each of new Set([host, screen])) each.step();
    else if (type === 'sprite') spawn(sprite(ARTS[target % 2], { x, y, z: target % 3 }));
    else if (type === 'crowd')
      for (let n = 0; n < 12; n++) spawn(sprite(ARTS[0], { x: x + 2 * n - 9, y: y - (n % 3) }));
    else if (type === 'text') spawn(text('héllo 界', { x, y, bg: target % 2 ? 0x303030 : undefined }));
    else if (type === 'gauge') spawn(rect({ x, y, width: 3, height: 1, with: [Gauge({ base: target })] }));
    else if (type === 'burst')
      world.inject(Particles).emit({ x, y, count: 20, speed: [5, 40], life: 0.2, color: 0xffff00 });
    else if (type === 'tile') map.set(Math.abs(x) % 40, Math.abs(y) % 14, '#');
    else if (type === 'level') world.inject(Level).set(target);
    else if (type === 'hero') world.set(hero, Position, { x, y });
    else if (type === 'zoom' && how === 'camera') world.set(stage, Camera, { zoom: 1 + (target % 3) });
    else if (type === 'zoom') screen.app.world.inject(Zoom).set(1 + (target % 3));
    else if (type === 'effect') world.set(entity ?? stage, target % 2 ? Fade : Tint, { amount: (x + 2) / 50 });
    else if (entity === undefined) return;
    else if (type === 'opacity') world.set(entity, Opacity, { value: 0.6 });
    else if (type === 'hide') world.add(entity, Hidden);
    else if (type === 'restyle' && world.has(entity, TextContent)) world.set(entity, Style, { fg: 0x00ffff });
    else if (type === 'restyle') world.set(entity, Layer, { z: -target });
    else if (type === 'move') world.set(entity, Position, { x, y });
    else world.despawn(entity);
  }
  const cells = () =>
    Array.from({ length: SIZE.width * SIZE.height }, (_, at) =>
      Object.values(screen.cell(at % SIZE.width, Math.floor(at / SIZE.width))).join(),
    );
  return { apply, shown: () => [screen.lines(), cells()], stop: () => [host.stop(), screen.stop()] };
}

test('a viewport shows what a camera on the same stage does, from its own world or another', () => {
  const property = fc.property(fc.array(edit, { maxLength: 30, size: 'max' }), (edits) => {
    const [camera, ...viewports] = ['camera', 'own', 'other'].map(start);
    for (const each of [...edits, { type: 'step' }]) {
      for (const app of [camera, ...viewports]) app.apply(each);
      if (each.type === 'step') for (const { shown } of viewports) expect(shown()).toEqual(camera.shown());
    }
    for (const app of [camera, ...viewports]) app.stop();
  });
  fc.assert(property, runs(60));
});

function split(props, other = {}) {
  const map = new TileMap([20, 4], TILES);
  const level = tilemap(map, { name: 'level' }, [text('A', { name: 'a', x: 1, y: 1 }), text('B', { x: 18, y: 2 })]);
  const app = createApp(
    <hstack gap={1}>
      <Viewport stage="level" width={6} height={4} {...props} />
      <Viewport stage="level" width={6} height={4} center={{ x: 19, y: 2 }} {...other} />
      <vstack width={0}>{level}</vstack>
    </hstack>,
  ).use(gameKit);
  return drive(app, { width: 13, height: 4 });
}

test('two viewports split a screen, and then the app sleeps', () => {
  const screen = split({ center: { x: 0, y: 0 } });
  expect(screen.lines()).toEqual(['...... ......', '.A.... ......', '...... ....B.', '...... ......']);
  screen.app.world.set(screen.app.world.find('a'), Position, { x: 15 });
  expect(screen.step().lines()[1]).toBe('...... .A....');
  expect(screen.budget({ cellsChanged: 0 }, () => screen.step()).cellsChanged).toBe(0);
  expect(screen.app.idleFor()).toBe(Infinity);
});

test('light and show decide what one viewer sees', () => {
  const screen = split({ center: { x: 0, y: 0 }, light: (x) => [1, 1, 0.5][x] ?? 0 }, { show: () => false });
  expect(screen.lines().slice(1, 3)).toEqual(['.A.    ......', '...    ......']);
  expect([1, 2, 3].map((x) => screen.cell(x, 0).bg)).toEqual([0x102010, 0x081008, undefined]);
});

test("the mouse is told in the stage's cells, at any zoom", () => {
  const cells = [];
  const onMouse = ({ action, x, y }) => action === 'press' && cells.push([x, y]);
  split({ center: { x: 10, y: 2 }, zoom: 2, onMouse }, { zoom: 1 / 4, onMouse })
    .click(5, 3)
    .click(8, 2);
  expect(cells).toEqual([
    [11, 2],
    [2, 2],
  ]);
});

test('a zoom below 1 shrinks the stage to pixels', () => {
  const screen = split({ zoom: 1 / 4, height: 1, width: 5 });
  expect([screen.lines()[0].slice(0, 5), screen.cell(2, 0).fg]).toEqual(['▀▀▀▀▀', 0x284028]);
});

test('mistakes are named', () => {
  expect(() => split({ zoom: 1.5 })).toThrow(/zoom is 1.5/);
  expect(() => split({ stage: undefined })).toThrow(/stage is undefined/);
  const inside = vstack({ name: 'stage', width: 5, height: 2 }, <Viewport stage="stage" />);
  expect(() => drive(createApp(inside))).toThrow(/inside the stage that it shows/);
});

test('tiles play in each viewport, whatever the others look at', () => {
  const water = defineSprite({ frames: [['a'], ['b']], fps: 5 });
  const map = parseTileMap(`~${'.'.repeat(300)}`, { '~': { look: water }, '.': { look: '.' } });
  const looks = [0, 300].map((x) => <Viewport key={x} stage="sea" center={{ x, y: 0 }} width={2} height={1} />);
  const app = createApp(<hstack>{looks}</hstack>).use(gameKit);
  app.world.spawn(tilemap(map, { name: 'sea', y: 100 }));
  const screen = drive(app);
  expect([screen.text(), screen.advance(0.25).text(), screen.advance(0.2).text()]).toEqual(['a...', 'b...', 'a...']);
});
