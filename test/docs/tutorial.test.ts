import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import * as main from 'runeframe';
import * as game from 'runeframe/game';
import { drive } from 'runeframe/testing';
import * as widgets from 'runeframe/widgets';
import { expect, test } from 'vitest';

const page = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');
const programs = [...page.matchAll(/```ts\n(.*?)```/gs)].map(([, source]) => source);
const entries = { runeframe: main, 'runeframe/game': game, 'runeframe/widgets': widgets };

function playStep(number) {
  const { code } = transformSync(programs[number - 1].replace('await app.run();', ''), { loader: 'ts', format: 'cjs' });
  return drive(new Function('require', `${code}; return app;`)((name) => entries[name]));
}

/** Runs each leg for so many tiles. */
function run(maze, ...legs) {
  for (const [key, tiles] of legs) maze.press(key).step(tiles * 10 - 1);
  return maze;
}

test('the map is centred, and walls stop the hero', () => {
  expect(playStep(1).locate(':)')).toEqual({ x: 22, y: 9 });
  expect(run(playStep(2), ['right', 9], ['down', 9]).locate(':)')).toEqual({ x: 30, y: 11 });
});

test('coins are counted', () => {
  const maze = playStep(3);
  expect(maze.text()).toContain('Coins left: 6');
  expect(run(maze, ['right', 5]).text()).toContain('Coins left: 5');
});

test('the ghost catches a hero who stands still, and a second game can be won', () => {
  const maze = playStep(4).press('enter').advance(20);
  expect(maze.text()).toContain('The ghost got you.');
  expect(maze.press('enter').text()).toContain('Coins left: 6');
  run(maze, ['down', 4], ['right', 5], ['left', 3], ['up', 2], ['right', 2], ['up', 2], ['down', 2], ['right', 2]);
  run(maze, ['up', 2], ['right', 11], ['down', 4], ['left', 2], ['up', 2], ['left', 7]);
  expect(maze.text()).toContain('You got them all!');
});
