import { CanvasContent, createApp, query, Time, vstack } from 'runeframe';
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

const chars = (screen, seconds) => seconds.map((each) => screen.advance(each).cell(1, 0).char).join('');

test('frames may last unequal times, and art that does not repeat rests on its last', () => {
  const options = { frames: [['a'], ['b'], ['c']], durations: [0.2, 1, 0.4] };
  expect(chars(show(defineSprite(options)).screen, [0.1, 0.2, 0.8, 0.2, 0.4])).toBe('abbca');
  const { app, screen } = show(defineSprite({ ...options, repeat: 2 }));
  expect([chars(screen, [1.7, 5, 0.3]), app.runner.busy]).toEqual(['acc', false]);
  expect(() => defineSprite({ ...options, durations: [1] })).toThrow('Give 3, in seconds');
  expect(() => defineSprite({ ...options, repeat: 0 })).toThrow('from 1');
});

test('an animation keeps pace with the clock when time runs fast', () => {
  const { app, screen } = show(defineSprite({ frames: [...'0123456789'].map((digit) => [digit]), fps: 0.1 }));
  app.world.inject(Time).scale = 50;
  expect(chars(screen, [1.1])).toBe('5');
});

test('a sheet is cut into frames, row by row, which flip and scale', () => {
  const [R, G, B, none] = [
    [255, 0, 0, 255],
    [0, 255, 0, 255],
    [0, 0, 255, 255],
    [9, 9, 9, 0],
  ];
  const image = { width: 4, height: 2, data: [R, none, B, B, G, G, B, B].flat() };
  const art = defineSprite({ image, frameWidth: 2 });
  expect(art).toMatchObject({ width: 2, height: 1, frameCount: 2 });
  const { screen, set } = show(art);
  expect([screen.lines()[0], screen.cell(1, 0)]).toMatchObject(['.▀▄..', { fg: 0xff0000, bg: 0x00ff00 }]);
  set({ flipX: true });
  expect(screen.step().lines()[0]).toBe('.▄▀..');
  set({ art: defineSprite({ image, frameWidth: 2, frames: [1], size: [3, 2] }) });
  expect([screen.step().text(), screen.cell(3, 1).fg]).toEqual(['.███.\n.███.', 0x0000ff]);
  expect(defineSprite({ image, mode: 'quadrant' }).surface().lines()).toEqual(['▙█']);
  expect(() => defineSprite({ image, frameWidth: 3 })).toThrow("divides the image's 4 pixels");
  expect(() => defineSprite({ image, frames: [1] })).toThrow('from 0 to 0');
  expect(() => defineSprite({ image: Promise.resolve(image) })).toThrow('await loadImage');
});

test('only the sprites that change are looked at', () => {
  const still = defineSprite({ frames: [['s']] });
  let looks = 0;
  const watched = new Proxy(still, { get: (art, key) => ++looks && art[key] });
  const { app, screen } = show(defineSprite({ frames: [['a'], ['b']], fps: 2 }));
  app.world.spawn(sprite(watched, { x: 3, y: 0 }));
  screen.step(2);
  looks = 0;
  expect([screen.advance(0.6).lines()[0], looks]).toEqual(['.b.s.', 0]);
});

test.each([0, 1])(
  'without its Sprite an entity keeps its picture, and shows a canvas set %i frames later',
  (frames) => {
    const art = defineSprite({ frames: [['a'], ['b']] });
    const { app, screen, set } = show(art);
    const entity = app.world.inject(query(Sprite)).first();
    set({ frame: 1 });
    screen.step();
    app.world.remove(entity, Sprite);
    expect(screen.step(frames).lines()[0]).toBe('.b...');
    app.world.set(entity, CanvasContent, { surface: art.surface(0) });
    expect(screen.step().lines()[0]).toBe('.a...');
  },
);
