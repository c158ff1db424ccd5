import assert from 'node:assert/strict';
import { test } from 'node:test';
import { drive } from 'runeframe/testing';
import { createGame } from './game.tsx';

test('the hero takes a coin by running over it', () => {
  const game = drive(createGame());
  assert.match(game.text(), /Coins: 0/);
  game.press('right').advance(2);
  assert.match(game.text(), /Coins: 1/);
});

test('a wall stops the hero', () => {
  const game = drive(createGame());
  const start = game.locate(':)');
  game.press('up').advance(1);
  assert.deepEqual(game.locate(':)'), start);
});
