import { type Entity, service } from 'runeframe';
import type { Scene } from 'runeframe/game';
import type { SaveData } from './format.ts';

/** What `autosave` saves, where and how often. Give `scene`, `root` or both. */
export interface AutosaveOptions {
  /** It writes while this scene is anywhere on the stack, and has entered without an error. */
  readonly scene?: Scene<never> | string | undefined;
  /** The entity whose children are saved, or its name. The default is the scene's root. Without a scene, it must exist by the end of the first frame. */
  readonly root?: Entity | string | undefined;
  /** The default is `'auto'`. */
  readonly slot?: string | undefined;
  /** In real seconds. The default is 10. */
  readonly everySeconds?: number | undefined;
}

/** The game that `autosave` keeps. */
export interface Autosave {
  /** The newest save that the game can restore, if there is one. It is there before the `startup` systems run. */
  readonly saved: SaveData | undefined;
  /** What went wrong in loading or saving, in words for the player, until that is over. */
  readonly problem: string | undefined;
  /** The slots of the games that were kept beside this one, as after a conflict. */
  readonly others: readonly string[];
  /** Saves when this frame has ended. It resolves when that is stored or `problem` says why not, and never rejects. */
  now(): Promise<void>;
  /** Removes the save of a game that has ended. Nothing is written until the scene starts again, or there is a new root. */
  clear(): Promise<void>;
  /** Makes one of `others` the game that is `saved`, and written to from the next start of the scene. */
  use(slot: string): Promise<void>;
}

/** Injects the game that `autosave` keeps. A view that injects it re-runs when it changes. */
export const Autosave = service<Autosave>('Autosave', { plugin: 'autosave(Game, { scene })' });
