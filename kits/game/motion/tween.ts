import {
  type Color,
  type ColorLike,
  type Component,
  type color,
  defineComponent,
  type Ease,
  type Entity,
  obj,
  type Schema,
  service,
  type TimerAction,
} from 'runeframe';

/** How a tween runs. */
export interface TweenOptions {
  readonly seconds: number;
  /** Turns the share of the time into the share of the way. The default is `'linear'`. */
  readonly ease?: Ease | undefined;
  /** Runs it whatever `Time.scale` is, for a menu over a game that stands still. */
  readonly real?: boolean | undefined;
  /** Sent or called when it arrives, and not if it is dropped. A tween that a callback starts counts from that very moment. */
  readonly done?: TimerAction | undefined;
  /** Leaves it out of saves. */
  readonly transient?: boolean | undefined;
}

/** A change that is under way. */
export interface Tween {
  /** Stops it where it is, without its `done`. Doing so twice is harmless. */
  cancel(): void;
  /** Seconds until it arrives, or 0 once it is over. */
  readonly remaining: number;
}

/** Where the fields of a tween go. */
export type Targets<S extends Schema> = {
  readonly [Name in keyof S]?: S[Name] extends typeof color ? ColorLike : number;
};

/** Changes numbers and colours over time. */
export interface Tweens {
  /**
   * Takes fields of an entity's component from their present values to these. It takes them over from any earlier
   * tween, waits while the entity is `Frozen`, is saved with it, and is dropped if the entity or the component goes.
   */
  to<S extends Schema>(entity: Entity, component: Component<S>, targets: Targets<S>, options: TweenOptions): Tween;
}

/** Injects the tweens. */
export const Tweens = service<Tweens>('Tweens', { plugin: 'gameKit' });

/** All that there is to a tween. */
export interface TweenState extends TweenOptions {
  readonly entity: Entity;
  readonly component: Component;
  readonly fields: Readonly<Record<string, readonly [from: number | Color, to: number | Color]>>;
  readonly elapsed: number;
  /** Whether a scene's `enter` started it. */
  readonly setUp: boolean;
}

/** What a save needs of the tweens. */
export interface TweenTools {
  /** Those that are under way, in the order in which they move. */
  list(): (TweenState & Tween)[];
  /** Starts one that may be partway. */
  resume(state: TweenState): Tween;
}

/** Injects what a save needs of the tweens. */
export const TweenTools = service<TweenTools>('TweenTools', { plugin: 'gameKit' });

/** The tweens of an entity. It stays when they are over. */
export const Tweening = defineComponent('Tweening', { tweens: obj<readonly TweenState[]>() });
