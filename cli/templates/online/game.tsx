import {
  createApp,
  defineComponent,
  defineSystem,
  type Entity,
  i32,
  Position,
  query,
  Random,
  state,
  str,
  Terminal,
  text,
  type ViewContext,
  vstack,
} from 'runeframe';
import { Collider, Collisions, defineActions, gameKit, Velocity, Viewport } from 'runeframe/game';
import { Players, players, Shared } from 'runeframe/players';
import { persist, type SavesOptions, saves } from 'runeframe/save';
import { defineSound, Speaker, soundKeys } from 'runeframe/sound';

const FIELD = { width: 60, height: 20 };

const CHIME = defineSound({ name: 'chime', wave: 'triangle', pitch: [700, 1400], seconds: 0.1 });

// 'at:w' is where a US keyboard has W. On a phone, the axes become a pad.
const Controls = defineActions(
  'Controls',
  { left: ['left', 'at:a'], right: ['right', 'at:d'], up: ['up', 'at:w'], down: ['down', 'at:s'], stop: ['space'] },
  { across: { minus: 'left', plus: 'right', stop: 'stop' }, along: { minus: 'up', plus: 'down', stop: 'stop' } },
);

const Runner = defineComponent('Runner', { player: i32, name: str, coins: i32 });
const Coin = defineComponent('Coin');
const runners = query(Runner);
// The coins of each player who can be known again: by an ssh key, or by their browser.
const Purses = state('Purses', () => new Map<string, number>());

const within = (value: number, most: number) => Math.max(1, Math.min(most, value));

// Systems run once, in the host, for everybody.
const run = defineSystem({
  name: 'run',
  phase: 'fixed',
  inject: { runners, runner: Runner, velocity: Velocity, position: Position, players: Players },
  runIf: ({ runners }) => runners.size > 0,
  run({ runners, runner, velocity, position, players }) {
    for (const each of runners) {
      const controls = players.get(runner.player[each])?.inject(Controls);
      velocity.x[each] = 20 * (controls?.axis('across') ?? 0);
      velocity.y[each] = 10 * (controls?.axis('along') ?? 0);
      position.x[each] = within(position.x[each], FIELD.width - 3);
      position.y[each] = within(position.y[each], FIELD.height - 2);
    }
  },
});

const collect = defineSystem({
  name: 'collect',
  phase: 'fixed',
  after: 'collide',
  inject: { collisions: Collisions, runners, runner: Runner, random: Random, players: Players, purses: Purses },
  runIf: ({ runners }) => runners.size > 0,
  run({ collisions, runner, random, players, purses }, world) {
    for (const { entity, other } of collisions.entered) {
      if (!world.has(other, Coin)) continue;
      const player = players.get(runner.player[entity]);
      const coins = ++runner.coins[entity];
      if (player?.identity) purses.getMut().set(player.identity, coins);
      // Only that player hears it, and only in a browser, which also keeps their volume.
      player?.inject(Speaker).play(CHIME);
      world.set(other, Position, { x: random.int(2, FIELD.width - 3), y: random.int(1, FIELD.height - 2) });
    }
  },
});

// Views run in each player's own app, and read the host's world through Shared.
function Screen(ctx: ViewContext, { me }: { me: Entity }) {
  const shared = ctx.inject(Shared);
  const scores = [...shared.inject(runners)].map((each) => shared.watch(each, Runner));
  return (
    <vstack width="fill" height="fill">
      <text wrap="ellipsis">{scores.map((score) => `${score?.name}: ${score?.coins}`).join('   ')}</text>
      <Viewport world={shared.world} stage="field" follow={me} height={0} grow={1} />
      {!ctx.inject(Terminal).capabilities.touch && <text dim>Arrows run, space stops, m mutes, q leaves.</text>}
    </vstack>
  );
}

export function createGame(storage?: SavesOptions) {
  const app = createApp(undefined, { fps: 30 }).use(gameKit).addSystem(run).addSystem(collect);
  const { world } = app;
  const field = world.spawn(vstack({ name: 'field', ...FIELD, border: 'round' }));
  world.spawn(text('$', { x: 20, y: 3, fg: 'yellow', with: [Coin, Collider] }), field);
  return app.use(
    saves('runeframe-my-game', storage),
    persist(Purses),
    players((player) => {
      const coins =
        world
          .inject(Purses)
          .get()
          .get(player.identity ?? '') ?? 0;
      const runner = Runner({ player: player.id, name: player.name, coins });
      // It goes when they do.
      const me = player.spawn(
        text(':)', { x: 3, y: 3, inverse: true, with: [runner, Velocity, Collider({ width: 2, mask: 1 })] }),
        field,
      );
      return createApp(<Screen me={me} />).use(Controls, soundKeys());
    }),
  );
}
