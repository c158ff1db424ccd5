import { Random } from 'runeframe';
import { saves } from 'runeframe/save';
import { Volume } from 'runeframe/sound';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { createDelve } from '../../examples/delve/game.ts';
import { appOf } from '../support/load.ts';

const heard = (game) => [...new Set(game.sounds.map(({ clip }) => clip.name))];

/** Each game, with some play from its title on, and what that sounds like. */
const GAMES = {
  'breakout/main.ts': [(game) => game.press('enter').press('space').advance(6), ['brick', 'lost']],
  'platformer/main.ts': [(game) => game.press('enter').advance(0.5).press('space').advance(0.2), ['theme', 'jump']],
  'swarm/main.tsx': [(game) => game.press('enter').step().press('space').advance(2), ['wave', 'nova', 'pop']],
  'dungeon/main.ts': [(game) => game.press('enter').type('xfff'.repeat(8)), ['stairs', 'slain']],
  'keep/main.ts': [(game) => game.press('enter').advance(1).press('enter').press('n').advance(0.5), ['built', 'horn']],
};

test.each(Object.keys(GAMES))('%s has sounds, and keeps its volume', async (file) => {
  const [act, sounds] = GAMES[file];
  const memory = new Map();
  const start = async () => {
    const app = (await appOf(file)).use(saves('test', { memory }));
    app.world.inject(Random).reseed(1);
    return drive(app).settle();
  };
  const game = act(await start());
  expect(heard(game)).toEqual(expect.arrayContaining(sounds));
  expect(game.press('-').press('m').text()).toContain('Sound off');
  await game.stop();
  const again = await start();
  expect(again.app.world.inject(Volume).get()).toMatchObject({ level: 0.6, muted: true });
  await again.stop();
});

test('in delve a player hears their own fights, and everybody the chat', () => {
  const host = drive(createDelve({ seed: 1 }));
  const [ann, bob] = [host.join({ name: 'ann' }), host.join({ name: 'bob' })];
  for (let turn = 0; turn < 300 && !heard(ann).includes('hit'); turn++) ann.press('x');
  ann.press('t').type('m\n');
  expect([heard(ann), heard(bob)]).toEqual([expect.arrayContaining(['hit', 'talk']), ['talk']]);
  expect(bob.press('m').text()).toContain('Sound off');
});
