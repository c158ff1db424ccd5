// The host: one world and its rules, with no screen of its own.
import { type AppOptions, createApp, defineSystem, state, Time, vstack } from 'runeframe';
import { gameKit } from 'runeframe/game';
import { players } from 'runeframe/players';
import { Rules } from './rules.ts';
import { screenFor } from './screen.tsx';
import { Did, hunters } from './things.ts';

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

export function createDelve(options?: AppOptions) {
  const app = createApp(vstack({ name: 'depths' }), { fps: 30, ...options })
    .use(gameKit)
    .addSystem(deeds)
    .addSystem(hunt);
  const rules = new Rules(app.world);
  rules.descend();
  return app.use(
    players((player) => {
      const hero = rules.heroFor(player);
      player.onLeave(() => rules.leave(hero));
      return screenFor(hero);
    }),
  );
}
