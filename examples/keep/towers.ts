// How towers aim and fire, and how their shots fly.
import { defineSystem, type Entity, type Point, Position, query, Time, type World } from 'runeframe';
import { Space, sprite } from 'runeframe/game';
import { artOf } from './art.ts';
import { damageOf, rangeOf, TOWERS, type TowerKind } from './kinds.ts';
import { middleOf } from './level.ts';
import { AIR, actorsOf, GROUND, Hit, Run, Shot, Tower, towers } from './model.ts';

const SHOT_SPEED = 42;

export function spawnShot(world: World, from: Point, kind: TowerKind, level: number, target: Entity): void {
  const shot = Shot({ kind, damage: damageOf(kind, level), target });
  world.spawn(sprite(artOf(`${kind} shot`), { x: from.x, y: from.y, with: [shot] }), actorsOf(world));
}

const fire = defineSystem({
  name: 'fire',
  phase: 'fixed',
  inject: { towers, tower: Tower, space: Space, run: Run, time: Time },
  runIf: ({ run }) => run.get().fighting,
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
      spawnShot(world, { x: from.x, y: from.y - 1 }, kind, level, target);
    }
  },
});

const fly = defineSystem({
  name: 'fly',
  phase: 'fixed',
  inject: { shots: query(Shot), shot: Shot, pos: Position, hits: Hit, time: Time },
  runIf: ({ shots }) => shots.size > 0,
  run({ shots, shot, pos, hits, time: { delta } }, world) {
    for (const each of shots) {
      const target = shot.target[each];
      if (target === undefined) continue;
      const across = pos.x[target] + 2 - pos.x[each];
      const down = pos.y[target] + 1 - pos.y[each];
      const share = (SHOT_SPEED * delta) / Math.sqrt(across * across + 4 * down * down);
      pos.x[each] += across * Math.min(1, share);
      pos.y[each] += down * Math.min(1, share);
      if (share < 1) continue;
      hits.send({ at: { x: pos.x[each], y: pos.y[each] }, target, kind: shot.kind[each], damage: shot.damage[each] });
      world.despawn(each);
    }
  },
});

export const towerSystems = [fire, fly];
