import {
  type App,
  Color,
  type ColorLike,
  type Component,
  color,
  defineSystem,
  type Entity,
  type EntityRef,
  type Schema,
  service,
  Time,
  type World,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { Frozen } from '../components/frozen.ts';

const EASINGS = {
  linear: (time: number): number => time,
  in: (time: number): number => time * time,
  out: (time: number): number => time * (2 - time),
  inOut: (time: number): number => time * time * (3 - 2 * time),
};

/** How a tween runs. */
export interface TweenOptions {
  readonly seconds: number;
  /** Turns the share of the time into the share of the way. The default is `'linear'`. */
  readonly ease?: 'linear' | 'in' | 'out' | 'inOut' | ((time: number) => number);
  /** Called when it arrives, and not if it is dropped. */
  readonly done?: () => void;
}

type Targets<S extends Schema> = { readonly [Name in keyof S]?: S[Name] extends typeof color ? ColorLike : number };

/** Changes numbers and colours over time. */
export interface Tweens {
  /**
   * Takes fields of an entity's component from their present values to these. It takes them over from any earlier
   * tween, waits while the entity is `Frozen`, and is dropped if the entity or the component goes.
   */
  to<S extends Schema>(entity: Entity, component: Component<S>, targets: Targets<S>, options: TweenOptions): void;
}

/** Injects the tweens. */
export const Tweens = service<Tweens>('Tweens', { plugin: 'gameKit' });

interface Track {
  readonly from: number;
  readonly to: number;
  readonly isColor: boolean;
}

interface Tween {
  readonly ref: EntityRef;
  readonly component: Component;
  readonly tracks: Map<string, Track>;
  readonly values: Record<string, number>;
  readonly ease: (time: number) => number;
  readonly options: TweenOptions;
  elapsed: number;
}

/** Absorbs the error of adding up frames. */
const ALMOST_ONE = 1 - 1e-9;

function readTrack(component: Component, name: string, from: unknown, to: unknown): Track {
  const isColor = component.schema[name] === color;
  if (isColor) return { from: from as Color, to: Color.from(to as ColorLike), isColor };
  if (Number.isFinite(from) && Number.isFinite(to)) return { from: from as number, to: to as number, isColor };
  throw new TypeError(
    `Cannot tween ${component.name}.${name} from ${show(from)} to ${show(to)}. Both must be finite numbers, or colours.`,
  );
}

class RunningTweens implements Tweens {
  private readonly app: App;
  private readonly byEntity = new Map<Entity, Set<Tween>>();

  constructor(app: App) {
    this.app = app;
  }

  get active(): boolean {
    if (this.byEntity.size === 0) return false;
    for (const entity of this.byEntity.keys()) if (!this.app.world.has(entity, Frozen)) return true;
    return false;
  }

  to<S extends Schema>(entity: Entity, typed: Component<S>, targets: Targets<S>, options: TweenOptions): void {
    const { world } = this.app;
    const component = typed as unknown as Component;
    const { seconds, ease: easing = 'linear' } = options;
    const ease = typeof easing === 'function' ? easing : EASINGS[easing];
    if (!(seconds >= 0 && seconds < Infinity)) {
      throw new RangeError(`A tween's seconds are ${show(seconds)}. Give a number from 0.`);
    }
    if (ease === undefined) {
      throw new TypeError(`A tween's ease is ${show(easing)}. Give a function or: ${Object.keys(EASINGS).join(', ')}.`);
    }
    const present = world.get(entity, component);
    const tracks = new Map(
      Object.entries(targets).map(([name, to]) => [name, readTrack(component, name, present[name], to)]),
    );
    const tweens = this.byEntity.get(entity) ?? new Set();
    for (const earlier of tweens) {
      if (earlier.component !== component) continue;
      for (const name of tracks.keys()) if (earlier.tracks.delete(name)) delete earlier.values[name];
      if (earlier.tracks.size === 0) tweens.delete(earlier);
    }
    tweens.add({ ref: world.ref(entity), component, tracks, values: {}, ease, options, elapsed: 0 });
    this.byEntity.set(entity, tweens);
    this.app.invalidate();
  }

  advance(world: World, delta: number): void {
    const arrived: Tween[] = [];
    for (const [entity, tweens] of this.byEntity) {
      if (world.has(entity, Frozen)) continue;
      for (const tween of tweens) {
        if (tween.ref.entity !== undefined && world.has(entity, tween.component)) {
          if (!step(world, entity, tween, delta)) continue;
          arrived.push(tween);
        }
        tweens.delete(tween);
      }
      if (tweens.size === 0) this.byEntity.delete(entity);
    }
    // They may start tweens and despawn entities, so they wait for the loop to end.
    for (const { ref, options } of arrived) if (ref.entity !== undefined) options.done?.();
  }
}

/** Moves a tween on, and returns whether it has arrived. */
function step(world: World, entity: Entity, tween: Tween, delta: number): boolean {
  const { values, options } = tween;
  tween.elapsed += delta;
  const arrived = tween.elapsed >= options.seconds * ALMOST_ONE;
  const share = arrived ? 1 : tween.ease(tween.elapsed / options.seconds);
  for (const [name, { from, to, isColor }] of tween.tracks) {
    values[name] = arrived ? to : isColor ? Color.mix(from, to, share) : from + (to - from) * share;
  }
  world.set(entity, tween.component, values);
  return arrived;
}

/** Adds `Tweens` and the system that runs them. */
export function tweens(app: App): void {
  const running = new RunningTweens(app);
  app.insertResource(Tweens, running).addSystem(
    defineSystem({
      name: 'tweens',
      last: true,
      inject: { time: Time },
      runIf: ({ time }) => time.scale > 0 && running.active,
      run: ({ time }, world) => running.advance(world, time.delta),
    }),
  );
}
