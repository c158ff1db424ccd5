// The host: one world and its rules, with no screen of its own.
import { type AppOptions, createApp, defineSystem, type Entity, state, Terminal, Time, vstack } from 'runeframe';
import { gameKit } from 'runeframe/game';
import { type Player, players } from 'runeframe/players';
import { Autosave, autosave, defineSave, type SavesOptions, saves } from 'runeframe/save';
import { sound } from 'runeframe/sound';
import { TILES } from './cave.ts';
import { Rules } from './rules.ts';
import { screenFor } from './screen.tsx';
import { ears, Heard } from './sounds.ts';
import { Cave, Chat, Did, hunters, Played } from './things.ts';

const BEAT_SECONDS = 0.5;
const SinceBeat = state('SinceBeat', () => 0);

const deeds = defineSystem({
  name: 'deeds',
  inject: { did: Did },
  runIf: ({ did }) => did.size > 0,
  run({ did }, world) {
    for (const deed of did) new Rules(world).act(deed.hero, deed);
  },
});

// While no monster is awake, the server sleeps.
const hunt = defineSystem({
  name: 'hunt',
  phase: 'fixed',
  inject: { hunters, since: SinceBeat, time: Time },
  runIf: ({ hunters }) => hunters.size > 0,
  run({ since, time }, world) {
    since.set(since.get() + time.delta);
    if (since.get() < BEAT_SECONDS) return;
    since.set(0);
    new Rules(world).hunt();
  },
});

// Nobody is at the table when a game is loaded, so its heroes wait.
const Game = defineSave({
  name: 'delve',
  state: [Cave, Chat, SinceBeat],
  transient: [Played, Did, Heard],
  assets: { TILES },
});

const begin = defineSystem({
  name: 'begin',
  phase: 'startup',
  inject: { auto: Autosave },
  run({ auto }, world) {
    if (auto.problem) world.inject(Terminal).print(auto.problem);
    if (auto.saved) Game.restore(world, auto.saved, world.find('depths'));
    else new Rules(world).descend();
  },
});

export function createDelve(options?: AppOptions, storage?: SavesOptions) {
  const app = createApp(vstack({ name: 'depths' }), { fps: 30, ...options });
  const rules = new Rules(app.world);
  const heroes = new Map<Player, Entity>();
  const table = players((player) => {
    const hero = rules.heroFor(player);
    heroes.set(player, hero);
    player.onLeave(() => {
      heroes.delete(player);
      rules.leave(hero);
    });
    return screenFor(hero);
  });
  return app
    .use(gameKit, sound, table, saves('delve', storage), autosave(Game, { root: 'depths' }))
    .addSystem(begin, deeds, hunt, ears(heroes));
}
