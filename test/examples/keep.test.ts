import { Position } from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, onTestFinished, test } from 'vitest';
import { createKeep } from '../../examples/keep/game.ts';
import { FOES } from '../../examples/keep/kinds.ts';
import { map } from '../../examples/keep/level.ts';
import { bolts, foes, Health } from '../../examples/keep/model.ts';
import { cellOf, defender, goldOf, hurry, isOver, veteran } from './keep-player.ts';

/** The title screen of an app that saves in `memory`. */
async function open({ memory = new Map(), ...screen } = {}) {
  const game = drive(createKeep({ memory }), screen);
  onTestFinished(() => game.stop());
  await game.settle();
  return game;
}

/** Takes the first choice of the title screen, and waits for the transition. */
const begin = async (options?) => hurry((await open(options)).press('enter'), 6);
const status = (game) => game.lines()[0];
const hover = (game, x, y) => game.mouse('move', ...cellOf(game, x, y));
const rightClick = (game, x, y) => game.mouse('press', ...cellOf(game, x, y), 'right');
const all = (game, query) => [...game.app.world.inject(query)];

/** What the tile's cells look like. */
function looks(game, x, y) {
  const [left, top] = cellOf(game, x, y);
  return [-2, -1, 0, 1].map((across) => game.cell(left + across, top));
}

function until(game, isDone, act = () => hurry(game, 5)) {
  for (let turns = 0; !isDone(game); turns++) {
    if (turns > 2000) throw new Error(`It never happened:\n${game.text()}`);
    act(game);
  }
  return game;
}

test('towers win all ten waves, and a game saved in mid-wave ends just the same', { timeout: 60_000 }, async () => {
  const memory = new Map();
  const game = (await begin({ memory })).press('f', 'f');
  const defend = defender();
  until(game, () => /Wave 9\/10 +\d+ slain/.test(status(game)), defend);
  hurry(game, 20);
  until(
    game,
    () => all(game, bolts).length > 0,
    () => game.app.step(1 / 120),
  );
  await game.press('p').settle();

  const loaded = await open({ memory: new Map(memory) });
  expect(loaded.text()).toContain('› Continue');
  until(
    loaded.press('enter'),
    () => all(loaded, foes).length > 0,
    () => loaded.app.step(1 / 30),
  );
  const army = ({ app: { world } }) =>
    [...world.inject(foes)].map((foe) => [world.get(foe, Position), world.get(foe, Health)]);
  expect(army(game).length).toBeGreaterThan(1);
  expect(army(loaded)).toEqual(army(game));

  // Keys take time too, so the two are a few steps apart from here on.
  const later = army(hurry(game.press('p'), 10));
  expect(later.length).toBeGreaterThan(1);
  const steps = Array.from({ length: 130 }, () => army(loaded.step(2)));
  expect(steps).toContainEqual(later);

  until(loaded.press('f', 'f'), isOver, defender(defend.bought));
  until(game, isOver, defend);
  expect(game.text()).toMatch(/The castle stands with ♥ \d+\. \d+ foes were slain/);
  expect(status(game)).toContain('Wave 10/10');
  const ending = (each) => [status(each), each.text().match(/The castle.*slain/)[0]];
  expect(ending(loaded)).toEqual(ending(game));

  await game.settle();
  expect((await open({ memory })).text()).not.toContain('Continue');
});

test('Hard has tougher foes, and can be won', { timeout: 60_000 }, async () => {
  const game = (await open()).click('Settings').click('Normal').click('Hard').click('Back');
  hurry(game.click('New game'), 6).press('f', 'f');
  const defend = veteran();
  until(game, () => all(game, foes).length > 0, defend);
  expect(game.app.world.get(all(game, foes)[0], Health).full).toBeGreaterThan(FOES.imp.health);
  expect(until(game, isOver, defend).text()).toContain('The castle stands');
});

test('without towers the castle falls, and a new game starts afresh', async () => {
  const game = (await begin()).press('f', 'f');
  until(game, isOver, () => hurry(game.press('n'), 10));
  expect(game.text()).toContain('The castle fell in wave 2. 0 foes were slain.');
  hurry(game.press('enter'), 6);
  expect(status(game)).toMatch(/♥ 20 +● 130 +Wave 1\/10 +Next: imp ×8 +\[ 1× \]/);
});

test('keys aim, choose, build, upgrade and sell', async () => {
  const game = await begin();
  const grass = looks(game, 4, 4);
  expect(game.press('right', 'down', '3').text()).toContain('Build Frost for 60');
  expect(looks(game, 4, 4)).not.toEqual(grass);
  expect(game.press('enter').text()).toContain('Upgrade 60, sell 42');
  expect(game.press('enter').text()).toContain('Frost ★★ ');
  expect([goldOf(game), goldOf(game.press('enter')), goldOf(game.press('x'))]).toEqual([10, 10, 94]);
  expect(game.press('4').text()).toContain('Needs 120 gold');
  hurry(game.press('left', 'up', '1'), 6);
  expect(looks(game, 4, 4)).toEqual(grass);
});

test.each([
  [80, 24, 1],
  [200, 60, 2],
])('at %ix%i the mouse shops, builds, sells and sends a wave', async (width, height, zoom) => {
  const game = await begin({ width, height });
  expect(cellOf(game, 1, 0)[0] - cellOf(game, 0, 0)[0]).toBe(zoom * map.tileWidth);
  expect(hover(game.click('Cannon'), 6, 2).text()).toContain('Build Cannon for 70');
  expect(goldOf(game.click(...cellOf(game, 6, 2)))).toBe(60);
  hover(game, 6, 3);
  expect(game.mouse('wheel', ...cellOf(game, 6, 3), 'wheeldown').text()).toContain('Build Frost for 60');
  for (let turn = 0; turn < 3; turn++) game.mouse('wheel', ...cellOf(game, 6, 3), 'wheelup');
  expect(game.text()).toContain('Needs 120 gold');
  expect(goldOf(game.click(...cellOf(game, 0, 3)))).toBe(60);
  expect(game.text()).toContain('No room here');
  expect(goldOf(rightClick(game, 6, 2))).toBe(109);
  expect(status(game.click('Send wave').click('1×'))).toMatch(/0 slain +\[ 2× \]/);
});

test('tooltips explain the shop and the next wave, and none lies over a menu', async () => {
  const game = await begin();
  for (const [subject, hint] of [
    ['Storm', 'A bolt through all in its line'],
    ['imp ×8', 'imp: Weak, but many'],
  ]) {
    expect(game.text()).not.toContain(hint);
    const { x, y } = game.locate(subject);
    expect(game.mouse('move', x, y).advance(0.4).text()).toContain(hint);
  }
  expect(game.text()).not.toContain('Build Bow');
  expect(game.press('1').text()).toContain('Build Bow');
  expect(hover(game, 5, 3).text()).toContain('Build Bow');
  expect(game.press('p').text()).not.toMatch(/Build Bow|Weak, but many/);
  expect(game.press('p').text()).toContain('Build Bow');
});

test('foes go round a tower on the road, and none may close their way', async () => {
  const game = await begin();
  expect(hover(game, 11, 5).text()).toContain('That would close the way');
  expect(goldOf(game.press('enter'))).toBe(130);
  game.click(...cellOf(game, 2, 3)).press('n');
  const { world } = game.app;
  const tiles = new Set();
  const { x: left, y: top } = world.get(world.children(world.find('actors'))[0], Position);
  for (let frame = 0; frame < 80; frame++) {
    for (const foe of all(hurry(game, 1), foes)) {
      const { x, y } = world.get(foe, Position);
      tiles.add(`${Math.round((x - left) / map.tileWidth)},${Math.round((y - top - 1) / map.tileHeight)}`);
    }
  }
  // From the tower's tile: they leave the road above it, cross the grass, and join the road again.
  expect(['0,-2', '0,0', '0,1', '2,-2', '4,-2'].filter((tile) => tiles.has(tile))).toEqual(['0,-2', '2,-2', '4,-2']);
});

test('a pause stops the foes, and fast-forward speeds them up', async () => {
  const game = (await begin()).press('n').advance(0.1);
  const [foe] = all(game, foes);
  const stride = () => {
    const { x } = game.app.world.get(foe, Position);
    return hurry(game, 1).app.world.get(foe, Position).x - x;
  };
  const usual = stride();
  expect(game.press('p').text()).toContain('› Resume');
  expect(stride()).toBe(0);
  game.press('p', 'f', 'f');
  expect(stride() / usual).toBeCloseTo(4, 1);
});

test('settings and keys persist, and so does a game that was quit', async () => {
  const memory = new Map();
  const first = (await open({ memory })).click('Settings').click('Hints at the cursor');
  expect(first.click('Send wave').press('x').text()).toContain('x is taken by Sell');
  first.click('Send wave').press('g').click('Back');
  hurry(first.click('New game'), 6).press('enter');
  await first.stop();

  const game = await begin({ memory });
  expect([goldOf(game), game.lines().at(-1)]).toEqual([90, expect.stringContaining('g send wave')]);
  expect(game.text()).not.toContain('Upgrade 40');
  expect(status(game.press('n'))).toContain('Next:');
  expect(status(game.press('g'))).toContain('0 slain');
  expect(game.press('p').click('Settings').text()).toContain('[ ] Hints at the cursor');
});

test('New game asks before it replaces a save, and a second window is told that both games are kept', async () => {
  const memory = new Map();
  await (await begin({ memory })).press('enter').stop();
  const asked = (await open({ memory })).click('New game');
  expect(asked.text()).toContain('Replace it?');
  expect(asked.press('enter').text()).toContain('Continue');

  const [far, near] = [await begin({ memory }), await begin({ memory })];
  await far.press('right', 'enter', 'right', 'enter').stop();
  expect((await near.press('down', 'enter', 'p').settle()).step().text()).toContain('Another window');
  await near.stop();
  const other = await (await open({ memory })).click('Other save').settle();
  expect([goldOf(await begin({ memory })), goldOf(hurry(other, 6))]).toEqual([10, 50]);
  expect(goldOf(hurry((await open({ memory })).click('New game').press('down', 'enter'), 6))).toBe(130);
});

test('a damaged save is reported, and a new game can start', async () => {
  const memory = new Map();
  await (await begin({ memory })).stop();
  for (const [name, content] of memory) memory.set(name, content.slice(0, 40));
  const game = await open({ memory });
  expect(game.text()).toMatch(/save cannot be loaded/);
  expect(status(hurry(game.press('enter'), 6))).toContain('● 130');
});

test('on a small screen, the camera keeps the cursor in sight', async () => {
  const game = await begin({ width: 50, height: 16 });
  for (const [keys, x, y] of [
    [['left', 'up'], 0, 0],
    [['right', 'down'], 12, 6],
  ]) {
    for (let step = 0; step < 12; step++) game.press(...keys);
    const [column, row] = cellOf(game, x, y);
    expect([column >= 0 && column < 50, row >= 1 && row < 14]).toEqual([true, true]);
  }
});

const hasMap = (game) => game.text().includes('╭ Map');

/** The colours of the minimap, one for each tile. */
function pixelsOf(game) {
  const { x: left, y: top } = game.locate('╭ Map');
  return Array.from({ length: 8 * 13 }, (_, at) => {
    const [x, y] = [at % 13, Math.floor(at / 13)];
    return game.cell(left + 1 + x, top + 1 + (y >> 1))[y % 2 ? 'bg' : 'fg'];
  });
}

test('a minimap shows while the field does not fit, unless it would crowd the screen', async () => {
  const game = await begin();
  const shownAt = ([width, height]) => hasMap(game.resize(width, height).step());
  const sizes = [
    [80, 24],
    [80, 23],
    [80, 18],
    [50, 40],
    [50, 14],
    [160, 50],
  ];
  expect(sizes.map(shownAt)).toEqual([false, false, true, true, false, false]);
});

test('the minimap shows a tower that is out of sight, and keeps clear of the cursor', async () => {
  const game = await begin({ width: 56, height: 22 });
  const toCorner = (...keys) => {
    for (let step = 0; step < 12; step++) game.press(...keys);
    return game;
  };
  const before = pixelsOf(toCorner('left', 'up'));
  const low = game.locate('╭ Map').y;
  toCorner('right', 'down').press('left', 'left', 'up', 'enter');
  expect(goldOf(game)).toBe(90);
  hurry(toCorner('left', 'up'), 20);
  expect(cellOf(game, 10, 5)[0]).toBeGreaterThan(56);
  expect(pixelsOf(game)[5 * 13 + 10]).not.toBe(before[5 * 13 + 10]);
  expect(pixelsOf(game)[5 * 13 + 11]).toBe(before[5 * 13 + 11]);
  expect(toCorner('right', 'down').locate('╭ Map').y).toBeLessThan(low);
});

test('a tap on the minimap goes to that tile, and builds nothing', async () => {
  const game = await begin({ width: 50, height: 36, capabilities: { touch: true } });
  const [corner, before] = [game.locate('╭ Map'), pixelsOf(game)];
  const isInSight = () => cellOf(game, 12, 2)[0] < 50;
  expect(isInSight()).toBe(false);
  game.click(corner.x + 13, corner.y + 2).click(corner.x + 13, corner.y + 2);
  expect([isInSight(), goldOf(game), game.locate('╭ Map')]).toEqual([true, 130, corner]);
  // What has gone out of sight is dimmer.
  expect(pixelsOf(game)[3 * 13 + 3]).toBeLessThan(before[3 * 13 + 3]);
});
