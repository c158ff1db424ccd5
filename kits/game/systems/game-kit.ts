import type { App } from 'runeframe';
import { cameras } from './camera.ts';
import { collisions } from './collisions.ts';
import { motion } from './motion.ts';
import { particles } from './particles.ts';
import { sprites } from './sprites.ts';
import { tileMaps } from './tile-maps.ts';
import { tweens } from './tweens.ts';

/** The plugin that runs motion, collisions, tweens, particles, sprites, cameras and tile maps. While nothing moves, the app sleeps. */
export function gameKit(app: App): void {
  app.use(motion, collisions, tweens, particles, sprites, cameras, tileMaps);
}
