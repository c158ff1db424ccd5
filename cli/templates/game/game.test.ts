import assert from 'node:assert/strict';
import { test } from 'node:test';
import { drive } from 'runeframe/testing';
import { createGame } from './game.tsx';

test('the hero takes a coin by running over it', () => {
  const game = drive(createGame()).press('enter');
  assert.match(game.text(), /Coins: 0/);
  game.press('right').advance(2);
  assert.match(game.text(), /Coins: 1/);
  assert.equal(game.sounds[0].clip.name, 'chime');
});

test('a wall stops the hero', () => {
  const game = drive(createGame()).press('enter');
  const start = game.locate(':)');
  game.press('up').advance(1);
  assert.deepEqual(game.locate(':)'), start);
});

test('a game that was quit from its pause menu can be continued', async () => {
  const memory = new Map<string, string>();
  const first = drive(createGame({ memory })).press('enter', 'right').advance(2);
  const left = first.text();
  await first.press('escape').stop();
  const second = drive(createGame({ memory }));
  assert.match(second.text(), /Continue/);
  assert.equal(second.press('enter').text(), left);
});
