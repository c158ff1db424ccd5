import { type Component, type ComponentValue, defineSystem, type System, Time, type World } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import type { SceneTransition } from './scene.ts';

/** Absorbs the error of adding up frames. */
const EPSILON = 1e-9;

/** A transition that was asked for. */
export interface TransitionPlan {
  readonly effect: ComponentValue;
  readonly seconds: number;
}

interface Playing {
  readonly component: Component;
  readonly values: object;
  /** What the screen had of the same effect before. */
  readonly displaced: object | undefined;
  readonly half: number;
  elapsed: number;
  midway: (() => void) | undefined;
}

/** Checks the options of a change of scene. */
export function planTransition({ transition, seconds = 0.5 }: SceneTransition): TransitionPlan | undefined {
  if (!(seconds >= 0 && seconds < Infinity)) {
    throw new RangeError(`A transition's seconds are ${show(seconds)}. Give a number from 0.`);
  }
  if (transition === undefined) return undefined;
  const component = ((transition as ComponentValue | null)?.type ?? transition) as Component | null;
  if (component?.schema?.amount === undefined) {
    throw new TypeError(`The transition is ${show(transition)}. Give an effect that has an amount, such as Fade.`);
  }
  const effect = component === transition ? component({}) : (transition as ComponentValue);
  return seconds === 0 ? undefined : { effect, seconds };
}

/** Plays an effect over the whole screen, up to its full amount and back. */
export class Transitions {
  readonly system: System = defineSystem({
    name: 'game:transitions',
    after: 'game:flash',
    inject: { time: Time },
    runIf: () => this.playing !== undefined,
    run: ({ time }) => this.advance(time.realDelta),
  });

  private readonly world: World;
  private playing: Playing | undefined = undefined;

  constructor(world: World) {
    this.world = world;
  }

  /** `midway` is called when the screen is covered. */
  start({ effect, seconds }: TransitionPlan, midway: () => void): void {
    const { world } = this;
    this.stop();
    const component = effect.type as Component;
    // Only an entity can tell what values a component was given.
    const sample = world.spawn([effect]);
    const values = world.get(sample, component);
    world.despawn(sample);
    const displaced = world.has(world.root, component) ? world.get(world.root, component) : undefined;
    this.playing = { component, values, displaced, half: seconds / 2, elapsed: 0, midway };
  }

  stop(): void {
    const { world, playing } = this;
    this.playing = undefined;
    if (playing?.displaced) world.set(world.root, playing.component, { ...playing.displaced });
    else if (playing) world.remove(world.root, playing.component);
  }

  private advance(seconds: number): void {
    const { world, playing } = this;
    if (playing === undefined) return;
    const { component, values, half, midway } = playing;
    playing.elapsed += seconds;
    if (midway && playing.elapsed + EPSILON >= half) {
      // However slow the frames, the scenes change behind a covered screen.
      playing.elapsed = half;
      playing.midway = undefined;
      midway();
    }
    if (playing.elapsed + EPSILON >= 2 * half) this.stop();
    else world.set(world.root, component, { ...values, amount: 1 - Math.abs(playing.elapsed / half - 1) });
  }
}
