// Sending the waves, and deciding how they end.
import { defineSystem, Time, type World } from 'runeframe';
import { Scenes } from 'runeframe/game';
import { spawnFoe } from './foes.ts';
import { FOES, type FoeKind, WAVES } from './kinds.ts';
import { Breach, foes, Run, Slain, Wave } from './model.ts';
import { forget, save } from './progress.ts';

/** Each wave as a queue of foes. */
const QUEUES = WAVES.map((wave) =>
  Object.entries(wave).flatMap(([kind, count]) => Array<FoeKind>(count).fill(kind as FoeKind)),
);

export function callWave(world: World): void {
  const run = world.inject(Run);
  if (run.get().fighting) return;
  run.set({ ...run.get(), wave: run.get().wave + 1, fighting: true });
  world.inject(Wave).reset();
}

export const muster = defineSystem({
  name: 'muster',
  phase: 'fixed',
  inject: { run: Run, wave: Wave, time: Time },
  runIf: ({ run }) => run.get().fighting,
  run({ run, wave, time }, world) {
    const progress = wave.getMut();
    const kind = QUEUES[run.get().wave - 1]?.[progress.sent];
    // A timer would not be saved. A number is.
    progress.wait -= time.delta;
    if (kind === undefined || progress.wait > 0) return;
    spawnFoe(world, kind, progress.sent++);
    progress.wait = (1.5 * FOES[kind].size) / FOES[kind].speed;
  },
});

export const judge = defineSystem({
  name: 'judge',
  phase: 'fixed',
  inject: { run: Run, wave: Wave, foes, slain: Slain, breaches: Breach, scenes: Scenes },
  runIf: ({ run }) => run.get().fighting,
  run({ run, wave, foes, slain, breaches, scenes }, world) {
    for (const { kind } of slain) {
      run.getMut().gold += FOES[kind].gold;
      run.getMut().slain++;
    }
    for (const { harm } of breaches) run.getMut().lives = Math.max(0, run.get().lives - harm);

    const { lives, wave: number } = run.get();
    const isBeaten = foes.size === 0 && wave.get().sent === QUEUES[number - 1]?.length;
    if (lives > 0 && !isBeaten) return;
    run.getMut().fighting = false;
    if (lives === 0 || number === WAVES.length) {
      scenes.push('end');
      return forget(world);
    }
    run.getMut().gold += 20 + 5 * number;
    return save(world);
  },
});
