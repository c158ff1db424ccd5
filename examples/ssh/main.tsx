// A game for several players, served over ssh on this machine. GAME_PORT and GAME_HOST say where else.
import { state, type ViewContext } from 'runeframe';
import { Arena } from './arena.ts';
import { Field, playerApp, watching } from './screen.tsx';
import { serve } from './server.ts';

const host = process.env.GAME_HOST || '127.0.0.1';
const Port = state<number | undefined>('Port', () => undefined);

function Lobby(ctx: ViewContext) {
  const port = ctx.inject(Port).get();
  // The host key is new on every run, so it is kept out of known_hosts.
  const command = `ssh -p ${port} -o UserKnownHostsFile=/dev/null NAME@${host}`;
  return (
    <vstack>
      <Field />
      <text wrap="char">{port === undefined ? ' Starting…' : ` Join with: ${command}`}</text>
      <text dim> q stops the server.</text>
    </vstack>
  );
}

const arena = new Arena();
const app = watching(arena, Lobby).task(async function listen({ signal, world }) {
  const port = Number(process.env.GAME_PORT || 2222);
  world.inject(Port).set(await serve({ host, port, signal, appFor: (user) => playerApp(arena, user) }));
});
await app.run();
