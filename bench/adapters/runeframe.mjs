// The public API and the real terminal backend, with one entity for each label, sprite and line.
import { PassThrough } from 'node:stream';
import {
  canvas,
  createApp,
  hstack,
  Position,
  Scroll,
  Sizing,
  Surface,
  TextContent,
  terminal,
  text,
  vstack,
} from 'runeframe';
import { H, W } from '../scenes.mjs';

const label = (l) => text(l.text, { fg: l.fg });

function dashboard(world, scene) {
  const root = world.spawn(hstack({ width: scene.width }));
  const columns = scene.columns.map((labels) => {
    const stack = world.spawn(vstack({ grow: 1, align: 'right' }), root);
    return { stack, entities: labels.map((l) => world.spawn(label(l), stack)) };
  });
  return { root, columns };
}

/** Each builds its scene and returns the function that brings it to frame i. */
export const scenes = {
  counter(world, scene) {
    const entity = dashboard(world, scene).columns[scene.col].entities[scene.row];
    return () => world.set(entity, TextContent, { content: scene.label.text });
  },
  sprites(world, scene) {
    const { sprites, bg } = scene;
    world.spawn(text(scene.backdrop.join('\n'), { fg: scene.fg, bg }));
    const entities = sprites.map((s) => world.spawn(text(s.char, { x: 0, y: 0, fg: s.fg, bg })));
    const { x, y } = world.store(Position);
    return () => {
      for (let k = 0; k < sprites.length; k++) {
        x[entities[k]] = sprites[k].x;
        y[entities[k]] = sprites[k].y;
      }
    };
  },
  plasma(world, scene) {
    const surface = new Surface(W, H);
    world.spawn(canvas(surface));
    return () => {
      surface.bg.set(scene.frames[scene.index]);
      surface.touch();
    };
  },
  scroll(world, scene) {
    const log = world.spawn(vstack({ width: W, height: H }, scene.lines));
    return () => world.set(log, Scroll, { y: scene.top });
  },
  relayout(world, scene) {
    const { root } = dashboard(world, scene);
    return () => world.set(root, Sizing, { width: scene.width });
  },
  churn(world, scene) {
    const { columns } = dashboard(world, scene);
    return (i) => {
      if (i === 0) return;
      columns.forEach(({ stack, entities }, c) => {
        for (const entity of entities.splice(0, scene.turnover)) world.despawn(entity);
        for (const l of scene.columns[c].slice(-scene.turnover)) entities.push(world.spawn(label(l), stack));
      });
    };
  },
};

/** Starts an app on the sink, draws frame 0, and returns what the benchmark drives. */
export function start(app, sink, mutate) {
  app.start(terminal({ input: new PassThrough(), output: sink }));
  const frame = (i) => {
    mutate(i);
    app.step();
  };
  frame(0);
  return { frame };
}

export async function setup(scene, sink, { ecs = false } = {}) {
  if (scene.name === 'game') {
    // Only this scene pays for loading the game kit.
    const { app, mutate } = (await import('./runeframe-game.mjs')).createGame(scene);
    if (ecs) void app.world.ecs;
    return start(app, sink, mutate);
  }
  const app = createApp();
  if (ecs) void app.world.ecs;
  return start(app, sink, scenes[scene.name](app.world, scene));
}
