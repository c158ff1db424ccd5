import { type App, type AppOptions, createApp, rect, vstack } from 'runeframe';
import { type Scene, scenes } from 'runeframe/game';
import { persist, type SavesOptions, saves } from 'runeframe/save';
import { soundKeys, Volume } from 'runeframe/sound';
import { Best, Controls } from './parts.ts';
import { rules, startMatch } from './rules.ts';
import { Hint, Hud, Over, Paused, Quit, Title } from './screens.tsx';

const play: Scene = {
  systems: rules,
  enter(world, root) {
    const arena = rect({ name: 'arena', border: 'round', borderColor: 0x59617a });
    world.spawn(
      vstack({ width: 'fill', height: 'fill', align: 'center', justify: 'center' }, [Hud, arena, Hint]),
      root,
    );
    startMatch(world);
  },
};

export function createBreakout(options?: AppOptions, slots?: SavesOptions): App {
  return createApp(undefined, { minSize: [38, 12], ...options }).use(
    saves('runeframe-breakout', slots),
    persist(Best, { merge: Math.max }),
    persist(Volume),
    soundKeys(),
    Controls,
    scenes({
      title: { view: Title },
      play,
      paused: { view: Paused, overlay: true },
      quit: { view: Quit, overlay: true },
      over: { view: Over, overlay: true },
    }),
  );
}
