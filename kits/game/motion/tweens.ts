import {
  type App,
  Color,
  type ColorLike,
  type Component,
  color,
  defineSystem,
  type Ease,
  type Entity,
  type EntityRef,
  type Schema,
  service,
  Time,
  type World,
} from 'runeframe';
import { easing, show, supervise } from 'runeframe/lowlevel';
import { Frozen } from '../scenes/frozen.ts';

/** How a tween runs. */
export interface TweenOptions {
  readonly seconds: number;
  /** Turns the share of the time into the share of the way. The default is `'linear'`. */
  readonly ease?: Ease | undefined;
  /** Runs it whatever `Time.scale` is, for a menu over a game that stands still. */
  readonly real?: boolean | undefined;
  /** Called when it arrives, and not if it is dropped. A tween that it starts counts from that very moment. */
  readonly done?: (() => void) | undefined;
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
/** The most tweens of a chain that arrive in one frame. */
const MAX_CHAIN = 1000;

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
  /** While a `done` runs: the tweens that it has started. */
  private started: Tween[] | undefined = undefined;

  constructor(app: App) {
    this.app = app;
  }

  isActive(time: Time): boolean {
    if (this.byEntity.size === 0) return false;
    for (const [entity, tweens] of this.byEntity) {
      if (this.app.world.has(entity, Frozen)) continue;
      for (const { options } of tweens) if (time.scale > 0 || options.real) return true;
    }
    return false;
  }

  to<S extends Schema>(entity: Entity, typed: Component<S>, targets: Targets<S>, options: TweenOptions): void {
    const { world } = this.app;
    const component = typed as unknown as Component;
    const { seconds } = options;
    const ease = easing(options.ease ?? 'linear');
    if (!(seconds >= 0 && seconds < Infinity)) {
      throw new RangeError(`A tween's seconds are ${show(seconds)}. Give a number from 0.`);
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
    const tween = { ref: world.ref(entity), component, tracks, values: {}, ease, options, elapsed: 0 };
    tweens.add(tween);
    this.started?.push(tween);
    this.byEntity.set(entity, tweens);
    this.app.invalidate();
  }

  advance(world: World, time: Time): void {
    let arrived: Tween[] = [];
    for (const [entity, tweens] of this.byEntity) {
      if (world.has(entity, Frozen)) continue;
      for (const tween of tweens) {
        const { real } = tween.options;
        if (real || time.scale > 0) this.move(tween, tweens, real ? time.realDelta : time.fullDelta, arrived);
      }
      if (tweens.size === 0) this.byEntity.delete(entity);
    }
    // They may start tweens and despawn entities, so they wait for the loop to end.
    for (let round = 1; arrived.length > 0; round++) {
      const finished = arrived;
      arrived = [];
      for (const tween of finished) this.finish(tween, round < MAX_CHAIN ? arrived : undefined);
    }
  }

  private move(tween: Tween, siblings: Set<Tween>, seconds: number, arrived: Tween[]): void {
    const { world } = this.app;
    const { entity } = tween.ref;
    if (entity !== undefined && world.has(entity, tween.component)) {
      if (!step(world, entity, tween, seconds)) return;
      arrived.push(tween);
    }
    siblings.delete(tween);
  }

  /** Calls `done`, and hands the time that is left of the frame to the tweens that it starts. */
  private finish({ ref, component, options, elapsed }: Tween, arrived: Tween[] | undefined): void {
    if (ref.entity === undefined || !options.done) return;
    const started: Tween[] = [];
    this.started = started;
    try {
      supervise(this.app.world, options.done(), `The task "done of a tween of ${component.name}" failed`);
    } finally {
      this.started = undefined;
    }
    const left = elapsed * ALMOST_ONE - options.seconds;
    // A tween of no length marks the next frame, and has no time to hand on.
    if (arrived === undefined || left <= 0 || options.seconds === 0) return;
    for (const next of started) {
      const { entity } = next.ref;
      if (entity === undefined || this.app.world.has(entity, Frozen)) continue;
      const siblings = this.byEntity.get(entity);
      const sameClock = !next.options.real === !options.real;
      if (sameClock && siblings?.has(next)) this.move(next, siblings, elapsed - options.seconds, arrived);
    }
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
      runIf: ({ time }) => running.isActive(time),
      run: ({ time }, world) => running.advance(world, time),
    }),
  );
}
