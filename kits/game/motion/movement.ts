import { type App, defineSystem, Position, query, Time } from 'runeframe';
import { Frozen } from '../scenes/frozen.ts';
import { TileMapContent } from '../tiles/tile-map.ts';
import { Collider, TileBody, Velocity } from './motion.ts';
import { Course, sweep } from './sweep.ts';

const move = defineSystem({
  name: 'move',
  keepsColumns: false,
  phase: 'fixed',
  last: true,
  inject: { movers: query(Position, Velocity).without(TileBody, Frozen), pos: Position, vel: Velocity, time: Time },
  runIf({ movers, vel, time }) {
    if (time.scale > 0) for (const entity of movers) if (vel.x[entity] || vel.y[entity]) return true;
    return false;
  },
  run({ movers, pos, vel, time: { delta } }) {
    for (const entity of movers) {
      pos.x[entity] += (vel.x[entity] || 0) * delta;
      pos.y[entity] += (vel.y[entity] || 0) * delta;
    }
  },
});

/** Adds the systems that apply `Velocity`. */
export function motion(app: App): void {
  const x = new Course();
  const y = new Course();
  const moveBodies = defineSystem({
    name: 'sweep',
    keepsColumns: false,
    phase: 'fixed',
    after: move,
    inject: {
      bodies: query(Position, Velocity, TileBody).without(Frozen),
      pos: Position,
      vel: Velocity,
      box: Collider,
      body: TileBody,
      content: TileMapContent,
      time: Time,
    },
    runIf({ bodies, vel, body, time }) {
      if (time.scale === 0) return false;
      for (const entity of bodies) {
        if (vel.x[entity] || vel.y[entity] || body.hitX[entity] || body.hitY[entity]) return true;
      }
      return false;
    },
    run({ bodies, pos, vel, box, body, content, time: { delta } }, world) {
      for (const entity of bodies) {
        const map = content.map[world.parent(entity) ?? world.root];
        if (map === undefined || !world.has(entity, Collider)) {
          throw new Error(`Entity ${entity} has a TileBody. Give it a Collider too, and spawn it under a tilemap().`);
        }
        x.start = pos.x[entity];
        y.start = pos.y[entity];
        x.size = box.width[entity];
        y.size = box.height[entity];
        x.wasStopped = body.hitX[entity] !== 0;
        y.wasStopped = body.hitY[entity] !== 0;
        x.distance = (vel.x[entity] || 0) * delta;
        y.distance = (vel.y[entity] || 0) * delta;
        if (!Number.isFinite(x.start + y.start + x.size + y.size + x.distance + y.distance)) {
          throw new RangeError(
            `Entity ${entity} is a ${x.size} by ${y.size} TileBody at ${x.start}, ${y.start} with a velocity of ` +
              `${vel.x[entity]}, ${vel.y[entity]}. Keep them all finite.`,
          );
        }
        sweep(map, x, y);
        pos.x[entity] = x.start + x.distance;
        pos.y[entity] = y.start + y.distance;
        body.hitX[entity] = x.hit;
        body.hitY[entity] = y.hit;
        if (x.hit !== 0) vel.x[entity] = 0;
        if (y.hit !== 0) vel.y[entity] = 0;
      }
    },
  });
  app.addSystem(move, moveBodies);
}
