// Coin Hop: a platformer with scrolling levels from map files, animated sprites, enemies and coins.
import { createApp } from 'runeframe';
import { gameKit, scenes } from 'runeframe/game';
import { persist, saves } from 'runeframe/save';
import { spawnLevel } from './level.ts';
import { Best, Controls } from './model.ts';
import { rules } from './rules.ts';
import { End, Help, Hud, Pause, Quit, Title } from './screens.tsx';

const screens = scenes({
  title: { view: Title },
  play: { view: Hud, enter: spawnLevel, systems: rules },
  pause: { view: Pause, overlay: true },
  quit: { view: Quit, overlay: true },
  help: { view: Help, overlay: true },
  end: { view: End, overlay: true },
});

const app = createApp().use(
  gameKit,
  Controls,
  saves('runeframe-platformer'),
  persist(Controls.bindings),
  persist(Best, { merge: Math.max }),
  screens,
);
await app.run();
