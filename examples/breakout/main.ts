// Break all the bricks: five levels, capsules and three lives.
import { createBreakout } from './game.ts';

await createBreakout().run();
