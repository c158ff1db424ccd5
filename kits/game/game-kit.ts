import type { App } from 'runeframe';
import { cameras } from './camera/cameras.ts';
import { effects } from './effects/effect-painters.ts';
import { particleSystems } from './effects/particle-pool.ts';
import { space } from './motion/collider-space.ts';
import { collisions } from './motion/collisions.ts';
import { motion } from './motion/movement.ts';
import { tweens } from './motion/tweens.ts';
import { sprites } from './sprites/animation.ts';
import { tileMaps } from './tiles/tile-maps.ts';

/** The plugin that runs motion, collisions, tweens, particles, sprites, cameras, tile maps and effects. While nothing moves, the app sleeps. */
export function gameKit(app: App): void {
  app.use(motion, collisions, space, tweens, particleSystems, sprites, cameras, tileMaps, effects);
}
