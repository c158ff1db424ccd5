import type { View } from '../components/view.ts';
import { App } from '../src/app/app.ts';
import type { AppOptions } from '../src/app/options.ts';
import { waitForRoom } from '../src/app/room.ts';
import type { NodeSpec } from '../src/ecs/node-spec.ts';
import { builtIns, spawnRoot } from './built-ins.ts';

/** Like `createApp`, for a tool's own app, such as a panel. The `RUNEFRAME_` variables do not apply to it. */
export function createToolApp(root?: View | NodeSpec, options: AppOptions = {}): App {
  const app = new App(options).use(builtIns);
  const [width, height] = app.options.minSize;
  if (width + height > 0) app.runner.wrap(waitForRoom(app.runner.display, { width, height }), 'room');
  if (root !== undefined) spawnRoot(app, root);
  return app;
}
