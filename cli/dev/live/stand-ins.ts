import { service, type World } from 'runeframe';
import type { Scene } from 'runeframe/game';
import type { SaveOptions } from 'runeframe/save';
import type { Definitions, Maker } from './definitions.ts';
import type { Guards } from './guards.ts';
import type { GameKit, LiveScenes } from './live-scenes.ts';
import type { LoadedFiles } from './loaded-files.ts';
import type { Setup } from './setup.ts';
import { stable } from './stable.ts';

/** Touched by each reload. Layouts, painters and effects read it, and so run again. */
export const Reloads = service<undefined>('Reloads');

/** The functions whose results depend on their arguments alone, and are known to an app by their identity. */
const REMEMBERED = `command resource service defineEvent defineActions defineSprite saves
  profile record`.split(/\s+/);

/** What the stand-ins work with. */
export interface Parts {
  readonly setup: Setup;
  readonly definitions: Definitions;
  readonly guards: Guards;
  readonly scenes: LiveScenes;
  readonly files: LoadedFiles;
  createApp(real: Maker, args: unknown[]): unknown;
}

/** One of the package's entries, as a program under `dev` imports it. */
export function standInFor(entry: Record<string, unknown>, parts: Parts): Record<string, unknown> {
  const { setup, definitions, guards, scenes, files } = parts;
  const module = { ...entry };
  const replace = (name: string, handle: (real: Maker, args: unknown[]) => unknown, always = false): void => {
    const real = entry[name] as Maker | undefined;
    if (real) module[name] = (...args: unknown[]) => (always || setup.open ? handle(real, args) : real(...args));
  };
  for (const name of REMEMBERED) replace(name, (real, args) => definitions.remember(real, args));
  // Its functions matter only when it starts, and a second start would load the stored value again.
  replace('persist', (real, args) => definitions.remember(real, args, true));
  replace('defineComponent', (_, args) => definitions.component(args));
  replace('state', (_, [name, create]) => definitions.state(name as string, create as () => unknown));
  replace('defineSave', (real, [options]) => definitions.save(real, options as SaveOptions));
  replace('defineIo', (real, args) => definitions.io(real, args));
  for (const name of ['defineLayout', 'definePaint', 'defineEffect']) {
    replace(name, (real, args) =>
      definitions.extension(real, args, (fn, isMeasure) => {
        const guarded = guards.around(fn, `${name}(${(args[0] as Maker).name})`, [0, 0]);
        return (...given) => {
          if (!isMeasure) (given[name === 'defineEffect' ? 3 : 0] as { world: World }).world.inject(Reloads);
          return guarded(...given);
        };
      }),
    );
  }
  replace('scenes', (_, [byName]) => scenes.plugin(entry as GameKit, byName as Record<string, Scene>));
  replace('loadTileMap', (real, args) => (files.tileMap as Maker)(real, ...args), true);
  replace('createApp', parts.createApp, true);
  for (const value of Object.values(module)) stable(value);
  return module;
}
