// What events look like. The game plays the same without this file.
import { defineSystem } from 'runeframe';
import { Camera, Flash, Particles } from 'runeframe/game';
import { FOES, TOWERS } from './kinds.ts';
import { middleOf } from './level.ts';
import { Breach, Built, Hit, Run, Settings, Slain, Tower } from './model.ts';

const battleEffects = defineSystem({
  name: 'battleEffects',
  phase: 'fixed',
  inject: { hits: Hit, slain: Slain, breaches: Breach, particles: Particles, settings: Settings, run: Run },
  runIf: ({ run }) => run.get().fighting,
  run({ hits, slain, breaches, particles, settings }, world) {
    const { sparks, shake } = settings.get();
    for (const { at, kind } of hits) {
      const { splash, color } = TOWERS[kind];
      const burst = { count: 2 + 3 * splash, speed: [4, 8 + 3 * splash], life: [0.1, 0.3] } as const;
      if (sparks) particles.emit({ ...at, ...burst, aspect: 2, color: 0xffffff, fade: color });
    }
    for (const { at, kind } of slain) {
      const { gold, color } = FOES[kind];
      const burst = { count: 4 + gold, speed: [4, 14], life: [0.2, 0.5], gravity: 14 } as const;
      if (sparks) particles.emit({ ...at, ...burst, aspect: 2, color, fade: 0x503828 });
    }
    const stage = world.find('stage');
    for (const { harm } of breaches) {
      if (!shake || stage === undefined) continue;
      world.set(stage, Camera, { shake: Math.min(3, 1 + harm / 2) });
      world.set(stage, Flash, { color: 0xff2020, amount: 0.4, seconds: 0.6 });
    }
  },
});

const buildEffects = defineSystem({
  name: 'buildEffects',
  inject: { built: Built, particles: Particles, settings: Settings },
  runIf: ({ built }) => built.size > 0,
  run({ built, particles, settings }, world) {
    for (const { tower } of built) {
      if (!world.alive(tower)) continue;
      const burst = { count: 16, speed: [8, 16], life: 0.4, aspect: 2, color: 0xfff6c0, fade: 0xe08a1e } as const;
      if (settings.get().sparks) particles.emit({ ...middleOf(world.get(tower, Tower)), ...burst });
      if (settings.get().shake) world.add(tower, Flash);
    }
  },
});

export const effects = [battleEffects, buildEffects];
