import { createApp, vstack } from 'runeframe';
import { defineSprite, gameKit, Sprite, sprite } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

function show(art) {
  const app = createApp(vstack({ bg: 0x000080, fg: 0x111111 }, ['.....', '.....'])).use(gameKit);
  const entity = app.world.spawn(sprite(art, { x: 1, y: 0 }));
  return { app, screen: drive(app), set: (values) => app.world.set(entity, Sprite, values) };
}

test('art has a palette and transparency, and flips with mirrored characters', () => {
  const { screen, set } = show(defineSprite({ frames: [['o >', '/界']], palette: { o: 0xff0000 } }));
  expect(screen.text()).toBe('.o.>.\n./界.');
  expect(screen.cell(1, 0)).toMatchObject({ fg: 0xff0000, bg: 0x000080 });
  set({ flipX: true });
  expect(screen.step().text()).toBe('.<.o.\n.界\\.');
  set({ flipY: true });
  expect(screen.step().text()).toBe('.界/.\n.<.o.');
});

test('pixels are two to a cell, and half a cell can be transparent', () => {
  const { screen, set } = show(
    defineSprite({ pixels: true, frames: [['rr..', 'g.g.']], palette: { r: 0xff0000, g: 0x00ff00 } }),
  );
  expect(screen.lines()[0]).toBe('.▀▀▄.');
  expect([screen.cell(1, 0).bg, screen.cell(2, 0).bg, screen.cell(3, 0).fg]).toEqual([0x00ff00, 0x000080, 0x00ff00]);
  set({ flipX: true, flipY: true });
  expect(screen.step().lines()[0]).toBe('..▀▄▀');
});

test('frames follow time and loop; still art lets the app sleep', () => {
  const frames = [['a'], ['b'], ['c']];
  const { app, screen, set } = show(defineSprite({ frames, fps: 2 }));
  const seen = [0.25, 0.5, 0.5, 0.5].map((seconds) => screen.advance(seconds).cell(1, 0).char);
  expect([seen.join(''), app.runner.busy]).toEqual(['abca', true]);
  set({ art: defineSprite({ frames }), frame: -1 });
  expect([screen.advance(1).cell(1, 0).char, app.runner.busy]).toEqual(['c', false]);
  set({ frame: Number.NaN });
  expect(screen.step().cell(1, 0).char).toBe('a');
});

test('an empty picture shows nothing, and bad art is an error', () => {
  expect(show(defineSprite({ frames: [[]] })).screen.text()).toBe('.....\n.....');
  expect(() => defineSprite({ frames: [] })).toThrow(/one or more lists of rows/);
  expect(() => defineSprite({ frames: ['ab'] })).toThrow(/one or more lists of rows/);
  expect(() => defineSprite({ frames: [['..', '.x']], pixels: true })).toThrow(/"x" in row 2, column 2/);
  expect(() => sprite('hero')).toThrow(/defineSprite/);
});
