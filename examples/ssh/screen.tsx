import { type App, createApp, defineSystem, Keyboard, service, type View, type ViewContext } from 'runeframe';
import { type Arena, HEIGHT, type Player, WIDTH } from './arena.ts';

const Game = service<Arena>('Game');

/** The field and the scores, as one player sees them, or as a spectator does. */
export function Field(ctx: ViewContext, { me }: { me?: Player }) {
  const { coins, players } = ctx.inject(Game);
  return (
    <hstack gap={1}>
      <vstack border="round" title="Coin rush" width={2 * WIDTH + 2} height={HEIGHT + 2}>
        {coins.map(({ x, y }) => (
          <text x={2 * x} y={y} fg="brightYellow">
            $
          </text>
        ))}
        {[...players].map((player) => (
          <text x={2 * player.x} y={player.y} z={player === me ? 1 : 0} fg={player.color} bold>
            {player === me ? '@' : '&'}
          </text>
        ))}
      </vstack>
      <vstack padding={1} maxHeight={HEIGHT + 2}>
        {[...players]
          .sort((a, b) => b.score - a.score)
          .map(({ name, score, color }) => (
            <text fg={color} width={20} wrap="ellipsis">{`${score} ${name}`}</text>
          ))}
      </vstack>
    </hstack>
  );
}

/** An app that sleeps until the arena changes. */
export function watching(arena: Arena, root: View): App {
  const app = createApp(root).insertResource(Game, arena);
  return app.onStop(arena.watch(() => app.insertResource(Game, arena)));
}

/** One player's app. They are in the arena for as long as it runs. */
export function playerApp(arena: Arena, name: string): App {
  const me = arena.join(name);
  const steer = defineSystem({
    name: 'steer',
    phase: 'input',
    inject: { keys: Keyboard },
    run({ keys }) {
      const dx = Number(keys.is('right', 'd')) - Number(keys.is('left', 'a'));
      const dy = Number(keys.is('down', 's')) - Number(keys.is('up', 'w'));
      if (dx !== 0 || dy !== 0) arena.move(me, dx, dy);
    },
  });
  return watching(arena, () => (
    <vstack>
      <Field me={me} />
      <text dim> You are the @. Arrows move, q leaves.</text>
    </vstack>
  ))
    .addSystem(steer)
    .onStop(() => arena.leave(me));
}
