import {
  type Color,
  type ColorLike,
  defineComponent,
  Inert,
  type LayoutProps,
  type NodeSpec,
  obj,
  service,
  str,
  textWidth,
  vstack,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';

/** A number, or `[min, max]` for a random one that each particle draws for itself. */
export type Varying = number | readonly [min: number, max: number];

/** Particles that start at one point. Distances are in whatever unit the game draws them in. */
export interface Burst {
  readonly x: number;
  readonly y: number;
  /** How many. The default is 1. */
  readonly count?: number | undefined;
  /** Distance per second. The default is 0. */
  readonly speed?: Varying | undefined;
  /** The direction in radians, clockwise from the right. The default is any. */
  readonly angle?: Varying | undefined;
  /** How many seconds each lasts. The default is 1. */
  readonly life?: Varying | undefined;
  /** Its colour at first. */
  readonly color: ColorLike;
  /** The colour that it turns into over its life. */
  readonly fade?: ColorLike | undefined;
  /** The speed that it gains downwards each second. */
  readonly gravity?: number | undefined;
  /** How quickly it slows: at 1, it loses about two thirds of its speed each second. */
  readonly drag?: number | undefined;
  /** How many times as tall as it is wide a unit is: 2 makes a burst in cells look round. The default is 1. */
  readonly aspect?: number | undefined;
}

/**
 * Sparks, smoke and dust. They are not entities: they only move and fade, so thousands cost little.
 * They belong to the scene that was on top when they started: they wait while it is covered, and end with it.
 */
export interface Particles {
  /** How many are alive. */
  readonly size: number;
  /** Starts some. Past 65,536 alive, the rest are left out. */
  emit(burst: Burst): void;
  /** Calls back with the position and colour of each one whose scene shows, to draw it. */
  forEach(visit: (x: number, y: number, color: Color) => void): void;
  /** Ends them all. */
  clear(): void;
}

/** Injects the particles of `gameKit`. A view that injects it re-runs when they change. */
export const Particles = service<Particles>('Particles', { plugin: 'gameKit' });

/** The living particles of one scene, oldest first, in one array. It is plain data, so that it can be saved. */
export interface Swarm {
  size: number;
  records: Float64Array;
}

/** A swarm with no particles. */
export function createSwarm(): Swarm {
  return { size: 0, records: new Float64Array(0) };
}

/** Draws particles. */
export const ParticleLayer = defineComponent('ParticleLayer', { glyph: str });

/** The swarm that a layer draws. */
export const KeptParticles = defineComponent('KeptParticles', { swarm: obj<Swarm>() });

/** The props of `particles`. */
export interface ParticlesProps extends LayoutProps {
  /** The character that each one is drawn as. By default it is a square, half a cell high. */
  readonly glyph?: string | undefined;
}

/** A node that covers its parent, such as a stage, and draws the particles of its scene there, in cells. The mouse goes through it. */
export function particles({ glyph = '', ...props }: ParticlesProps = {}): NodeSpec {
  if (glyph !== '' && !(typeof glyph === 'string' && [...glyph].length === 1 && textWidth(glyph) === 1)) {
    throw new TypeError(`particles() got the glyph ${show(glyph)}. Give one character that is one cell wide.`);
  }
  const parts = [ParticleLayer({ glyph }), Inert, ...(props.with ?? [])];
  return vstack({ x: 0, y: 0, z: 1, width: 'fill', height: 'fill', ...props, with: parts });
}
