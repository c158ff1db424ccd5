// The field as a host of players.
import { createApp, defineSystem, Position, query, runes } from 'runeframe';
import { defineSprite, gameKit, sprite, TileMap, tilemap, Velocity, Viewport } from 'runeframe/game';
import { jsx } from 'runeframe/jsx-runtime';
import { players } from 'runeframe/players';
import { bounced, FPS, field, GROUND, KINDS } from './field.mjs';

export function createHost(times = 1) {
  const { width, height, sprites } = field(times);
  const app = createApp(undefined, { fps: FPS, fixedHz: FPS }).use(gameKit);
  const { world } = app;
  const look = runes(GROUND.char).fg(GROUND.fg).bg(GROUND.bg);
  const stage = world.spawn(tilemap(new TileMap([width, height], { ' ': { look } })));
  const arts = KINDS.map(({ char, fg }) => defineSprite({ frames: [[char]], palette: { [char]: fg } }));
  const entities = sprites.map(({ kind, x, y, across, down }) =>
    world.spawn(sprite(arts[kind], { x, y, with: [Velocity({ x: across, y: down })] }), stage),
  );
  const bounce = ({ movers, position, velocity }) => {
    for (const each of movers) {
      velocity.x[each] = bounced(velocity.x[each], position.x[each], width - 1);
      velocity.y[each] = bounced(velocity.y[each], position.y[each], height - 1);
    }
  };
  const inject = { movers: query(Velocity), position: Position, velocity: Velocity };
  return app
    .addSystem(defineSystem({ name: 'bounce', inject, run: bounce }))
    .use(players(({ id }) => createApp(jsx(Viewport, { world, stage, follow: entities[id % entities.length] }))));
}
