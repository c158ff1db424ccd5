import { Bounds, CanvasContent, createApp, Placement, Position, query, Style, Time, text, vstack } from 'runeframe';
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

test('a sprite is its own components alone, and borrows a box while it needs one', () => {
  const art = defineSprite({ frames: [['ab']] });
  const { app, screen } = show(art);
  const { world } = app;
  const entity = world.spawn([Position({ x: 3, y: 1 }), Sprite({ art })]);
  const names = () => screen.step() && world.components(entity).map(({ name }) => name);
  expect([names(), screen.text()]).toEqual([['Position', 'Sprite'], '.ab..\n...ab']);
  expect(world.get(entity, Bounds)).toEqual({ x: 3, y: 1, width: 2, height: 1 });
  const child = world.spawn(text('!', { x: 1 }), entity);
  expect([names().includes('Placement'), screen.lines()[1]]).toEqual([true, '...a!']);
  world.despawn(child);
  expect([names(), screen.lines()[1]]).toEqual([['Position', 'Sprite'], '...ab']);
});

test('queries and columns of what every node has work on sprites', () => {
  const { app, screen } = show(defineSprite({ frames: [['a']] }));
  const entity = app.world.inject(query(Sprite, Bounds)).first();
  app.world.store(Style).fg[entity] = 0xff00ff;
  expect(screen.step().cell(1, 0).fg).toBe(0xff00ff);
  const { x } = app.world.store(Placement);
  expect(screen.step() && x[entity]).toBe(1);
});

test('art that is drawn on shows at once, and what is no art is an error that names the entity', () => {
  const art = defineSprite({ frames: [['a']] });
  const { screen, set } = show(art);
  art.surface().write(0, 'z');
  expect(screen.step().lines()[0]).toBe('.z...');
  set({ art: 'hero' });
  expect(() => screen.step()).toThrow(/figure "Sprite" of entity \d+ threw.*defineSprite/s);
});

test.each([0, 1])('without its Sprite an entity shows nothing, but a canvas set %i frames later', (frames) => {
  const art = defineSprite({ frames: [['a'], ['b']] });
  const { app, screen } = show(art);
  const entity = app.world.inject(query(Sprite)).first();
  app.world.remove(entity, Sprite);
  expect(screen.step(frames).lines()[0]).toBe(frames === 0 ? '.a...' : '.....');
  app.world.set(entity, CanvasContent, { surface: art.surface(1) });
  expect(screen.step().lines()[0]).toBe('.b...');
});

const [RED, BLUE, NAVY] = [0xff0000, 0x0000ff, 0x000080];

/** One cell of pixels, which are given row by row. */
function cellArt(mode, pixels, rgb) {
  const width = mode === 'half' ? 1 : 2;
  const data = [...pixels].flatMap((pixel) => [rgb >> 16, 0, rgb & 255, pixel === '#' ? 255 : 0]);
  return defineSprite({ image: { width, height: pixels.length / width, data }, mode });
}

test.each([
  ['half', '#.', '.#', BLUE, { char: '▄', fg: BLUE, bg: RED }],
  ['half', '.#', '#.', BLUE, { char: '▀', fg: BLUE, bg: RED }],
  ['half', '#.', '.#', RED, { char: '█', fg: RED }],
  ['half', '#.', '#.', BLUE, { char: '▀', fg: BLUE, bg: NAVY }],
  ['quadrant', '#.#.', '.#.#', BLUE, { char: '▐', fg: BLUE, bg: RED }],
  ['quadrant', '#...', '...#', RED, { char: '▚', fg: RED, bg: NAVY }],
  ['quadrant', '#...', '...#', BLUE, { char: '▚', fg: BLUE, bg: NAVY }],
  ['sextant', '####..', '....##', BLUE, { char: '\u{1fb2d}', fg: BLUE, bg: RED }],
  ['sextant', '#.....', '.#....', RED, { char: '\u{1fb02}', fg: RED, bg: NAVY }],
  ['braille', '#.......', '.......#', BLUE, { char: '⢁', fg: BLUE, bg: NAVY }],
])('%s pixels %s stay in sight beneath %s', (mode, lower, upper, ink, cell) => {
  const { app, screen } = show(cellArt(mode, lower, RED));
  app.world.spawn(sprite(cellArt(mode, upper, ink), { x: 1, y: 0 }));
  expect(screen.step().cell(1, 0)).toMatchObject(cell);
});

test("a half block in the terminal's own ink stays in sight too", () => {
  const [upper, lower] = [defineSprite({ frames: [['▀']] }), cellArt('half', '.#', RED)];
  const screen = drive(createApp(vstack({}, [sprite(upper, { x: 0 }), sprite(lower, { x: 0 })])));
  expect(screen.cell(0, 0)).toMatchObject({ char: '▀', fg: undefined, bg: RED });
});
