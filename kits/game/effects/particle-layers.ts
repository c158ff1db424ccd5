import { type App, Color, definePaint, type Entity, type PaintPen, Surface, type World } from 'runeframe';
import { KeptParticles, ParticleLayer, Particles, type Swarm } from './particles.ts';

const UPPER_HALF = 0x2580;
const LOWER_HALF = 0x2584;

/** What layers need of the particles. */
export interface SwarmSource {
  /** The swarm of the scene around an entity, or the app's own. */
  swarmAt(entity: Entity): Swarm;
  /** Gives a swarm the particles of one that was saved. */
  fill(swarm: Swarm, saved: Swarm): void;
  /** Visits the particles that an entity draws. */
  forEachAt(entity: Entity, visit: (x: number, y: number, color: Color) => void): void;
}

/** Inks one half of a cell. The other keeps the particle that it has, or else stays see-through. */
function inkHalf({ glyph, fg, bg }: Surface, at: number, half: number, color: Color): void {
  if (glyph[at] !== 0 && glyph[at] !== half) {
    bg[at] = color;
  } else {
    glyph[at] = half;
    fg[at] = color;
  }
}

/** Has a layer hold its scene's swarm, so that a save has it. One that was loaded brings its particles into that swarm. */
function keepSwarm(source: SwarmSource, layer: Entity, world: World): void {
  const swarm = source.swarmAt(layer);
  if (world.has(layer, KeptParticles)) source.fill(swarm, world.get(layer, KeptParticles).swarm);
  world.set(layer, KeptParticles, { swarm });
  world.touch(Particles);
}

/** Adds the painter of `particles()` nodes. */
export function particleLayers(app: App, source: SwarmSource): void {
  let scratch = new Surface(0, 0);
  const paint = (pen: PaintPen, { glyph }: { readonly glyph: string }, layer: Entity): void => {
    if (pen.world.inject(Particles).size === 0) return;
    const { x: left, y: top, width, height } = pen.visible;
    if (scratch.width !== width || scratch.height !== height) scratch = new Surface(width, height);
    const code = glyph.codePointAt(0);
    scratch.clear();
    source.forEachAt(layer, (x, y, color) => {
      if (!(x >= left && y >= top && x < left + width && y < top + height)) return;
      const at = (Math.floor(y) - top) * width + Math.floor(x) - left;
      if (color === Color.none) return;
      inkHalf(scratch, at, code ?? (y - Math.floor(y) < 0.5 ? UPPER_HALF : LOWER_HALF), color);
    });
    pen.blit([left, top], scratch);
  };
  app
    .use(definePaint(ParticleLayer, paint))
    .onAdd(ParticleLayer, (layer, world) => keepSwarm(source, layer, world))
    .onLoad(ParticleLayer, (layer, world) => keepSwarm(source, layer, world));
}
