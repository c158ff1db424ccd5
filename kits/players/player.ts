import { type App, service, type Token, type ViewContext, type World } from 'runeframe';

/** Someone who plays in a host's world, on a screen of their own. */
export interface Player {
  /** Counts from 1, and is never used again. */
  readonly id: number;
  /** What they call themselves: one line of at most 24 cells, with nothing unprintable. Anyone can claim any name. */
  readonly name: string;
  /** The fingerprint of the ssh key that they have proved to hold. A guest has none. */
  readonly key: string | undefined;
  /**
   * The same on each visit, and nobody else's: their key, or a hash of a secret that their browser keeps. Keep their progress
   * under it. An ssh client without a key has none.
   */
  readonly identity: string | undefined;
  /** Their own app, once the function that was given to `players` has returned it. */
  readonly app: App;
  /** What a token is in their app, such as their actions. In a `fixed` system of the host, one step sees each press. */
  inject<Injected>(token: Token<Injected>): Injected;
  /** Spawns an entity in the host's world that goes when they do, after `onLeave`, and that no save holds. */
  readonly spawn: World['spawn'];
  /** Calls back, in a frame of the host, when they have gone: however that came, but not when the host stops. */
  onLeave(callback: () => unknown): void;
  /** Ends their game with this frame, and prints the reason on their terminal. */
  kick(reason?: string): void;
}

/** The players who are there, in the order in which they came. */
export interface Players extends Iterable<Player> {
  readonly size: number;
  /** The player with an id, while they are there. */
  get(id: number): Player | undefined;
}

/** Injects the players, in the host. A view that injects it re-runs when one comes or goes. */
export const Players = service<Players>('Players', { plugin: 'players(…)' });

/** The host's world, as a player's app sees it. */
export interface Shared {
  /** What is read here does not re-run a view. */
  readonly world: World;
  /** What a token is in the host. Events can be sent, and not read. */
  inject<Injected>(token: Token<Injected>): Injected;
  /** One entity's values of a component, or `undefined` if it lacks it or is gone. */
  readonly watch: ViewContext['watch'];
}

/** Injects the host's world, in a player's app. A view that injects it re-runs when anything changes that was read through it. */
export const Shared = service<Shared>('Shared', { plugin: 'players(…)' });
