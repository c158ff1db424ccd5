import { createApp } from 'runeframe';

let loads = 0;

/** Runs an example's file up to its `app.run()`, and returns its exports, with that `app` before it has started. */
export async function load(file) {
  const prototype = Object.getPrototypeOf(createApp());
  const { run } = prototype;
  const apps = [];
  prototype.run = async function () {
    apps.push(this);
  };
  try {
    const exported = await import(
      /* @vite-ignore */ `${new URL(file, new URL('../../examples/', import.meta.url)).pathname}?app=${loads++}`
    );
    return { ...exported, app: apps[0] };
  } finally {
    prototype.run = run;
  }
}

/** The app of an example, before it has started. */
export const appOf = async (file) => (await load(file)).app;
