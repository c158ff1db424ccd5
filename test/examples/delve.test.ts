import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { createDelve } from '../../examples/delve/game.ts';

const start = (seed = 1, options = {}) => drive(createDelve({ seed, ...options }), { width: 0, height: 0 });
const packOf = (player) => /Pack (\S*)/.exec(player.text())[1].replace('│', '');
const tiles = (player) => player.text().match(/[·▒@]/g).length;

test.each([1, 2, 3])('two players fight their way into the second cave (seed %i)', (seed) => {
  const host = start(seed);
  const party = [host.join({ name: 'ann' }), host.join({ name: 'bob', width: 40, height: 30 })];
  const news = new Set();
  for (let turn = 0; turn < 1500 && !party[1].text().includes('Cave 2'); turn++) {
    for (const player of party) player.press(turn % 60 < 30 ? 'x' : '>');
    news.add(/(ann|bob) slays/.exec(party[0].text())?.[0].slice(4));
  }
  for (const player of party) expect(player.text()).toContain('Cave 2. The way');
  expect(news).toContain('slays');
});

test('each has their own sight, pack and dialogs, and all share the chat', () => {
  const host = start();
  const [ann, bob] = [host.join({ name: 'ann' }), host.join({ name: 'bob' })];
  const seen = tiles(bob);
  for (let turn = 0; turn < 25; turn++) ann.press('x');
  expect(tiles(ann)).toBeGreaterThan(seen + 50);
  expect(tiles(bob)).toBeLessThanOrEqual(seen);
  bob.press('i');
  expect([bob.text().includes('heals you'), ann.text().includes('heals you')]).toEqual([true, false]);
  bob.press('enter');
  expect([packOf(bob), packOf(ann)[0]]).toEqual(['', '!']);
  bob.press('t').paste('quick \x1b[2J here').press('enter');
  expect(ann.text()).toMatch(/bob uses a potion[\s\S]*bob: quick.*here/);
  expect(bob.app.running).toBe(true);
});

test('a hero waits for the key that played it, whatever name comes with it', async () => {
  const host = start();
  const watcher = host.join({ name: 'cy' });
  const ann = host.join({ name: 'ann', key: 'SHA256:a' }).press('i', 'enter');
  expect(watcher.text().match(/@/g)).toHaveLength(2);
  await ann.stop();
  expect(watcher.step().text().match(/@/g)).toHaveLength(1);
  expect(packOf(host.join({ name: 'ann' }))).toBe('!');
  const back = host.join({ name: 'annie', key: 'SHA256:a' });
  expect([packOf(back), back.text()]).toEqual(['', expect.stringContaining('annie is back')]);
});

test('the cave, and each hero with their pack and what they have seen, outlast the server', async () => {
  const storage = { memory: new Map() };
  const evening = (seed) => drive(createDelve({ seed }, storage), { width: 0, height: 0 });
  const cave = (player) => player.lines().slice(0, 17);
  const first = evening(1);
  const ann = first.join({ name: 'ann', key: 'SHA256:a' }).press('i', 'enter');
  for (let turn = 0; turn < 30; turn++) ann.press('x');
  const left = cave(ann);
  await first.stop();
  const back = evening(2).join({ name: 'ann', key: 'SHA256:a' });
  expect([cave(back), back.text()]).toEqual([left, expect.stringContaining('ann is back')]);
});
