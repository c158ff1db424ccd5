import {
  type AnyComponent,
  type ComponentValue,
  type Entity,
  type System,
  service,
  state,
  type Timers,
  type View,
  type ViewContext,
  type World,
} from 'runeframe';
import type { Swarm } from '../effects/particles.ts';

/** One screen of a game: a title, a level, a pause menu. `Args` is what it is started with. */
export interface Scene<Args = undefined> {
  /** What it shows. It fills the screen. */
  readonly view?: ((ctx: ViewContext, args: Args) => ReturnType<View>) | undefined;
  /** They run while it is on top; those of `layout`, `alignment` and `render` while it shows. */
  readonly systems?: readonly System[] | undefined;
  /** Lets the scene beneath show through. */
  readonly overlay?: boolean | undefined;
  /**
   * Sets it up, before its view first runs. What is spawned under `root`, a vstack that fills the screen, goes when it
   * goes. A promise that it returns is a task.
   */
  enter?(world: World, root: Entity, args: Args): void;
  /** Called before its entities go. */
  exit?(world: World): void;
}

/** How one scene gives way to the next. */
export interface SceneTransition {
  /** An effect with an `amount`, such as `Fade` or `Wipe({ from: 'top' })`. It rises over the old scene, and falls over the new. */
  readonly transition?: AnyComponent | ComponentValue | undefined;
  /** How long both halves take, whatever `Time.scale` is. The default is 0.5. */
  readonly seconds?: number | undefined;
}

/** The options of `go` and `push`, which may be left out unless the scene takes arguments. */
export type SceneOptions<Args> = undefined extends Args
  ? [options?: SceneTransition & { readonly args?: Args }]
  : [options: SceneTransition & { readonly args: Args }];

/** Hears of each run of one scene. */
export interface SceneWatcher {
  /** Its `enter` has ended without an error. */
  entered(root: Entity): void;
  /** It is about to end, and its `exit` has yet to run. */
  leaving(root: Entity): void;
}

/** The stack of scenes. A change happens when the caller has returned, and consumes the event that caused it. */
export interface Scenes {
  /** The name of the scene on top. */
  readonly current: string;
  /** Its root entity. */
  readonly root: Entity;
  /** Timers that are `on` that root: they wait while it is covered, end with it, and are saved with it. */
  readonly timers: Timers;
  /** Ends every scene and starts this one afresh. Given the scene in the place of its name, the type of `args` is checked. */
  go<Args = unknown>(scene: Scene<Args> | string, ...options: SceneOptions<NoInfer<Args>>): void;
  /** Freezes the scene on top and starts this one over it. */
  push<Args = unknown>(scene: Scene<Args> | string, ...options: SceneOptions<NoInfer<Args>>): void;
  /** Ends the scene on top, and goes on with the one beneath. */
  pop(options?: SceneTransition): void;
  /** Tells a watcher of each run of a scene from now on. */
  watch(scene: Scene<never> | string, watcher: SceneWatcher): void;
}

/** Injects the stack of scenes. A view that injects it re-runs when it changes. */
export const Scenes = service<Scenes>('Scenes', { plugin: 'scenes({ … })' });

/** What the rest of the kit knows of a scene that is running. */
export interface SceneStatus {
  readonly root: Entity;
  readonly shown: boolean;
  readonly paused: boolean;
  readonly particles: Swarm;
}

/** The scenes, from the bottom up. As state, it is there in a game without any too. */
export const RunningScenes = state<readonly SceneStatus[]>('game:RunningScenes', () => []);

/** The scene that an entity lies in, if any. */
export function sceneOf(world: World, scenes: readonly SceneStatus[], entity: Entity): SceneStatus | undefined {
  for (let at: Entity | undefined = entity; at !== undefined; at = world.parent(at)) {
    for (const scene of scenes) if (scene.root === at) return scene;
  }
  return undefined;
}
