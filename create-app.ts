import type { View } from './components/view.ts';
import type { App, Launcher } from './src/app/app.ts';
import { guestSeed, replayedOptions, takeRequests, willReplay } from './src/app/environment.ts';
import type { AppOptions } from './src/app/options.ts';
import type { NodeSpec } from './src/ecs/node-spec.ts';
import { createToolApp } from './systems/tool-app.ts';

function findLauncher(): Promise<Launcher> | undefined {
  const requests = takeRequests();
  return (
    requests &&
    import('runeframe/devtools').then(
      ({ runWithTools }) =>
        (app, backend) =>
          runWithTools(app, backend, requests),
    )
  );
}

/** Makes an app with the built-in systems. `root`, a view or a node, fills the screen. */
export function createApp(root?: View | NodeSpec, options: AppOptions = {}): App {
  const seed = guestSeed();
  const app = createToolApp(root, seed === undefined ? { ...options, ...replayedOptions() } : { seed, ...options });
  app.runner.io.replaying = willReplay();
  app.findLauncher = findLauncher;
  return app;
}
