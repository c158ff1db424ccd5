import { createApp, Random } from 'runeframe';
import { drive } from 'runeframe/testing';
import { vi } from 'vitest';

let loads = 0;

/** Runs an example's file up to its `app.run()`, and hands that app to a driver instead of a terminal. */
export async function play(file, { seed = 1, ...screen } = {}) {
  let app;
  const run = vi.spyOn(Object.getPrototypeOf(createApp()), 'run').mockImplementation(async function () {
    app = this;
  });
  try {
    await import(/* @vite-ignore */ `${new URL(`../../examples/${file}`, import.meta.url).pathname}?load=${loads++}`);
  } finally {
    run.mockRestore();
  }
  app.world.inject(Random).reseed(seed);
  return drive(app, screen);
}
