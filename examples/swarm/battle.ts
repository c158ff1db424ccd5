// The rules. They count in the units of an arena of one size, so the game is the same on any screen.
import {
  type Clip,
  defineComponent,
  defineSystem,
  type Entity,
  f32,
  i32,
  Position,
  query,
  Random,
  rect,
  state,
  Time,
  u32,
  type World,
} from 'runeframe';
import { Collider, Collisions, defineActions, Particles, Scenes, Velocity } from 'runeframe/game';
import { Speaker } from 'runeframe/sound';
import * as sounds from './sounds.ts';

export const ARENA = { width: 200, height: 116 };
export const WAVES = 3;
export const SHIELD = 40;
export const HIVE_HEALTH = 400;
export const NOVA_SECONDS = 6;
export const SHIP_SIZE = 5;
export const HIVE_SIZE = 14;
const HIVE_COLORS = [0xff4f9a, 0xffa53d, 0xa879ff];

// Collision layers.
const SHIP = 1;
const SHOT = 2;
const SPORE = 4;
const HIVE = 8;

export const Ship = defineComponent('Ship');
export const Hive = defineComponent('Hive', { health: i32, phase: f32, spin: f32, color: u32 });
export const Bullet = defineComponent('Bullet', { color: u32 });

export const ships = query(Ship);
export const hives = query(Hive);
export const bullets = query(Bullet);

export const Battle = state('Battle', () => ({ steps: 0, wave: 0, score: 0, shield: SHIELD, charge: NOVA_SECONDS }));

export const Best = state('Best', () => 0);

// Where the terminal reports no releases, the ship keeps going until `stop`.
export const Controls = defineActions(
  'Controls',
  {
    left: ['left', 'at:a'],
    right: ['right', 'at:d'],
    stop: ['down', 'at:s'],
    nova: ['space', 'up', 'at:w'],
    pause: ['p', 'escape', '?'],
    quit: ['q'],
  },
  { steer: { minus: 'left', plus: 'right', stop: 'stop' } },
);

/** Entities here are only boxes that move. The picture is drawn from their positions. */
export function startBattle(world: World, root: Entity): void {
  world.inject(Battle).reset();
  world.inject(Controls).stop();
  const arena = world.spawn(rect({ name: 'arena', hidden: true }), root);
  const body = Collider({ width: SHIP_SIZE, height: SHIP_SIZE, layer: SHIP, mask: SPORE });
  world.spawn(rect({ x: ARENA.width / 2, y: ARENA.height - 12, with: [Ship, Velocity, body] }), arena);
}

const shot = rect({ with: [Collider({ width: 2, height: 2, layer: SHOT, mask: SPORE | HIVE })] });
const spore = rect({ with: [Collider({ width: 2, height: 2, layer: SPORE })] });

function fire(world: World, from: Entity, angle: number, speed: number, color: number): void {
  const { x, y } = world.get(from, Position);
  const middle = world.get(from, Collider).width / 2 - 1;
  const bullet = world.spawn(world.has(from, Ship) ? shot : spore, world.parent(from));
  world.add(bullet, Position, { x: x + middle, y: y + middle });
  world.add(bullet, Velocity, { x: Math.cos(angle) * speed, y: Math.sin(angle) * speed });
  world.add(bullet, Bullet, { color });
}

function playAt(world: World, clip: Clip, at: Entity): void {
  world.inject(Speaker).play(clip, { pan: (1.6 * world.get(at, Position).x) / ARENA.width - 0.8 });
}

const pilot = defineSystem({
  name: 'pilot',
  phase: 'fixed',
  inject: { ships, controls: Controls, pos: Position, vel: Velocity, battle: Battle, time: Time, random: Random },
  run({ ships, controls, pos, vel, battle, time, random }, world) {
    const now = battle.getMut();
    now.steps++;
    now.charge = Math.min(NOVA_SECONDS, now.charge + time.delta);
    for (const ship of ships) {
      pos.x[ship] = Math.max(2, Math.min(ARENA.width - SHIP_SIZE - 2, pos.x[ship]));
      vel.x[ship] = controls.axis('steer') * 55;
      for (const side of [-1, 1]) fire(world, ship, -Math.PI / 2 + side * random.range(0, 0.2), 110, 0x6fe8ff);
      if (!controls.pressed('nova') || now.charge < NOVA_SECONDS) continue;
      now.charge = 0;
      playAt(world, sounds.nova, ship);
      for (let count = 0; count < 700; count++)
        fire(world, ship, random.range(-Math.PI, 0), random.range(55, 85), 0xd8fff0);
    }
  },
});

const swarm = defineSystem({
  name: 'swarm',
  phase: 'fixed',
  inject: { hives, hive: Hive, pos: Position, battle: Battle, time: Time, random: Random, scenes: Scenes },
  run({ hives, hive, pos, battle, time, random, scenes }, world) {
    const now = battle.getMut();
    if (now.shield === 0 || (hives.size === 0 && now.wave === WAVES)) return scenes.push('end');
    if (hives.size === 0) {
      now.wave++;
      world.inject(Speaker).play(sounds.wave);
      for (const [index, color] of HIVE_COLORS.slice(0, now.wave).entries()) {
        const parts = [
          Hive({ health: HIVE_HEALTH, phase: index * 2.1, spin: index === 1 ? -0.5 : 0.5, color }),
          Collider({ width: HIVE_SIZE, height: HIVE_SIZE, layer: HIVE }),
        ];
        world.spawn(rect({ x: 0, y: -HIVE_SIZE, with: parts }), world.find('arena'));
      }
    }
    const seconds = now.steps * time.delta;
    for (const entity of hives) {
      const phase = hive.phase[entity];
      pos.x[entity] = (ARENA.width - HIVE_SIZE) / 2 + 62 * Math.sin(seconds * 0.2 + phase);
      pos.y[entity] += (28 + 10 * Math.cos(seconds * 0.3 + phase) - pos.y[entity]) * 2 * time.delta;
      if (now.steps % 2 === 1 || pos.y[entity] < 0) continue;
      // Arms that turn as they fire make spirals.
      for (let arm = 0; arm < 5; arm++) {
        const angle = (arm * 2 * Math.PI) / 5 + seconds * hive.spin[entity];
        fire(world, entity, angle, random.range(15, 19), hive.color[entity]);
      }
    }
  },
});

const hits = defineSystem({
  name: 'hits',
  phase: 'fixed',
  after: 'collide',
  inject: { collisions: Collisions, particles: Particles, pos: Position, hive: Hive, bullet: Bullet, battle: Battle },
  run({ collisions, particles, pos, hive, bullet, battle }, world) {
    const now = battle.getMut();
    const burst = (at: Entity, count: number, speed: number, color: number) => {
      const middle = world.get(at, Collider).width / 2;
      const place = { x: pos.x[at] + middle, y: pos.y[at] + middle };
      particles.emit({ ...place, count, speed: [0, speed], life: [0.2, speed / 40], drag: 1.5, color, fade: 0x301830 });
    };
    // Hundreds of shots may land in a step, and one now and then is heard for them all.
    let pops = now.steps % 4 === 0 ? 1 : 0;
    for (const { entity, other } of collisions.entered) {
      if (world.has(entity, Ship)) {
        now.shield = Math.max(0, now.shield - 1);
        burst(entity, now.shield > 0 ? 12 : 600, now.shield > 0 ? 35 : 90, 0xff5040);
        playAt(world, now.shield > 0 ? sounds.struck : sounds.blast, entity);
        if (now.shield === 0) world.despawn(entity);
        world.despawn(other);
        continue;
      }
      const isHive = world.has(other, Hive);
      burst(entity, 3, 25, isHive ? 0xffffff : bullet.color[other]);
      if (pops-- > 0) playAt(world, sounds.pop, entity);
      world.despawn(entity);
      if (isHive && --hive.health[other] > 0) continue;
      if (isHive) burst(other, 1200, 100, hive.color[other]);
      if (isHive) playAt(world, sounds.blast, other);
      now.score += isHive ? 1000 : 1;
      world.despawn(other);
    }
  },
});

const cull = defineSystem({
  name: 'cull',
  phase: 'fixed',
  inject: { bullets, pos: Position },
  run({ bullets, pos: { x, y } }, world) {
    for (const bullet of bullets) {
      if (x[bullet] < -1 || y[bullet] < -1 || x[bullet] > ARENA.width || y[bullet] > ARENA.height)
        world.despawn(bullet);
    }
  },
});

export const battleSystems = [pilot, swarm, hits, cull];
