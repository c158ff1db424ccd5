// How foes come, walk and die.
import { defineSystem, type Entity, type Point, Position, query, Time, type World } from 'runeframe';
import { Collider, Space, Sprite, sprite } from 'runeframe/game';
import { artOf } from './art.ts';
import { Ways } from './building.ts';
import { FOES, type FoeKind, TOWERS, toughness } from './kinds.ts';
import { CAVE, cornerOf, DOOR, map } from './level.ts';
import { AIR, actorsOf, Breach, Foe, foes, GROUND, HealthBar, Hit, Run, Slain } from './model.ts';

export function spawnFoe(world: World, kind: FoeKind, number: number, from: Point = CAVE): Entity {
  const { size, flies } = FOES[kind];
  const { wave, difficulty } = world.inject(Run).get();
  const health = FOES[kind].health * toughness(wave, difficulty);
  const isBig = size === map.tileWidth;
  const { x, y } = flies ? DOOR : from;
  const parts = [
    Foe({ kind, x, y, lane: isBig ? 0 : number % 2, health, fullHealth: health }),
    Collider({ width: size, height: size / 2, layer: flies ? AIR : GROUND }),
  ];
  const foe = world.spawn(sprite(artOf(kind), { ...cornerOf(from), with: parts }), actorsOf(world));
  if (isBig) world.spawn(sprite(artOf('bar'), { x: 0, y: 0, with: [HealthBar({ of: foe })] }), actorsOf(world));
  return foe;
}

const wound = defineSystem({
  name: 'wound',
  phase: 'fixed',
  inject: { hits: Hit, slain: Slain, space: Space, foe: Foe, pos: Position, run: Run },
  runIf: ({ run }) => run.get().fighting,
  run({ hits, slain, space, foe, pos }, world) {
    for (const { at, target, kind, damage } of hits) {
      const { splash, chill } = TOWERS[kind];
      const victims = splash ? space.within(at, splash, { aspect: 2, mask: chill ? GROUND | AIR : GROUND }) : [target];
      for (const victim of victims) {
        // An earlier hit of this step may have killed it.
        if (!world.alive(victim)) continue;
        foe.health[victim] -= Math.max(1, damage - FOES[foe.kind[victim]].armor);
        if (chill > 0 && foe.chill[victim] <= 0) world.set(victim, Sprite, { art: artOf(`${foe.kind[victim]} iced`) });
        if (chill > 0) foe.chill[victim] = chill;
        if (foe.health[victim] > 0) continue;
        slain.send({ at: { x: pos.x[victim] + 2, y: pos.y[victim] + 1 }, kind: foe.kind[victim] });
        world.despawn(victim);
      }
    }
  },
});

const march = defineSystem({
  name: 'march',
  phase: 'fixed',
  inject: { foes, foe: Foe, pos: Position, ways: Ways, breaches: Breach, time: Time },
  runIf: ({ foes }) => foes.size > 0,
  run({ foes, foe, pos, ways, breaches, time: { delta } }, world) {
    for (const each of foes) {
      const { speed, harm } = FOES[foe.kind[each]];
      const isChilled = foe.chill[each] > 0;
      if (isChilled) foe.chill[each] -= delta;
      if (isChilled && foe.chill[each] <= 0) world.set(each, Sprite, { art: artOf(foe.kind[each]) });

      const across = foe.x[each] * map.tileWidth + 2 * foe.lane[each] - pos.x[each];
      const down = foe.y[each] * map.tileHeight + foe.lane[each] - pos.y[each];
      const share = (speed * (isChilled ? 0.5 : 1) * delta) / Math.sqrt(across * across + 4 * down * down);
      pos.x[each] += across * Math.min(1, share);
      pos.y[each] += down * Math.min(1, share);
      if (share < 1) continue;

      if (foe.x[each] === DOOR.x && foe.y[each] === DOOR.y) {
        breaches.send({ harm });
        world.despawn(each);
        continue;
      }
      const next = ways.get().next(foe.x[each], foe.y[each]);
      if (next === undefined) continue;
      if (next.x !== foe.x[each]) world.set(each, Sprite, { flipX: next.x < foe.x[each] });
      foe.x[each] = next.x;
      foe.y[each] = next.y;
    }
  },
});

const showHealth = defineSystem({
  name: 'showHealth',
  phase: 'fixed',
  inject: { bars: query(HealthBar), bar: HealthBar, foe: Foe, pos: Position, look: Sprite },
  runIf: ({ bars }) => bars.size > 0,
  run({ bars, bar, foe, pos, look }) {
    for (const each of bars) {
      const owner = bar.of[each];
      if (owner === undefined) continue;
      pos.x[each] = pos.x[owner];
      pos.y[each] = pos.y[owner] - 1;
      look.frame[each] = Math.ceil((6 * foe.health[owner]) / foe.fullHealth[owner]);
    }
  },
});

export const foeSystems = [wound, march, showHealth];
