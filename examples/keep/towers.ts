// How towers aim and fire, and how their shots fly.
import { defineSystem, type Entity, type Point, Position, query, Time, type World } from 'runeframe';
import { Collider, Collisions, Space, sprite, Velocity } from 'runeframe/game';
import { ART } from './art.ts';
import { heartOf } from './foes.ts';
import { damageOf, rangeOf, TOWERS } from './kinds.ts';
import { middleOf, SKY } from './level.ts';
import { AIR, actorsOf, Bolt, bolts, foes, GROUND, Hit, Shot, Tower, towers } from './model.ts';

const SHOT_SPEED = 36;
/** A bolt goes further in a step than a foe is wide, so only a swept collider finds all that it passes. */
const BOLT_SPEED = 240;
const BOLT_REACH = 32;

function boltParts(from: Point, to: Point, damage: number) {
  const [across, down] = [to.x - from.x, to.y - from.y];
  const pace = BOLT_SPEED / (Math.hypot(across, 2 * down) || 1);
  return [
    Bolt({ damage, life: BOLT_REACH / BOLT_SPEED }),
    Velocity({ x: across * pace, y: down * pace }),
    Collider({ layer: 0, mask: GROUND | AIR, swept: true }),
  ];
}

/** Fires once from the top of a tower. */
export function shoot(world: World, tower: Entity, target: Entity): void {
  const { kind, level, x, y } = world.get(tower, Tower);
  const damage = damageOf(kind, level);
  const middle = middleOf({ x, y });
  const top = { x: middle.x - 1, y: middle.y - 2 };
  const parts = kind === 'storm' ? boltParts(top, heartOf(world, target), damage) : [Shot({ kind, damage, target })];
  world.spawn(sprite(ART[`${kind} shot`], { x: top.x, y: top.y, z: SKY, with: parts }), actorsOf(world));
}

/** Has each tower that is loaded shoot at a foe in its range. */
export const fire = defineSystem({
  name: 'fire',
  phase: 'fixed',
  inject: { towers, foes, tower: Tower, space: Space, time: Time },
  runIf: ({ foes }) => foes.size > 0,
  run({ towers, tower, space, time }, world) {
    for (const each of towers) {
      tower.reload[each] -= time.delta;
      if (tower.reload[each] > 0) continue;
      const { kind, level, target: last, ...tile } = world.get(each, Tower);
      const from = middleOf(tile);
      const reach = { radius: rangeOf(kind, level), aspect: 2, mask: kind === 'cannon' ? GROUND : GROUND | AIR };
      // It stays on its last target while that is in range.
      const kept = last === undefined ? undefined : space.nearest(from, { ...reach, where: (foe) => foe === last });
      const target = kept ?? space.nearest(from, reach);
      if (target === undefined) continue;
      world.set(each, Tower, { target, reload: TOWERS[kind].reload });
      shoot(world, each, target);
    }
  },
});

/** Moves each shot towards its target, which it never misses. */
export const fly = defineSystem({
  name: 'fly',
  phase: 'fixed',
  inject: { shots: query(Shot), shot: Shot, pos: Position, box: Collider, hits: Hit, time: Time },
  runIf: ({ shots }) => shots.size > 0,
  run({ shots, shot, pos, box, hits, time: { delta } }, world) {
    for (const each of shots) {
      const target = shot.target[each];
      if (target === undefined) continue;
      const across = pos.x[target] + box.width[target] / 2 - pos.x[each];
      const down = pos.y[target] + box.height[target] / 2 - pos.y[each];
      const share = Math.min(1, (SHOT_SPEED * delta) / Math.sqrt(across * across + 4 * down * down));
      pos.x[each] += across * share;
      pos.y[each] += down * share;
      if (share < 1) continue;
      hits.send({ at: heartOf(world, target), target, kind: shot.kind[each], damage: shot.damage[each] });
      world.despawn(each);
    }
  },
});

/** Hits each foe that a bolt has passed, once. The kit moves the bolts. */
export const pierce = defineSystem({
  name: 'pierce',
  phase: 'fixed',
  after: 'collide',
  inject: { bolts, bolt: Bolt, collisions: Collisions, hits: Hit, time: Time },
  runIf: ({ bolts }) => bolts.size > 0,
  run({ bolts, bolt, collisions, hits, time }, world) {
    for (const { entity, other } of collisions.entered) {
      hits.send({ at: heartOf(world, other), target: other, kind: 'storm', damage: bolt.damage[entity] });
    }
    for (const each of bolts) {
      bolt.life[each] -= time.delta;
      if (bolt.life[each] <= 0) world.despawn(each);
    }
  },
});
