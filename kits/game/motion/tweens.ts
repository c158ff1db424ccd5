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
  Time,
  type TimerAction,
  type World,
} from 'runeframe';
import { checkAction, easing, type SnapshotTools, show, snapshotToolsOf, supervise } from 'runeframe/lowlevel';
import { Frozen } from '../scenes/frozen.ts';
import { type Targets, type Tween, Tweening, type TweenOptions, type TweenState, Tweens, TweenTools } from './tween.ts';

/** Absorbs the error of adding up frames. */
const ALMOST_ONE = 1 - 1e-9;
/** The most tweens of a chain that arrive in one frame. */
const MAX_CHAIN = 1000;

function readTrack(component: Component, name: string, from: unknown, to: unknown): [number, number] {
  if (component.schema[name] === color) return [from as Color, Color.from(to as ColorLike)];
  if (Number.isFinite(from) && Number.isFinite(to)) return [from as number, to as number];
  throw new TypeError(
    `Cannot tween ${component.name}.${name} from ${show(from)} to ${show(to)}. Both must be finite numbers, or colours.`,
  );
}

/** The tweens of one entity. */
interface Group {
  readonly ref: EntityRef;
  readonly tweens: Running[];
}

/** Its public fields are what the inspector shows. */
class Running implements TweenState, Tween {
  readonly entity: Entity;
  readonly component: Component;
  readonly fields: Record<string, readonly [number, number]>;
  readonly seconds: number;
  elapsed: number;
  readonly ease: Ease;
  readonly real: boolean;
  readonly done: TimerAction | undefined;
  readonly transient: boolean;
  readonly setUp: boolean;
  readonly #share: (time: number) => number;
  readonly #group: Group;
  readonly #owner: RunningTweens;

  constructor(state: TweenState, group: Group, owner: RunningTweens) {
    this.entity = state.entity;
    this.component = state.component;
    this.fields = { ...state.fields };
    this.seconds = state.seconds;
    this.elapsed = state.elapsed;
    this.ease = state.ease ?? 'linear';
    this.real = Boolean(state.real);
    this.done = state.done;
    this.transient = Boolean(state.transient);
    this.setUp = state.setUp;
    this.#share = easing(this.ease);
    this.#group = group;
    this.#owner = owner;
  }

  get group(): Group {
    return this.#group;
  }

  get remaining(): number {
    return this.#owner.isUnderWay(this) ? Math.max(0, this.seconds - this.elapsed) : 0;
  }

  get cancel(): () => void {
    return () => this.#owner.cancel(this);
  }

  /** Leaves some fields to a later tween, and returns whether it has any left. */
  giveUp(names: readonly string[]): boolean {
    for (const name of names) delete this.fields[name];
    return Object.keys(this.fields).length > 0;
  }

  /** Moves on, and returns whether it has arrived. */
  step(world: World, delta: number): boolean {
    const { fields, component } = this;
    const values: Record<string, number> = {};
    this.elapsed += delta;
    const arrived = this.elapsed >= this.seconds * ALMOST_ONE;
    const share = arrived ? 1 : this.#share(this.elapsed / this.seconds);
    for (const name in fields) {
      const [from, to] = fields[name];
      const isColor = component.schema[name] === color;
      values[name] = arrived ? to : isColor ? Color.mix(from, to, share) : from + (to - from) * share;
    }
    world.set(this.entity, component, values);
    return arrived;
  }
}

class RunningTweens implements Tweens, TweenTools {
  private readonly app: App;
  private readonly world: World;
  private readonly tools: SnapshotTools;
  private readonly groups = new Map<Entity, Group>();
  /** The groups that have any, in the order in which they move. */
  private readonly byEntity = new Map<Entity, Group>();
  /** Those that have arrived in this frame, until their `done` has come. */
  private readonly arriving = new Set<Running>();
  /** While a `done` runs: the tweens that it has started. */
  private started: Running[] | undefined = undefined;

  constructor(app: App) {
    this.app = app;
    this.world = app.world;
    this.tools = snapshotToolsOf(app.world);
  }

  isActive(time: Time): boolean {
    if (this.byEntity.size === 0) return false;
    for (const [entity, { tweens }] of this.byEntity) {
      if (this.world.has(entity, Frozen)) continue;
      for (const { real } of tweens) if (time.scale > 0 || real) return true;
    }
    return false;
  }

  to<S extends Schema>(entity: Entity, typed: Component<S>, targets: Targets<S>, options: TweenOptions): Tween {
    const component = typed as unknown as Component;
    const { seconds, ease, real, done, transient } = options;
    easing(ease ?? 'linear');
    if (!(seconds >= 0 && seconds < Infinity)) {
      throw new RangeError(`A tween's seconds are ${show(seconds)}. Give a number from 0.`);
    }
    if (done) checkAction(done, "A tween's done");
    const present = this.world.get(entity, component);
    const fields: Record<string, [number, number]> = {};
    for (const [name, to] of Object.entries(targets)) fields[name] = readTrack(component, name, present[name], to);
    const setUp = this.tools.settingUp;
    return this.resume({ entity, component, fields, seconds, elapsed: 0, ease, real, done, transient, setUp });
  }

  resume(state: TweenState): Tween {
    const group = this.groupOf(state.entity);
    const tween = new Running(state, group, this);
    for (let at = group.tweens.push(tween) - 2; at >= 0; at--) {
      const earlier = group.tweens[at];
      if (earlier.component === state.component && !earlier.giveUp(Object.keys(state.fields))) this.drop(earlier);
    }
    this.started?.push(tween);
    this.app.invalidate();
    return tween;
  }

  list(): Running[] {
    return [...this.byEntity.values()].flatMap(({ tweens }) => tweens.filter((tween) => this.isUnderWay(tween)));
  }

  isUnderWay(tween: Running): boolean {
    const { ref, tweens } = tween.group;
    return tweens.includes(tween) && ref.entity !== undefined && this.world.has(tween.entity, tween.component);
  }

  cancel(tween: Running): void {
    this.arriving.delete(tween);
    this.drop(tween);
  }

  advance(time: Time): void {
    const { arriving } = this;
    for (const [entity, { tweens }] of this.byEntity) {
      if (this.world.has(entity, Frozen)) continue;
      for (let at = 0; at < tweens.length; ) {
        const tween = tweens[at];
        if (tween.real || time.scale > 0) this.move(tween, tween.real ? time.realDelta : time.fullDelta);
        if (tweens[at] === tween) at++;
      }
    }
    // They may start tweens and despawn entities, so they wait for the loop to end.
    for (let round = 1; arriving.size > 0; round++)
      for (const tween of [...arriving]) if (arriving.delete(tween)) this.finish(tween, round < MAX_CHAIN);
  }

  private groupOf(entity: Entity): Group {
    const { world, byEntity, groups } = this;
    let group = groups.get(entity);
    if (group?.ref.entity === undefined) {
      group = { ref: world.ref(entity), tweens: [] };
      groups.set(entity, group);
      // An earlier entity with this id must not lend it its turn.
      byEntity.delete(entity);
      world.add(entity, Tweening, { tweens: group.tweens });
    }
    byEntity.set(entity, group);
    return group;
  }

  private drop(tween: Running): void {
    const { group, entity } = tween;
    const at = group.tweens.indexOf(tween);
    if (at < 0) return;
    group.tweens.copyWithin(at, at + 1).pop();
    if (group.tweens.length === 0 && this.byEntity.get(entity) === group) this.byEntity.delete(entity);
  }

  private move(tween: Running, seconds: number): void {
    if (tween.group.ref.entity !== undefined && this.world.has(tween.entity, tween.component)) {
      if (!tween.step(this.world, seconds)) return;
      if (tween.done) this.arriving.add(tween);
    }
    this.drop(tween);
  }

  /** Sends or calls `done`, and hands the time that is left of the frame to the tweens that it starts. */
  private finish({ group, entity, component, done, real, seconds, elapsed }: Running, handsOn: boolean): void {
    const { world } = this;
    if (group.ref.entity === undefined || !done) return;
    if (typeof done !== 'function') {
      world.inject<{ send(payload: never): void }>(done).send({ entity } as never);
      return;
    }
    const started: Running[] = [];
    this.started = started;
    try {
      supervise(world, done(), `The task "done of a tween of ${component.name}" failed`);
    } finally {
      this.started = undefined;
    }
    // A tween of no length marks the next frame, and has no time to hand on.
    if (!handsOn || elapsed * ALMOST_ONE <= seconds || seconds === 0) return;
    for (const next of started)
      if (next.real === real && this.isUnderWay(next) && !world.has(next.entity, Frozen))
        this.move(next, elapsed - seconds);
  }
}

/** Adds `Tweens` and the system that runs them. */
export function tweens(app: App): void {
  const running = new RunningTweens(app);
  const move = defineSystem({
    name: 'tweens',
    last: true,
    inject: { time: Time },
    runIf: ({ time }) => running.isActive(time),
    run: ({ time }) => running.advance(time),
  });
  app.insertResource(Tweens, running).insertResource(TweenTools, running).addSystem(move);
}
