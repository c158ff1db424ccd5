// Scripted players, for the tests and the pictures. They act only by keys.
import { Position } from 'runeframe';
import { HIVE_SIZE, hives, SHIP_SIZE, ships } from '../../examples/swarm/battle.ts';

/** Takes one action in the dungeon, going by the screen alone. */
export function delve(game) {
  const screen = game.text();
  const [, health, most] = screen.match(/you +(\d+)\/(\d+)/).map(Number);
  const [, pack] = screen.match(/Pack {3}([!?/]*)/);
  const foes = screen.match(/│ (rat|goblin|skeleton|troll) +\d+\/\d+/g)?.length ?? 0;
  const wanted = ['/', most - health >= 20 && '!', foes > 1 && '?'].find((glyph) => glyph && pack.includes(glyph));
  if (wanted) return game.press('i', ...new Array(pack.indexOf(wanted)).fill('down'), 'enter');
  if (foes > 0) return game.press('f');
  return game.press(game.lines().at(-3).includes('explored') ? '>' : 'x');
}

/** Flies for a tenth of a second: under the nearest hive, with a nova whenever there is one. */
export function fly(game) {
  const { world } = game.app;
  const middles = (query, size) => [...world.inject(query)].map((entity) => world.get(entity, Position).x + size / 2);
  const [ship] = middles(ships, SHIP_SIZE);
  const [offset = 0] = middles(hives, HIVE_SIZE)
    .map((x) => x - ship)
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  return game.press(Math.abs(offset) < 4 ? 'down' : offset < 0 ? 'left' : 'right', 'space').step(5);
}

/** For each level of the platformer, the beats on which to jump. */
const JUMPS = [
  [22, 48, 60, 88, 100, 112],
  [4, 18, 37, 48, 64, 75, 89, 101, 116, 122, 136, 155],
  [15, 30, 49, 81, 92, 101, 111, 122, 164],
];

/** Plays one beat of five frames of a level, which starts with one tap to the right. */
export function hop(game, level, beat) {
  if (beat === 0) game.step(30).press('right');
  return JUMPS[level].includes(beat) ? game.press('space').step(4) : game.step(5);
}
