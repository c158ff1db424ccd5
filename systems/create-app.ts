import type { View } from '../components/view.ts';
import { App, type Launcher } from '../src/app/app.ts';
import { replayedOptions, takeWishes } from '../src/app/environment.ts';
import type { AppOptions } from '../src/app/options.ts';
import type { NodeSpec } from '../src/ecs/node-spec.ts';
import { builtIns, spawnRoot } from './built-ins.ts';

function findLauncher(): Promise<Launcher> | undefined {
  const wishes = takeWishes();
  return wishes && import('../kits/devtools/launch.ts').then(({ launcher }) => launcher(wishes));
}

/** Makes an app with the built-in systems. `root`, a view or a node, fills the screen. */
export function createApp(root?: View | NodeSpec, options: AppOptions = {}): App {
  const app = new App({ ...options, ...replayedOptions() }).use(builtIns);
  app.findLauncher = findLauncher;
  if (root !== undefined) spawnRoot(app, root);
  return app;
}
