// A small game with a title, a pause and a death, as the manual has it.
import { createApp, defineComponent, Keyboard, Position, state, text } from 'runeframe';
import { Fade, gameKit, Scenes, scenes, Tweens } from 'runeframe/game';
import { Autosave, autosave, defineSave, saves } from 'runeframe/save';

export const Gold = state('Gold', () => ({ coins: 0, owner: '' }));
const Lamp = defineComponent('Lamp');
export const Game = defineSave({ name: 'cellar', state: [Gold] });

const title = {
  view(ctx) {
    const { saved, problem } = ctx.inject(Autosave);
    const keys = ctx.inject(Keyboard);
    if (keys.is('enter')) ctx.inject(Scenes).go(play, { args: saved });
    if (keys.is('b')) ctx.inject(Scenes).go(play, { args: 'broken' });
    return `${saved ? 'Continue' : 'New'} ${problem ?? ''}`;
  },
};

const play = {
  enter(world, root, saved) {
    world.inject(Gold).reset();
    if (saved === 'broken') throw new Error('no level');
    if (saved) Game.restore(world, saved, root);
    else world.spawn(text('@', { x: 0, y: 1, name: 'hero', with: [Lamp] }), root);
  },
  view(ctx) {
    const { world } = ctx;
    const [keys, gold, stack] = [ctx.inject(Keyboard), ctx.inject(Gold), ctx.inject(Scenes)];
    if (keys.is('space')) gold.getMut().coins++;
    if (keys.is('p')) stack.push('pause');
    if (keys.is('t')) stack.go(title);
    if (keys.is('g')) world.inject(Tweens).to(world.find('hero'), Position, { x: 9 }, { seconds: 2, done() {} });
    if (keys.is('e')) throw new Error('a bug');
    if (keys.is('d')) {
      void world.inject(Autosave).clear();
      stack.go(title, { transition: Fade });
    }
    return `Gold ${gold.get().coins} ${ctx.inject(Autosave).problem ?? ''}`;
  },
};

/** Without a `memory` it saves on the disk. */
export function createCellar(memory) {
  const pause = { view: () => 'Paused', overlay: true };
  return createApp(undefined, { capacity: 64 }).use(
    gameKit,
    saves('cellar', { memory }),
    autosave(Game, { scene: play }),
    scenes({ title, play, pause }),
  );
}
