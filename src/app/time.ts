import { show } from '../core/show.ts';
import { service } from '../ecs/tokens.ts';

/** The app's clock. */
export interface Time {
  /** Seconds since the last frame, capped at 0.1, and 0 after a sleep. In a fixed step, `1 / fixedHz`. */
  readonly delta: number;
  /** `delta` without its cap, for what must keep pace with timers at any frame rate and `scale`. Only a stall is cut short. */
  readonly fullDelta: number;
  /** A frame's `fullDelta` as it would be at a `scale` of 1, for what goes on while the game is paused. */
  readonly realDelta: number;
  /** Seconds since the start. */
  readonly elapsed: number;
  /** The number of this frame, from 0. */
  readonly frame: number;
  /** How fast time passes. 0 freezes fixed steps and `Timers`. */
  scale: number;
}

/** Injects the app's clock. A view that injects it re-runs on every frame that runs. */
export const Time = service<Time>('Time', { everyFrame: true });

const MAX_DELTA = 0.1;
/** A frame drops the fixed steps beyond these, or a huge `scale` would never let it end. */
const MAX_STEPS = 10_000;

/** Absorbs the error of adding up fractions, so that 60 sixtieths make a second. */
export const EPSILON = 1e-9;

/** Turns the time between frames into `Time` and fixed steps. It reads no real clock. */
export class Clock implements Time {
  delta = 0;
  realDelta = 0;
  elapsed = 0;
  frame = -1;
  /** Seconds since the start, whatever the scale. */
  unscaled = 0;
  /** The number of the fixed step that is running, or that ran last. A frame without any enabled uses one up. */
  step = 0;
  inFixedStep = false;
  /** Whether this frame began a scene from a save, whose systems had already had their turn in the frame that was saved. */
  spent = false;

  private currentScale = 1;
  /** The scale when the last frame ended. */
  private restingScale: number | undefined = undefined;
  private frameDelta = 0;
  private fullFrameDelta = 0;
  private owed = 0;
  private readonly stepSeconds: number;
  /** `EPSILON`, unless steps are so short that it would be many of them. */
  private readonly slack: number;
  private readonly maxCatchUp: number;
  private readonly onChange: () => void;

  constructor(fps: number, fixedHz: number, onChange: () => void) {
    this.stepSeconds = 1 / fixedHz;
    this.slack = Math.min(EPSILON, this.stepSeconds / 2);
    // A low frame rate is not a stall, so it must not slow the simulation.
    this.maxCatchUp = Math.max(MAX_DELTA, 2 / fps);
    this.onChange = onChange;
  }

  get fullDelta(): number {
    return this.inFixedStep ? this.stepSeconds : this.fullFrameDelta;
  }

  get scale(): number {
    return this.currentScale;
  }

  set scale(scale: number) {
    if (!(scale >= 0 && Number.isFinite(scale)))
      throw new RangeError(`Time.scale is ${show(scale)}. Give a number from 0.`);
    if (scale === this.currentScale) return;
    this.currentScale = scale;
    this.onChange();
  }

  /** Starts a frame. Time spent asleep counts as elapsed, but nothing moved in it. */
  advance(seconds: number, slept: boolean): void {
    const moving = slept ? 0 : seconds;
    this.frame++;
    this.spent = false;
    this.unscaled += seconds;
    // A scale set during a sleep is what ended it, so the sleep itself passed at the old one.
    this.elapsed += seconds * (slept ? (this.restingScale ?? this.currentScale) : this.currentScale);
    this.delta = this.frameDelta = Math.min(MAX_DELTA, Math.min(moving, MAX_DELTA) * this.currentScale);
    this.realDelta = Math.min(moving, this.maxCatchUp);
    this.fullFrameDelta = this.realDelta * this.currentScale;
    this.owed = Math.min(this.owed + this.fullFrameDelta, MAX_STEPS * this.stepSeconds);
  }

  endFrame(): void {
    this.restingScale = this.currentScale;
  }

  /** Enters the next fixed step, if one is due. */
  nextStep(): boolean {
    this.inFixedStep = this.currentScale > 0 && this.owed + this.slack >= this.stepSeconds;
    this.delta = this.inFixedStep ? this.stepSeconds : this.frameDelta;
    if (this.inFixedStep) {
      this.owed -= this.stepSeconds;
      this.step++;
    }
    return this.inFixedStep;
  }

  /** The seconds that have passed towards the next fixed step. */
  get sinceStep(): number {
    return Math.max(0, this.owed);
  }

  /** Goes on from a moment between two steps. What is left of this frame takes no time, since that passed before the moment. */
  resume(sinceStep: number, spent: boolean): void {
    this.spent ||= spent;
    this.owed = sinceStep + this.slack < this.stepSeconds ? sinceStep : 0;
    this.frameDelta = this.fullFrameDelta = this.realDelta = 0;
    if (!this.inFixedStep) this.delta = 0;
  }

  /** Drops what was kept for fixed steps while none can run. */
  skipSteps(): void {
    this.owed = 0;
    this.step++;
  }
}
