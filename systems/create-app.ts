import type { View } from '../components/view.ts';
import { App } from '../src/app/app.ts';
import type { AppOptions } from '../src/app/options.ts';
import type { NodeSpec } from '../src/ecs/node-spec.ts';
import { builtIns, spawnRoot } from './built-ins.ts';

/** Makes an app with the built-in systems. `root`, a view or a node, fills the screen. */
export function createApp(root?: View | NodeSpec, options: AppOptions = {}): App {
  const app = new App(options).use(builtIns);
  if (root !== undefined) spawnRoot(app, root);
  return app;
}
