import { createApp } from 'runeframe';

let loads = 0;

/** Runs an example's file up to its `app.run()`, and returns that app before it has started. */
export async function appOf(file) {
  const prototype = Object.getPrototypeOf(createApp());
  const { run } = prototype;
  const apps = [];
  prototype.run = async function () {
    apps.push(this);
  };
  try {
    await import(
      /* @vite-ignore */ `${new URL(file, new URL('../../examples/', import.meta.url)).pathname}?app=${loads++}`
    );
  } finally {
    prototype.run = run;
  }
  return apps[0];
}
