// Sending the waves, and deciding how they end.
import { defineSystem, Time, type World } from 'runeframe';
import { Scenes } from 'runeframe/game';
import { Autosave } from 'runeframe/save';
import { ART } from './art.ts';
import { spawnFoe } from './foes.ts';
import { FOES, type FoeKind, WAVES } from './kinds.ts';
import { Breach, foes, News, Run, Slain, Wave } from './model.ts';

/** Each wave as a queue of foes. */
const QUEUES = WAVES.map((wave) => wave.flatMap(([kind, count]) => Array<FoeKind>(count).fill(kind)));
const queueOf = (wave: number): FoeKind[] => QUEUES[wave - 1] ?? [];
/** The pixels between two foes. */
const GAP = 7;

/** Starts the next wave, unless one is being fought. */
export function callWave(world: World): void {
  const run = world.inject(Run);
  const { wave, fighting } = run.get();
  if (fighting) return;
  run.getMut().fighting = true;
  world.inject(Wave).reset();
  const detail = wave === WAVES.length ? 'The warlord comes' : `${queueOf(wave).length} foes`;
  world.inject(News).send({ headline: `Wave ${wave}`, detail });
}

/** Lets the foes of a wave out of the cave, one by one. */
export const muster = defineSystem({
  name: 'muster',
  phase: 'fixed',
  inject: { run: Run, wave: Wave, time: Time },
  runIf: ({ run }) => run.get().fighting,
  run({ run, wave, time }, world) {
    const progress = wave.getMut();
    const kind = queueOf(run.get().wave).at(progress.sent);
    // A timer would not be saved. A number is.
    progress.wait -= time.delta;
    if (kind === undefined || progress.wait > 0) return;
    spawnFoe(world, kind);
    progress.sent++;
    progress.wait = (ART[kind].width + GAP) / FOES[kind].speed;
  },
});

/** Counts gold and lives, and ends the wave or the game. */
export const judge = defineSystem({
  name: 'judge',
  phase: 'fixed',
  after: 'wound',
  inject: { run: Run, wave: Wave, foes, slain: Slain, breaches: Breach, news: News, scenes: Scenes },
  runIf: ({ run }) => run.get().fighting,
  run({ run, wave, foes, slain, breaches, news, scenes }, world) {
    for (const { kind } of slain) {
      run.getMut().gold += FOES[kind].gold;
      run.getMut().slain++;
    }
    for (const { harm } of breaches) run.getMut().lives = Math.max(0, run.get().lives - harm);

    const { lives, gold, wave: number } = run.get();
    const isBeaten = foes.size === 0 && wave.get().sent === queueOf(number).length;
    if (lives > 0 && !isBeaten) return;
    if (lives === 0 || number === WAVES.length) {
      scenes.push('end');
      return world.inject(Autosave).clear();
    }
    const bonus = 20 + 5 * number;
    run.set({ ...run.get(), gold: gold + bonus, wave: number + 1, fighting: false });
    news.send({ headline: 'Held!', detail: `+${bonus} gold` });
    return world.inject(Autosave).now();
  },
});
