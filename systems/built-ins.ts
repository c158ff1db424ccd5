import { Style } from '../components/appearance.ts';
import { Grid } from '../components/grid.ts';
import { Focus, Input, Keyboard } from '../components/input.ts';
import { Bounds, Placement, Position, Scroll, Sizing, Stack } from '../components/layout.ts';
import { toNode } from '../components/nodes.ts';
import { FrameBuffer, Terminal } from '../components/screen.ts';
import type { View } from '../components/view.ts';
import type { App } from '../src/app/app.ts';
import { Log } from '../src/app/log.ts';
import { defineSystem } from '../src/app/system.ts';
import { withDefaults } from '../src/ecs/component.ts';
import type { NodeSpec } from '../src/ecs/node-spec.ts';
import { describeScreen } from './aria/describe.ts';
import { ENGINE, Engine } from './engine.ts';
import { defineLayout } from './extensions.ts';
import { CurrentKey } from './input/current-key.ts';
import { layOutGrid } from './layout/grid.ts';
import { TerminalService } from './render/terminal-service.ts';
import { followTerminal, themeRoles } from './render/theme-roles.ts';

const inject = { engine: ENGINE };

// Those named `engine:` hold what must go on when a user replaces one of the others.
const SYSTEMS = [
  defineSystem({ name: 'focus', phase: 'input', inject, run: ({ engine }) => engine.router.toEntities() }),
  defineSystem({ name: 'input', phase: 'input', last: true, inject, run: ({ engine }) => engine.router.toViews() }),
  defineSystem({
    name: 'engine:keys',
    phase: 'input',
    last: true,
    inject,
    run: ({ engine }) => engine.router.finish(),
  }),
  defineSystem({ name: 'layout', phase: 'layout', inject, run: ({ engine }) => engine.layout() }),
  defineSystem({ name: 'engine:views', phase: 'layout', inject, run: ({ engine }) => engine.runViews() }),
  defineSystem({ name: 'alignment', phase: 'alignment', inject, run: ({ engine }) => engine.align() }),
  defineSystem({ name: 'engine:bounds', phase: 'alignment', inject, run: ({ engine }) => engine.locate() }),
  defineSystem({ name: 'render', phase: 'render', inject, run: ({ engine }) => engine.render() }),
  defineSystem({ name: 'engine:cursor', phase: 'render', inject, run: ({ engine }) => engine.showPointers() }),
];

const grids = defineLayout(Grid, layOutGrid);

/** Adds the built-in systems and the services that they keep. */
export function builtIns(app: App): void {
  const { world, runner } = app;
  const { display } = runner;
  const { registry } = world;
  const engine = new Engine(app);
  for (const type of [Sizing, Style, Placement, Bounds, Scroll, Stack])
    registry.add(world.root, registry.store(type), withDefaults(type).stored);
  world.inboxes.warn = (text) => world.inject(Log).write(text, 'warn');
  display.roles = themeRoles(world, display);
  display.describe = () => describeScreen(world, engine.boxTree, engine.focus);
  const suitTheme = followTerminal(world, display);
  display.onChange = () => {
    app.insertResource(FrameBuffer, display.surface);
    world.touch(Terminal);
    suitTheme();
  };
  app
    .insertResource(ENGINE, engine)
    .insertResource(FrameBuffer, display.surface)
    .insertResource(Terminal, new TerminalService(display, () => registry.changed || registry.onChange()))
    .insertResource(Keyboard, new CurrentKey(runner))
    .insertResource(Input, engine.input)
    .insertResource(Focus, engine.focus)
    .addSystem(...SYSTEMS)
    .use(grids)
    .onStop(() => engine.views.cleanUp())
    .onStop(() => engine.boxTree.release());
}

/** Spawns the root, which fills the screen on each axis where it asks for no size. */
export function spawnRoot(app: App, root: View | NodeSpec): void {
  const { world } = app;
  const entity = world.spawn(toNode(root));
  app.startHooks.unshift(() => {
    if (!world.alive(entity) || world.has(entity, Position)) return;
    const { width, height } = world.get(entity, Sizing);
    if (width === 'auto') world.set(entity, Sizing, { width: 'fill' });
    if (height === 'auto' && !app.runner.display.capabilities.inline) world.set(entity, Sizing, { height: 'fill' });
  });
}
