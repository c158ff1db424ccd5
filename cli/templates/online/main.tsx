import { serve } from 'runeframe/serve';
import { createGame } from './game.tsx';

// Only this machine can join, until GAME_HOST=:: lets everyone in.
const { GAME_HOST, GAME_SSH = 2222, GAME_WEB = 8080 } = process.env;

await createGame().run(serve({ host: GAME_HOST || undefined, ssh: Number(GAME_SSH), web: Number(GAME_WEB) }));
