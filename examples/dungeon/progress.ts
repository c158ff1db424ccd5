// Undo and Continue. Both are saves: the first in memory, the second in a slot.
import { type App, type Entity, Log, state, type World } from 'runeframe';
import { defineSave, type SaveData, Saves } from 'runeframe/save';
import { TILES } from './level.ts';
import { Fighter, Loot, Monster, Place, Run } from './things.ts';

const SLOT = 'run';
const MAX_UNDO = 50;

const Game = defineSave({
  name: 'dungeon',
  components: [Place, Fighter, Monster, Loot],
  state: [Run],
  assets: { TILES },
});

/** The run that the title screen offers to continue. */
export const Saved = state<SaveData | undefined>('Saved', () => undefined);
/** The game before each of the latest actions. */
export const Past = state<SaveData[]>('Past', () => []);

const viewportOf = (world: World): Entity => world.find('viewport') ?? world.root;

/** Puts a saved game in the place of the present one. */
export function load(world: World, data: SaveData): void {
  const present = world.children(viewportOf(world));
  Game.restore(world, data, viewportOf(world));
  for (const entity of present) world.despawn(entity);
}

/** Does something that can be undone, and saves the run. One that has ended cannot be continued. */
export function act(world: World, action: () => void): Promise<void> {
  const past = world.inject(Past).getMut();
  if (past.push(Game.capture(world, viewportOf(world))) > MAX_UNDO) past.shift();
  action();
  return save(world);
}

export function undo(world: World): Promise<void> {
  const before = world.inject(Past).getMut().pop();
  if (before) load(world, before);
  return save(world);
}

function save(world: World): Promise<void> {
  const slots = world.inject(Saves);
  const done = world.inject(Run).get().outcome
    ? slots.remove(SLOT)
    : slots.write(SLOT, Game.capture(world, viewportOf(world)));
  // A full disk is no reason to end the game.
  return done.catch((error: Error) => void world.inject(Run).getMut().log.push(error.message));
}

/** Looks for a run to continue. */
export function findSavedRun(app: App): void {
  app.task(async ({ world }) => {
    const slots = world.inject(Saves);
    const found = slots.read(SLOT).catch(() => slots.read(SLOT, { previous: true }));
    world.inject(Saved).set(await found.catch((error: Error) => void world.inject(Log).write(error.message, 'error')));
  });
}
