import assert from 'node:assert/strict';
import { test } from 'node:test';
import { drive } from 'runeframe/testing';
import { createGame } from './game.tsx';

test('one player takes a coin, and the other sees it', () => {
  const host = drive(createGame());
  const [ann, bob] = [host.join({ name: 'ann' }), host.join({ name: 'bob' })];
  ann.press('right').advance(1);
  assert.match(bob.text(), /ann: [1-9] +bob: 0/);
  assert.deepEqual([ann.sounds[0].clip.name, bob.sounds], ['chime', []]);
});

test('a player who leaves is gone from the field', async () => {
  const host = drive(createGame());
  const [ann, bob] = [host.join({ name: 'ann' }), host.join({ name: 'bob' })];
  await ann.stop();
  assert.doesNotMatch(bob.step().text(), /ann/);
});

test('coins outlast the server, for the one who took them', async () => {
  const memory = new Map<string, string>();
  const first = drive(createGame({ memory }));
  first.join({ name: 'ann', key: 'hers' }).press('right').advance(1);
  await first.stop();
  const second = drive(createGame({ memory }));
  second.join({ name: 'ann', key: 'hers' });
  assert.match(second.join({ name: 'ann' }).text(), /ann: [1-9] +ann: 0/);
});
