// What a player expects of any game.
import { saves } from 'runeframe/save';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { appOf } from '../support/load.ts';
import { play } from '../support/play.ts';
import { fly, hop } from './players.ts';

describe.each([
  ['breakout/main.ts', 'Paused'],
  ['platformer/main.ts', 'Paused'],
  ['swarm/main.tsx', 'How to play'],
])('%s', (file, paused) => {
  const start = async () => (await play(file)).press('enter').advance(0.1);

  test('q asks first', async () => {
    const game = (await start()).press('q', 'q');
    expect(game.text()).toContain('Quit this game?');
    expect(game.press('enter').text()).not.toContain('Quit this game?');
    expect(game.press('q').press('down', 'enter').app.running).toBe(false);
  });

  test('it pauses on p or when the focus goes, and p resumes, also with Caps Lock', async () => {
    const game = await start();
    for (const key of ['p', 'P']) {
      expect(game.press(key).text()).toContain(paused);
      expect(game.press(key).text()).not.toContain(paused);
    }
    expect(game.send({ type: 'focus', focused: false }).text()).toContain(paused);
  });
});

async function open(file, memory) {
  return drive((await appOf(file)).use(saves('test', { memory })));
}

test('the platformer keeps a rebound key and the best score', async () => {
  const memory = new Map();
  const game = await open('platformer/main.ts', memory);
  game.click('Help').click('Change the jump key').press('up').press('escape').click('Play');
  for (let beat = 0; beat < 200 && game.text().includes('Coins 0'); beat++) hop(game, 0, beat);
  await game.stop();
  const next = await open('platformer/main.ts', memory);
  expect(next.text()).toMatch(/Best: [1-9]/);
  expect(next.press('enter').text()).toContain('up jump');
});

test('the swarm keeps the best score', async () => {
  const memory = new Map();
  const game = (await open('swarm/main.tsx', memory)).press('enter');
  while (/Score 0/.test(game.text())) fly(game);
  const [, score] = /Score (\d+)/.exec(game.text());
  await game.stop();
  expect((await open('swarm/main.tsx', memory)).text()).toContain(`Best score ${score}`);
});

test.each([0.3, 0.5, 0.7, 0.9])('shrinking the window %f seconds after a serve scores nothing', async (seconds) => {
  const game = (await play('breakout/main.ts')).resize(100, 48).press('enter').step().press('space').advance(seconds);
  expect(game.resize(60, 12).step(2).text()).toContain('Score 0');
});

test.each(['kkkkkkkkkkkk', 'k>>'])('undo in the dungeon takes back the last real turn of %s', async (keys) => {
  const game = (await play('dungeon/main.ts')).press('enter').type(keys);
  const turn = () => Number(/Turn +(\d+)/.exec(game.text())[1]);
  const before = turn();
  expect(before).toBeLessThan(keys.length);
  game.press('u');
  expect(turn()).toBe(before - 1);
});
