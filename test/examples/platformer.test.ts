import { Bounds, Position, query } from 'runeframe';
import { Parallax, worldToScreen } from 'runeframe/game';
import { expect, test } from 'vitest';
import { play } from '../support/play.ts';
import { hop } from './players.ts';

const hud = (game) => game.lines()[0];

test.each([
  [80, 24],
  [200, 60],
])('at %i by %i and without key releases, all three levels can be won', async (width, height) => {
  const game = (await play('platformer/main.ts', { width, height })).press('enter');
  const won = () => game.text().includes('You win!');
  for (const [level, name] of ['meadow', 'ridge', 'tower'].entries()) {
    expect(hud(game)).toMatch(new RegExp(`♥♥♥.*${level + 1}/3 ${name}`));
    for (let beat = 0; beat < 200 && hud(game).includes(name) && !won(); beat++) hop(game, level, beat);
  }
  expect(game.text()).toMatch(/You win![\s\S]*Coins gathered: [1-9]\d/);
  expect(hud(game.press('enter'))).toMatch(/♥♥♥ +Coins 0 +1\/3 meadow/);
});

test('a pause stops the hero, and running into danger three times ends the game', async () => {
  const game = (await play('platformer/main.ts')).press('enter').press('right').advance(0.3).press('p');
  const paused = game.text();
  expect([paused.includes('Paused'), game.advance(1).text()]).toEqual([true, paused]);
  game.press('p');
  for (let second = 0; second < 60 && !game.text().includes('Game over'); second++) {
    game.press('right', 'space').advance(1);
  }
  expect(game.text()).toMatch(/···[\s\S]*Game over/);
});

test('the clock stands still in a pause, and ends the game when it runs out', async () => {
  const game = (await play('platformer/main.ts')).press('enter');
  expect(hud(game.advance(1.5))).toContain('meadow 89s');
  expect(hud(game.press('p').advance(2))).toContain('meadow 89s');
  game.press('p');
  for (let frame = 0; frame < 880; frame++) game.app.step(0.1);
  expect(hud(game)).toMatch(/♥♥♥.*meadow 1s/);
  expect(game.advance(1).text()).toMatch(/meadow 0s[\s\S]*Game over/);
});

test('every other tile of grass is mirrored', async () => {
  const game = (await play('platformer/main.ts')).press('enter').step(5);
  const { world } = game.app;
  const grass = (column) => {
    const { x, y } = worldToScreen(world, world.find('level'), { x: 4 * column, y: 28 });
    return [0, 1, 2, 3].map((across) => game.cell(x + across, y));
  };
  expect(grass(2)).not.toEqual(grass(1));
  expect(grass(2)).toEqual(grass(1).reverse());
});

test('the help screen rebinds the jump key', async () => {
  const game = (await play('platformer/main.ts')).click('Help').click('Change the jump key').press('j');
  expect(game.text()).toMatch(/jump +j /);
  expect(hud(game.press('escape').click('Play'))).toContain('j jump');
});

test('the level fills a large screen as it does a small one, and the scenery slides more slowly', async () => {
  const game = (await play('platformer/main.ts')).press('enter').step(5);
  const { world } = game.app;
  const heroRows = () => world.get(world.find('hero'), Bounds).height;
  expect([heroRows(), game.resize(200, 60).step() && heroRows()]).toEqual([3, 9]);
  for (let beat = 0; beat < 40; beat++) hop(game, 0, beat);
  const slid = [...world.inject(query(Parallax)), world.find('level')].map((layer) => -world.get(layer, Position).x);
  expect(new Set(slid).size).toBe(5);
  expect(Math.max(...slid)).toBe(slid.at(-1));
});
