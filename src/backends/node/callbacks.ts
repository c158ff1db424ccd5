import { createHook, executionAsyncResource } from 'node:async_hooks';
import type { CallbackWatcher } from '../../core/platform.ts';

/** Tells of every callback of the event loop, with the owner that its timer, request or promise was given. */
export function watchCallbacks<Owner>(watcher: CallbackWatcher<Owner>): () => void {
  const tag = Symbol('owner');
  type Tagged = { [tag]?: Owner };
  const hook = createHook({
    init(_id, _type, _trigger, resource) {
      const owner = watcher.owner();
      if (owner !== undefined) Reflect.set(resource, tag, owner);
    },
    before: () => watcher.before((executionAsyncResource() as Tagged | undefined)?.[tag]),
    after: () => watcher.after(),
  }).enable();
  return () => void hook.disable();
}
