// Keep: a tower defence with a Tiled level, PNG art, a shop, settings and saves.
import { createKeep } from './game.ts';

await createKeep().run();
