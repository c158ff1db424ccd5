import { type Clip, defineSystem, type Entity, Input, Position, query, Style, Time, text, type World } from 'runeframe';
import {
  Camera,
  Collider,
  Collisions,
  Scenes,
  Sprite,
  TileBody,
  TileMapContent,
  Tweens,
  Velocity,
} from 'runeframe/game';
import { Speaker } from 'runeframe/sound';
import * as art from './art.ts';
import { HERO_BOX } from './level.ts';
import { Best, Coin, Controls, Enemy, Goal, Hero, LEVELS, Progress, Walker } from './model.ts';
import * as sounds from './sounds.ts';

// In cells and seconds.
const RUN_SPEED = 24;
const WALK_SPEED = 7;
const JUMP_SPEED = 32;
const GRAVITY = 70;
/** A jump still counts this long after leaving a ledge, or before landing. */
const GRACE = 0.1;

const heroes = query(Hero, TileBody);
const levelOf = (world: World, entity: Entity) => world.parent(entity) ?? world.root;

const pause = defineSystem({
  name: 'pause',
  phase: 'input',
  inject: { controls: Controls, input: Input, scenes: Scenes },
  run({ controls, input: { current: event }, scenes }) {
    if (controls.current === 'quit') scenes.push('quit');
    else if (controls.current === 'pause' || (event?.type === 'focus' && !event.focused)) scenes.push('pause');
  },
});

const steer = defineSystem({
  name: 'steer',
  phase: 'fixed',
  inject: { heroes, hero: Hero, vel: Velocity, body: TileBody, sprite: Sprite, controls: Controls, time: Time },
  run({ heroes, hero, vel, body, sprite, controls, time }, world) {
    for (const e of heroes) {
      const grounded = body.hitY[e] === 1;
      const run = controls.axis('run');
      hero.footing[e] = grounded ? GRACE : hero.footing[e] - time.delta;
      hero.wish[e] = controls.pressed('jump') ? GRACE : hero.wish[e] - time.delta;
      if (hero.footing[e] > 0 && hero.wish[e] > 0) {
        vel.y[e] = -JUMP_SPEED;
        hero.footing[e] = hero.wish[e] = 0;
        world.inject(Speaker).play(sounds.jump, { from: e });
      }
      vel.x[e] = run * RUN_SPEED;
      sprite.art[e] = !grounded ? art.jumping : run === 0 ? art.standing : art.running;
      if (run !== 0) sprite.flipX[e] = Number(run < 0);
    }
  },
});

const patrol = defineSystem({
  name: 'patrol',
  phase: 'fixed',
  inject: { walkers: query(Walker), pos: Position, vel: Velocity, body: TileBody, sprite: Sprite },
  run({ walkers, pos, vel, body, sprite }, world) {
    for (const e of walkers) {
      const { map } = world.get(levelOf(world, e), TileMapContent);
      const { width, height } = sprite.art[e];
      const toe = pos.x[e] + (sprite.flipX[e] ? 0 : width);
      const atLedge = !map.solid(toe / map.tileWidth, (pos.y[e] + height) / map.tileHeight);
      if (body.hitX[e] !== 0 || atLedge) sprite.flipX[e] ^= 1;
      vel.x[e] = sprite.flipX[e] ? -WALK_SPEED : WALK_SPEED;
    }
  },
});

const fall = defineSystem({
  name: 'fall',
  phase: 'fixed',
  inject: { heroes, pos: Position, vel: Velocity, time: Time },
  run({ heroes, pos, vel, time }, world) {
    for (const e of heroes) {
      const { map } = world.get(levelOf(world, e), TileMapContent);
      vel.y[e] += GRAVITY * time.delta;
      if (pos.y[e] > map.height * map.tileHeight) loseLife(world, e);
    }
  },
});

const meet = defineSystem({
  name: 'meet',
  phase: 'fixed',
  after: 'collide',
  inject: { collisions: Collisions, vel: Velocity, enemy: Enemy, progress: Progress, best: Best, scenes: Scenes },
  run({ collisions, vel, enemy, progress, best, scenes }, world) {
    for (const { entity: hero, other } of collisions.entered) {
      if (!world.has(hero, TileBody)) return;
      if (world.has(other, Coin)) {
        best.set(Math.max(best.get(), ++progress.getMut().coins));
        vanish(world, other, '+1', sounds.coin);
      } else if (world.has(other, Goal)) {
        world.inject(Speaker).play(sounds.goal);
        if (progress.get().level === LEVELS.length - 1) return scenes.push('end');
        progress.getMut().level++;
        return scenes.go('play');
      } else if (enemy.stompable[other] && vel.y[hero] > 0) {
        vel.y[hero] = -JUMP_SPEED * 0.7;
        vanish(world, other, 'pop!', sounds.stomp);
      } else {
        loseLife(world, hero);
      }
    }
  },
});

/** Replaces an entity with a word that rises and fades. */
function vanish(world: World, entity: Entity, word: string, clip: Clip): void {
  world.inject(Speaker).play(clip, { from: entity });
  const { x, y } = world.get(entity, Position);
  const label = world.spawn(text(word, { x, y, bold: true, fg: 0xffffff }), levelOf(world, entity));
  const tweens = world.inject(Tweens);
  tweens.to(label, Position, { y: y - 3 }, { seconds: 0.6, ease: 'out' });
  tweens.to(label, Style, { fg: 0xffd93b }, { seconds: 0.6, done: () => world.despawn(label) });
  world.despawn(entity);
}

/** Ends the game, or carries the hero back to the start, through walls and enemies. */
function loseLife(world: World, hero: Entity): void {
  world.inject(Speaker).play(sounds.hurt, { from: hero });
  world.remove(hero, TileBody);
  world.remove(hero, Collider);
  world.add(hero, Velocity);
  world.set(levelOf(world, hero), Camera, { shake: 3 });
  if (--world.inject(Progress).getMut().lives === 0) {
    world.inject(Scenes).push('end');
    return;
  }
  const { startX, startY } = world.get(hero, Hero);
  const done = () => {
    world.add(hero, TileBody);
    world.add(hero, Collider, HERO_BOX);
    world.inject(Controls).stop();
  };
  world.inject(Tweens).to(hero, Position, { x: startX, y: startY }, { seconds: 1.2, ease: 'inOut', done });
}

export const rules = [pause, steer, patrol, fall, meet];
