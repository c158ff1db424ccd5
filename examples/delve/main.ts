// A co-op roguelike for one to eight, over ssh and in a browser. GAME_HOST, GAME_SSH and GAME_WEB say where else to listen.
import { serve } from 'runeframe/serve';
import { createDelve } from './game.ts';

const { GAME_HOST, GAME_SSH = 2222, GAME_WEB = 8080 } = process.env;
const where = { host: GAME_HOST || undefined, ssh: Number(GAME_SSH), web: Number(GAME_WEB) };

await createDelve().run(serve({ ...where, title: 'Delve', limits: { players: 8 } }));
