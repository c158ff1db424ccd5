// This must compile against the published declarations, with the compiler at its strictest.
import * as engine from 'runeframe';
import type * as assets from 'runeframe/assets';
import type * as devtools from 'runeframe/devtools';
import type * as game from 'runeframe/game';
import type * as save from 'runeframe/save';
import type * as testing from 'runeframe/testing';
import type * as web from 'runeframe/web';

/** The options that may be left out, but may not be `undefined`. */
type Picky<Options> = Options extends unknown
  ? {
      [Name in keyof Options]-?: object extends Pick<Options, Name>
        ? { [Key in Name]: undefined } extends Pick<Options, Name>
          ? never
          : Name
        : never;
    }[keyof Options]
  : never;

declare const picky: [
  Picky<engine.AppOptions | engine.AnimateOptions | engine.BenchmarkOptions | engine.CommandOptions>,
  Picky<engine.HeadlessOptions | engine.IoOptions | engine.PaintOptions<object> | engine.RelationOptions>,
  Picky<engine.TerminalOptions | engine.TimerOptions | web.BrowserOptions | testing.ReplayOptions>,
  Picky<game.ImageSpriteOptions | game.SceneTransition | game.SpaceOptions | game.SpriteOptions>,
  Picky<game.Tile | game.TweenOptions | save.SaveOptions | save.SavesOptions>,
  Picky<assets.LoadOptions | assets.RexPaintOptions | assets.TileMapOptions>,
  Picky<devtools.CompareOptions | devtools.ProfileOptions | devtools.RecordOptions | devtools.SvgOptions>,
];
export const none: never[] = picky;

export const createGame = (seed?: number): number => engine.createApp(undefined, { seed }).options.seed;

const Past = engine.state<save.SaveData[]>('Past', () => []);

export function undo(world: engine.World, Game: save.Save, slots: save.Saves): void {
  const past = world.inject(Past);
  const last = past.get().at(-1);
  if (last === undefined) return;
  Game.restore(world, last);
  void slots.write('auto', last);
  past.set([...past.get().slice(0, -1), Game.capture(world, world.root)]);
  past.getMut().push(last);
}

export const migrate: save.SaveOptions['migrate'] = {
  1: (data) => {
    data.state.Gold = Number(data.state.Gold) * 10;
  },
  2: (data) => ({ ...data, entities: [] }),
};

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

const Document = engine.state<Json>('Document', () => null);
const Shapes = engine.state('Shapes', () => ({ pair: [1, 'a'] as [number, string], rows: [[1]], all: [] as Json[] }));

export function edit(world: engine.World, value: Json): [string, string] {
  const document = world.inject(Document);
  document.set({ before: document.getMut(), value });
  const { pair, rows, all } = world.inject(Shapes).get();
  // @ts-expect-error
  all.push(value);
  // @ts-expect-error
  rows[0]?.push(2);
  // @ts-expect-error
  pair[0] = 2;
  return [JSON.stringify(document.get()), pair[1]];
}

export const firstOf = <Item>(list: engine.StateHandle<Item[]>): engine.DeepReadonly<Item> | undefined => list.get()[0];
