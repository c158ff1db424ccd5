// The game scene, with the game kit's tile map, camera and sprites.
import { createApp, Layer, Position, runes, state, vstack } from 'runeframe';
import { Camera, defineSprite, gameKit, sprite, TileMap, tilemap } from 'runeframe/game';
import { jsx } from 'runeframe/jsx-runtime';
import { H, W } from '../scenes.mjs';

const Hud = state('Hud', () => []);

// <hstack gap={2}>{labels.map((label) => <text>{label}</text>)}</hstack>
function HudRow(ctx) {
  const labels = ctx.inject(Hud).get();
  return jsx('hstack', { gap: 2, height: 1, children: labels.map((label) => jsx('text', { children: label })) });
}

/** The app, and the function that brings it to frame i. */
export function createGame(scene) {
  const looks = scene.tiles.map(({ char, fg, bg }) => [char, { look: runes(char).fg(fg).bg(bg) }]);
  const map = new TileMap([scene.map[0].length, scene.map.length], Object.fromEntries(looks));
  scene.map.forEach((row, y) => row.forEach((kind, x) => map.set(x, y, scene.tiles[kind].char)));
  const viewport = vstack({ width: W, height: H - 1 }, tilemap(map, { name: 'level', with: [Camera] }));
  const app = createApp(vstack({}, [HudRow, viewport])).use(gameKit);
  const { world } = app;
  const level = world.find('level');
  const arts = scene.kinds.map(({ rows, fg }) =>
    defineSprite({ frames: [rows], palette: { '▄': fg, '█': fg, '▀': fg } }),
  );
  const spawn = ({ kind, x, y, z }) => world.spawn(sprite(arts[kind], { x, y, z }), level);
  const entities = scene.sprites.map(spawn);
  const [{ x, y }, { z }] = [world.store(Position), world.store(Layer)];
  const mutate = (i) => {
    const { sprites, camera, turnover } = scene;
    world.inject(Hud).set(scene.hud);
    world.set(level, Camera, { x: camera.x + W / 2, y: camera.y + (H - 1) / 2 });
    if (i === 0) return;
    for (const entity of entities.splice(0, turnover)) world.despawn(entity);
    for (let k = 0; k < entities.length; k++) {
      x[entities[k]] = sprites[k].x;
      y[entities[k]] = sprites[k].y;
      z[entities[k]] = sprites[k].z;
    }
    for (const each of sprites.slice(-turnover)) entities.push(spawn(each));
  };
  return { app, mutate };
}
