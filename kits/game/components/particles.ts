import { type Color, type ColorLike, service } from 'runeframe';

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
}

/** Sparks, smoke and dust. They are not entities: they only move and fade, so thousands cost little. */
export interface Particles {
  /** How many are alive. */
  readonly size: number;
  /** Starts some. Past 65,536 alive, the rest are left out. */
  emit(burst: Burst): void;
  /** Calls back with each one's position and colour, to draw it. */
  forEach(visit: (x: number, y: number, color: Color) => void): void;
  /** Ends them all. */
  clear(): void;
}

/** Injects the particles of `gameKit`. A view that injects it re-runs when they change. */
export const Particles = service<Particles>('Particles', { plugin: 'gameKit' });
