import type { App } from 'runeframe';

/** Makes a task of what a game's callback returned, if that is a promise: should it reject, the app stops with this name. */
export function supervise(app: App, name: string, result: unknown): void {
  if (!(result instanceof Promise)) return;
  // An app that has stopped starts no task.
  result.catch(() => {});
  app.task(Object.defineProperty(() => result, 'name', { value: name }));
}
