// The scenes, and the plugins that they need.
import { type App, createApp, Theme, Time, view } from 'runeframe';
import { gameKit, type Scene, scenes } from 'runeframe/game';
import { autosave, persist, type SaveData, type SavesOptions, saves } from 'runeframe/save';
import { soundKeys, Volume } from 'runeframe/sound';
import { Toasts } from 'runeframe/widgets';
import { battlefield, lean } from './battlefield.tsx';
import { rerouting } from './building.ts';
import { Controls, obey, resume, TOUCH } from './controls.ts';
import { effects } from './effects.tsx';
import { march, showHealth, wound } from './foes.ts';
import { end, Pause, Replace, Title } from './menus.tsx';
import { actorsOf, Cursor, Run, Settings, Speed, Wave } from './model.ts';
import { Options } from './options.tsx';
import { Game, tellProblems } from './progress.ts';
import { clamour } from './sounds.ts';
import { THEME } from './theme.ts';
import { fire, fly, pierce } from './towers.ts';
import { judge, muster } from './waves.ts';

const play: Scene<SaveData | undefined> = {
  systems: [obey, muster, fire, march, fly, pierce, wound, judge, showHealth, ...effects, clamour, lean],
  enter(world, root, saved) {
    world.spawn(battlefield, root);
    for (const token of [Run, Wave, Cursor, Speed]) world.inject<{ reset(): void }>(token).reset();
    world.inject(Run).getMut().difficulty = world.inject(Settings).get().difficulty;
    if (saved) Game.restore(world, saved, actorsOf(world));
    world.inject(Cursor).getMut().hint = !world.inject(Run).get().fighting;
  },
  exit(world) {
    world.inject(Time).scale = 1;
  },
};

const screens = scenes({
  title: { view: Title },
  play,
  pause: { view: Pause, systems: [resume], overlay: true },
  replace: { view: Replace, overlay: true },
  options: { view: Options, overlay: true },
  end,
});

/** The whole game. Tests give it a `memory` to save in, which another app can then load from. */
export function createKeep(storage?: SavesOptions): App {
  return createApp(view(Toasts, {}), { fixedHz: 30, minSize: [50, 14] })
    .insertState(Controls.touch, TOUCH)
    .insertState(Theme, THEME)
    .use(gameKit, Controls, saves('runeframe-keep', storage), persist(Settings), persist(Controls.bindings))
    .use(soundKeys(), persist(Volume))
    .use(rerouting, screens, autosave(Game, { scene: play, root: 'actors', slot: 'siege' }))
    .addSystem(tellProblems);
}
