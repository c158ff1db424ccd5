// Shows the step of picture-scene.ts whose key was pressed last. X throws.
import { createApp, Keyboard, rect, state, text, view, vstack } from 'runeframe';
import { Picture } from 'runeframe/game';
import { DIALOG, FRAME, IMAGE, MARK, PAPER, STEPS } from './picture-scene.ts';

const Step = state('Step', () => 'a');

function Subject(ctx) {
  const [keyboard, step] = [ctx.inject(Keyboard), ctx.inject(Step)];
  if (keyboard.is('x')) throw new Error('A crash.');
  for (const key of Object.keys(STEPS)) if (keyboard.is(key)) step.set(key);
  const { place, dialog } = STEPS[step.get()];
  return vstack({ width: 'fill', height: 'fill', bg: PAPER }, [
    rect({ width: 1, height: 1, bg: MARK }),
    vstack(FRAME, place && view(Picture, { ...place, image: IMAGE, fit: 'stretch', filter: 'nearest' })),
    dialog && rect(DIALOG),
    text(`step ${step.get()}`, { x: 0, y: 18 }),
  ]);
}

await createApp(Subject).run();
