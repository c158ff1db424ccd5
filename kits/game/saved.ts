import type { AnyComponent } from 'runeframe';
import { Zoom } from 'runeframe/lowlevel';
import { Camera, CameraTarget, Parallax, Shaken, Stopped } from './camera/camera.ts';
import { Dissolve, Fade, Flash, Tint, Wipe } from './effects/effects.ts';
import { KeptParticles, ParticleLayer } from './effects/particles.ts';
import { Collided, Collider, TileBody, Velocity } from './motion/motion.ts';
import { Covered, Frozen } from './scenes/frozen.ts';
import { Sprite } from './sprites/sprite.ts';
import { TileMapContent } from './tiles/tile-map.ts';

/** The components of the kit that a save holds, the private ones included. Their names there start with `game:`. */
export const gameComponents: readonly AnyComponent[] = Object.freeze([
  ...[Velocity, Collider, Collided, TileBody, Frozen, Covered],
  ...[Camera, CameraTarget, Parallax, Shaken, Stopped, Zoom],
  ...[Sprite, TileMapContent, ParticleLayer, KeptParticles],
  ...[Tint, Flash, Fade, Dissolve, Wipe],
]);
