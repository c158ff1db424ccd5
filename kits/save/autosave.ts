import { type AppPlugin, defineSystem } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { Autosave, type AutosaveOptions } from './autosave-token.ts';
import { Autosaver } from './autosaver.ts';
import type { Save } from './define-save.ts';
import { checkSlotName } from './slots.ts';

/** A plugin that keeps a game saved, and adds `Autosave`. It needs `saves`: `app.use(saves('cellar'), autosave(Game, { scene: play }))`. */
export function autosave(game: Save, options: AutosaveOptions): AppPlugin {
  const { scene, root, slot = 'auto', everySeconds = 10 } = options ?? {};
  if (typeof game?.capture !== 'function')
    throw new TypeError(`autosave() got ${show(game)}. Give it the result of defineSave().`);
  if (scene === undefined && root === undefined)
    throw new TypeError(
      'autosave() does not know what to save. Give it { scene }, or { root } in a game without scenes.',
    );
  if (!(everySeconds > 0))
    throw new RangeError(`autosave() got everySeconds: ${show(everySeconds)}. Give a number above 0.`);
  const plan = { game, scene, root, slot: checkSlotName(slot), everySeconds };
  return (app) => {
    // `runeframe dev` applies the edited plugin to an app that is already being saved.
    const running = app.running && app.world.tokens().includes(Autosave) ? app.world.inject(Autosave) : undefined;
    const saver = running instanceof Autosaver ? running : new Autosaver(app, plan);
    saver.plan = plan;
    app
      .insertResource(Autosave, saver)
      .addSystem(
        defineSystem({ name: 'autosave:start', phase: 'startup', run: () => saver.start() }),
        defineSystem({ name: 'autosave', phase: 'render', run: () => saver.noteFrame() }),
      )
      .onHide(() => saver.hide())
      .onStop(() => saver.stop());
  };
}
