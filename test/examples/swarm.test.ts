import { Particles } from 'runeframe/game';
import { expect, test } from 'vitest';
import { play } from '../support/play.ts';
import { fly } from './players.ts';

const start = async (options) => (await play('swarm/main.tsx', options)).press('enter');

function playOut(game, act) {
  const most = { bullets: 0, particles: 0 };
  for (let actions = 0; actions < 1500 && !game.text().includes('Fly again'); actions++) {
    act(game);
    most.bullets = Math.max(most.bullets, Number(game.text().match(/Bullets (\d+)/)[1]));
    most.particles = Math.max(most.particles, game.app.world.inject(Particles).size);
  }
  return most;
}

test('a pilot who aims wins, through thousands of bullets', async () => {
  const game = await start();
  const { bullets, particles } = playOut(game, fly);
  expect(game.text()).toContain('The swarm is beaten');
  expect(bullets).toBeGreaterThan(2000);
  expect(particles).toBeGreaterThan(1000);
}, 120_000);

test('one who hides in a corner loses, and the next game starts afresh', async () => {
  const game = (await start()).press('left');
  playOut(game, () => game.step(6));
  expect(game.text()).toContain('Your ship is lost');
  expect(game.press('enter').step().text()).toMatch(/Wave 1\/3 +Score 0 +Bullets \d\n/);
  expect(game.app.world.inject(Particles).size).toBe(0);
}, 120_000);

test('the help pauses everything, and a seed gives the same battle', async () => {
  const [game, twin] = [await start(), await start()];
  expect(game.advance(3).text()).toBe(twin.advance(3).text());
  const paused = game.press('p').text();
  expect(paused).toContain('How to play');
  expect(game.advance(1).text()).toBe(paused);
  expect(game.press('escape').text()).not.toContain('How to play');
  expect(game.text()).not.toBe(game.advance(0.5).text());
});

test('a small screen gets braille and a large one half blocks', async () => {
  const game = (await start()).advance(1);
  expect(game.text()).toMatch(/[\u2801-\u28ff]/);
  expect(game.resize(1, 1).resize(200, 60).text()).toMatch(/^[^\u2801-\u28ff]*▀[^\u2801-\u28ff]*$/);
});

test('among braille dots the ship is solid', async () => {
  const game = (await start()).advance(1);
  expect(
    game
      .lines()
      .slice(-5, -1)
      .join('')
      .match(/[\u2580-\u259f]/g).length,
  ).toBeGreaterThan(5);
});
