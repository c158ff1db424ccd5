// How foes come, walk and die.
import { defineSystem, type Entity, type Point, Position, query, Time, type World } from 'runeframe';
import { Collider, Space, Sprite, sprite } from 'runeframe/game';
import { ART, BAR_WIDTH } from './art.ts';
import { Ways } from './building.ts';
import { FOES, type FoeKind, TOWERS, toughness } from './kinds.ts';
import { CAVE, DOOR, map, SKY } from './level.ts';
import { AIR, actorsOf, Breach, Foe, foes, GROUND, Health, HealthBar, Hit, Run, Slain } from './model.ts';

// Where the sprite of a foe that stands on a tile has its left edge, and its top.
const leftOn = (column: number, width: number): number => column * map.tileWidth + ((map.tileWidth - width) >> 1);
const topOn = (row: number, height: number): number => (row + 1) * map.tileHeight - height;

/** Sends a foe on its way from a tile, as tough as the wave makes it. */
export function spawnFoe(world: World, kind: FoeKind, from: Point = CAVE): void {
  const { health, flies } = FOES[kind];
  const { width, height } = ART[kind];
  const { wave, difficulty } = world.inject(Run).get();
  const full = health * toughness(wave, difficulty);
  const { x, y } = flies ? DOOR : from;
  const parts = [
    Foe({ kind, x, y }),
    Health({ points: full, full }),
    Collider({ width, height, layer: flies ? AIR : GROUND }),
  ];
  const place = { x: leftOn(from.x, width), y: topOn(from.y, height), z: flies ? SKY : 0 };
  const foe = world.spawn(sprite(ART[kind], { ...place, with: parts }), actorsOf(world));
  if (width < BAR_WIDTH) return;
  world.spawn(sprite(ART.bar, { ...place, z: SKY, with: [HealthBar({ of: foe })] }), actorsOf(world));
}

/** The point that towers aim at. */
export function heartOf(world: World, foe: Entity): Point {
  const [{ x, y }, { width, height }] = [world.store(Position), world.store(Collider)];
  return { x: x[foe] + width[foe] / 2, y: y[foe] + height[foe] / 2 };
}

/** Walks each foe towards its tile, and there asks `Ways` for the next. */
export const march = defineSystem({
  name: 'march',
  phase: 'fixed',
  inject: { foes, foe: Foe, pos: Position, box: Collider, look: Sprite, ways: Ways, breaches: Breach, time: Time },
  runIf: ({ foes }) => foes.size > 0,
  run({ foes, foe, pos, box, look, ways, breaches, time: { delta } }, world) {
    for (const each of foes) {
      const kind = foe.kind[each];
      const { speed, harm } = FOES[kind];
      const isChilled = foe.chill[each] > 0;
      if (isChilled) foe.chill[each] -= delta;
      if (isChilled && foe.chill[each] <= 0) look.art[each] = ART[kind];

      const across = leftOn(foe.x[each], box.width[each]) - pos.x[each];
      const down = topOn(foe.y[each], box.height[each]) - pos.y[each];
      const share = Math.min(1, (speed * (isChilled ? 0.6 : 1) * delta) / Math.sqrt(across * across + 4 * down * down));
      pos.x[each] += across * share;
      pos.y[each] += down * share;
      // Its feet keep pace with the ground, at any speed.
      look.frame[each] = (pos.x[each] / 2 + pos.y[each]) & 1;
      if (share < 1) continue;

      if (foe.x[each] === DOOR.x && foe.y[each] === DOOR.y) {
        breaches.send({ harm });
        world.despawn(each);
        continue;
      }
      const next = ways.get().next(foe.x[each], foe.y[each]);
      if (next === undefined) continue;
      if (next.x !== foe.x[each]) look.flipX[each] = Number(next.x < foe.x[each]);
      foe.x[each] = next.x;
      foe.y[each] = next.y;
    }
  },
});

/** Turns hits into wounds, chills and deaths. */
export const wound = defineSystem({
  name: 'wound',
  phase: 'fixed',
  after: 'pierce',
  inject: { hits: Hit, slain: Slain, space: Space, foe: Foe, health: Health },
  runIf: ({ hits }) => hits.size > 0,
  run({ hits, slain, space, foe, health }, world) {
    for (const { at, target, kind, damage } of hits) {
      const { splash, chill } = TOWERS[kind];
      const victims = splash ? space.within(at, splash, { aspect: 2, mask: chill ? GROUND | AIR : GROUND }) : [target];
      for (const victim of victims) {
        // An earlier hit of this step may have killed it.
        if (!world.alive(victim)) continue;
        health.points[victim] -= Math.max(1, damage - FOES[foe.kind[victim]].armor);
        if (chill > 0 && foe.chill[victim] <= 0) world.set(victim, Sprite, { art: ART[`${foe.kind[victim]} iced`] });
        if (chill > 0) foe.chill[victim] = chill;
        if (health.points[victim] > 0) continue;
        slain.send({ at: heartOf(world, victim), kind: foe.kind[victim] });
        world.despawn(victim);
      }
    }
  },
});

/** Keeps each bar over its foe, and shortens those of the foes that were hurt. */
export const showHealth = defineSystem({
  name: 'showHealth',
  inject: {
    bars: query(HealthBar),
    hurt: query(Health).changed(Health),
    bar: HealthBar,
    health: Health,
    pos: Position,
  },
  runIf: ({ bars }) => bars.size > 0,
  run({ bars, hurt, bar, health: { points, full }, pos }, world) {
    for (const each of bars) {
      const foe = bar.of[each];
      if (foe === undefined) continue;
      pos.x[each] = pos.x[foe];
      pos.y[each] = pos.y[foe] - 1;
    }
    for (const foe of hurt) {
      for (const each of world.referrers(foe, HealthBar, 'of')) {
        world.set(each, Sprite, { frame: Math.ceil((BAR_WIDTH * points[foe]) / full[foe]) });
      }
    }
  },
});
