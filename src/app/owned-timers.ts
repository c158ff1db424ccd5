import { show } from '../core/show.ts';
import { defineComponent } from '../ecs/component.ts';
import type { Entity } from '../ecs/entity.ts';
import { obj } from '../ecs/fields.ts';
import type { World } from '../ecs/world.ts';
import {
  checkAction,
  type Job,
  type Timer,
  type TimerAction,
  type TimerOptions,
  type TimerQueue,
  type Timers,
  type Waiting,
} from './timers.ts';

/** The timers of an entity with this tag wait. The game kit gives it out as `Frozen`. */
export const FrozenTag = defineComponent('Frozen');

/** All that there is to a timer that has an owner. */
export interface TimerState {
  readonly entity: Entity;
  readonly action: TimerAction;
  /** Seconds until it is next due. Below 0, it is overdue. */
  readonly remaining: number;
  /** The seconds that it was set with. */
  readonly seconds: number;
  readonly repeats: boolean;
  readonly real: boolean;
  readonly transient: boolean;
  /** Whether a scene's `enter` set it. */
  readonly setUp: boolean;
}

/** A timer that has an owner. */
export interface OwnedTimer extends TimerState {
  cancel(): void;
  /** Goes on with the time and the turn of another on the same clock, which ends. */
  succeed(other: OwnedTimer): void;
}

/** The timers of an entity. It stays when they have come, since most owners get another. */
export const Timing = defineComponent('Timing', { timers: obj<readonly OwnedTimer[]>() });

const GAINED = 1;
const LOST = 2;

/** The fields of a timer that the inspector shows. */
class Owned implements OwnedTimer, Job {
  readonly entity: Entity;
  readonly action: TimerAction;
  readonly seconds: number;
  readonly repeats: boolean;
  readonly real: boolean;
  readonly transient: boolean;
  readonly setUp: boolean;
  readonly #waiting: Waiting;
  readonly #world: World;
  /** The timers of its owner, and its place among them. */
  readonly #siblings: Owned[];
  #place: number;

  constructor(state: TimerState, queue: TimerQueue, world: World, siblings: Owned[]) {
    const { action, remaining, seconds, repeats } = state;
    this.entity = state.entity;
    this.action = state.action;
    this.seconds = state.seconds;
    this.repeats = state.repeats;
    this.real = state.real;
    this.transient = state.transient;
    this.setUp = state.setUp;
    this.#world = world;
    this.#siblings = siblings;
    this.#place = siblings.push(this) - 1;
    this.#waiting = queue.set(remaining, this, repeats ? seconds : 0, action.name, typeof action !== 'function');
  }

  get waiting(): Waiting {
    return this.#waiting;
  }

  get remaining(): number {
    const { left, due, queue } = this.#waiting;
    return left ?? due - queue.now;
  }

  cancel(): void {
    this.#waiting.cancel();
  }

  run(): unknown {
    const { action, entity } = this;
    return typeof action === 'function' ? action() : this.#world.inboxes.withoutReader(action).send({ entity });
  }

  end(): void {
    const last = this.#siblings.pop() as Owned;
    if (last === this) return;
    this.#siblings[this.#place] = last;
    last.#place = this.#place;
  }

  succeed(other: OwnedTimer): void {
    this.#waiting.queue.succeed(this.#waiting, (other as Owned).waiting);
  }
}

/** `Timers`: the two queues, and the entities that own timers in them. */
export class AppTimers implements Timers {
  private readonly world: World;
  private readonly scaled: TimerQueue;
  private readonly real: TimerQueue;
  private readonly byOwner = new Map<Entity, Owned[]>();
  private watching = false;

  constructor(world: World, scaled: TimerQueue, real: TimerQueue) {
    this.world = world;
    this.scaled = scaled;
    this.real = real;
  }

  after(seconds: number, action: TimerAction, options?: TimerOptions): Timer {
    if (!(typeof seconds === 'number' && seconds >= 0))
      throw new RangeError(`Timers.after got ${show(seconds)}. Give a number of seconds from 0.`);
    return this.set(seconds, false, action, options);
  }

  every(seconds: number, action: TimerAction, options?: TimerOptions): Timer {
    if (!(typeof seconds === 'number' && seconds > 0))
      throw new RangeError(`Timers.every got ${show(seconds)}. Give a number of seconds above 0.`);
    return this.set(seconds, true, action, options);
  }

  /** Those of some owners, in the order in which they would come if all were due together. */
  list(includes: (owner: Entity) => boolean): OwnedTimer[] {
    const found: Owned[] = [];
    for (const [owner, timers] of this.byOwner) if (includes(owner)) for (const timer of timers) found.push(timer);
    return found.sort((a, b) => a.waiting.serial - b.waiting.serial);
  }

  /** Sets a timer that may be partway through its time. */
  resume(state: TimerState): Owned {
    const { world, byOwner } = this;
    const { registry } = world;
    const { entity } = state;
    const queue = state.real ? this.real : this.scaled;
    const owned = new Owned(state, queue, world, byOwner.get(entity) ?? this.adopt(entity));
    if (registry.store(FrozenTag).has(entity)) queue.hold(owned.waiting);
    return owned;
  }

  private set(seconds: number, repeats: boolean, action: TimerAction, options: TimerOptions | undefined): Timer {
    const { world } = this;
    checkAction(action, "A timer's callback");
    const real = Boolean(options?.real);
    if (typeof action === 'function' && options?.on === undefined)
      return (real ? this.real : this.scaled).set(seconds, action, repeats ? seconds : 0);
    const { on: entity = world.root, transient = false } = options ?? {};
    if (world.registry.alive[entity] !== 1)
      throw new Error(`A timer is on ${show(entity)}, which is dead or no entity. Check world.alive(entity) first.`);
    const setUp = world.hooks.settingUp;
    return this.resume({ entity, action, remaining: seconds, seconds, repeats, real, transient, setUp }).waiting;
  }

  private adopt(owner: Entity): Owned[] {
    const { registry } = this.world;
    const timers: Owned[] = [];
    this.watch();
    this.byOwner.set(owner, timers);
    registry.add(owner, registry.store(Timing), [timers]);
    return timers;
  }

  /** An app whose timers have no owners pays nothing for this. */
  private watch(): void {
    if (this.watching) return;
    this.watching = true;
    const { byOwner } = this;
    const { registry } = this.world;
    const end = (entity: Entity): void => {
      const timers = byOwner.get(entity);
      byOwner.delete(entity);
      for (const timer of [...(timers ?? [])]) timer.cancel();
    };
    const freeze = (entity: Entity, change: number): void => {
      const timers = byOwner.get(entity);
      if (timers) for (const { waiting } of timers) waiting.queue[change === GAINED ? 'hold' : 'release'](waiting);
    };
    registry.store(Timing).log.subscribe({ mark: end }, { added: 0, written: 0, removed: LOST });
    registry
      .store(FrozenTag)
      .log.subscribe({ mark: freeze }, { added: GAINED, written: 0, removed: LOST, deaths: false });
  }
}
