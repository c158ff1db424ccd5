import type { Backend, Capabilities, Frame, PlayerIdentity } from '../core/backend.ts';
import type { DeviceEvent } from '../core/events.ts';
import type { IoResult } from '../core/io.ts';

/** What a backend tells the one app that it shows. */
export type ScreenEvent = DeviceEvent | { readonly type: 'capabilities'; readonly capabilities: Partial<Capabilities> };

/** A player has come, with a screen of some size. */
export interface JoinEvent extends PlayerIdentity {
  readonly type: 'join';
  readonly width: number;
  readonly height: number;
  readonly capabilities: Partial<Capabilities>;
}

/** Something that one player did, as their host's frame takes it in. */
export interface PlayerArrival {
  readonly type: 'player';
  readonly id: number;
  readonly event: ScreenEvent | JoinEvent | { readonly type: 'leave' };
}

/** The part of an app's I/O that a host records and replays for it. */
export interface GuestIo {
  readonly pending: readonly IoResult[];
  open(): { readonly name: string; readonly kind: 'call' | 'stream' }[];
  callsOf(name: string): number;
  feed(results: readonly IoResult[]): void;
}

/** The app of one player, as tools see it. */
export interface Guest {
  readonly name: string;
  readonly io: GuestIo;
  /** Its picture, once it has drawn one. */
  readonly frame: Frame | undefined;
}

/** The apps that run inside a host's frames. `runeframe/players` makes them. */
export interface Guests {
  /** By id, in the order in which they came. */
  readonly present: ReadonlyMap<number, Guest>;
  /** Seconds until one of them needs a frame. */
  readonly idleFor: number;
  /** Starts a player's backend, and returns their id. They join with the next frame. */
  connect(link: Backend, identity: PlayerIdentity): number;
  /** What the next frame takes in. With `sliced`, that is only a share from each. */
  take(sliced: boolean): readonly PlayerArrival[];
  receive(arrival: PlayerArrival): void;
  /** Comes between the frame's events and the host's timers and systems. */
  runInput(delta: number, slept: boolean): void;
  /** Comes when the host's picture is finished. */
  runScreens(delta: number, slept: boolean): void;
}
