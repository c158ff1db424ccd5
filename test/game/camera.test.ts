import { createApp, Position, rect, Time, text, vstack } from 'runeframe';
import {
  Camera,
  CameraTarget,
  gameKit,
  Parallax,
  Particles,
  particles,
  screenToTile,
  screenToWorld,
  TileMap,
  tilemap,
  worldToScreen,
} from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test, vi } from 'vitest';

function start(nodes, size = { width: 10, height: 4 }) {
  const app = createApp(vstack({}, nodes)).use(gameKit);
  return { app, world: app.world, screen: drive(app, size), stage: app.world.find('stage') };
}

function ground(size, look = '░') {
  const map = new TileMap(size, { '.': { look } });
  map.fill('.');
  return map;
}

const RULER = '0123456789abcdefghijklmnopqrst';
const ruler = (camera, children) =>
  vstack({ name: 'stage', width: 30, height: 1, with: [Camera(camera)] }, [RULER, children]);

test('a camera that was panned past the edge pans back at once', () => {
  const { world, screen, stage } = start(ruler(), { width: 10, height: 1 });
  const pan = (cells) => {
    world.store(Camera).x[stage] += cells;
    return screen.step().text();
  };
  expect([pan(100), pan(-3), pan(-100), pan(2)]).toEqual(['klmnopqrst', 'hijklmnopq', '0123456789', '23456789ab']);
});

test('a shake waits while time stands still, and lets the app sleep', () => {
  const { app, world, screen, stage } = start(ruler({ x: 15, shake: 6 }), { width: 10, height: 3 });
  const still = screen.step().text();
  world.inject(Time).scale = 0;
  for (let frame = 0; frame < 5; frame++) expect([screen.step().text(), app.runner.busy]).toEqual([still, false]);
  world.inject(Time).scale = 1;
  expect([screen.advance(1).text().trim(), world.get(stage, Camera).shake]).toEqual(['abcdefghij', 0]);
});

test('a camera that was left at an edge keeps to it on a resize', () => {
  const { screen } = start(ruler(), { width: 20, height: 1 });
  expect(screen.resize(4, 1).text()).toBe('0123');
});

test.each([1, 2])('a target inside a group is followed, at zoom %i', (zoom) => {
  const group = vstack(
    { name: 'group', x: 10, y: 0, width: 5, height: 1 },
    text('@', { x: 3, y: 0, with: [CameraTarget] }),
  );
  const { world, screen } = start(ruler({ zoom }, group), { width: 10 * zoom, height: zoom });
  const shown = () => screen.text().replaceAll(' ', '');
  expect(shown()).toBe('89abc@efgh');
  world.set(world.find('group'), Position, { x: 12 });
  screen.step();
  expect(shown()).toBe('abcde@ghij');
});

test('a map inside a stack that has the camera fills the screen when the target jumps, and has only its own children', () => {
  const level = tilemap(
    ground([200, 4]),
    { name: 'map' },
    text('@', { name: 'hero', x: 5, y: 1, with: [CameraTarget] }),
  );
  const { app, world, screen } = start(vstack({ width: 200, height: 4, with: [Camera] }, level));
  const hero = world.find('hero');
  world.set(hero, Position, { x: 95 });
  expect(screen.step().lines()).toEqual(['░░░░░░░░░░', '░░░░░@░░░░', '░░░░░░░░░░', '░░░░░░░░░░']);
  expect([world.children(world.find('map')), app.runner.busy]).toEqual([[hero], false]);
});

test('a camera zooms to fit the screen, and what lies beside the stage keeps its size', () => {
  const stage = tilemap(ground([4, 2]), { name: 'stage', with: [Camera({ fitWidth: 4, fitHeight: 2 })] });
  const { world, screen } = start([stage, text('HUD', { x: 0, y: 0 })], { width: 6, height: 2 });
  expect(screen.text()).toBe('HUD░░\n ░░░░');
  expect(screen.resize(12, 4).lines()).toEqual(['HUD░░░░░░░', ...Array(3).fill('  ░░░░░░░░')]);
  expect(world.get(world.find('stage'), Camera).zoom).toBe(2);
  expect(screen.resize(4, 2).text()).toBe('HUD░\n░░░░');
});

test.each([1, 2, 3])('at zoom %i, the screen, the mouse and the conversions agree on every cell', (zoom) => {
  const clicked = vi.fn();
  const onMouse = ({ action }) => void (action === 'press' && clicked());
  const tower = text('▓▓', { x: 20, y: 7, onMouse });
  const level = tilemap(ground([30, 20], '░░'), { name: 'stage', with: [Camera({ x: 21, y: 7, zoom })] }, [
    tower,
    particles(),
  ]);
  const { world, screen, stage } = start(vstack({ x: 1, y: 1, width: 15, height: 9, border: true }, level), {
    width: 17,
    height: 11,
  });
  let towers = 0;
  for (let y = 2; y < 9; y++) {
    for (let x = 2; x < 15; x++) {
      const isTower = screen.cell(x, y).char === '▓';
      const cell = screenToWorld(world, stage, { x, y });
      const tile = screenToTile(world, stage, { x, y });
      const back = worldToScreen(world, stage, cell);
      screen.click(x, y);
      towers += Number(isTower);
      expect([tile.x === 10 && tile.y === 7, clicked.mock.calls.length]).toEqual([isTower, towers]);
      expect(tile).toEqual({ x: cell.x >> 1, y: cell.y });
      expect([Math.floor((x - back.x) / zoom), Math.floor((y - back.y) / zoom)]).toEqual([0, 0]);
    }
  }
  expect(towers).toBe(2 * zoom * zoom);
});

test('screenToTile gives nothing off the map, and refuses what is no map', () => {
  const { world, stage } = start(tilemap(ground([2, 2]), { name: 'stage', with: [Camera] }));
  expect([3, 4, 5, 6].map((x) => screenToTile(world, stage, { x, y: 1 })?.x)).toEqual([undefined, 0, 1, undefined]);
  expect(() => screenToTile(world, world.root, { x: 0, y: 0 })).toThrow('tilemap()');
});

test('layers slide at their own rates, beside the stage or in it', () => {
  const sky = text(RULER, { with: [Parallax({ x: 0.5 })] });
  const moon = text('moon', { with: [Parallax({ x: 0, left: 2, top: 1 })] });
  const road = text(RULER, { x: 0, y: 2 });
  const stageNode = vstack({ name: 'stage', width: 30, height: 3, with: [Camera] }, [moon, road]);
  const { world, screen, stage } = start([sky, stageNode], { width: 10, height: 3 });
  expect(screen.lines()).toEqual(['0123456789', '  moon', '0123456789']);
  world.set(stage, Camera, { x: 15 });
  expect(screen.step().lines()).toEqual(['56789abcde', '  moon', 'abcdefghij']);
  world.set(stage, Camera, { zoom: 2 });
  expect(screen.resize(20, 6).lines()[0]).toBe('5 6 7 8 9 a b c d e');
});

test('particles lie in the world, two to a cell, over what is there', () => {
  const floor = rect({ x: 0, y: 0, width: 30, height: 1, bg: 0x000080 });
  const { world, screen, stage } = start(ruler({ x: 15 }, [particles(), floor]), { width: 10, height: 1 });
  const emit = (x, y, color) => world.inject(Particles).emit({ x, y, color });
  emit(11, 0.2, 0xff0000);
  emit(13, 0.7, 0x00ff00);
  emit(13, 0.2, 0xff0000);
  emit(25, 0, 0xff0000);
  expect(screen.step().text()).toBe(' ▀ ▄');
  expect([screen.cell(1, 0), screen.cell(3, 0)]).toMatchObject([
    { fg: 0xff0000, bg: 0x000080 },
    { fg: 0x00ff00, bg: 0xff0000 },
  ]);
  world.set(stage, Camera, { x: 25 });
  expect(screen.step().text()).toBe('     ▀');
  expect(screen.advance(1).text()).toBe('');
  expect(() => particles({ glyph: '日' })).toThrow('one cell wide');
});

test.each([1, 2])('at a zoom of %i, a stage and its layers stay inside the padding of their parent', (zoom) => {
  const clicks = [];
  const sky = rect({ width: 40, height: 40, fill: '▒', with: [Parallax({ x: 0, y: 0 })] });
  const onMouse = ({ x, y }) => clicks.push(screenToWorld(world, stage, { x, y }));
  const level = tilemap(ground(20), { name: 'stage', onMouse, with: [Camera({ x: 10, y: 10, zoom })] });
  const frame = vstack({ width: 10, height: 6, border: true, padding: [1, 1, 1, 3] }, [sky, level]);
  const { world, screen, stage } = start(frame, { width: 10, height: 6 });
  const inside = ['┌────────┐', '│        │', '│   ░░░░ │', '│   ░░░░ │', '│        │', '└────────┘'].join('\n');
  expect(screen.text()).toBe(inside);
  screen.click(3, 2);
  expect(clicks).toEqual([]);
  world.set(stage, Camera, { x: 0, y: 0 });
  screen.step().click(4, 2);
  expect([screen.text(), clicks[0]]).toEqual([inside, { x: 0, y: 0 }]);
});
