// Undo and Continue. Both are saves: the first in memory, the second in a slot.
import { type Entity, state, type World } from 'runeframe';
import { Autosave, defineSave, type SaveData } from 'runeframe/save';
import { TILES } from './level.ts';
import { Run } from './things.ts';

const MAX_UNDO = 50;

export const Game = defineSave({ name: 'dungeon', state: [Run], assets: { TILES } });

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
  const before = Game.capture(world, viewportOf(world));
  const { turns, depth } = world.inject(Run).get();
  action();
  // A bump into a wall is no turn.
  const now = world.inject(Run).get();
  if ((now.turns !== turns || now.depth !== depth) && past.push(before) > MAX_UNDO) past.shift();
  return now.outcome ? world.inject(Autosave).clear() : world.inject(Autosave).now();
}

export function undo(world: World): Promise<void> {
  const before = world.inject(Past).getMut().pop();
  if (before) load(world, before);
  return world.inject(Autosave).now();
}
