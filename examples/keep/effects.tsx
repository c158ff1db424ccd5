// What events look like. The game plays the same without this file.
import { defineSystem, Inert, Position, Random, Time, text } from 'runeframe';
import { BigText, Camera, Dissolve, Flash, Particles, Scenes, Sprite, sprite, Tweens, Velocity } from 'runeframe/game';
import { ART } from './art.ts';
import { FOES, TOWERS } from './kinds.ts';
import { middleOf, siteOf } from './level.ts';
import { Breach, Built, bolts, Hit, News, Settings, Slain, Sold, stageOf, Tower } from './model.ts';
import { GOLD } from './theme.ts';

/** More would only hide the battle. */
const MAX_SPARKS = 600;

const sparks = defineSystem({
  name: 'sparks',
  phase: 'fixed',
  after: 'wound',
  inject: { hits: Hit, slain: Slain, particles: Particles, settings: Settings },
  runIf: ({ hits, slain }) => hits.size + slain.size > 0,
  run({ hits, slain, particles, settings }) {
    let room = settings.get().sparks ? MAX_SPARKS - particles.size : 0;
    for (const { at, kind } of hits) {
      if (room <= 0) continue;
      const { splash, color: fade } = TOWERS[kind];
      const count = 1 + 2 * splash;
      particles.emit({
        count,
        speed: [6, 10 + 3 * splash],
        life: [0.1, 0.25],
        aspect: 2,
        color: 0xfff6c0,
        fade,
        ...at,
      });
      room -= count;
    }
    for (const { at, kind } of slain) {
      if (room <= 0) continue;
      const { gold, color } = FOES[kind];
      const count = 3 + gold;
      particles.emit({ count, speed: [6, 16], life: [0.2, 0.4], gravity: 14, aspect: 2, color, fade: 0xa07f52, ...at });
      room -= count;
    }
  },
});

const lightning = defineSystem({
  name: 'lightning',
  phase: 'fixed',
  after: 'collide',
  before: 'pierce',
  inject: { bolts, pos: Position, vel: Velocity, particles: Particles, random: Random, time: Time },
  runIf: ({ bolts }) => bolts.size > 0,
  run({ bolts, pos, vel, particles, random, time: { delta } }) {
    for (const bolt of bolts) {
      if (particles.size > 2 * MAX_SPARKS) break;
      for (let ago = 0; ago < delta; ago += delta / 10) {
        const x = pos.x[bolt] - vel.x[bolt] * ago + random.range(0, 1);
        const y = pos.y[bolt] - vel.y[bolt] * ago + random.range(0, 0.5);
        particles.emit({ x, y, life: 0.25, color: 0xffffff, fade: TOWERS.storm.color });
      }
    }
  },
});

const quake = defineSystem({
  name: 'quake',
  inject: { breaches: Breach, settings: Settings },
  runIf: ({ breaches }) => breaches.size > 0,
  run({ breaches, settings }, world) {
    for (const { harm } of breaches) {
      if (!settings.get().shake) continue;
      world.set(stageOf(world), Camera, { shake: Math.min(3, 1 + harm / 2) });
      world.set(stageOf(world), Flash, { color: 0xff2020, amount: 0.3, seconds: 0.8 });
    }
  },
});

const masonry = defineSystem({
  name: 'masonry',
  inject: { built: Built, sold: Sold, particles: Particles, tweens: Tweens, settings: Settings },
  runIf: ({ built, sold }) => built.size + sold.size > 0,
  run({ built, sold, particles, tweens, settings }, world) {
    for (const { tower } of built) {
      if (!world.alive(tower)) continue;
      const burst = { count: 16, speed: [8, 16], life: 0.4, aspect: 2, color: 0xfff6c0, fade: 0xe08a1e } as const;
      if (settings.get().sparks) particles.emit({ ...middleOf(world.get(tower, Tower)), ...burst });
      if (settings.get().shake) world.add(tower, Flash);
    }
    // The ruin is only for show, so it lies outside what a save holds.
    for (const { kind, level, ...tile } of sold) {
      const ruin = world.spawn(sprite(ART[kind], { ...siteOf(tile), with: [Dissolve, Inert] }), stageOf(world));
      world.set(ruin, Sprite, { frame: level - 1 });
      tweens.to(ruin, Dissolve, { amount: 1 }, { seconds: 0.4, done: () => world.despawn(ruin) });
    }
  },
});

const herald = defineSystem({
  name: 'herald',
  inject: { news: News, tweens: Tweens, scenes: Scenes },
  runIf: ({ news }) => news.size > 0,
  run({ news, tweens, scenes }, world) {
    for (const { headline, detail } of news) {
      const last = world.find('banner');
      if (last !== undefined) world.despawn(last);
      const banner = world.spawn(
        <vstack
          name="banner"
          x="center"
          y="center"
          padding={[1, 4]}
          align="center"
          bg="background"
          with={[Dissolve, Inert]}
        >
          <BigText text={headline} colors={GOLD} />
          {text(detail, { fg: 'text' })}
        </vstack>,
        scenes.root,
      );
      // In real time, so that it can be read in fast-forward too.
      const timing = { seconds: 1.2, ease: (time: number) => Math.max(0, 3 * time - 2), real: true };
      tweens.to(banner, Dissolve, { amount: 1 }, { ...timing, done: () => world.despawn(banner) });
    }
  },
});

/** The systems that answer events with something to see. */
export const effects = [sparks, lightning, quake, masonry, herald];
