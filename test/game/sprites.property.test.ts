import fc from 'fast-check';
import {
  Border,
  Bounds,
  createApp,
  Focus,
  Hidden,
  Inert,
  Layer,
  OnMouse,
  Opacity,
  Placement,
  Position,
  Scroll,
  Sizing,
  Style,
  Surface,
  text,
  view,
  vstack,
} from 'runeframe';
import { defineSprite, Fade, gameKit, Sprite, sprite } from 'runeframe/game';
import { Zoom } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const [WIDTH, HEIGHT] = [44, 10];
const palette = { r: 0xff0000, g: 0x00c000, b: 0x2040ff };
const dots = (width, height) => ({
  width,
  height,
  data: Array.from({ length: width * height }, (_, at) => [at * 40, 200, 90, (at * 7) % 3 ? 255 : 0]).flat(),
});
const glass = new Surface(3, 2);
glass.fill({ x: 0, y: 0, width: 3, height: 2 }, '#ffff0080');
const ARTS = [
  defineSprite({ frames: [['ab', ' c'], ['d']], fps: 20 }),
  defineSprite({ pixels: true, palette, frames: [['r.g', 'rrb', '.b.', 'g.g']] }),
  defineSprite({ pixels: true, palette, frames: [['gggg', 'gggg', 'bbbb', 'rrrr']] }),
  defineSprite({ frames: [['界x', '▀▄█']] }),
  defineSprite({ pixels: true, palette, frames: [['rg.b'.repeat(18), 'b.rg'.repeat(18)]] }),
  ...['quadrant', 'sextant', 'braille'].map((mode) => defineSprite({ image: dots(6, 5), mode })),
  { ...defineSprite({ frames: [['...', '...']] }), surface: () => glass },
];

const offset = fc.oneof(
  { weight: 8, arbitrary: fc.integer({ min: -6, max: 24 }).map((n) => n / 2) },
  { weight: 1, arbitrary: fc.constantFrom('center', 'end', -70, 40, 1e12) },
);
const edit = fc.record({
  type: fc.constantFrom(
    ...['spawn', 'spawn', 'crowd', 'label', 'view', 'anchor', 'despawn', 'move', 'move', 'drift', 'z', 'art'],
    ...['toggle', 'toggle', 'style', 'reparent', 'scroll', 'stage', 'step', 'step', 'step', 'step'],
  ),
  target: fc.nat(99),
  other: fc.nat(99),
  x: offset,
  y: offset,
  z: fc.constantFrom(0, 0, 0, 1, -1, 0.5, 0.5000001, 3e9, Infinity),
});
const TOGGLES = [
  [Hidden, {}],
  [Inert, {}],
  [Opacity, { value: 0.5 }],
  [OnMouse, { handler() {} }],
  [Zoom, { scale: 2 }],
  [Fade, { amount: 0.5 }],
  [Border, {}],
  [Position, { x: 3, y: 1 }],
  [Sizing, { width: 5 }],
];
const STYLES = [{ fg: 0xff00ff }, { bold: true }, { bold: false }, { bg: 0x333333 }, { bg: undefined }];

/** With `boxed`, each sprite has a `Placement` of its own, and so a box. */
function start(boxed, followsBounds) {
  const stage = vstack({ name: 'stage', x: 2, y: 1, width: 38, height: 8, bg: 0x101030, bold: true }, ['one', 'two']);
  const app = createApp(vstack({}, [stage])).use(gameKit);
  const screen = drive(app, { width: WIDTH, height: HEIGHT });
  const { world } = app;
  const stages = [world.find('stage'), world.root];
  let all = [];
  const make = (art, props) => sprite(ARTS[art % ARTS.length], { ...props, with: boxed ? [Placement] : [] });
  // A node counts as having a `Sizing` that is not set.
  const isOn = (entity, type) =>
    world.components(entity).includes(type) && (type !== Sizing || world.get(entity, Sizing).width === 5);
  const toggle = (entity, [type, values]) =>
    isOn(entity, type) ? world.remove(entity, type) : world.add(entity, type, values);
  function apply({ type, target, other, x, y, z }) {
    all = all.filter((each) => world.alive(each));
    const entity = all[target % all.length];
    const parent = other % 5 === 0 && entity !== undefined ? entity : stages[other % 7 === 1 ? 1 : 0];
    if (type === 'step') screen.step();
    else if (type === 'spawn') all.push(world.spawn(make(target, { x, y, z }), parent));
    else if (type === 'label') all.push(world.spawn(text('label', other % 2 ? { x, y, z } : { z }), parent));
    else if (type === 'view') {
      const Pair = () => [text('vw', { x, y }), vstack({ x: 1, y: 1 }, make(target, { x, y }))];
      world.spawn(view(Pair), parent);
    } else if (type === 'crowd') {
      for (let n = 0; n < 40; n++) {
        const place = { x: ((n * 7 + other) % 46) - 5, y: ((n * 3) % 11) - 2, z: (z * (n % 4) || 0) + (n % 3) };
        all.push(world.spawn(make(target + (n % 3), place), stages[0]));
      }
    } else if (type === 'scroll') world.set(stages[0], Scroll, { x: target % 3 === 0 ? other : 0, y: other % 6 });
    else if (type === 'stage') toggle(stages[0], TOGGLES[other % 8]);
    else if (type === 'drift') for (const each of all) world.store(Position).x[each] += (each % 4) / 2;
    else if (entity === undefined) return;
    else if (type === 'anchor') world.spawn(text('tip', { anchor: entity }));
    else if (type === 'despawn') world.despawn(entity);
    else if (type === 'move') world.set(entity, Position, { x, y });
    else if (type === 'z') world.set(entity, Layer, { z });
    else if (type === 'toggle') toggle(entity, TOGGLES[other % TOGGLES.length]);
    else if (type === 'style') world.set(entity, Style, STYLES[other % STYLES.length]);
    else if (type === 'reparent') world.reparent(entity, stages[other % 2], other % 4);
    else if (world.has(entity, Sprite))
      world.set(entity, Sprite, { art: ARTS[other % ARTS.length], flipX: other > 50 });
  }
  function observe() {
    const columns = followsBounds && world.store(Bounds);
    const shown = all.filter((each) => world.alive(each));
    const cells = Array.from({ length: WIDTH * HEIGHT }, (_, at) => [at % WIDTH, Math.floor(at / WIDTH)]);
    return {
      lines: screen.lines(),
      cells: cells.map(([x, y]) => Object.values(screen.cell(x, y)).join()),
      hits: cells.map(([x, y]) => world.inject(Focus).entityAt(x, y)).join(),
      columns: columns && shown.map((each) => [columns.x[each], columns.y[each], columns.width[each]].join()),
      bounds: shown.map((each) => Object.values(world.get(each, Bounds)).join()),
    };
  }
  return { app, apply, observe, boxless: () => all.filter((each) => !world.has(each, Placement)).length };
}

test('sprites without a box show, lie and take the mouse as sprites with one do, frame by frame', () => {
  let boxless = 0;
  const property = fc.property(fc.array(edit, { maxLength: 40, size: 'max' }), fc.boolean(), (edits, follows) => {
    const [plain, boxed] = [false, true].map((each) => start(each, follows));
    for (const each of [...edits, { type: 'step' }]) {
      plain.apply(each);
      boxed.apply(each);
      if (each.type === 'step') expect(plain.observe()).toEqual(boxed.observe());
    }
    boxless += plain.boxless();
    for (const { app } of [plain, boxed]) app.stop();
  });
  fc.assert(property, runs(50));
  expect(boxless).toBeGreaterThan(300);
});
