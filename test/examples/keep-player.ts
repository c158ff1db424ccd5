// A scripted player of keep, for its tests and its picture. It goes by the screen, and acts by keys and clicks.
import { worldToScreen } from 'runeframe/game';
import { FIELD, middleOf } from '../../examples/keep/level.ts';

/** Tiles of the field with the key of a tower, in the order of buying. A tile that comes again is an upgrade. */
const planOf = (steps) => steps.split(' ').map((step) => step.split(',').map(Number));

const PLAN = planOf(
  '6,2,1 4,2,1 8,2,1 8,5,2 6,4,3 6,2 8,3,4 8,5 4,2 4,4,2 8,2 8,3 6,2 7,0,4 4,4 7,0 8,2 10,5,3 4,2 8,3 8,5',
);
/** Few towers at their best, and bows along the end of the road for the warlord. */
const HARD_PLAN = planOf(
  '6,3,1 4,3,1 6,3 4,3 6,2,2 6,2 6,4,3 6,3 8,3,4 8,3 8,3 6,2 8,2,3 4,3 8,5,1 8,5 8,5 4,2,1 4,2 4,2 10,5,1 10,5 10,5',
);

export const goldOf = (game) => Number(game.text().match(/● (\d+)/)[1]);
export const isOver = (game) => game.text().includes('were slain');

/** The cell of the screen in the middle of a tile of the field. */
export function cellOf({ app: { world } }, x, y) {
  const cell = worldToScreen(world, world.find('stage'), middleOf({ x: FIELD.x + x, y: FIELD.y + y }));
  return [cell.x, cell.y];
}

/** Lets time pass in the longest frames that lose none of it, so that few are drawn. */
export function hurry(game, frames) {
  for (let frame = 0; frame < frames; frame++) game.app.step(0.1);
  return game;
}

/** Follows a plan from one of its steps for as long as the gold lasts, and returns the next step. */
function buy(game, plan, from) {
  let step = from;
  for (; step < plan.length; step++) {
    const [x, y, key] = plan[step];
    const before = goldOf(game);
    if (key) game.press(String(key));
    if (goldOf(game.click(...cellOf(game, x, y))) === before) break;
  }
  return step;
}

/** Each call buys what the gold allows and sends a wave, unless one is on its way, and then waits a little. */
export function defender(bought = 0) {
  const defend = (game) => {
    if (game.text().includes('Next:')) {
      defend.bought = buy(game, PLAN, defend.bought);
      game.press('n');
    }
    hurry(game, 5);
  };
  defend.bought = bought;
  return defend;
}

/** A defender for Hard, who goes on buying during the last wave. */
export function veteran() {
  let bought = 0;
  return (game) => {
    const status = game.lines()[0];
    if (status.includes('Next:') || (status.includes('Wave 10/') && goldOf(game) >= 120)) {
      bought = buy(game, HARD_PLAN, bought);
      game.press('n');
    }
    hurry(game, 2);
  };
}
