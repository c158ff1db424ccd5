// Continue: what a save holds, and what the player is told of it.
import { defineSystem, state } from 'runeframe';
import { Autosave, defineSave } from 'runeframe/save';
import { toast } from 'runeframe/widgets';
import { ART } from './art.ts';
import { Built, Hit, Run, Wave } from './model.ts';

/** The two events that are left out only make sparks once their step is over. */
export const Game = defineSave({ name: 'keep', state: [Run, Wave], transient: [Hit, Built], assets: ART });

const Told = state<string | undefined>('Told', () => undefined);

/** A full disk, a damaged save or a second window is no reason to end the game. */
export const tellProblems = defineSystem({
  name: 'tellProblems',
  inject: { auto: Autosave, told: Told },
  runIf: ({ auto, told }) => auto.problem !== told.get(),
  run({ auto: { problem }, told }, world) {
    told.set(problem);
    if (problem) toast(world, problem, { tone: 'danger', seconds: 10 });
  },
});
