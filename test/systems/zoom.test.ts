import fc from 'fast-check';
import { Bounds, createApp, Focus, Hidden, Position, text, vstack } from 'runeframe';
import { Zoom } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const zoomed = (content, scale) => drive(createApp(vstack({}, text(content, { with: [Zoom({ scale })] })))).text();

test('blocks and lines grow, and other glyphs show once', () => {
  expect(zoomed('▀▗░', 2)).toBe('██  ░░\n   █░░');
  expect(zoomed('▀▚', 3)).toBe('████▌\n▀▀▀▀▚▄\n    ▐█');
  expect(zoomed('🬀⠁▂', 2)).toBe('🬎 ⠛\n    ▄▄');
  expect(zoomed('┌a\n│日', 3)).toBe('\n ┌─ a\n │\n │\n │   日\n │');
});

test('what lies beneath shows through, and siblings keep their size', () => {
  const stage = vstack({ x: 0, y: 0, width: 4, height: 1, with: [Zoom({ scale: 2 })] }, text('░', { x: 1, y: 0 }));
  expect(drive(createApp(vstack({}, ['abcdef', stage, text('HUD', { x: 3, y: 1 })]))).text()).toBe('ab░░ef\n  ░HUD');
});

test('after any edits, the screen, Bounds, anchors and the mouse agree', () => {
  const place = fc.integer({ min: -3, max: 8 });
  const edit = fc.record({
    kind: fc.constantFrom('stage', 'dot', 'zoom', 'hide'),
    x: place,
    y: place,
    scale: fc.integer({ min: 1, max: 3 }),
  });
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 8 }), (edits) => {
      const dot = text('░', { name: 'dot', x: 1, y: 1 });
      const stage = vstack({ name: 'stage', x: 0, y: 0, width: 12, height: 12, with: [Zoom({ scale: 2 })] }, dot);
      const app = createApp(vstack({}, vstack({ x: 2, y: 1, width: 13, height: 9, border: true }, stage)));
      const { world } = app;
      const bounds = world.store(Bounds);
      const screen = drive(app, { width: 18, height: 12 });
      const [stageId, dotId] = [world.find('stage'), world.find('dot')];
      for (const { kind, x, y, scale } of edits) {
        if (kind === 'zoom') world.set(stageId, Zoom, { scale });
        else if (kind === 'hide') world[world.has(stageId, Hidden) ? 'remove' : 'add'](stageId, Hidden);
        else world.set(world.find(kind), Position, kind === 'dot' ? { x: x + 3, y: y + 3 } : { x, y });
        screen.step();
        for (let row = 0; row < 12; row++) {
          for (let column = 0; column < 18; column++) {
            const [across, down] = [column - bounds.x[dotId], row - bounds.y[dotId]];
            const inWindow = column >= 3 && column < 14 && row >= 2 && row < 9;
            const inside = inWindow && Math.min(across, down) >= 0 && Math.max(across, down) < bounds.width[dotId];
            expect(screen.cell(column, row).char === '░').toBe(inside);
            expect(world.inject(Focus).entityAt(column, row) === dotId).toBe(inside);
          }
        }
      }
    }),
    runs(15),
  );
});

test('what is anchored to a zoomed entity lies beside it at its own size', () => {
  const dot = vstack({ name: 'dot', x: 1, y: 0 }, ['░', text('tip', { anchor: 'dot' })]);
  const stage = vstack({ width: 4, height: 4, with: [Zoom({ scale: 2 })] }, dot);
  expect(drive(createApp(vstack({}, stage))).text()).toBe('  ░░\n  ░░\n  tip');
});
