// The scenes, and the plugins that they need.
import { type App, createApp, Theme, Time } from 'runeframe';
import { gameKit, type Scene, scenes } from 'runeframe/game';
import { persist, type SaveData, saves } from 'runeframe/save';
import { battlefield } from './battlefield.tsx';
import { reroute } from './building.ts';
import { Controls, obey } from './controls.ts';
import { effects } from './effects.ts';
import { foeSystems } from './foes.ts';
import { End, Options, Pause, Title } from './menus.tsx';
import { Cursor, Run, Settings, Speed, Wave } from './model.ts';
import { keepProgress, load } from './progress.ts';
import { THEME } from './theme.ts';
import { towerSystems } from './towers.ts';
import { judge, muster } from './waves.ts';

const play: Scene<SaveData | undefined> = {
  // Each event is read in the step that sent it, so a save between two steps loses none.
  systems: [obey, muster, ...towerSystems, ...foeSystems, ...effects, judge],
  enter(world, root, saved) {
    world.spawn(battlefield, root);
    for (const token of [Run, Wave, Cursor, Speed]) world.inject<{ reset(): void }>(token).reset();
    world.inject(Run).getMut().difficulty = world.inject(Settings).get().difficulty;
    if (saved) load(world, saved);
    reroute(world);
  },
  exit(world) {
    world.inject(Time).scale = 1;
  },
};

const screens = scenes({
  title: { view: Title },
  play,
  pause: { view: Pause, overlay: true },
  options: { view: Options, overlay: true },
  end: { view: End, overlay: true },
});

export function createKeep(): App {
  return createApp(undefined, { fixedHz: 30 })
    .insertState(Theme, THEME)
    .use(gameKit, saves('runeframe-keep'), persist(Settings), keepProgress, Controls, screens);
}
