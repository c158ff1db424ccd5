// Continue: the game is saved after each wave, on a pause and on quitting.
import { type App, state, type World } from 'runeframe';
import { Scenes } from 'runeframe/game';
import { defineSave, type SaveData, Saves } from 'runeframe/save';
import { toast } from 'runeframe/widgets';
import { ART } from './art.ts';
import { actorsOf, Bolt, Foe, Health, HealthBar, Run, Shot, Tower, Wave } from './model.ts';

const SLOT = 'siege';

const Game = defineSave({
  name: 'keep',
  components: [Tower, Foe, Health, HealthBar, Shot, Bolt],
  state: [Run, Wave],
  assets: ART,
});

/** The game that the title screen offers to continue. */
export const Saved = state<SaveData | undefined>('Saved', () => undefined);

// A full disk or a damaged save is no reason to end the game.
const reportTo = (world: World) => (error: Error) => void toast(world, error.message, { tone: 'danger' });

/** Fills an empty field from a save. One that cannot be loaded leaves a new game. */
export function load(world: World, data: SaveData): void {
  try {
    Game.restore(world, data, actorsOf(world));
  } catch (error) {
    reportTo(world)(error as Error);
  }
}

/** Writes the game as it is now. */
export function save(world: World): Promise<void> {
  const data = Game.capture(world, actorsOf(world));
  world.inject(Saved).set(data);
  return world.inject(Saves).write(SLOT, data).catch(reportTo(world));
}

/** A game that has ended cannot be continued. */
export function forget(world: World): Promise<void> {
  world.inject(Saved).reset();
  return world.inject(Saves).remove(SLOT).catch(reportTo(world));
}

/** Looks for a save at the start, and writes one at the end. */
export function keepProgress(app: App): void {
  const { world } = app;
  app.task(async () => {
    const slots = world.inject(Saves);
    const found = slots.read(SLOT).catch((error: Error) => {
      reportTo(world)(error);
      return slots.read(SLOT, { previous: true });
    });
    world.inject(Saved).set(await found.catch(reportTo(world)));
  });
  app.onStop(() => (world.inject(Scenes).current === 'play' ? save(world) : undefined));
}
