// Coin Hop: a platformer with scrolling levels from map files, animated sprites, enemies and coins.
import { createApp, type Entity, type World } from 'runeframe';
import { gameKit, scenes } from 'runeframe/game';
import { persist, saves } from 'runeframe/save';
import { Sound, soundKeys, Volume } from 'runeframe/sound';
import { spawnLevel } from './level.ts';
import { Best, Controls } from './model.ts';
import { rules } from './rules.ts';
import { End, Help, Hud, Pause, Quit, Title } from './screens.tsx';
import { theme } from './sounds.ts';

function enter(world: World, root: Entity): void {
  spawnLevel(world, root);
  world.spawn([Sound({ clip: theme, loop: true, fade: 0.5 })], root);
}

const screens = scenes({
  title: { view: Title },
  play: { view: Hud, enter, systems: rules },
  pause: { view: Pause, overlay: true },
  quit: { view: Quit, overlay: true },
  help: { view: Help, overlay: true },
  end: { view: End, overlay: true },
});

const app = createApp(undefined, { minSize: [54, 18] }).use(
  gameKit,
  Controls,
  saves('runeframe-platformer'),
  persist(Controls.bindings),
  persist(Best, { merge: Math.max }),
  persist(Volume),
  soundKeys(),
  screens,
);
await app.run();
