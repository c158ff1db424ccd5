import { Random } from 'runeframe';
import { drive } from 'runeframe/testing';
import { appOf } from './load.ts';

/** Runs an example's file up to its `app.run()`, and hands that app to a driver instead of a terminal. */
export async function play(file, { seed = 1, ...screen } = {}) {
  const app = await appOf(file);
  app.world.inject(Random).reseed(seed);
  return drive(app, screen);
}
