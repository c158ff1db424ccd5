import { worldToScreen } from 'runeframe/game';

/** Tiles of the field with the key of a tower, in the order of buying. A tile that comes again is an upgrade. */
const PLAN =
  `3,4,1 4,2,1 6,2,1 4,4,2 6,4,3 3,4 8,3,4 4,4 4,2 8,5,2 3,2,3 8,3 6,3,4 8,5 6,3 6,2 8,2,2 8,2 4,3,4 4,3 6,3 8,3 4,3 4,4 8,5`
    .split(' ')
    .map((step) => step.split(',').map(Number));

export const goldOf = (game) => Number(game.text().match(/● (\d+)/)[1]);
export const isOver = (game) => game.text().includes('were slain');

/** The cell of the screen in the middle of a tile of the field. */
export function cellOf({ app: { world } }, x, y) {
  const cell = worldToScreen(world, world.find('stage'), { x: (7 + x) * 6 + 3, y: (4 + y) * 3 + 1 });
  return [cell.x, cell.y];
}

/** A player of Keep. Each call buys what the gold allows, sends a wave if none is on its way, and waits a little. */
export function defender(bought = 0) {
  const defend = (game) => {
    for (; defend.bought < PLAN.length; defend.bought++) {
      const [x, y, key] = PLAN[defend.bought];
      const before = goldOf(game);
      if (!game.text().includes('Next:')) break;
      if (key) game.press(String(key));
      if (goldOf(game.click(...cellOf(game, x, y))) === before) break;
    }
    game.press('n');
    // Long frames, so that few are drawn.
    for (let frame = 0; frame < 5; frame++) game.app.step(0.1);
  };
  defend.bought = bought;
  return defend;
}
