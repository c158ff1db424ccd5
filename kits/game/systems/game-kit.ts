import type { App } from 'runeframe';
import { cameras } from './camera.ts';
import { collisions } from './collisions.ts';
import { effects } from './effects.ts';
import { motion } from './motion.ts';
import { particleSystems } from './particles.ts';
import { space } from './space.ts';
import { sprites } from './sprites.ts';
import { tileMaps } from './tile-maps.ts';
import { tweens } from './tweens.ts';

/** The plugin that runs motion, collisions, tweens, particles, sprites, cameras, tile maps and effects. While nothing moves, the app sleeps. */
export function gameKit(app: App): void {
  app.use(motion, collisions, space, tweens, particleSystems, sprites, cameras, tileMaps, effects);
}
