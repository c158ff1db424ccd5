import { createGame } from './game.tsx';

await createGame().run();
